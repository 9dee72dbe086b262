#include "panta/band/slow_waves.hpp"

#include "panta/band/cut_volume.hpp"

namespace panta::band {

namespace {

/// The flow counts this many times, since the remap cannot take all of a volume.
constexpr double margin_of_flow = 1.5;

}  // namespace

// A wave of compression keeps the part 4/3 c_s² of its speed. That of heat is c_h √(T/c_v) / ρ.
Pack rate_without_sound(const solver::SchemeBase& scheme, const Pack* state, const Vec3& weights) {
  const model::Material& material = scheme.setup.material;
  Pack speed(std::sqrt(4. / 3) * material.shear_speed);
  if (scheme.set.has_heat) {
    const AtStart start = at_start(scheme, state);
    speed = max(speed, material.heat_speed * sqrt(abs(start.temperature) / material.reference.heat_capacity) /
                           start.impedances.density);
  }
  Pack rate = (weights[0] + weights[1] + weights[2]) * speed;
  for (int d = 0; d < scheme.setup.domain.dimension; ++d)
    rate += margin_of_flow * weights[d] *
            abs(state[model::VariableSet::momentum(d)] / state[model::VariableSet::mass()]);
  return rate;
}

solver::BoundaryWaves::Site site_without_sound(const Vec3& position, const Vec3& weights) {
  return {
      position, 0, {margin_of_flow * weights[0], margin_of_flow * weights[1], margin_of_flow * weights[2]}};
}

}  // namespace panta::band
