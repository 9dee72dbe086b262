#include "panta/diagnostics/further_fields.hpp"

#include <numbers>

namespace panta::diagnostics {
namespace {

/// With q = αρ and m = αρv: ∇ρ = (∇q − ρ∇α)/α and ∇v = (∇m − v∇q)/q. Along a hoop h the radial velocity has
/// the derivative −v_h/r, which on the axis is −∂v_h/∂r.
void find_derivatives(const model::Symmetry& symmetry, const Pack& mass, const Gradients& gradients,
                      Fields& fields) {
  const Pack density = fields[model::field::density.first], *velocity = &fields[model::field::velocity.first];
  std::array<std::array<Pack, 3>, 3> of_velocity;  // [d][i] is ∂v_i/∂x_d
  Pack squares(0.);
  for (int d = 0; d < 3; ++d) {
    const auto& along = gradients.along[d];
    squares += square((along.front() - density * along.back()) * density / mass);
    for (int i = 0; i < 3; ++i) of_velocity[d][i] = (along[1 + i] - velocity[i] * along.front()) / mass;
  }
  if (const int r = symmetry.radial, h = symmetry.hoop(); symmetry.hoops == 1)
    of_velocity[h][r] =
        -select(gradients.radius > Pack(0.), velocity[h] / gradients.radius, of_velocity[r][h]);
  fields[model::field::schlieren.first] = sqrt(squares);
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    fields[model::field::vorticity.first + i] = of_velocity[j][k] - of_velocity[k][j];
  }
}

void find_thermal_fields(const model::Physics& physics, const Pack* state, Fields& fields) {
  const Pack* v = &fields[model::field::velocity.first];
  const Pack squared = physics.sound_speed_squared(state);
  const Pack speed = fields[model::field::sound_speed.first] = sqrt(max(squared, Pack(0.)));
  fields[model::field::mach.first] =
      select(speed > Pack(0.), sqrt(square(v[0]) + square(v[1]) + square(v[2])) / speed, Pack(0.));
  fields[model::field::internal_energy.first] = physics.loading(state, false).energy;
}

/// The roots of the characteristic cubic, from the invariants J2 and J3 of the deviator and Lode's angle.
void find_principal_stresses(Fields& fields) {
  using Stress = Tensor<Pack, 3>;
  Stress stress = Stress::load(&fields[model::field::stress.first]);
  const Pack radius = sqrt(deviator_squared(stress) / 6.);  // √(J2/3)
  const Pack scale = select(radius > Pack(0.), 1. / radius, Pack(0.));
  const Pack cosine = 0.5 * determinant(scale * deviator(stress));
  const Pack angle = acos(max(Pack(-1.), min(cosine, Pack(1.)))) / 3.;
  for (int k = 0; k < 3; ++k)
    fields[model::field::principal_stress.first + k] =
        mean_diagonal(stress) + 2. * radius * cos(angle - 2 * std::numbers::pi / 3 * k);
}

/// Almansi's, ½ (I − AᵀA). Plastic flow relaxes A, so this is the elastic part.
void find_strain(Fields& fields) {
  auto distortion = Tensor<Pack, 3>::load(&fields[model::field::distortion.first]);
  auto metric = symmetric_product(distortion, distortion);
  for (int k = 0; k < 9; ++k)
    fields[model::field::strain.first + k] = 0.5 * ((k % 4 == 0 ? 1. : 0.) - metric.entries[k]);
}

}  // namespace

void find_further_fields(const config::Case& setup, const model::Physics& physics, const Pack* state,
                         const Gradients* gradients, Fields& fields) {
  const config::Output& output = setup.output;
  const model::Material& material = setup.material;
  const model::VariableSet& set = physics.variables();
  const Pack mass = state[model::VariableSet::mass()];
  if (gradients != nullptr) find_derivatives(setup.domain.symmetry, mass, *gradients, fields);
  if (output.needs(model::field::mach) || output.needs(model::field::sound_speed) ||
      output.needs(model::field::internal_energy))
    find_thermal_fields(physics, state, fields);
  if (output.needs(model::field::principal_stress)) find_principal_stresses(fields);
  if (output.needs(model::field::strain) && setup.is_solid(material)) find_strain(fields);
  const auto read_carried = [&](int scalar, int count, const model::FieldGroup& group) {
    for (int k = 0; scalar >= 0 && k < count; ++k)
      fields[group.first + k] = state[set.scalar(scalar + k)] / mass;
  };
  read_carried(material.displacement_scalar, set.components(), model::field::displacement);
  read_carried(material.work_scalar, 1, model::field::plastic_work);
  read_carried(material.peak_scalar, static_cast<int>(output.peaks.size()), model::field::peaks);
}

Pack evaluate(const config::FieldFormula& formula, const model::Position& position, double time,
              std::span<const Pack> fields) {
  static std::vector<Pack> arguments;
  arguments.assign({position[0], position[1], position[2], Pack(time)});
  for (const int place : formula.inputs) arguments.push_back(fields[place]);
  return formula.formula(arguments);
}

void find_derived_fields(const config::Output& output, const model::Position& position, double time,
                         std::span<Pack> fields) {
  int place = model::first_derived_field;
  for (const config::FieldFormula& formula : output.derived)
    fields[place++] = evaluate(formula, position, time, fields);
}

}  // namespace panta::diagnostics
