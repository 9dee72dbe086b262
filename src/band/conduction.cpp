#include "panta/band/conduction.hpp"

namespace panta::band {

namespace {

constexpr auto no_note = [](const Slopes::Face& /*face*/, const Fields<1>& /*outflow*/) {};

/// The share of a jump in temperature that falls to one side.
double share_of_jump(const Waves& own, const Waves& other) {
  return other.impedance / (own.impedance + other.impedance);
}

/// Each J takes the other side's temperature. A side then cools in proportion to its own, which stays
/// positive.
double flux_between(const std::array<double, 2>& fluxes, const std::array<double, 2>& temperatures,
                    double share) {
  const auto part = [&](int k) {
    return fluxes[k] * temperatures[k] * temperatures[1 - k] / (square(temperatures[k]) + tiny);
  };
  return share * part(0) + (1 - share) * part(1);
}

}  // namespace

PackVector Conduction::heat_flux(const Batch& batch, const Pack* state) const {
  const model::VariableSet& set = data_.scheme.set;
  const Pack scale = square(data_.scheme.setup.material.heat_speed) * batch.gather([&](int i) {
    return temperature_.means[i][0][0];
  }) / state[model::VariableSet::mass()];
  PackVector flux{};
  for (int d = 0; d < data_.graph.dimension; ++d) flux[d] = scale * state[set.impulse(d)];
  return flux;
}

/// For a unit area.
double Conduction::flux_through(const Outer& outer, bool is_damped) const {
  const int i = outer.volume;
  const Waves& own = data_.waves[i];
  const double flux = flux_at(i, outer.offset, outer.normal);
  if (outer.kind == Outer::Kind::open) return flux;
  if (outer.kind != Outer::Kind::state && outer.temperature == 0) return 0;
  if (!is_damped) return flux;
  const double temperature = temperature_at(i, outer.offset);
  if (outer.kind != Outer::Kind::state)
    return flux + wall_damping * own.heat_impedance * (temperature - outer.temperature);
  return flux_between({flux, outer.heat_flux}, {temperature, outer.waves.temperature},
                      share_of_jump(own, outer.waves)) +
         0.5 * min(own.heat_impedance, outer.waves.heat_impedance) * (temperature - outer.waves.temperature);
}

PANTA_KERNEL void Conduction::find_divergence(bool is_damped) {
  const Graph& graph = data_.graph;
  const int dimension = graph.dimension;
  data_.slopes.fit(flux_, data_.smoothness.data());
  data_.slopes.redistribute(flux_);
  for (int i = 0; i < graph.filled; ++i) {
    Linear<1>& load = loads_[i] = {};
    const Waves& own = data_.waves[i];
    for (int d = 0; d < dimension; ++d)
      load.slope[d] = {uniform(-data_.volume(i) * flux_.linear[i].value[0][d])};
    for (const Slopes::Face& face : data_.slopes.faces_of(i)) {
      const int j = face.other;
      const Waves& other = data_.waves[j];
      const Quad beyond = face.offset - face.way;
      double flux =
          flux_between({flux_at(i, face.offset, face.normal), flux_at(j, beyond, face.normal)},
                       {temperature_.means[i][0][0], temperature_.means[j][0][0]}, share_of_jump(own, other));
      if (is_damped)
        flux += 0.5 * data_.damping(i, face)[0] * min(own.heat_impedance, other.heat_impedance) *
                (temperature_at(i, face.offset) - temperature_at(j, beyond));
      load.add(dimension, face.offset, {uniform(face.area * flux)});
    }
  }
  for (Outer& outer : data_.graph.outers) {
    if (outer.area == 0) continue;
    const double flux = outer.area * flux_through(outer, is_damped);
    loads_[outer.volume].add(dimension, outer.offset, {uniform(flux)});
    if (is_damped) outer.outflow.numbers()[data_.scheme.set.energy()] += data_.dt * flux;
  }
  const double rate =
      is_damped ? tie_rate * data_.scheme.setup.material.reference.heat_capacity / data_.dt : 0;
  const auto tie = [&](int i, const Slopes::Face& face) {
    if (!is_damped) return Fields<1>{};
    return rate * min(data_.waves[i].density, data_.waves[face.other].density) *
           data_.slopes.jump(temperature_, i, face);
  };
  data_.slopes.spread(loads_, data_.smoothness.data(), tie, no_note);
}

void Conduction::begin() {
  const Graph& graph = data_.graph;
  temperature_.means.resize(graph.size());
  flux_.means.resize(graph.size());
  loads_.resize(graph.size());
  for (int i = 0; i < graph.size(); ++i) set_temperature(i, data_.waves[i].temperature);
  for_each_batch(graph.filled, [&](const Batch& batch) {
    const PackVector flux = heat_flux(batch, data_.materials[batch]);
    for (int l = 0; l < batch.count; ++l) flux_.means[batch[l]] = {vector_in(flux, l)};
  });
  find_divergence(false);
}

PANTA_KERNEL void Conduction::find_gradient() {
  const Graph& graph = data_.graph;
  const int dimension = graph.dimension;
  data_.slopes.fit(temperature_, data_.smoothness.data());
  data_.slopes.redistribute(temperature_);
  for (int i = 0; i < graph.filled; ++i) {
    Linear<1>& load = loads_[i] = {};
    const Waves& own = data_.waves[i];
    for (int d = 0; d < dimension; ++d)
      load.value[0][d] = data_.volume(i) * temperature_.linear[i].slope[d][0][0];
    for (const Slopes::Face& face : data_.slopes.faces_of(i)) {
      const int j = face.other;
      const Waves& other = data_.waves[j];
      const Quad beyond = face.offset - face.way;
      const double jump =
          share_of_jump(own, other) * (temperature_at(j, beyond) - temperature_at(i, face.offset)) +
          0.5 * data_.damping(i, face)[1] / (max(own.heat_impedance, other.heat_impedance) + tiny) *
              (flux_at(i, face.offset, face.normal) - flux_at(j, beyond, face.normal));
      load.add(dimension, face.offset, {face.area * jump * face.normal});
    }
  }
  for (Outer& outer : data_.graph.outers) {
    if (outer.area == 0) continue;
    const int i = outer.volume;
    const double own = temperature_at(i, outer.offset);
    outer.star_temperature = outer.temperature > 0 ? outer.temperature : own;
    if (outer.kind == Outer::Kind::state)
      outer.star_temperature = own +
                               share_of_jump(data_.waves[i], outer.waves) * (outer.waves.temperature - own) +
                               0.5 * (flux_at(i, outer.offset, outer.normal) - outer.heat_flux) /
                                   (max(data_.waves[i].heat_impedance, outer.waves.heat_impedance) + tiny);
    loads_[i].add(dimension, outer.offset, {outer.area * (outer.star_temperature - own) * outer.normal});
  }
  const double rate = tie_rate / (square(data_.scheme.setup.material.heat_speed) * data_.dt);
  const auto tie = [&](int i, const Slopes::Face& face) {
    const Waves &own = data_.waves[i], &other = data_.waves[face.other];
    return rate * min(own.density, other.density) / (max(own.temperature, other.temperature) + tiny) *
           data_.slopes.jump(flux_, i, face);
  };
  data_.slopes.spread(loads_, data_.smoothness.data(), tie, no_note);
}

void Conduction::kick() {
  const solver::SchemeBase& scheme = data_.scheme;
  find_gradient();
  for_each_batch(data_.graph.filled, [&](const Batch& batch) {
    Pack* state = data_.materials[batch];
    const PackVector first = heat_flux(batch, state);
    const PackVector gradient =
        batch.gather_vector([&](int i) { return loads_[i].value[0] / data_.volume(i); });
    for (int d = 0; d < data_.graph.dimension; ++d) state[scheme.set.impulse(d)] -= data_.dt * gradient[d];
    PackState relaxed;
    copy_packs(state, scheme.variables, relaxed.data());
    scheme.physics->relax(relaxed.data(), 1, data_.dt, nullptr);
    const PackVector last = heat_flux(batch, relaxed.data());
    for (int l = 0; l < batch.count; ++l)
      flux_.means[batch[l]] = {vector_in(first, l) +
                               0.5 * data_.smoothness[batch[l]] * (vector_in(last, l) - vector_in(first, l))};
  });
}

void Conduction::conduct() {
  find_divergence(true);
  for (int i = 0; i < data_.graph.filled; ++i)
    data_.materials.at(i, data_.scheme.set.energy()) -= data_.dt * loss(i);
}

}  // namespace panta::band
