// The pressure in a gap, and the strain that keeps it shut.
#include "panta/band/interfaces.hpp"

namespace panta::band {

Quad Interfaces::velocity_of(const Member& member, const Piece& piece) const {
  if (piece.node == none) return piece.velocity;
  return member.data->velocity.linear[piece.node].at(member.data->graph.dimension, piece.offset)[0];
}

/// ∮ v·n
double Interfaces::flux_of(const Member& member, const Piece& piece) const {
  if (piece.node == none) return inner(piece.area[0], piece.velocity);
  const Linear<1>& v = member.data->velocity.linear[piece.node];
  double flux = inner(piece.area[0], v.value[0]);
  for_each_direction(member.data->graph.dimension,
                     [&](int d) { flux += inner(piece.area[d + 1], v.slope[d][0]); });
  return flux;
}

double Interfaces::opening_of(const Gap& gap) const {
  double flux = 0;
  for (const Surface& surface : pieces_.surfaces_of(gap)) {
    for (int p = surface.first; p < surface.end; ++p) flux += flux_of(surface.member, pieces_.pieces[p]);
  }
  for (int p = gap.first_outside; p < gap.end_piece; ++p)
    flux += inner(pieces_.pieces[p].area[0], pieces_.pieces[p].velocity);
  return -dt() * flux;
}

/// Each is taken over that of the void, which acts on all surfaces anyway.
void Interfaces::find_pressures(const Gap& gap, GapState& state, bool is_at_start) {
  double loads = 0, extents = tiny;
  for (const Surface& surface : pieces_.surfaces_of(gap)) {
    const StepData& data = *surface.member.data;
    for (int p = surface.first; p < surface.end; ++p) {
      const Piece& piece = pieces_.pieces[p];
      double& pressure = of_pieces_[p].pressure;
      if (piece.node == none) {
        const Outer& outer = data.graph.outers[surface.member.link(piece.face).outer];
        pressure = inner(outer.traction, outer.normal) - (data.loads.empty() ? 0 : data.ambient_pressure);
        continue;
      }
      const double load = data.loads.empty() ? 0 : data.loads[piece.node];
      pressure =
          contraction(surface.directions, data.traction_at(piece.node, piece.offset, is_at_start)) - load;
      loads += piece.extent * load;
      extents += piece.extent;
    }
  }
  state.void_pressure = loads / extents;
}

/// No surface gives way faster than sound, beside the speed at which it strikes the others.
void Interfaces::find_limits(const Gap& gap) {
  Quad momentum{};
  double mass = tiny;
  for (const Surface& surface : pieces_.surfaces_of(gap)) {
    for (int p = surface.first; p < surface.end; ++p) {
      const Piece& piece = pieces_.pieces[p];
      const double own = of_pieces_[p].mass = piece.capacity * band::waves_of(surface.member, piece).density;
      momentum += own * velocity_of(surface.member, piece);
      mass += own;
    }
  }
  for (const Surface& surface : pieces_.surfaces_of(gap)) {
    for (int p = surface.first; p < surface.end; ++p) {
      const Piece& piece = pieces_.pieces[p];
      const Waves& waves = band::waves_of(surface.member, piece);
      const double approach = inner(velocity_of(surface.member, piece) - momentum / mass, piece.area[0]);
      const double speed = waves.impedance / waves.density + max(approach, 0.) / (piece.extent + tiny);
      of_pieces_[p].most_volume =
          min(piece.extent * dt() * speed, piece.capacity / (square(piece.isolation) + tiny));
      of_pieces_[p].most_pressure = (waves.impedance + waves.density * speed) * speed;
    }
  }
}

/// A piece that cannot give or take its share of a volume is as much stiffer.
template <class Most>
void Interfaces::limit_admittances(const Gap& gap, double volume, Most most_of) {
  double capacity = tiny;
  shares_.clear();
  for (int p = gap.first_piece; p < gap.first_outside; ++p) {
    shares_.push_back({of_pieces_[p].admittance, most_of(p)});
    capacity += shares_.back().most;
  }
  for (Share& share : shares_) share.most *= max(1., volume / capacity);
  const double level = divide(volume, shares_);
  for (int p = gap.first_piece; level > 0 && p < gap.first_outside; ++p)
    of_pieces_[p].admittance = min(of_pieces_[p].admittance, shares_[p - gap.first_piece].most / level);
}

/// A shock is faster than sound by about the speed at which it compresses.
void Interfaces::find_admittances(const Gap& gap, GapState& state) {
  const auto set = [&](double pressure) {
    double sum = tiny;
    for (const Surface& surface : pieces_.surfaces_of(gap)) {
      for (int p = surface.first; p < surface.end; ++p) {
        const Waves& waves = band::waves_of(surface.member, pieces_.pieces[p]);
        const double impedance = waves.impedance + waves.density * pressure / waves.impedance;
        sum += of_pieces_[p].admittance = pieces_.pieces[p].extent * dt() / impedance;
      }
    }
    return sum;
  };
  const double overlap = -(gap.void_volume + state.opening), admittance = set(0);
  if (overlap > 0 && state.smoothness < 1) set((1 - state.smoothness) * overlap / admittance);
  if (overlap > 0) limit_admittances(gap, overlap, [&](int p) { return of_pieces_[p].most_volume; });
  state.admittance = tiny;
  for (int s = gap.first_surface; s < gap.end_surface; ++s) {
    SurfaceState& sums = of_surfaces_[s] = {};
    for (int p = pieces_.surfaces[s].first; p < pieces_.surfaces[s].end; ++p) {
      sums.admittance += of_pieces_[p].admittance;
      sums.capacity += pieces_.pieces[p].capacity;
      if (pieces_.pieces[p].node != none) sums.extent += pieces_.pieces[p].extent;
    }
    state.admittance += sums.admittance;
  }
}

/// Of the pairs of bodies, by their admittances. A body alone holds together.
double Interfaces::bonded_share(const Gap& gap) const {
  double bonded = 0, all = tiny;
  for (int a = gap.first_surface; a < gap.end_surface; ++a) {
    for (int b = gap.first_surface; b < a; ++b) {
      const double weight = of_surfaces_[a].admittance * of_surfaces_[b].admittance;
      all += weight;
      if (law_of(a, b).is_bonded) bonded += weight;
    }
  }
  return bonded / all;
}

void Interfaces::press(const Gap& gap, GapState& state) {
  double mean = 0, softest = 0;
  for (int s = gap.first_surface; s < gap.end_surface; ++s) {
    SurfaceState& sums = of_surfaces_[s];
    double load = 0;
    for (int p = pieces_.surfaces[s].first; p < pieces_.surfaces[s].end; ++p)
      load += of_pieces_[p].admittance * of_pieces_[p].pressure;
    sums.pressure = load / (sums.admittance + tiny);
    mean += load / state.admittance;
    softest = max(softest, sums.admittance / state.admittance);
  }
  const double damping = damping_in_gap(softest, state.smoothness), left = gap.void_volume + state.opening;
  const double resistance =
      std::lerp(std::clamp(left, 0., gap.void_volume), left, damping) / state.admittance;
  const double void_part =
      gap.void_volume / (pieces_.surfaces[gap.first_surface].member.content().room + tiny);
  const double push = max(0., mean - resistance) * (1 - ramp(void_part, widest_gaps));
  const double bond = bonded_share(gap) * (1 - ramp(void_part, touching_gaps));
  state.closure = push > 0 ? push / max(push, resistance) : 0;
  state.bond = (1 - state.closure) * bond;
  state.pressure = std::lerp(push, mean - damping * state.opening / state.admittance, bond);
}

/// As at a wall, but only in the volume's own nodes. A fragment among other bodies has no slopes either,
/// which would make it too stiff for the step.
void Interfaces::flag_shocks(const Gap& gap, const GapState& state) {
  constexpr double leniency = 4;
  const double share = max(state.closure + state.bond, gap.void_volume + state.opening < 0 ? 1. : 0.);
  for (const Surface& surface : pieces_.surfaces_of(gap)) {
    const Member& member = surface.member;
    if (!member.is_filled()) continue;
    const Waves& waves = member.data->waves[member.node];
    const double extent = pieces_.pieces[surface.first].extent;
    const double speed = abs(state.pressure - of_pieces_[surface.first].pressure) / waves.impedance;
    const double weight = min(1., 2 * extent * member.volume().width / member.content().volume);
    double& smoothness = member.data->smoothness[member.node];
    if (member.content().others > 0)
      smoothness = min(smoothness, 1 - ramp(member.content().isolation, fragments));
    smoothness = min(smoothness, 1 - ramp(share * weight * speed * waves.density / waves.impedance / leniency,
                                          member.data->shock_jumps()));
  }
}

/// The surfaces give way to the differences of their pressures, which damps those. A fragment has nothing
/// else to bring it to the pressure around it.
void Interfaces::relax(const Gap& gap, const GapState& state) {
  const auto rate_of = [&](int s) {
    return fragment_damping * pieces_.surfaces[s].member.content().isolation;
  };
  for (int a = gap.first_surface; a < gap.end_surface; ++a) {
    for (int b = gap.first_surface; b < a; ++b) {
      SurfaceState &first = of_surfaces_[a], &second = of_surfaces_[b];
      if (first.admittance == 0 || second.admittance == 0) continue;
      const double mobility = max(least_mobility, min(waves_of(a).mobility, waves_of(b).mobility));
      const double damping =
          max(std::lerp(1., traction_damping * mobility, state.smoothness), max(rate_of(a), rate_of(b)));
      const double most = min(first.capacity, second.capacity) / 2;
      const double volume = std::clamp(damping * first.admittance * second.admittance / state.admittance *
                                           (first.pressure - second.pressure),
                                       -most, most);
      first.damping_volume += (state.closure + state.bond) * volume;
      second.damping_volume -= (state.closure + state.bond) * volume;
    }
  }
}

/// A gas between two solids does not feel the pressure of their contact, which would shoot it out. What a
/// piece cannot bear goes to the heavier ones.
void Interfaces::shield(const Gap& gap, const GapState& state) {
  Quad spared{};
  double mass = tiny;
  for (int p = gap.first_piece; p < gap.first_outside; ++p) {
    PieceState& piece = of_pieces_[p];
    if (pieces_.pieces[p].node == none) continue;
    const Quad force =
        max(0., state.pressure - piece.pressure - piece.most_pressure) * pieces_.pieces[p].area[0];
    piece.reaction.force -= force;
    spared += force;
    mass += piece.mass;
  }
  for (int p = gap.first_piece; p < gap.first_outside; ++p) {
    if (pieces_.pieces[p].node != none) of_pieces_[p].reaction.force += of_pieces_[p].mass / mass * spared;
  }
}

void Interfaces::add_pressure(const Gap& gap, const GapState& state) {
  for (const Surface& surface : pieces_.surfaces_of(gap)) {
    const auto [data, node] = surface.member;
    for (int p = surface.first; p < surface.end; ++p) {
      const Piece& piece = pieces_.pieces[p];
      Reaction& reaction = of_pieces_[p].reaction;
      of_pieces_[p].force = reaction.force;
      if (!piece.is_own()) {
        reaction.force += state.pressure * piece.area[0];
        continue;
      }
      const double felt = min(state.pressure, of_pieces_[p].pressure + of_pieces_[p].most_pressure);
      data->forces[node].add_moments(data->graph.dimension, felt, piece.area);
      reaction.force += (state.pressure - felt) * piece.area[0];
      of_pieces_[p].spared = state.pressure - felt;
      data->covers[node] = max(data->covers[node], state.closure + state.bond);
    }
  }
}

/// Adds the strain that keeps the gap shut. Nothing overlaps, even where no force has acted. What a film
/// cannot fill stays void.
void Interfaces::shut(const Gap& gap, GapState& state, double opening) {
  double left = gap.void_volume + opening + dt() * std::exchange(state.joint_flow, 0);
  for (int p = gap.first_piece; p < gap.first_outside; ++p)
    left -= dt() * trace(of_pieces_[p].reaction.strain);
  const double growth = min(left, state.closure * left + state.bond * opening);
  if (growth < 0)
    limit_admittances(gap, -growth,
                      [&](int p) { return (2 - pieces_.pieces[p].isolation) * pieces_.pieces[p].capacity; });
  double admittance = tiny;
  for (int p = gap.first_piece; p < gap.first_outside; ++p) admittance += of_pieces_[p].admittance;
  state.void_after = left;
  for (int s = gap.first_surface; s < gap.end_surface; ++s) {
    const Surface& surface = pieces_.surfaces[s];
    for (int p = surface.first; p < surface.end; ++p) {
      PieceState& piece = of_pieces_[p];
      const double damping_volume =
          of_surfaces_[s].damping_volume * pieces_.pieces[p].capacity / (of_surfaces_[s].capacity + tiny);
      const double own = min(growth * piece.admittance / admittance, 2 * pieces_.pieces[p].capacity);
      const double rate = (own + damping_volume) / dt();
      state.void_after -= own;
      piece.reaction.strain += rate * surface.directions;
      piece.reaction.closure = max(state.closure + state.bond, growth < 0 ? 1. : 0.);
      piece.reaction.power += heat_of(surface.member, p, state.pressure, rate);
    }
  }
}

}  // namespace panta::band
