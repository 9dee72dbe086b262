#include "panta/band/conduction.hpp"

namespace panta::band {

namespace {

constexpr auto no_note = [](const Slopes::Face& /*face*/, const Fields<1>& /*outflow*/) {};

/// The share of a jump in temperature that falls to one side.
double share_of_jump(const Waves& own, const Waves& other) {
  return other.impedance / (own.impedance + other.impedance);
}

}  // namespace

PackVector Conduction::heat_flux(const Batch& batch, const Pack* state) const {
  const model::VariableSet& set = data_.scheme.set;
  const Pack scale = square(data_.scheme.setup.material.heat_speed) * batch.gather([&](int i) {
    return data_.temperature.means[i][0][0];
  }) / state[model::VariableSet::mass()];
  PackVector flux{};
  for (int d = 0; d < data_.graph.dimension; ++d) flux[d] = scale * state[set.impulse(d)];
  return flux;
}

/// For a unit area.
double Conduction::flux_through(const Outer& outer, bool is_damped) const {
  const int i = outer.volume;
  const Waves& own = data_.waves[i];
  const double flux = data_.heat_flux_at(i, outer.offset, outer.normal);
  if (outer.kind == Outer::Kind::open) return flux;
  if (outer.kind != Outer::Kind::state && outer.temperature == 0) return 0;
  if (!is_damped) return flux;
  const double temperature = data_.temperature_at(i, outer.offset);
  if (outer.kind != Outer::Kind::state)
    return flux + wall_damping * own.heat_impedance * (temperature - outer.temperature);
  return heat_flux_between({flux, outer.heat_flux}, {temperature, outer.waves.temperature},
                           share_of_jump(own, outer.waves)) +
         0.5 * min(own.heat_impedance, outer.waves.heat_impedance) * (temperature - outer.waves.temperature);
}

PANTA_KERNEL void Conduction::find_divergence(bool is_damped) {
  const Graph& graph = data_.graph;
  const int dimension = graph.dimension;
  data_.slopes.fit(data_.heat_flux, data_.smoothness.data());
  data_.slopes.redistribute(data_.heat_flux);
  for (int i = 0; i < graph.filled; ++i) {
    Linear<1>& load = data_.heat_loads[i] = {};
    const Waves& own = data_.waves[i];
    for (int d = 0; d < dimension; ++d)
      load.slope[d] = {uniform(-data_.volume(i) * data_.heat_flux.linear[i].value[0][d])};
    for (const Slopes::Face& face : data_.slopes.faces_of(i)) {
      const int j = face.other;
      const Waves& other = data_.waves[j];
      const Quad beyond = face.offset - face.way;
      double flux = heat_flux_between(
          {data_.heat_flux_at(i, face.offset, face.normal), data_.heat_flux_at(j, beyond, face.normal)},
          {data_.temperature_of_flux(i), data_.temperature_of_flux(j)}, share_of_jump(own, other));
      if (is_damped)
        flux += 0.5 * data_.damping(i, face)[0] * min(own.heat_impedance, other.heat_impedance) *
                (data_.temperature_at(i, face.offset) - data_.temperature_at(j, beyond));
      load.add(dimension, face.offset, {uniform(face.area * flux)});
    }
  }
  for (Outer& outer : data_.graph.outers) {
    if (outer.area == 0) continue;
    const double flux = outer.area * flux_through(outer, is_damped);
    data_.heat_loads[outer.volume].add(dimension, outer.offset, {uniform(flux)});
    if (is_damped) outer.outflow.numbers()[data_.scheme.set.energy()] += data_.dt * flux;
  }
}

void Conduction::spread_divergence(bool is_damped) {
  const double rate =
      is_damped ? tie_rate * data_.scheme.setup.material.reference.heat_capacity / data_.dt : 0;
  const auto tie = [&](int i, const Slopes::Face& face) {
    if (!is_damped) return Fields<1>{};
    return rate * min(data_.waves[i].density, data_.waves[face.other].density) *
           data_.slopes.jump(data_.temperature, i, face);
  };
  data_.slopes.spread(data_.heat_loads, data_.smoothness.data(), tie, no_note);
}

void Conduction::begin() {
  const Graph& graph = data_.graph;
  data_.temperature.means.resize(graph.size());
  data_.heat_flux.means.resize(graph.size());
  data_.heat_loads.resize(graph.size());
  for (int i = 0; i < graph.size(); ++i) set_temperature(i, data_.waves[i].temperature);
  for_each_batch(graph.filled, [&](const Batch& batch) {
    const PackVector flux = heat_flux(batch, data_.materials[batch]);
    for (int l = 0; l < batch.count; ++l) data_.heat_flux.means[batch[l]] = {vector_in(flux, l)};
  });
  data_.slopes.fit(data_.temperature, data_.smoothness.data());
  data_.slopes.redistribute(data_.temperature);
  find_divergence(false);
}

PANTA_KERNEL void Conduction::find_gradient() {
  const Graph& graph = data_.graph;
  const int dimension = graph.dimension;
  data_.slopes.fit(data_.temperature, data_.smoothness.data());
  data_.slopes.redistribute(data_.temperature);
  for (int i = 0; i < graph.filled; ++i) {
    Linear<1>& load = data_.heat_loads[i] = {};
    const Waves& own = data_.waves[i];
    for (int d = 0; d < dimension; ++d)
      load.value[0][d] = data_.volume(i) * data_.temperature.linear[i].slope[d][0][0];
    for (const Slopes::Face& face : data_.slopes.faces_of(i)) {
      const int j = face.other;
      const Waves& other = data_.waves[j];
      const Quad beyond = face.offset - face.way;
      const double jump =
          share_of_jump(own, other) *
              (data_.temperature_at(j, beyond) - data_.temperature_at(i, face.offset)) +
          0.5 * data_.damping(i, face)[1] / (max(own.heat_impedance, other.heat_impedance) + tiny) *
              (data_.heat_flux_at(i, face.offset, face.normal) - data_.heat_flux_at(j, beyond, face.normal));
      load.add(dimension, face.offset, {face.area * jump * face.normal});
    }
  }
  for (Outer& outer : data_.graph.outers) {
    if (outer.area == 0) continue;
    const int i = outer.volume;
    const double own = data_.temperature_at(i, outer.offset);
    outer.star_temperature = outer.temperature > 0 ? outer.temperature : own;
    if (outer.kind == Outer::Kind::state)
      outer.star_temperature = own +
                               share_of_jump(data_.waves[i], outer.waves) * (outer.waves.temperature - own) +
                               0.5 * (data_.heat_flux_at(i, outer.offset, outer.normal) - outer.heat_flux) /
                                   (max(data_.waves[i].heat_impedance, outer.waves.heat_impedance) + tiny);
    data_.heat_loads[i].add(dimension, outer.offset,
                            {outer.area * (outer.star_temperature - own) * outer.normal});
  }
}

void Conduction::spread_gradient() {
  const double rate = tie_rate / (square(data_.scheme.setup.material.heat_speed) * data_.dt);
  const auto tie = [&](int i, const Slopes::Face& face) {
    const Waves &own = data_.waves[i], &other = data_.waves[face.other];
    return rate * min(own.density, other.density) / (max(own.temperature, other.temperature) + tiny) *
           data_.slopes.jump(data_.heat_flux, i, face);
  };
  data_.slopes.spread(data_.heat_loads, data_.smoothness.data(), tie, no_note);
}

void Conduction::kick() {
  const solver::SchemeBase& scheme = data_.scheme;
  spread_gradient();
  for_each_batch(data_.graph.filled, [&](const Batch& batch) {
    Pack* state = data_.materials[batch];
    const PackVector first = heat_flux(batch, state);
    const PackVector gradient =
        batch.gather_vector([&](int i) { return data_.heat_loads[i].value[0] / data_.volume(i); });
    for (int d = 0; d < data_.graph.dimension; ++d) state[scheme.set.impulse(d)] -= data_.dt * gradient[d];
    PackState relaxed;
    copy_packs(state, scheme.variables, relaxed.data());
    scheme.physics->relax(relaxed.data(), 1, data_.dt, nullptr);
    const PackVector last = heat_flux(batch, relaxed.data());
    for (int l = 0; l < batch.count; ++l)
      data_.heat_flux.means[batch[l]] = {vector_in(first, l) +
                                         0.5 * data_.smoothness[batch[l]] *
                                             (vector_in(last, l) - vector_in(first, l))};
  });
}

void Conduction::conduct() {
  spread_divergence(true);
  for (int i = 0; i < data_.graph.filled; ++i)
    data_.materials.at(i, data_.scheme.set.energy()) -= data_.dt * loss(i);
}

}  // namespace panta::band
