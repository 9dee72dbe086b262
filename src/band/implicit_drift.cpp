// The drift: what the faces sweep, and what that and the heat do to the bodies.
#include "panta/band/implicit_step.hpp"
#include "panta/solver/time_step.hpp"

namespace panta::band {

/// The flow may have outrun the step, or have torn a liquid.
std::optional<solver::Failure> ImplicitStep::find_fault() const {
  constexpr std::array faults{"the flow crosses or strains a cell by more than the step allows",
                              "a liquid cavitates, which needs time.acoustics explicit"};
  double worst = 0;
  Quad position{};
  for (int i = 0; i < graph_.own; ++i) {
    if (mixture_.cells[i].density == 0) continue;
    const Volume& volume = graph_.volumes[i];
    double courant = 0;
    for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l)
      courant += laws_[l].open * max(0., speed_of(l));
    courant *= dt_ / volume.size;
    const double strain =
        mixture_.cells[i].is_free ? 0 : dt_ * outflows_[i] / (volume.size * mixture_.ring(i, Quad{}));
    double fault = courant <= most_flow_courant && abs(strain) <= most_strain ? 0 : 2;
    for (const Member& member : mixture_.members_of(i)) {
      const double tension = -(void_pressure_ + pressures_[i] + surfaces_.excess(i, member));
      if (member.content().share == 1 && tension > member.data->scheme.setup.material.spall_strength)
        fault = max(fault, 1.);
    }
    if (fault > worst) worst = fault, position = volume.centre;
  }
  const double of_all = ranks_.max(worst);
  if (of_all == 0) return {};
  return solver::Failure{solver::position_of_greatest(ranks_, worst, vector_of(position)),
                         faults[of_all == 2 ? 0 : 1]};
}

/// Each body comes to the pressure of the volume, as far as a step can take it. The softest make up the rest,
/// or the void does.
void ImplicitStep::find_growths(int i, double outflow) {
  const Members members = mixture_.members_of(i);
  double rest = dt_ * outflow - balances_[i].surplus;
  shares_.clear();
  for (const Member& member : members) {
    Fluid& fluid = fluid_of(member);
    const double most = most_strain * member.content().volume;
    rest -= fluid.growth = std::clamp(
        fluid.compliance * (fluid.pressure - surfaces_.excess(i, member) - pressures_[i]), -most, most);
    shares_.push_back({fluid.compliance, most});
  }
  if (mixture_.cells[i].is_free) return;
  divide(abs(rest), shares_);
  for (std::size_t k = 0; k < members.size(); ++k)
    fluid_of(members[k]).growth += std::copysign(shares_[k].value, rest);
}

/// Beside that of compression. Each side of a face takes the work of its force as it takes its mass. The sum
/// is that of gravity and the surfaces, since the pressure's is a flux.
double ImplicitStep::work_on(int i) {
  double power = 0, supplied = 0;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const FaceLaw& law = laws_[l];
    const double flow = mixture_.areas[l] * law.speed();
    power += law.share * flow * drop_across(i, law);
    supplied += law.share * flow * law.push;
    if (law.other == none || mixture_.cells[law.other].density == 0)
      supplied -= flow * (void_pressure_ + (law.mobility > 0 ? law.beyond : pressures_[i]));
  }
  const double of_loads =
      (has_shear_ ? shear_.power_of_sides(i) : 0) + inner(surfaces_.pull(i), mixture_.cells[i].velocity);
  mixture_.supply_energy(i, dt_ * (supplied + of_loads));
  return dt_ * (power + of_loads + (has_shear_ ? shear_.power(i) : 0));
}

/// F = I + E + ½ E², so that a turn makes no strain. E has the body's own change of volume.
void ImplicitStep::deform(StepData& data, const Batch& batch) const {
  const solver::SchemeBase& scheme = data.scheme;
  const Pack growth = batch.gather([&](int i) { return data.contents_after[i] / data.volume(i); });
  model::Deformation strain = model::Deformation::from([&](int k, int d) {
    if (!scheme.set.has_distortion) return Pack(0.);
    return dt_ * batch.gather([&](int i) { return shear_.gradient(Mixture::volume_of(data, i))[d][k]; });
  });
  const int directions = graph_.dimension + graph_.symmetry.hoops;
  const Pack lack = (growth - 1. - 3. * mean_diagonal(strain)) / static_cast<double>(directions);
  for (int d = 0; d < directions; ++d) strain(d, d) += lack;
  model::deform(scheme.set, model::deformation_of(strain + Pack(0.5) * (strain * strain)), growth,
                data.materials[batch]);
  scheme.strength.complete_step(data.materials[batch], 1, dt_);
}

/// The bodies take the velocity of the mixture. What their kinetic energy leaves of the work is heat, which
/// they share by their masses.
PANTA_KERNEL void ImplicitStep::give_velocities() {
  for (int i = 0; i < graph_.own; ++i) {
    const Quad& velocity = mixture_.cells[i].velocity;
    if (mixture_.cells[i].density == 0) continue;
    for (const auto& [data, node] : mixture_.members_of(i)) {
      const Quad old = data->velocity.means[node][0], push = data->waves[node].density * (velocity - old);
      const double gain = inner(push, velocity + old) / 2;
      for (int k = 0; k < data->scheme.set.components(); ++k)
        data->materials.at(node, model::VariableSet::momentum(k)) += push[k];
      data->materials.at(node, data->scheme.set.energy()) += gain;
      data->supplies.add(node, data->volume(node) * push, 0);
      data->velocity.means[node] = {velocity};
      heats_[i] -= data->volume(node) * gain;
    }
  }
  mixture_.spread_heat(heats_);
}

PANTA_KERNEL void ImplicitStep::drift() {
  if (has_shear_) shear_.find_strain();
  heats_.assign(graph_.size(), 0);
  for (int i = 0; i < graph_.own; ++i) {
    if (mixture_.cells[i].density == 0) continue;
    const double outflow = outflows_[i], pressure = void_pressure_ + pressures_[i];
    find_growths(i, outflow);
    double surplus = dt_ * outflow;
    for (const Member& member : mixture_.members_of(i)) {
      const auto [data, node] = member;
      const double growth = fluid_of(member).growth;
      data->contents_after[node] = data->volume(node) + growth;
      data->materials.at(node, data->scheme.set.energy()) -= pressure * growth / data->volume(node);
      surplus -= growth;
    }
    heats_[i] = work_on(i);
    if (mixture_.cells[i].is_free) {
      mixture_.supply_energy(i, pressure * surplus);
    } else {
      heats_[i] -= pressure * surplus;
    }
  }
  give_velocities();
  for (StepData* data : data_) {
    const Graph& graph = data->graph;
    for_each_batch(graph.filled, [&](const Batch& batch) { deform(*data, batch); });
    data->slopes.fit(data->velocity, data->smoothness.data());
    data->swept.assign(graph.links.size(), 0);
    for (int node = 0; node < graph.own; ++node) {
      const int i = Mixture::volume_of(*data, node);
      for (int face = 0, l = graph_.first_link(i); l < graph_.end_link(i); ++face, ++l)
        data->swept[graph.first_link(node) + face] = dt_ * mixture_.areas[l] * speed_of(l);
    }
  }
}

}  // namespace panta::band
