// What passes between two bodies beside the pressure in the gap: shear, heat, and the load on the edge of a
// contact. Each is the law of a face, along the true normal and within Coulomb's limit.
#include "panta/band/interfaces.hpp"

namespace panta::band {

namespace {

/// The shares of a jump that strain the first of two bodies: along the normal, and across it.
std::array<double, 2> shares_of_jump(const Waves& own, const Waves& other) {
  return {other.impedance / (own.impedance + other.impedance),
          (other.shear_impedance + tiny) / (own.shear_impedance + other.shear_impedance + 2 * tiny)};
}

double in_series(double a, double b) { return a * b / (a + b + tiny); }

/// 1 if two bodies with these shares of a volume leave no more than a film between them.
double nearness_of(double first, double second) { return 1 - ramp(1 - first - second, film_shares); }

}  // namespace

/// Of value(data, piece), over the pieces that have a node.
template <class Value>
auto Interfaces::mean_over(int surface, Value value) const {
  const Surface& own = pieces_.surfaces[surface];
  decltype(value(*own.member.data, pieces_.pieces.front())) sum{};
  for (int p = own.first; p < own.end; ++p) {
    if (const Piece& piece = pieces_.pieces[p]; piece.node != none)
      sum += piece.extent / of_surfaces_[surface].extent * value(*own.member.data, piece);
  }
  return sum;
}

/// The adjoint of that: calls add(share, reaction).
template <class Add>
void Interfaces::spread_over(int surface, Add add) {
  for (int p = pieces_.surfaces[surface].first; p < pieces_.surfaces[surface].end; ++p) {
    if (const Piece& piece = pieces_.pieces[p]; piece.node != none)
      add(piece.extent / of_surfaces_[surface].extent, of_pieces_[p].reaction);
  }
}

Waves Interfaces::waves_of(int surface) const {
  const Surface& own = pieces_.surfaces[surface];
  Waves mean{0, 0, 0, 0, 0, 0, 0};
  for (int p = own.first; p < own.end; ++p) {
    const Waves& waves = band::waves_of(own.member, pieces_.pieces[p]);
    const double weight = of_pieces_[p].admittance / (of_surfaces_[surface].admittance + tiny);
    for (double Waves::*part :
         {&Waves::density, &Waves::impedance, &Waves::shear_impedance, &Waves::shear_compliance,
          &Waves::temperature, &Waves::heat_impedance, &Waves::mobility})
      mean.*part += weight * waves.*part;
  }
  return mean;
}

const model::Contact& Interfaces::law_of(int first, int second) const {
  return pieces_.surfaces[first].member.data->law_with(*pieces_.surfaces[second].member.data);
}

/// A fluid touches a body over its share of what that leaves. Solids touch once little else is between them.
void Interfaces::pair_in_gap(int first, int second) {
  const Surface &a = pieces_.surfaces[first], &b = pieces_.surfaces[second];
  const solver::SchemeBase &of_a = a.member.data->scheme, &of_b = b.member.data->scheme;
  const model::Contact& law = law_of(first, second);
  const bool has_shear = !law.is_joint && (law.is_bonded || law.friction > 0) && of_a.set.has_distortion &&
                         of_b.set.has_distortion;
  if (!has_shear && !(of_a.set.has_heat && of_b.set.has_heat)) return;
  const auto plane_error_of = [&](int surface) {
    return mean_over(surface, [](const StepData& data, const Piece& piece) {
      return data.geometry.contents[piece.node].plane_error + tiny;
    });
  };
  const double weight = plane_error_of(second) / (plane_error_of(first) + plane_error_of(second));
  const Quad area = weight * a.area - (1 - weight) * b.area;
  const double own = a.member.content().share, other = b.member.content().share;
  const auto coverage = [](double body, double beside) {
    return min(1., (body + widest_pore) / (1 - beside + widest_pore));
  };
  const double share = of_a.is_solid() && of_b.is_solid() ? nearness_of(own, other)
                                                          : coverage(own, other) * coverage(other, own);
  const double size = share * min(length(area), min(of_surfaces_[first].extent, of_surfaces_[second].extent));
  if (size > 0) pairs_.push_back({{first, second}, area / length(area), size, false});
}

/// The `second` has material in a volume with void. It rests on the `first` if their contact goes on in a
/// neighbour and its own surface faces elsewhere, or if it is a fragment, which may lie anywhere. A gas
/// needs no such support, since it fills the void.
void Interfaces::pair_at_edge(const Gap& gap, int first, int second) {
  const Member &master = pieces_.surfaces[first].member, &slave = pieces_.surfaces[second].member;
  if (!slave.is_filled() || master.data->scheme.is_gas || slave.data->scheme.is_gas) return;
  const Content &base = master.content(), &content = slave.content();
  const Quad area = pieces_.surfaces[first].true_area;
  if (length(area) == 0) return;
  const Quad normal = area / length(area);
  // Into a neighbour without the first, a contact can go on only if it lies on the faces.
  double on_faces = 0, support = 0;
  for (int face = 0; face < slave.volume().faces; ++face)
    on_faces = max(on_faces, ramp(inner(slave.link(face).normal, normal), opposed_cosines));
  for (int face = 0; !slave.is_joined_to(master) && face < slave.volume().faces; ++face) {
    const Content *beside = slave.beyond(face), *under = master.beyond(face);
    if (beside == nullptr || slave.data->geometry.apertures[slave.link_index(face)].area == 0) continue;
    const double across = 1 - ramp(abs(inner(slave.link(face).normal, normal)), opposed_cosines);
    const double beneath = under != nullptr ? under->share : 0;
    support = max(support, across * nearness_of(beside->share, beneath) *
                               max(on_faces, min(1., beneath / widest_pore)));
  }
  const Facet& facet = slave.data->geometry.facets[slave.node];
  const double opposition = facet.trust * ramp(-inner(facet.normal, normal), opposed_cosines);
  const double flatness =
      content.plane_error / (content.plane_error + (master.is_filled() ? base.plane_error : 0));
  const double share = flatness * max(support * (1 - opposition), ramp(content.isolation, fragments)) *
                       content.share / (content.share + gap.void_volume / content.room);
  const double size = min(share * length(area), min(of_surfaces_[first].extent, of_surfaces_[second].extent));
  if (size > 0) pairs_.push_back({{first, second}, normal, size, true});
}

void Interfaces::find_pairs(const Gap& gap, GapState& state) {
  state.first_pair = static_cast<int>(pairs_.size());
  for (int a = gap.first_surface; a < gap.end_surface; ++a) {
    for (int b = gap.first_surface; b < gap.end_surface; ++b) {
      if (a == b || of_surfaces_[a].extent == 0 || of_surfaces_[b].extent == 0) continue;
      if (a < b) pair_in_gap(a, b);
      if (gap.void_volume > 0) pair_at_edge(gap, a, b);
    }
  }
  state.end_pair = static_cast<int>(pairs_.size());
}

/// The velocity of the second, less that of the first.
Quad Interfaces::jump_of(const Pair& pair) const {
  const auto velocity = [&](int surface) {
    return mean_over(surface, [&](const StepData& /*data*/, const Piece& piece) {
      return velocity_of(pieces_.surfaces[surface].member, piece);
    });
  };
  return velocity(pair.surfaces[1]) - velocity(pair.surfaces[0]);
}

void Interfaces::find_traction(const GapState& state, bool is_at_start, Pair& pair) const {
  const auto [first, second] = pair.surfaces;
  const Quad& n = pair.normal;
  const auto traction_of = [&](int surface) {
    return mean_over(surface, [&](const StepData& data, const Piece& piece) {
      return data.traction_at(piece.node, piece.offset, is_at_start) * pair.normal;
    });
  };
  const Waves own = waves_of(first), other = waves_of(second);
  const auto [along, across] = shares_of_jump(own, other);
  const Quad beyond = traction_of(second), difference = traction_of(first) - beyond;
  const auto damping = [&](double share) {
    return std::lerp(1., std::lerp(velocity_damping, wall_damping, abs(2 * share - 1)), state.smoothness);
  };
  Quad traction = beyond + scaled(difference, n, along, across) -
                  scaled(pair.jump, n, damping(along) * along * own.impedance,
                         damping(across) * in_series(own.shear_impedance, other.shear_impedance));
  model::Contact law = law_of(first, second);
  if (law.is_joint && !pair.is_edge) law = {};  // the joint bears the shear
  const double pressure = state.void_pressure + (pair.is_edge ? 0 : state.pressure);
  if (!pair.is_edge) traction += (pressure - inner(traction, n)) * n;
  const double ambient = pieces_.surfaces[first].member.data->scheme.setup.ambient_pressure;
  pair.grip = limit_traction(law, n, state.void_pressure, ambient, traction);
  if (!pair.is_edge) pair.grip.normal = 0;
  pair.share = pair.is_edge ? 1 - state.closure - state.bond : state.closure + state.bond;
  pair.force = pair.share * pair.area * (traction - pressure * n);
  const double mobility = max(least_mobility, min(own.mobility, other.mobility));
  pair.damping_velocity =
      std::lerp(1., traction_damping * mobility, state.smoothness) *
      scaled(difference, n, 0,
             pair.grip.tangential * in_series(own.shear_compliance, other.shear_compliance));
}

void Interfaces::push(const Pair& pair) {
  for (const int k : {0, 1}) {
    spread_over(pair.surfaces[k], [&](double share, Reaction& reaction) {
      reaction.force += (k == 0 ? share : -share) * pair.force;
    });
  }
}

/// The heat of a slip goes to the softer body, as in acoustics.
void Interfaces::strain(const Pair& pair, const Quad& jump, bool is_final) {
  const auto [along, across] = shares_of_jump(waves_of(pair.surfaces[0]), waves_of(pair.surfaces[1]));
  const Quad damping_velocity = is_final ? pair.damping_velocity : Quad{};
  const std::array gains{
      scaled(jump, pair.normal, pair.grip.normal * along, pair.grip.tangential * across) + damping_velocity,
      scaled(jump, pair.normal, pair.grip.normal * (1 - along), pair.grip.tangential * (1 - across)) -
          damping_velocity};
  const auto work_of = [&](int k) {
    return mean_over(pair.surfaces[k], [&](const StepData& data, const Piece& piece) {
      return inner(data.traction_at(piece.node, piece.offset, false) * pair.normal,
                   scaled(gains[k], pair.normal, 0, 1));
    });
  };
  const double area = pair.share * pair.area;
  const double heat =
      is_final ? area * (work_of(0) + work_of(1)) - inner(scaled(pair.force, pair.normal, 0, 1), jump) : 0;
  for (const int k : {0, 1}) {
    const double isolation = pieces_.surfaces[pair.surfaces[k]].member.content().isolation;
    const double own_heat = (1 - isolation) * (k == 0 ? across : 1 - across) * heat;
    spread_over(pair.surfaces[k], [&](double share, Reaction& reaction) {
      reaction.strain += dyad(share * area * gains[k], pair.normal);
      reaction.power += share * own_heat;
    });
  }
}

void Interfaces::conduct(const GapState& state, const Pair& pair, bool is_damped) {
  const Waves own = waves_of(pair.surfaces[0]), other = waves_of(pair.surfaces[1]);
  if (own.heat_impedance == 0 || other.heat_impedance == 0) return;
  std::array<double, 2> fluxes{}, temperatures{}, traces{};
  for (const int k : {0, 1}) {
    const int s = pair.surfaces[k];
    fluxes[k] = mean_over(s, [&](const StepData& data, const Piece& piece) {
      return data.heat_flux_at(piece.node, piece.offset, pair.normal);
    });
    temperatures[k] = mean_over(
        s, [](const StepData& data, const Piece& piece) { return data.temperature_of_flux(piece.node); });
    if (is_damped)
      traces[k] = mean_over(s, [](const StepData& data, const Piece& piece) {
        return data.temperature_at(piece.node, piece.offset);
      });
  }
  const double share = other.heat_impedance / (own.heat_impedance + other.heat_impedance);
  const double damping =
      std::lerp(1., std::lerp(velocity_damping, wall_damping, abs(2 * share - 1)), state.smoothness);
  const double flux = pair.share * pair.area *
                      (heat_flux_between(fluxes, temperatures, share) +
                       damping * share * own.heat_impedance * (traces[0] - traces[1]));
  for (const int k : {0, 1})
    spread_over(pair.surfaces[k], [&](double part, Reaction& reaction) {
      reaction.heat_loss += (k == 0 ? part : -part) * flux;
    });
}

void Interfaces::add_gradient(const Pair& pair) {
  const Waves own = waves_of(pair.surfaces[0]), other = waves_of(pair.surfaces[1]);
  if (own.heat_impedance == 0 || other.heat_impedance == 0) return;
  const auto temperature_of = [&](int k) {
    return mean_over(pair.surfaces[k], [](const StepData& data, const Piece& piece) {
      return data.temperature_at(piece.node, piece.offset);
    });
  };
  const double share = other.heat_impedance / (own.heat_impedance + other.heat_impedance);
  const Quad jump = pair.share * pair.area * (temperature_of(1) - temperature_of(0)) * pair.normal;
  for (const int k : {0, 1}) {
    spread_over(pair.surfaces[k], [&](double part, Reaction& reaction) {
      reaction.gradient += part * (k == 0 ? share : 1 - share) * jump;
    });
  }
}

/// A fragment's surface damps its motion through the other body, by an implicit step. A light one goes
/// with that body as their slip nears its speed of sound, whatever pressure acts on it.
void Interfaces::drag(const GapState& state, int first, int second) {
  const std::array members{pieces_.surfaces[first].member, pieces_.surfaces[second].member};
  if (!members[0].is_filled() || !members[1].is_filled()) return;
  if (members[0].content().isolation == 0 && members[1].content().isolation == 0) return;
  std::array<Waves, 2> waves{};
  std::array<double, 2> masses{};
  Quad slip{};
  for (const int k : {0, 1}) {
    const auto [data, i] = members[k];
    waves[k] = data->waves[i];
    masses[k] = waves[k].density * data->volume(i);
    slip += (k == 0 ? 1. : -1.) * (data->velocity.means[i][0] - dt() / masses[k] * data->forces[i].value[0]);
  }
  const double mass = in_series(masses[0], masses[1]);
  Quad share{};
  for (const int k : {0, 1}) {
    const Content& content = members[k].content();
    const double weight =
        min(1., 2 * content.isolation) * members[1 - k].content().share / (1 - content.share + tiny);
    if (weight == 0) continue;
    const Quad rate = dt() * in_series(waves[0].impedance, waves[1].impedance) * content.volume /
                      (members[k].volume().width * mass) *
                      members[k].data->geometry.closures[content.closure].detachment;
    const double mach_squared = inner(slip, slip) * square(waves[k].density / waves[k].impedance);
    const double choking = mach_squared / (1 + mach_squared);
    const double lightness = ramp(waves[1 - k].density / waves[k].density, contrasts);
    share = greater(share, min(1., weight) * greater((state.closure + state.bond) * rate / (1 + rate),
                                                     uniform(lightness * choking)));
  }
  const Quad force = mass / dt() * share * slip;
  of_surfaces_[first].drag += force;
  of_surfaces_[second].drag -= force;
}

}  // namespace panta::band
