#include "panta/solver/mixture.hpp"

namespace panta::solver {
namespace {

using model::field_count;
namespace field = model::field;

}  // namespace

void add_fields(const config::Case& setup, const model::Physics& physics, const Pack* state, Fields& fields) {
  const model::FreeSurface& surface = setup.material.surface;
  std::array<Pack, field_count> own{};
  if (!setup.is_obstacle()) physics.fields(state, own);
  Pack fraction = surface.exists() ? state[physics.variables().alpha()] : Pack(1.);
  if (surface.is_diffuse()) fraction = (fraction - surface.floor) / (1 - 2 * surface.floor);
  fraction = select(fraction > Pack(model::FreeSurface::negligible), fraction, Pack(0.));
  // The state that stands for the void means nothing for a gas, or among several bodies.
  for (int k = 1; (setup.bodies.size() > 1 || setup.material.is_gas()) && k < field_count; ++k)
    own[k] = select(fraction > Pack(0.), own[k], Pack(0.));

  const std::span fractions = std::span(fields).subspan(field_count, setup.bodies.size());
  if (setup.body == 0) fields.fill(Pack(0.));
  fractions[setup.body] = fraction;
  Pack total(0.), materials(0.), largest(0.), index(0.);
  for (int body = 0; body <= setup.body; ++body) {
    index = select(fractions[body] > largest, Pack(1. * body), index);
    largest = max(largest, fractions[body]);
    total += fractions[body];
    if (!setup.bodies[body].is_obstacle) materials = total;
  }
  if (!setup.is_obstacle())
    copy_where(index == Pack(1. * setup.body), own.data(), field_count, fields.data());
  if (setup.body > 0) fields[field::alpha.first] = surface.reported_alpha(min(materials, Pack(1.)));
  fields[field_count + fractions.size()] = select(largest >= 1. - total, index, Pack(-1.));
}

}  // namespace panta::solver
