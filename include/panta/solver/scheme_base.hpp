// What a case fixes for its scheme, on any mesh.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "panta/config/case.hpp"
#include "panta/model/low_mach.hpp"
#include "panta/model/physics.hpp"
#include "panta/model/source.hpp"
#include "panta/model/strength.hpp"

namespace panta::loads {
class Sources;
}

namespace panta::solver {

class OutletWaves;

struct SchemeBase {
  SchemeBase(const config::Case& chosen, model::VariableSet variable_set);

  const config::Case& setup;
  std::unique_ptr<const model::Physics> physics;
  model::VariableSet set;
  int variables;
  int conserved;  ///< mass, momentum and energy, which come first
  bool is_dg;
  model::Flux flux;
  std::shared_ptr<loads::Sources> sources;  ///< the part of `source` beside gravity
  model::Source source;
  const OutletWaves* outlet_waves = nullptr;  ///< the solver's
  model::StrengthLaw strength;
  /// If the case has a low-Mach flux: all that does not depend on the face.
  std::optional<model::LowMach<Pack>> low_mach;
  /// The variables whose extremes the limiter watches: every wave shows in mass, momentum or energy.
  std::vector<int> watched;
  /// With a sharp surface, the state of the void.
  std::array<Pack, model::max_variables> void_state{};
  bool is_gas;
  /// 1/√(∂c²/∂e) at rest, or 1 if that is less: to lose the heat (this × c)² leaves no speed of sound.
  double reserve_share;
  /// The tension against which the limiter judges that of a numerical oscillation.
  double failure_stress;
  double density_change_at_failure =
      failure_stress * setup.material.reference.density / setup.material.modulus_at_rest();
  /// Crushing cannot be undone either. A jump of the density beyond this is left to the limiter.
  double crushing_jump;
  bool has_loads = setup.has_loads();
  /// Whether the band's forces turn with their faces, as they must at the surface of a liquid or solid.
  bool turns_faces;

  const model::FreeSurface& surface() const { return setup.material.surface; }

  const model::Symmetry& symmetry() const { return setup.domain.symmetry; }
  bool is_solid() const { return set.has_distortion && !strength.is_fluid(); }
  model::BoundaryType boundary_type(int side) const { return setup.boundaries[side].type; }
  /// Whether a side of the type state is sure to have this α, which is 0 or 1, beyond a point at all times.
  /// An outlet has that of the cell within.
  bool gives_fraction(int side, const Vec3& position, double alpha) const;
  /// Physics::signal_rate of material at rest, some of which may yet enter a domain that is all void.
  double signal_rate_at_rest(const Vec3& weights) const;
};

}  // namespace panta::solver
