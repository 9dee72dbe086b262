// The kicks: the equations for the pressure, and the velocities that follow from it.
#include <algorithm>

#include "panta/band/implicit_step.hpp"
#include "panta/band/wall.hpp"

namespace panta::band {

using model::VariableSet;

ImplicitStep::ImplicitStep(const Graph& graph, std::deque<Body>& bodies, std::span<StepData* const> data,
                           const parallel::Communicator& ranks)
    : graph_(graph),
      bodies_(bodies),
      data_(data),
      ranks_(ranks),
      has_shear_(
          std::ranges::any_of(data, [](const StepData* each) { return each->scheme.set.has_distortion; })),
      fluids_(data.size()) {}

void ImplicitStep::find_fluids(const StepData& data) {
  const model::Material& material = data.scheme.setup.material;
  std::vector<Fluid>& fluids = fluids_[data.body()];
  fluids.resize(data.graph.filled);
  for_each_batch(data.graph.filled, [&](const Batch& batch) {
    PackState primitive;
    data.scheme.physics->to_primitive(data.materials[batch], 1, primitive.data());
    const Pack density = primitive[VariableSet::density()], pressure = primitive[data.scheme.set.pressure()];
    const Pack per_modulus =
        1. / (density * material.sound_speed_squared(density, material.capped(pressure)));
    for (int l = 0; l < batch.count; ++l)
      fluids[batch[l]] = {lane(pressure, l) - void_pressure_, data.volume(batch[l]) * lane(per_modulus, l),
                          0};
  });
}

/// Up to the shear's part of the kick.
void ImplicitStep::begin(double dt) {
  dt_ = dt;
  const config::Case& setup = data_.front()->scheme.setup;
  void_pressure_ = setup.has_void ? data_.front()->ambient_pressure : setup.ambient_pressure;
  for (StepData* data : data_) {
    data->graph.share(data->smoothness);
    find_fluids(*data);
  }
  mixture_.gather(data_);
  mixture_.tie_specks();
  surfaces_.clear();
  for (Body& body : bodies_) surfaces_.add(body.data, body.surface_tension);
  balances_.resize(graph_.own);
  for (int i = 0; i < graph_.own; ++i) balances_[i] = balance_of(i);
  if (!has_shear_ && !(setup.surface_tension && setup.surface_tension->of_temperature)) return;
  if (has_shear_) shear_.find_forces();
  for (int i = 0; i < graph_.own; ++i) {
    Mixture::Cell& cell = mixture_.cells[i];
    cell.velocity +=
        dt / 2 * ((has_shear_ ? shear_.acceleration(i) : Quad{}) + surfaces_.pull(i) / (cell.mass() + tiny));
  }
  graph_.share(mixture_.cells);
}

ImplicitStep::Balance ImplicitStep::balance_of(int i) const {
  Balance balance{.span = dt_};
  for (const Member& member : mixture_.members_of(i)) {
    const Fluid& fluid = fluid_of(member);
    balance.compliance += fluid.compliance;
    balance.pressure += fluid.compliance * (fluid.pressure - surfaces_.excess(i, member));
  }
  balance.pressure /= balance.compliance + tiny;
  return balance;
}

/// An inlet gives the velocity, and an outlet the pressure half a width away.
ImplicitStep::FaceLaw ImplicitStep::law_of(int i, int l) const {
  const Link& link = graph_.links[l];
  const Mixture::Cell& own = mixture_.cells[i];
  const double distance = inner(link.way, link.normal),
               weight = inner(quad_of(data_.front()->scheme.source.acceleration()), link.way) / 2;
  const auto speed_in = [&](const Mixture::Cell& cell) {
    return inner(cell.velocity - ahead_ * cell.convection, link.normal);
  };
  if (link.other != none) {
    const Mixture::Cell& other = mixture_.cells[link.other];
    const double both = own.density + other.density;
    return {(own.density * speed_in(own) + other.density * speed_in(other)) / both, dt_ / (both * distance),
            both * weight + surfaces_.jump(l)};
  }
  const Outer& side = mixture_.side_of(link);
  if (side.kind != Outer::Kind::traction) return {side.is_wall() ? 0 : inner(side.velocity, link.normal)};
  return {speed_in(own), dt_ / (own.density * distance), own.density * weight,
          inner(side.traction, link.normal) - void_pressure_};
}

double ImplicitStep::outflow_of(int i) const {
  double outflow = 0;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l)
    outflow += mixture_.areas[l] * speed_of(i, l);
  return outflow;
}

/// The solve is for the change from the pressures of the states, since that may be 1e-8 of them. The void has
/// P = 0, and what holds mostly void is near that.
void ImplicitStep::guess_pressures() {
  pressures_.assign(graph_.size(), 0);
  for (int i = 0; i < graph_.own; ++i) {
    const Mixture::Cell& cell = mixture_.cells[i];
    pressures_[i] = cell.is_free ? surfaces_.mean(i) : cell.share * balances_[i].pressure;
  }
  graph_.share(pressures_);
}

/// A residual is a share of the mean volume.
void ImplicitStep::assemble() {
  const config::Domain& domain = mixture_.setup().domain;
  const std::array<int, 3>& counts = mixture_.setup().mesh.cells;
  const double unit =
      domain.volume() / (domain.symmetry.full_angle() * counts[0] * counts[1] * counts[2] * dt_);
  laws_.assign(graph_.links.size(), {});
  system_.clear();
  for (int i = 0; i < graph_.own; ++i) {
    const Balance& balance = balances_[i];
    system_.own[i] = balance.compliance / (balance.span * unit);
    for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
      if (mixture_.areas[l] == 0) continue;
      laws_[l] = law_of(i, l);
      const int j = graph_.links[l].other;
      const bool joins = j != none && !mixture_.cells[i].is_free && !mixture_.cells[j].is_free;
      (joins ? system_.conductances[l] : system_.own[i]) += mixture_.areas[l] * laws_[l].mobility / unit;
    }
    if (mixture_.cells[i].is_free) {
      system_.own[i] = 1;
      continue;
    }
    system_.sources[i] =
        ((balance.surplus + balance.compliance * (balance.pressure - pressures_[i])) / balance.span -
         outflow_of(i)) /
        unit;
  }
}

std::optional<solver::Failure> ImplicitStep::solve(double tolerance) {
  guess_pressures();
  assemble();
  const std::optional<int> iterations =
      system_.solve(std::clamp(least_reduction * system_.root_mean_square(), least_residual, tolerance));
  if (!iterations)
    return solver::Failure{mixture_.setup().domain.lower, "the solve for the pressure does not converge"};
  for (int i = 0; i < graph_.size(); ++i)
    pressures_[i] += mixture_.cells[i].is_free ? 0 : system_.solution[i];
  accelerations_.resize(graph_.own);
  for (int i = 0; i < graph_.own; ++i) accelerate(i);
  graph_.share(mixture_.cells);
  return {};
}

/// Along each axis the faces count as far as the obstacles leave them open.
void ImplicitStep::accelerate(int i) {
  Quad gains{}, weights = uniform(tiny);
  for (int l = graph_.first_link(i); mixture_.cells[i].density > 0 && l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    if (link.other != none && mixture_.areas[l] == 0) continue;
    gains += link.open.measure * laws_[l].mobility * drop_across(i, l) * link.normal;
    weights += link.open.measure * link.normal * link.normal;
  }
  mixture_.cells[i].velocity += gains / weights;
  accelerations_[i] = 2 / dt_ * gains / weights;
}

/// Without void the bodies must also come to fill their volume.
std::optional<solver::Failure> ImplicitStep::kick_and_drift(double dt) {
  ahead_ = dt / 2;
  begin(dt);
  memories_.resize(graph_.own);
  for (int i = 0; i < graph_.own; ++i) memories_[i] = {balances_[i].compliance, balances_[i].pressure};
  if (StepData& data = *data_.front(); data.scheme.set.has_heat) {
    conduct_heat(data);
    find_fluids(data);
    for (int i = 0; i < graph_.own; ++i) balances_[i] = balance_of(i);
  }
  for (int i = 0; !mixture_.setup().has_void && i < graph_.own; ++i) {
    for (const Member& member : mixture_.members_of(i)) balances_[i].surplus += member.content().volume;
    balances_[i].surplus -= mixture_.cells[i].room;
  }
  if (auto failure = solve(drift_tolerance)) return failure;
  if (auto failure = find_fault()) return failure;
  for (int i = 0; i < graph_.own; ++i) {
    Memory& memory = memories_[i];
    memory.pressure += dt * outflow_of(i) / (memory.compliance + tiny) - pressures_[i];
    if (mixture_.cells[i].is_free) memory = {};
  }
  drift();
  return {};
}

/// The state's pressure is that of the end, and the memory leads back to the start. It counts no more than in
/// the stiffer of the fluids that were and are there. In a shock it fades, which leaves backward Euler, with
/// at least Godunov's damping.
std::optional<solver::Failure> ImplicitStep::kick(double dt) {
  ahead_ = 0;
  begin(dt);
  for (int i = 0; i < graph_.own; ++i) {
    const Mixture::Cell& cell = mixture_.cells[i];
    if (cell.density == 0) continue;
    Balance& balance = balances_[i];
    balance.surplus =
        cell.smoothness * min(balance.compliance, memories_[i].compliance) * memories_[i].pressure;
    balance.span +=
        (1 - cell.smoothness) * graph_.volumes[i].width * sqrt(cell.density * balance.compliance / cell.room);
  }
  if (auto failure = solve(kick_tolerance)) return failure;
  heats_.assign(graph_.size(), 0);
  give_velocities();
  return {};
}

void ImplicitStep::for_each_wall_force(FunctionRef<void(int, const Quad&, const Quad&)> visit) const {
  const Quad gravity = quad_of(data_.front()->scheme.source.acceleration());
  for (int i = 0; i < graph_.own; ++i) {
    if (graph_.volumes[i].obstacle == none || mixture_.cells[i].room == 0) continue;
    const Wall wall = wall_of(graph_, i);
    const double pressure = void_pressure_ - data_.front()->gauge_pressure() + pressures_[i] +
                            mixture_.cells[i].density * inner(gravity - accelerations_[i], wall.point);
    const Quad force = pressure * wall.area * mixture_.ring(i, wall.point) * wall.normal;
    visit(graph_.volumes[i].obstacle, (has_shear_ ? force + shear_.drag(i) : force) / 2,
          graph_.volumes[i].centre + wall.point);
  }
}

}  // namespace panta::band
