// A plane surface in the unit box, as in the volume-of-fluid method.
#pragma once

#include "panta/core/pack.hpp"

namespace panta::cartesian {

class SurfacePlane {
 public:
  using Vector = std::array<Pack, 3>;

  /// The material fills `fraction` of the box, and lies in the direction of `gradient`, the difference of α
  /// over one box. Where that is too small to tell, the material is spread evenly.
  SurfacePlane(const Pack& fraction, const Vector& gradient);

  /// The share of material in the slab of some thickness along a side; with 0, on the side itself.
  /// The plane moves along the side by `shift` meanwhile.
  Pack share_in_slab(int side, const Pack& thickness, const Vector& shift = {}) const;

 private:
  // The lesser of material and void is {m·x < s}, with x from the corner that it lies in.
  Pack fraction_;
  Mask is_mostly_full_;
  Vector m_;
  Vector signs_;  ///< 1 where that corner is the lower one, else −1
  Pack s_;
  Pack scale_;  ///< undoes the error of s
  Pack trust_;
};

/// The volume of {m·x < s} in the unit box, for m ≥ 0 with Σ m = 1.
Pack volume_below_plane(const SurfacePlane::Vector& m, const Pack& s);

}  // namespace panta::cartesian
