// A volume that material fills in part, as the bands of both meshes treat it: all that needs no neighbour.
#pragma once

#include "panta/model/deformation.hpp"
#include "panta/model/impedances.hpp"
#include "panta/solver/scheme_base.hpp"

namespace panta::band {

using PackState = std::array<Pack, model::max_variables>;

using Tractions =
    std::array<std::array<Pack, 3>, 3>;  ///< by the direction of the face, and then by component

/// Returns α, and sets the conserved `material` as if α were 1. The void gives 0, and material at rest.
Pack take_material(const solver::SchemeBase& scheme, const Pack* state, Pack* material);

struct AtStart {
  std::array<Pack, 3> velocity;
  Tractions tractions;
  model::Impedances impedances;
  Pack temperature;
};
AtStart at_start(const solver::SchemeBase& scheme, const Pack* material);

/// The speed that the heat of the material is worth. It must keep some, if it is to have a pressure, a speed
/// of sound, or a temperature.
Pack speed_of_heat(const solver::SchemeBase& scheme, const AtStart& state);

struct AtHalfTime {
  Tractions tractions;  ///< t cof F½, which acts on the faces of the start
  Tractions tilts;      ///< cof F½ − I
  Pack temperature;
};
/// `strain` is that of half the step, and `work` what the old tractions do on it, with the heat that leaves.
AtHalfTime at_half_time(const solver::SchemeBase& scheme, const Pack* material,
                        const model::Deformation& strain, const Pack& work, double dt);

/// Deforms the material by the strain of the whole step, and returns its volume over that before. That is
/// det F, but a full volume must take the part of second order from what its faces have `swept` by turning.
Pack deform_material(const solver::SchemeBase& scheme, const model::Deformation& strain, const Pack& fraction,
                     const Pack& swept, double dt, Pack* material);

/// Stretched to its limit, a material has no heat left to pay for a step's error; nor has one whose
/// temperature has fallen to 0. Such a volume loses its shear strain, whose energy becomes heat, and gains
/// what more it needs, which is summed into `added`. A negative share of a mixture is made up too. Returns
/// the lanes that it has changed.
Mask mend_stretched(const solver::SchemeBase& scheme, const Mask& allowed, Pack* state, Pack* added);

/// Tidies up a nearly empty or nearly full volume at the end of a step, and sums what that changes of mass,
/// momentum and energy into `added`. Returns the lanes in which the material has lost stress.
Mask tidy_volume(const solver::SchemeBase& scheme, Pack* state, Pack* added);

/// One half of Strang's splitting of the sources beside gravity, for a step from `start`. Half 0 acts on the
/// conserved state of the material. Half 1 acts on the primitive one that the Lagrangian step left, and gives
/// as much as if its `volume` had stayed 1. Returns what a unit of the first volume has gained.
std::array<Pack, model::max_variables> apply_half_source(const solver::SchemeBase& scheme,
                                                         const model::Event& start, double dt, int half,
                                                         const Pack& volume, Pack* material);

}  // namespace panta::band
