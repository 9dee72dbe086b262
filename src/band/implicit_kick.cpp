// The kicks: the equations for the pressure, and the velocities that follow from it.
#include <algorithm>

#include "panta/band/implicit_step.hpp"
#include "panta/band/wall.hpp"

namespace panta::band {

using model::VariableSet;

ImplicitStep::ImplicitStep(const Graph& graph, std::deque<Body>& bodies, std::span<StepData* const> data,
                           Interfaces& interfaces, const parallel::Communicator& ranks)
    : graph_(graph),
      bodies_(bodies),
      data_(data),
      interfaces_(interfaces),
      ranks_(ranks),
      has_shear_(
          std::ranges::any_of(data, [](const StepData* each) { return each->scheme.set.has_distortion; })),
      conductors_(
          std::ranges::count_if(data, [](const StepData* each) { return each->scheme.set.has_heat; })),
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
    find_accelerations(*data);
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

/// A face moves the mass between the centres of its volumes. An inlet gives the velocity, and an outlet the
/// pressure.
PANTA_INLINE void ImplicitStep::find_law(int i, int l) {
  const Link& link = graph_.links[l];
  const int j = link.other, side = side_of(link.normal), d = side / 2;
  FaceLaw& law = laws_[l] = {
      .open = j == none || mixture_.areas[l] > 0 ? link.open.measure : 0, .other = j, .side = side};
  if (mixture_.areas[l] == 0) return;
  const Mixture::Cell& own = mixture_.cells[i];
  const double sign = link.normal[d], reach = graph_.volumes[i].reach[d], mass = own.density * reach;
  const auto speed_in = [&](const Mixture::Cell& cell) {
    return sign * (cell.velocity[d] - ahead_ * cell.convection[d]);
  };
  if (j == none) {
    const Outer& outer = mixture_.side_of(link);
    law.velocity = outer.is_wall()                       ? 0
                   : outer.kind != Outer::Kind::traction ? sign * outer.velocity[d]
                                                         : speed_in(own);
    if (outer.kind != Outer::Kind::traction) return;
    law.mobility = dt_ / (2 * mass);
    law.push = sign * reach * own.force[d];
    law.share = 1;
    law.beyond = sign * outer.traction[d] - void_pressure_;
    return;
  }
  const Mixture::Cell& other = mixture_.cells[j];
  const double further = link.beyond == Link::alike ? reach : graph_.volumes[j].reach[d];
  const double beyond = other.density * further, per_mass = 1 / (mass + beyond);
  law.velocity = (mass * (speed_in(own) + mixture_.gains_to_faces[l]) +
                  beyond * (speed_in(other) - mixture_.gains_to_faces[graph_.twin_of(link)])) *
                 per_mass;
  law.mobility = dt_ / 2 * per_mass;
  law.push = sign * (reach * own.force[d] + further * other.force[d]) + surfaces_.jump(l);
  law.share = mass * per_mass;
  if (link.beyond == Link::alike) return;
  law.push += inner((link.beyond == Link::finer ? own : other).force, link.way - link.way[d] * axis(d));
}

/// The links of a split face move their masses as one, or the mean of their drops would not keep the
/// momentum.
void ImplicitStep::share_mobilities() {
  const auto sign_of = [&](int l) { return laws_[l].side % 2 == 0 ? -1. : 1.; };
  split_faces_.average(
      mixture_.areas, [&](int /*i*/, int l) { return sign_of(l) / laws_[l].mobility; },
      [&](int /*i*/, int l, double inertia) {
        const double mobility = sign_of(l) / inertia;
        system_.conductances[l] *= mobility / std::exchange(laws_[l].mobility, mobility);
      });
}

PANTA_KERNEL void ImplicitStep::find_drops() {
  for (int i = 0; i < graph_.own; ++i) {
    for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) laws_[l].drop = drop_across(i, laws_[l]);
  }
  split_faces_.average(
      system_.conductances, [&](int /*i*/, int l) { return laws_[l].drop; },
      [&](int /*i*/, int l, double mean) { laws_[l].drop = mean; });
}

double ImplicitStep::outflow_of(int i) const {
  double outflow = 0;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) outflow += mixture_.areas[l] * speed_of(l);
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

/// A residual is a share of the finest volume, at the mean radius.
PANTA_KERNEL void ImplicitStep::assemble() {
  const config::Domain& domain = mixture_.setup().domain;
  double unit = domain.volume() / (domain.symmetry.full_angle() * dt_);
  for (int d = 0; d < graph_.dimension; ++d)
    unit *= graph_.least_width / (graph_.scales[d] * (domain.upper[d] - domain.lower[d]));
  const double per_unit = 1 / unit;
  laws_.resize(graph_.links.size());
  system_.clear();
  for (int i = 0; i < graph_.own; ++i) {
    const bool is_free = mixture_.cells[i].is_free;
    if (!is_free) system_.capacities[i] = balances_[i].compliance / (balances_[i].span * unit);
    for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
      find_law(i, l);
      const int j = laws_[l].other;
      const bool joins = j != none && !is_free && !mixture_.cells[j].is_free;
      (joins ? system_.conductances[l] : system_.leaks[i]) +=
          mixture_.areas[l] * per_unit * laws_[l].mobility;
    }
  }
  share_mobilities();
  find_drops();
  for (int i = 0; i < graph_.own; ++i) {
    const Balance& balance = balances_[i];
    if (mixture_.cells[i].is_free) continue;
    system_.sources[i] =
        ((balance.surplus + balance.compliance * (balance.pressure - pressures_[i])) / balance.span -
         outflow_of(i)) /
        unit;
  }
}

std::optional<solver::Failure> ImplicitStep::solve(double tolerance) {
  guess_pressures();
  assemble();
  const std::optional<int> iterations = system_.solve(
      [&](double first) { return std::clamp(least_reduction * first, least_residual, tolerance); });
  if (!iterations)
    return solver::Failure{mixture_.setup().domain.lower, "the solve for the pressure does not converge"};
  for (int i = 0; i < graph_.size(); ++i) pressures_[i] += system_.solution[i];
  find_drops();
  accelerations_.resize(graph_.own);
  for (int i = 0; i < graph_.own; ++i) accelerate(i);
  graph_.share(mixture_.cells);
  return {};
}

/// Along each axis the faces count as far as the obstacles leave them open.
void ImplicitStep::accelerate(int i) {
  std::array<double, 3> sums{}, weights{tiny, tiny, tiny};
  for (int l = graph_.first_link(i); mixture_.cells[i].density > 0 && l < graph_.end_link(i); ++l) {
    const FaceLaw& law = laws_[l];
    sums[law.side / 2] += (law.side % 2 == 0 ? -law.open : law.open) * law.mobility * law.drop;
    weights[law.side / 2] += law.open;
  }
  const Quad gains = quad_of(sums) / Quad{weights[0], weights[1], weights[2], 1};
  mixture_.cells[i].velocity += gains;
  accelerations_[i] = 2 / dt_ * gains;
}

/// Without void the bodies must also come to fill their volume.
std::optional<solver::Failure> ImplicitStep::kick_and_drift(double dt) {
  ahead_ = dt / 2;
  begin(dt);
  memories_.resize(graph_.own);
  for (int i = 0; i < graph_.own; ++i) memories_[i] = {balances_[i].compliance, balances_[i].pressure};
  add_heat();
  for (int i = 0; !mixture_.setup().has_void && i < graph_.own; ++i) {
    for (const Member& member : mixture_.members_of(i)) balances_[i].surplus += member.content().volume;
    balances_[i].surplus -= mixture_.cells[i].room;
  }
  if (auto failure = solve(drift_tolerance)) return failure;
  outflows_.resize(graph_.own);
  for (int i = 0; i < graph_.own; ++i) outflows_[i] = outflow_of(i);
  if (auto failure = find_fault()) return failure;
  for (int i = 0; i < graph_.own; ++i) {
    Memory& memory = memories_[i];
    memory.pressure += dt * outflows_[i] / (memory.compliance + tiny) - pressures_[i];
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
  for (int i = 0; i < graph_.own; ++i) {
    if (graph_.volumes[i].obstacle == none || mixture_.cells[i].room == 0) continue;
    const Wall wall = wall_of(graph_, i);
    const double pressure =
        void_pressure_ - data_.front()->gauge_pressure() + pressures_[i] +
        inner(mixture_.cells[i].force - mixture_.cells[i].density * accelerations_[i], wall.point);
    const Quad force = pressure * wall.area * mixture_.ring(i, wall.point) * wall.normal;
    visit(graph_.volumes[i].obstacle, (has_shear_ ? force + shear_.drag(i) : force) / 2,
          graph_.volumes[i].centre + wall.point);
  }
}

}  // namespace panta::band
