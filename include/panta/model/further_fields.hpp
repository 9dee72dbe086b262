// The fields that are computed only if a case asks for them. Their places follow those of FieldValues, of
// each body's fraction, and of the material.
#pragma once

#include "panta/model/bodies.hpp"
#include "panta/model/fields.hpp"

namespace panta::model {

constexpr int first_further_field = field_count + max_entries + 1;

namespace field {
constexpr FieldGroup after(const FieldGroup& last, std::string_view name, int size) {
  return {name, last.first + last.size, size};
}
constexpr FieldGroup vorticity{"vorticity", first_further_field, 3};
constexpr FieldGroup schlieren = after(vorticity, "schlieren", 1);  ///< |∇ρ|
constexpr FieldGroup mach = after(schlieren, "mach", 1);
constexpr FieldGroup sound_speed = after(mach, "sound_speed", 1);
constexpr FieldGroup internal_energy = after(sound_speed, "internal_energy", 1);
constexpr FieldGroup principal_stress =
    after(internal_energy, "principal_stress", 3);  ///< the greatest first
constexpr FieldGroup strain = after(principal_stress, "strain", 9);
// The material carries these along.
constexpr FieldGroup displacement = after(strain, "displacement", 3);
constexpr FieldGroup plastic_work = after(displacement, "plastic_work", 1);
constexpr FieldGroup peaks = after(plastic_work, "peaks", max_scalars);
/// For formulas that are integrated over a side or a surface.
constexpr FieldGroup normal = after(peaks, "normal", 3);
}  // namespace field

inline constexpr std::array<FieldGroup, 9> further_groups{
    field::vorticity,   field::schlieren,       field::mach,
    field::sound_speed, field::internal_energy, field::principal_stress,
    field::strain,      field::displacement,    field::plastic_work};

/// A solver gives the fields before this place. The case's derived fields follow, and then its means.
constexpr int first_derived_field = field::normal.first + field::normal.size;

constexpr bool holds(const FieldGroup& group, int place) {
  return place >= group.first && place < group.first + group.size;
}

}  // namespace panta::model
