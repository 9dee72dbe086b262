// A straight surface through a polygon, as in the volume-of-fluid method.
#pragma once

#include "panta/voronoi/surface/stencil.hpp"

namespace panta::voronoi {

/// The material is {normal·x > offset}, with x from the centroid.
struct SurfaceLine {
  Pack fraction;
  Vector<Pack> normal;
  Pack offset;
  Pack trust;   ///< 0 where the gradient shows no direction, and the material is spread evenly
  Pack length;  ///< within the polygon
  Vector<Pack> middle;

  /// The share of material in a parallelogram with the given edges; with one of them 0, on a line.
  Pack share_in(const Vector<Pack>& centre, const Vector<Pack>& edge, const Vector<Pack>& other_edge) const;
  /// The same on a face, moved by `shift`.
  Pack share_on(const Link& link, const Vector<Pack>& shift = {}) const {
    return share_in(link.to_face + shift, {-link.area.y, link.area.x}, {});
  }
};

/// `gradient` is that of α.
SurfaceLine find_surface_line(const Volumes& volumes, const Vector<Pack>& gradient);

/// How far a difference of α over the width of a volume shows a direction, from 0 to 1.
template <class Real>
Real trust_in_direction(const Real& fraction, const Real& difference) {
  constexpr double least_difference = 0.125;  // as a share of the lesser of material and void
  return min(Real(1.), difference / (least_difference * min(fraction, 1. - fraction) + model::tiny));
}

}  // namespace panta::voronoi
