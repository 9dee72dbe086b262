#include "panta/cartesian/contact/contacts.hpp"

namespace panta::cartesian {

using BodyWork = LagrangianStep::Work;

Contacts::Contacts(const Grid& grid, const BandMesh& mesh, std::deque<BandBody>& bodies)
    : bodies_(bodies), pieces_(mesh, bodies), dimension_(grid.geometry().dimension) {
  for (const BandBody& body : bodies) mean_tractions_.emplace_back(mesh, body.nodes.places);
}

template <class Value, class Slope>
Contacts::VectorJump Contacts::jump_of(const Piece& piece, Value value, Slope slope) const {
  std::array<BandVector, 2> traces;
  for (int which = 0; which < 2; ++which) {
    const BandVector centre = pieces_.read_work(piece, which, value),
                     change = pieces_.read_work(piece, which, slope);
    unroll<3>([&](int i) { traces[which][i] = centre[i] - 0.5 * outward(which) * change[i]; });
  }
  unroll<3>([&](int i) { traces[1][i] -= traces[0][i]; });
  return {traces[0], traces[1]};
}

Contacts::VectorJump Contacts::velocity_jump(const Piece& piece) const {
  return jump_of(
      piece, [](const BodyWork& work) -> auto& { return work.velocity; },
      [&](const BodyWork& work) -> auto& { return work.along[piece.direction()].slope; });
}

model::Contact Contacts::contact_of(const Piece& piece) const {
  const Scheme& own = bodies_[piece.bodies[piece.own()]].scheme();
  const int other = piece.bodies[1 - piece.own()];
  if (other == Piece::wall) return own.setup.boundaries[piece.side].rigid.value_or(model::Contact{});
  return own.setup.contacts[own.setup.body][other];
}

/// A gas follows any surface, and never pulls it.
bool Contacts::may_part(const Piece& piece) const {
  const model::Contact contact = contact_of(piece);
  return !contact.is_bonded && !contact.pulls && std::ranges::none_of(piece.bodies, [&](int body) {
    return body != Piece::wall && bodies_[body].scheme().is_gas;
  });
}

void Contacts::add_strain(const Piece& piece, const model::Coupling& coupling, const BandVector& jump) {
  const int d = piece.direction();
  const BandVector column = coupling.weighted(piece.own(), jump);
  const Pack swelling = dot(coupling.unweighted(piece.own(), d), jump) * (ratios_[d] / dimension_);
  model::Deformation& strain = loads_of(piece).strain;
  unroll<3>([&](int i) { strain(i, d) += ratios_[d] * column[i]; });
  for (int i = 0; i < dimension_; ++i) strain(i, i) += swelling;
}

void Contacts::touch(double dt) {
  for (int d = 0; d < dimension_; ++d) ratios_[d] = dt / pieces_.lattice().spacing[d];
  pieces_.find(dt);
  states_.resize(pieces_.list().size());
  State* state = states_.data();
  for (const Piece& piece : pieces_.list()) {
    const std::array<Pack, 2> roughness = model::roughness_at_contact(pieces_.sides_of(piece), piece.normal);
    (state++)->roughness = max(roughness[0], roughness[1]);
    ContactLoads::Along& loads = loads_of(piece).along[piece.direction()];
    loads.area[piece.end()] += piece.share;
    if (may_part(piece)) loads.loose[piece.end()] += piece.share;
    loads.roughness[piece.end()] += piece.share * roughness[piece.own()];
    if (conducts(piece)) add_heat_flux(piece);
  }
}

/// A fluid's part of the force has the pressure of its node. This is the hydrostatic way from there to the
/// face, or for a liquid's level, to that level. Without it a light fluid on a heavy one would not come to
/// rest.
Pack Contacts::hydrostatic_force(const Piece& piece, const model::Coupling& coupling) const {
  Pack force(0.);
  for (int which = 0; which < 2; ++which) {
    const int body = piece.bodies[which];
    if (body == Piece::wall || bodies_[body].lagrangian_step.vertical() != piece.direction()) continue;
    const bool is_lower =
        (bodies_[body].scheme().source.acceleration()[piece.direction()] < 0) == (which == 0);
    Pack head = 0.5 * pieces_.read_work(
                          piece, which, [](const BodyWork& work) -> auto& { return work.borne; });
    if (is_lower) {
      const auto fraction = [&](int at) {
        return pieces_.read(
            piece, at, [&](int /*body*/) -> auto& { return bodies_[body].nodes; },
            [](const BandNode& node) -> auto& { return node.fraction; });
      };
      head += (0.5 * (fraction(which) - 1.) + fraction(1 - which)) *
              pieces_.read_work(
                  piece, which, [](const BodyWork& work) -> auto& { return work.weight; });
    }
    force += coupling.area * coupling.shares[which] * (is_lower ? -head : head);
  }
  return force;
}

void Contacts::let_slip(const Piece& piece, const model::ContactSides& sides, model::Coupling& coupling) {
  constexpr double least_share = 1e-6;  // a piece of round-off must not decide for its node
  coupling.free_slip =
      select(piece.is_dry && piece.share > Pack(0.),
             model::free_slip_between(sides, piece.normal, piece.direction(), dimension_), Pack(0.));
  Pack& of_node = loads_of(piece).free_slip;
  of_node = max(of_node, coupling.free_slip * model::ramp(piece.share, 0, least_share));
}

void Contacts::couple() {
  State* state = states_.data();
  for (const Piece& piece : pieces_.list()) {
    const BandVector jump = velocity_jump(piece).jump;
    const model::ContactSides sides = pieces_.sides_of(piece);
    state->coupling = model::couple(contact_of(piece), may_part(piece), sides, piece.normal,
                                    piece.direction(), piece.area, state->roughness, jump);
    if (!contact_of(piece).is_bonded && any(piece.is_dry)) let_slip(piece, sides, state->coupling);
    state->coupling.damping[piece.direction()] += hydrostatic_force(piece, state->coupling);
    add_strain(piece, state->coupling, jump);
    ContactLoads::Along& loads = loads_of(piece).along[piece.direction()];
    loads.bearing[piece.end()] += (state++)->coupling.area + piece.cushion;
    loads.heat = {};
  }
}

void Contacts::share_mean_tractions() {
  for (std::size_t k = 0; k < bodies_.size(); ++k) {
    mean_tractions_[k].fit(bodies_[k].nodes.records());
    for (const int batch : bodies_[k].nodes.filled) {
      Pack sum(0.);
      for (int d = 0; d < dimension_; ++d)
        sum += bodies_[k].lagrangian_step.work()[batch].along[d].traction[d];
      mean_tractions_[k][batch].value = sum * (1. / dimension_);
    }
    mean_tractions_[k].share([](MeanTraction& mean, int /*d*/) { return parts_of(mean.value); });
  }
}

/// The mean over the gases in the two nodes. The remap compresses them as the gap closes.
Pack Contacts::pressure_in_gap(const Piece& piece) const {
  Pack sum(0.), fractions(model::tiny);
  for (int k = 0; k < std::ssize(bodies_); ++k) {
    Piece of_gas = piece;
    of_gas.bodies = {k, k};
    for (int which = 0; bodies_[k].scheme().is_gas && which < 2; ++which) {
      const Pack fraction = pieces_.read(
          of_gas, which, [&](int body) -> auto& { return bodies_[body].nodes; },
          [](const BandNode& node) -> auto& { return node.fraction; });
      sum += fraction * mean_traction(of_gas, which);
      fractions += fraction;
    }
  }
  return sum / fractions;
}

Pack Contacts::mean_traction(const Piece& piece, int which) const {
  return pieces_.read(
      piece, which, [&](int k) -> auto& { return mean_tractions_[k]; },
      [](const MeanTraction& mean) -> auto& { return mean.value; });
}

void Contacts::push() {
  share_mean_tractions();
  const double ambient = bodies_.front().scheme().setup.ambient_pressure;
  State* state = states_.data();
  for (const Piece& piece : pieces_.list()) {
    const int d = piece.direction();
    for (int which = 0; which < 2; ++which) {
      state->forces[which] = state->coupling.force(
          which, d,
          pieces_.read_work(
              piece, which, [&](const BodyWork& work) -> auto& { return work.along[d].traction; }),
          mean_traction(piece, which));
      if (ambient == 0) continue;
      const BandVector force = state->coupling.ambient_force(which, d, ambient);
      unroll<3>([&](int i) { state->forces[which][i] += force[i]; });
    }
    if (any(piece.cushion > Pack(0.))) state->coupling.damping[d] += piece.cushion * pressure_in_gap(piece);
    ContactLoads& loads = loads_of(piece);
    loads.strain = {};
    unroll<3>([&](int i) {
      loads.along[d].forces[i][piece.end()] +=
          state->forces[0][i] + state->forces[1][i] + state->coupling.damping[i];
    });
    if (conducts(piece)) add_temperature_jump(piece, state->roughness);
    ++state;
  }
}

/// The creep works against a traction near that of the softer side, whose heat it would otherwise upset.
void Contacts::give_way() {
  State* state = states_.data();
  for (const Piece& piece : pieces_.list()) {
    const int d = piece.direction();
    const auto traction = [&](const BodyWork& work) -> auto& { return work.along[d].traction; };
    const auto slope = [&](const BodyWork& work) -> auto& { return work.along[d].traction_slope; };
    state->creep = state->coupling.creep(jump_of(piece, traction, slope).jump);
    state->creep_power = Pack(0.);
    for (int which = 0; which < 2; ++which)
      state->creep_power +=
          state->coupling.shares[which] * dot(state->creep, pieces_.read_work(piece, which, traction));
    ContactLoads& loads = loads_of(piece);
    unroll<3>([&](int i) {
      loads.along[d].creep[i][piece.end()] += state->creep[i];
      loads.strain(i, d) += outward(piece.end()) * ratios_[d] * state->creep[i];
    });
    if (conducts(piece)) add_heat_flux(piece);
    ++state;
  }
}

/// With this power each side's energy changes by the work of its own stress on its own strain, and by its
/// share θ of the damping's heat.
void Contacts::strain() {
  const State* state = states_.data();
  for (const Piece& piece : pieces_.list()) {
    const int d = piece.direction(), end = piece.end();
    const model::Coupling& coupling = state->coupling;
    const VectorJump traces = velocity_jump(piece);
    const BandVector &below = traces.below, &jump = traces.jump;
    add_strain(piece, coupling, jump);
    const auto gain = [&](int which) {
      return state->creep[d] - outward(which) * coupling.swelling(which, d, jump);
    };
    ContactLoads::Along& loads = loads_of(piece).along[d];
    loads.speed[end] += gain(piece.own());
    loads.power[end] += dot(state->forces[0], below) + dot(state->forces[1], below) +
                        dot(coupling.damping, below) + dot(state->forces[0], jump) +
                        coupling.shares[0] * dot(coupling.damping, jump) + state->creep_power;
    if (const int other = piece.bodies[1 - piece.own()]; other != Piece::wall)
      bodies_[other].nodes.loads_to_add_to(piece.batch).along[d].speed_beyond[end] += gain(1 - piece.own());
    ++state;
  }
}

void Contacts::for_each_push_on_obstacle(FunctionRef<void(const Piece&, const BandVector&)> visit) const {
  const State* state = states_.data();
  for (const Piece& piece : pieces_.list()) {
    const State& own = *state++;
    const int other = piece.bodies[1 - piece.own()];
    if (other == Piece::wall || !pieces_.is_rigid(other)) continue;
    BandVector impulse;
    unroll<3>([&](int i) {
      impulse[i] = outward(piece.end()) * ratios_[piece.direction()] *
                   (own.forces[0][i] + own.forces[1][i] + own.coupling.damping[i]);
    });
    visit(piece, impulse);
  }
}

bool Contacts::conducts(const Piece& piece) const {
  return std::ranges::all_of(
      piece.bodies, [&](int body) { return body != Piece::wall && bodies_[body].scheme().set.has_heat; });
}

template <class Choose>
Ends Contacts::read_heat(const Piece& piece, Choose choose) const {
  const auto array_of = [&](int body) -> auto& { return bodies_[body].lagrangian_step.conduction().work(); };
  return {pieces_.read(piece, 0, array_of, choose), pieces_.read(piece, 1, array_of, choose)};
}

void Contacts::add_heat_flux(const Piece& piece) {
  using Work = BandConduction::Work;
  const Ends z = read_heat(
      piece, [](const Work& work) -> auto& { return work.impedance; });
  const Ends q = read_heat(
      piece, [&](const Work& work) -> auto& { return work.heat_flux[piece.direction()]; });
  const Ends temperatures = read_heat(
      piece, [](const Work& work) -> auto& { return work.temperature; });
  loads_of(piece).along[piece.direction()].heat[piece.end()] +=
      piece.area * model::heat_flux_between(q, temperatures, model::share_of_jump(z[0], z[1]));
}

void Contacts::add_temperature_jump(const Piece& piece, const Pack& roughness) {
  using Work = BandConduction::Work;
  const Ends z = read_heat(
      piece, [](const Work& work) -> auto& { return work.impedance; });
  const Ends centres = read_heat(
      piece, [](const Work& work) -> auto& { return work.temperature; });
  const Ends slopes = read_heat(
      piece, [&](const Work& work) -> auto& { return work.along[piece.direction()].slope; });
  const Pack jump = piece.area * ((centres[1] - centres[0]) - 0.5 * (slopes[0] + slopes[1]));
  ContactLoads::Along& loads = loads_of(piece).along[piece.direction()];
  loads.temperature_gradient += model::share_of_jump(z[piece.own()], z[1 - piece.own()]) * jump;
  loads.heat[piece.end()] -= model::viscosity_of_face(roughness, model::in_series(z[0], z[1])) * jump;
}

}  // namespace panta::cartesian
