// Heat and the sources, which stay explicit. All heat acts before the drift, so that the fluids expand in it.
#include "panta/band/implicit_step.hpp"
#include "panta/loads/sources.hpp"

namespace panta::band {

namespace {

/// What a unit volume of material at rest gains in a unit time.
PackState rate_of_sources(const StepData& data, const Batch& batch, double time) {
  const solver::SchemeBase& scheme = data.scheme;
  PackState state, change{};
  copy_packs(data.materials[batch], scheme.variables, state.data());
  for (int k = 0; k < scheme.set.components(); ++k) state[model::VariableSet::momentum(k)] = Pack(0.);
  const PackVector position = batch.gather_vector(
      [&](int i) { return data.graph.volumes[i].centre + data.geometry.contents[i].centroid; });
  scheme.sources->add({position, time, false}, 1, state.data(), change.data());
  return change;
}

}  // namespace

/// For the middle of the kick.
void ImplicitStep::find_accelerations(StepData& data) const {
  if (data.scheme.source.is_uniform()) return;
  data.accelerations.assign(data.graph.size(), quad_of(data.scheme.source.acceleration()));
  for_each_batch(data.graph.filled, [&](const Batch& batch) {
    const PackState rate = rate_of_sources(data, batch, data.time + ahead_ - dt_ / 4);
    for (int l = 0; l < batch.count; ++l) {
      for (int d = 0; d < graph_.dimension; ++d)
        data.accelerations[batch[l]][d] +=
            lane(rate[model::VariableSet::momentum(d)], l) / data.waves[batch[l]].density;
    }
  });
  data.graph.share(data.accelerations);
}

void ImplicitStep::supply_heat(StepData& data) const {
  const int energy = data.scheme.set.energy();
  for_each_batch(data.graph.filled, [&](const Batch& batch) {
    const Pack heat = dt_ / 2 *
                      (rate_of_sources(data, batch, data.time + dt_ / 4)[energy] +
                       rate_of_sources(data, batch, data.time + 3 * dt_ / 4)[energy]);
    data.materials[batch][energy] += heat;
    for (int l = 0; l < batch.count; ++l)
      data.supplies.add(batch[l], energy, data.volume(batch[l]) * lane(heat, l));
  });
}

/// The stages of the explicit step, at a fixed density.
void ImplicitStep::conduct_heat() {
  const auto in_conductors = [&](auto stage) {
    for (StepData* data : data_) {
      Conduction conduction(*data);
      if (data->scheme.set.has_heat) stage(*data, conduction);
    }
  };
  const bool has_pairs = conductors_ > 1;
  if (has_pairs) interfaces_.meet_for_heat();
  in_conductors([](StepData& /*data*/, Conduction& conduction) { conduction.begin(); });
  if (has_pairs) interfaces_.add_heat_flows(false);
  in_conductors([&](StepData& data, Conduction& conduction) {
    const double heat_capacity = data.scheme.setup.material.reference.heat_capacity;
    conduction.spread_divergence(false);
    for (int i = 0; i < data.graph.filled; ++i) {
      const Waves& waves = data.waves[i];
      conduction.set_temperature(i, waves.temperature - dt_ / 2 * data.smoothness[i] * conduction.loss(i) /
                                                            (waves.density * heat_capacity));
    }
    conduction.find_gradient();
  });
  if (has_pairs) interfaces_.add_temperature_jumps();
  in_conductors([](StepData& /*data*/, Conduction& conduction) {
    conduction.kick();
    conduction.find_divergence(true);
  });
  if (has_pairs) interfaces_.add_heat_flows(true);
  in_conductors([](StepData& /*data*/, Conduction& conduction) { conduction.conduct(); });
}

void ImplicitStep::add_heat() {
  const bool has_sources = !data_.front()->scheme.source.is_uniform();
  if (conductors_ == 0 && !has_sources) return;
  conduct_heat();
  for (StepData* data : data_) {
    if (has_sources) supply_heat(*data);
    find_fluids(*data);
  }
  for (int i = 0; i < graph_.own; ++i) balances_[i] = balance_of(i);
}

}  // namespace panta::band
