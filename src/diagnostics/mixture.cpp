#include "panta/diagnostics/mixture.hpp"

#include "panta/diagnostics/further_fields.hpp"
#include "panta/diagnostics/readings.hpp"

namespace panta::diagnostics {
namespace {

using model::field_count;
namespace field = model::field;

/// Returns the lanes in which the body is the largest so far, unless it was so with a larger grain than this.
Mask add_fraction(const config::Case& setup, int own, const Pack& fraction, Fields& fields) {
  const std::span fractions = std::span(fields).subspan(field_count, setup.bodies.size());
  const Pack earlier = fractions[own];
  Mask was_largest = fraction <= earlier;
  for (int body = 0; setup.grain > 0 && body < std::ssize(fractions); ++body)
    was_largest = was_largest && (body < own ? earlier > fractions[body] : earlier >= fractions[body]);
  fractions[own] += fraction;
  Pack total(0.), materials(0.), largest(0.), index(0.);
  for (int body = 0; body < std::ssize(fractions); ++body) {
    index = select(fractions[body] > largest, Pack(1. * body), index);
    largest = max(largest, fractions[body]);
    total += fractions[body];
    if (!setup.bodies[body].is_obstacle) materials = total;
  }
  fields[field::alpha.first] = setup.material.surface.reported_alpha(min(materials, Pack(1.)));
  fields[field_count + fractions.size()] = select(largest >= 1. - total, index, Pack(-1.));
  return index == Pack(1. * own) && (Mask(setup.grain == 0) || !was_largest);
}

constexpr int first_further = model::first_further_field, further_count = solver::most_fields - first_further;

}  // namespace

void clear_fields(const config::Case& setup, Fields& fields) {
  std::fill_n(fields.begin(), field_count + setup.bodies.size() + 1, Pack(0.));
  std::fill_n(&fields[first_further], further_count, Pack(0.));
}

void combine_samples(std::span<solver::Sample> samples, FunctionRef<void(std::span<double>)> combine) {
  std::vector<double> values;
  for (solver::Sample& sample : samples)
    values.insert(values.end(), sample.numbers().begin(), sample.numbers().end());
  combine(values);
  const double* value = values.data();
  for (solver::Sample& sample : samples) {
    for (double& number : sample.numbers()) number = *value++;
  }
}

void add_fields(const config::Case& setup, const model::Physics& physics, const Pack* state, Fields& fields,
                const Gradients* gradients) {
  const model::FreeSurface& surface = setup.material.surface;
  Fields own;
  physics.fields(state, std::span(own).first<field_count>());
  Pack fraction = surface.exists() ? state[physics.variables().alpha()] : Pack(1.);
  if (surface.is_diffuse()) fraction = (fraction - surface.floor) / (1 - 2 * surface.floor);
  fraction = select(fraction > Pack(model::FreeSurface::negligible), fraction, Pack(0.));
  // The state that stands for the void means nothing for a gas, or among several bodies.
  for (int k = 1; (setup.bodies.size() > 1 || setup.material.is_gas()) && k < field_count; ++k)
    own[k] = select(fraction > Pack(0.), own[k], Pack(0.));

  if (setup.number == 0) clear_fields(setup, fields);
  const Mask is_largest = add_fraction(setup, setup.body, fraction, fields);
  const Pack alpha = fields[field::alpha.first];
  copy_where(is_largest, own.data(), field_count, fields.data());
  if (setup.has_interfaces) fields[field::alpha.first] = alpha;
  if (!setup.output.has_further_fields()) return;
  std::fill(own.begin() + first_further, own.end(), Pack(0.));
  find_further_fields(setup, physics, state, gradients, own);
  copy_where(is_largest && fraction > Pack(0.), &own[first_further], further_count, &fields[first_further]);
}

void copy_own_fields(const Mask& chosen, const Fields& source, Fields& target) {
  copy_where(chosen, &source[1], field_count - 1, &target[1]);
  copy_where(chosen, &source[first_further], further_count, &target[first_further]);
}

Pack fields_within(const solver::SchemeBase& scheme, const Pack* state, const Gradients* gradients,
                   Fields& fields) {
  const config::Case& setup = scheme.setup;
  if (setup.number > 0) clear_fields(setup, fields);
  add_fields(setup, *scheme.physics, state, fields, gradients);
  const Pack fraction = fields[field_count + setup.body];
  fill_with(setup, setup.body, fields.data());
  return fraction;
}

void add_obstacle(const config::Case& setup, int body, const Pack& fraction, Fields& fields) {
  add_fraction(setup, body, fraction, fields);
}

}  // namespace panta::diagnostics
