// What the volume fraction α means.
//
// Diffuse: α runs from ε in the void to 1 − ε in the body, and the void is thin material.
// Sharp: the state holds the true fraction, so that the void has no mass to drag and no impedance to damp
// the body with. Outputs map it to the same range, ε to 1 − ε.
#pragma once

#include <algorithm>

namespace panta::model {

struct FreeSurface {
  enum class Treatment { none, sharp, diffuse };

  /// Sharp: a fraction within this of 0 or 1 counts as 0 or 1.
  static constexpr double negligible = 1e-10;
  /// Sharp: the fraction that stands for 0, so that the void still has a density and a pressure.
  static constexpr double empty = 1e-30;

  Treatment treatment = Treatment::none;
  double floor = 0;  ///< ε

  bool exists() const { return treatment != Treatment::none; }
  bool is_sharp() const { return treatment == Treatment::sharp; }
  /// Also: c_s(α) = α c_s and c_h(α) = α c_h.
  bool is_diffuse() const { return treatment == Treatment::diffuse; }

  /// The α of a state whose body fills the given share of space.
  double stored_alpha(double share) const {
    return is_diffuse() ? floor + (1 - 2 * floor) * share : std::max(share, empty);
  }
  template <class Real>
  Real reported_alpha(const Real& stored) const {
    return is_sharp() ? floor + (1 - 2 * floor) * stored : stored;
  }

  /// An admissible α lies between these.
  double least_alpha() const { return is_diffuse() ? 0.999 * floor : 0; }
  double most_alpha() const { return is_diffuse() ? 1 - 0.999 * floor : 1 + 1e-6; }
};

}  // namespace panta::model
