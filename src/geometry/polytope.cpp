// A plane in a union of simplices.
#include <algorithm>
#include <cmath>
#include <limits>

#include "panta/core/pack.hpp"
#include "panta/geometry/cell.hpp"
#include "sums.hpp"

namespace panta::geometry {
namespace {

double measure_of(const Simplex& simplex, int dimension) {
  if (dimension == 0) return 1;
  const Vec3 edge = simplex[1] - simplex[0];
  if (dimension == 1) return length_of(edge);
  const Vec3 area = cross(edge, simplex[2] - simplex[0]);
  return dimension == 2 ? length_of(area) / 2 : std::abs(dot(area, simplex[3] - simplex[0])) * (1. / 6);
}

/// Sums what lies below a plane of simplices of one dimension.
class Clipper {
 public:
  Clipper(const Plane& plane, int dimension) : plane_(plane), dimension_(dimension) {}

  /// `measure` gives the simplex's, and is called only if that is needed.
  template <class Measure>
  void add(const Simplex& simplex, Measure measure) {
    Heights heights{};
    double least = 0, most = std::numeric_limits<double>::lowest();
    for (int k = 0; k <= dimension_; ++k) {
      heights[k] = dot(plane_.normal, simplex[k]) - plane_.offset;
      least = std::min(least, heights[k]);
      most = std::max(most, heights[k]);
    }
    if (least == 0) return;
    if (most < 0) return below.add(measure(), centroid_of(simplex, dimension_));
    Simplex copy = simplex;
    split(copy, heights, measure());
  }
  PANTA_KERNEL Clipper& add(const std::vector<Simplex>& simplices) {
    for (const Simplex& simplex : simplices) add(simplex, [&] { return measure_of(simplex, dimension_); });
    return *this;
  }

  Sums below;
  Sums piece;  ///< of the plane, if the simplices have the dimension of the space

 private:
  using Heights = std::array<double, 4>;

  /// The crossing of an edge divides a simplex into two, in each of which it replaces one of the edge's ends.
  [[gnu::noinline]] void split(Simplex& simplex, Heights& heights, double measure) {
    int low = -1, high = -1, count_below = 0;
    for (int k = 0; k <= dimension_; ++k) {
      low = heights[k] < 0 ? k : low;
      high = heights[k] > 0 ? k : high;
      count_below += heights[k] < 0 ? 1 : 0;
    }
    if (low < 0) return;
    if (high < 0) return add_below(simplex, measure, count_below == 1 ? low : -1, -heights[low]);
    const double share = heights[low] / (heights[low] - heights[high]);
    const Vec3 crossing = between(simplex[low], simplex[high], share);
    for (const int end : {high, low}) {
      if (end == low && count_below == 1) break;
      const Vec3 corner = std::exchange(simplex[end], crossing);
      const double height = std::exchange(heights[end], 0);
      split(simplex, heights, measure * (end == high ? share : 1 - share));
      simplex[end] = corner;
      heights[end] = height;
    }
  }

  /// If one corner alone is below the plane, at some depth, the opposite face is a part of the piece.
  void add_below(const Simplex& simplex, double measure, int lone, double depth) {
    const Vec3 centroid = centroid_of(simplex, dimension_);
    below.add(measure, centroid);
    if (lone >= 0 && dimension_ > 0)
      piece.add(dimension_ * measure / depth, between(simplex[lone], centroid, 1 + 1. / dimension_));
  }

  Plane plane_;
  int dimension_;
};

/// For a share of at most 1/2. Newton's method works on the logarithms of the volume and of the height above
/// the lowest corner, so that it is exact in a tip. Bisection guards it.
Facet fit_lesser(const Polytope& polytope, const Vec3& normal, double share) {
  constexpr int newton_steps = 12, most_steps = 200;
  double volume = 0, lower = std::numeric_limits<double>::infinity(), upper = -lower;
  for (const Simplex& part : polytope.parts) {
    volume += measure_of(part, polytope.dimension);
    for (int k = 0; k <= polytope.dimension; ++k) {
      lower = std::min(lower, dot(normal, part[k]));
      upper = std::max(upper, dot(normal, part[k]));
    }
  }
  const double lowest = lower, wanted = share * volume;
  const double round_off = 4 * std::numeric_limits<double>::epsilon() * std::max(-lower, upper);
  double offset = lower + std::sqrt(share / 2) * (upper - lower);
  for (int step = 0;; ++step) {
    Clipper clipper({normal, offset}, polytope.dimension);
    const double found = clipper.add(polytope.parts).below.measure, area = clipper.piece.measure;
    (found < wanted ? lower : upper) = offset;
    if (std::abs(found - wanted) <= round_off * area || !(upper - lower > round_off) || step == most_steps)
      return {{normal, offset}, clipper.piece.moments()};
    const double height = offset - lowest;
    offset += height * std::expm1(std::log(wanted / found) * found / (area * height));
    if (!(offset > lower && offset < upper) || (step > newton_steps && step % 2 == 0))
      offset = (lower + upper) / 2;
  }
}

}  // namespace

Facet Polytope::fit(const Vec3& normal, double share) const {
  if (share <= 0.5) return fit_lesser(*this, normal, share);
  const Facet opposite = fit_lesser(*this, -1 * normal, 1 - share);
  return {{normal, -opposite.plane.offset}, opposite.piece};
}

Moments Polytope::below(const Plane& plane) const {
  return Clipper(plane, dimension).add(parts).below.moments();
}

Moments Polytope::wetted(int face, const Plane& plane) const {
  return Clipper(plane, dimension - 1).add(faces[face]).below.moments();
}

// Each simplex of the face sweeps a prism, which is made of `dimension` simplices of equal volume.
Moments Polytope::swept(int face, const Plane& plane, const Vec3& displacement) const {
  Clipper clipper(plane, dimension);
  double total = 0;
  for (Simplex simplex : faces[face]) {
    const double area = measure_of(simplex, dimension - 1);
    for (int k = dimension; k > 0; --k) {
      simplex[k] = simplex[k - 1] - displacement;
      clipper.add(simplex, [&] { return area; });
      total += area;
    }
  }
  return {total > 0 ? clipper.below.measure / total : 0, clipper.below.centroid()};
}

}  // namespace panta::geometry
