// The state as users write it, and the fields that they read back.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "panta/core/tensor.hpp"
#include "panta/model/variables.hpp"

namespace panta::model {

/// The full state at one point, in primitive variables.
struct PointState {
  double alpha = 1;
  double density = 1;
  double pressure = 0;
  Vec3 velocity{};
  Mat3 distortion{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Vec3 thermal_impulse{};
  std::array<double, max_scalars> scalars{};
};

/// A scalar, a vector (x, y, z) or a tensor (xx, xy, xz, yx, …) within FieldValues.
struct FieldGroup {
  std::string_view name;
  int first;
  int size;
};

namespace field {
constexpr FieldGroup alpha{"alpha", 0, 1};
constexpr FieldGroup density{"density", 1, 1};
constexpr FieldGroup velocity{"velocity", 2, 3};
constexpr FieldGroup pressure{"pressure", 5, 1};
constexpr FieldGroup temperature{"temperature", 6, 1};
constexpr FieldGroup stress{"stress", 7, 9};  ///< total: σ − p I
constexpr FieldGroup von_mises{"von_mises", 16, 1};
constexpr FieldGroup distortion{"distortion", 17, 9};
constexpr FieldGroup heat_flux{"heat_flux", 26, 3};
// Only cases with such a law have these.
constexpr FieldGroup plastic_strain{"plastic_strain", 29, 1};
constexpr FieldGroup damage{"damage", 30, 1};
constexpr FieldGroup distension{"distension", 31, 1};
constexpr FieldGroup vapour_fraction{"vapour_fraction", 32, 1};
/// The case gives these their names.
constexpr FieldGroup mass_fractions{"mass_fraction", 33, max_components};
}  // namespace field

inline constexpr std::array field_groups{
    field::alpha,  field::density,    field::velocity,       field::pressure,  field::temperature,
    field::stress, field::von_mises,  field::distortion,     field::heat_flux, field::plastic_strain,
    field::damage, field::distension, field::vapour_fraction};
constexpr int named_field_count = field::mass_fractions.first;
constexpr int field_count = named_field_count + max_components;
constexpr int common_field_count = field::plastic_strain.first;
using FieldValues = std::array<double, field_count>;

/// "velocity_x", "stress_xy", …
std::string component_name(const FieldGroup& group, int component);
/// The column name of entry `index` of FieldValues: "density", "velocity_x", "stress_xy", …
std::string field_name(int index);
std::optional<int> find_field(std::string_view name);

}  // namespace panta::model
