// A plane in a box, in closed form.
//
// All is reduced to the unit box and the half-space m · x < s, with 0 ≤ m0 ≤ m1 ≤ m2 and s ≤ Σ m / 2. The
// ranges of s are those of Scardovelli and Zaleski, but no formula divides by a slope that is small against
// s.
#include <algorithm>
#include <cmath>

#include "panta/core/pack.hpp"
#include "panta/core/vectors.hpp"
#include "panta/geometry/cell.hpp"

namespace panta::geometry {
namespace {

/// The integrals of 1 and of x over a part of the unit box, or their derivatives by s.
struct Integrals {
  double measure = 0;
  Vec3 moment{};
};

/// The sizes of the first D slopes of a linear function, in rising order.
template <int D>
struct SortedSlopes {
  explicit SortedSlopes(const Vec3& slopes) : signs(slopes) {
    const auto [a, b, c] = absolute(slopes);
    const double least = std::min(a, b), most = std::max(a, b);
    if (D == 1) m[0] = a;
    if (D == 2) m = {least, most, 0};
    if (D == 3) m = {std::min(least, c), std::max(least, std::min(most, c)), std::max(most, c)};
    half_sum = (m[0] + m[1] + m[2]) / 2;
  }

  /// The moment about the centre times a factor, along the axes as they were given. Equal slopes have equal
  /// moments.
  Vec3 restored(const Integrals& part, double factor) const {
    Vec3 moment{};
    unroll<D>([&](int i) {
      Pack own(part.moment[0]);  // a pack selects without a branch
      unroll<D - 1>(
          [&](int k) { own = select(Pack(std::abs(signs[i])) > Pack(m[k]), Pack(part.moment[k + 1]), own); });
      moment[i] = std::copysign(1., signs[i]) * factor * (lane(own, 0) - part.measure / 2);
    });
    return moment;
  }

  Vec3 signs, m{};
  double half_sum;
};

/// Whether the plane meets only the edges along the steepest axis.
template <int D>
bool is_slab(const Vec3& m, double s) {
  return s >= (D > 1 ? m[0] : 0) + (D > 2 ? m[1] : 0);
}

/// The columns along the steepest axis have a height that is linear in the other coordinates.
template <int D>
Integrals slab(const Vec3& m, double s, bool is_derivative) {
  const double inverse = 1 / m[D - 1];
  double height = s * inverse, variance = 0;
  Vec3 tilt{};
  for (int i = 0; i < D - 1; ++i) {
    tilt[i] = m[i] * inverse;
    height -= tilt[i] / 2;
    variance += tilt[i] * tilt[i] * (1. / 12);
  }
  Integrals part{is_derivative ? inverse : height};
  for (int i = 0; i < D - 1; ++i)
    part.moment[i] = part.measure / 2 - (is_derivative ? 0 : tilt[i] * (1. / 12));
  part.moment[D - 1] = is_derivative ? height * inverse : (height * height + variance) / 2;
  return part;
}

Integrals triangle(const Vec3& m, double s, bool is_derivative) {
  const double a = s / m[0], b = s / m[1];
  const double measure = is_derivative ? a / m[1] : a * b / 2, mean = is_derivative ? 1. / 2 : 1. / 3;
  return {measure, {measure * mean * a, measure * mean * b, 0}};
}

/// The prism m · x < r with 0 < x0 < 1 and x1, x2 > 0. It ends at x0 = t, where u is left of r.
Integrals prism(const Vec3& m, const Vec3& inverse, double r, bool is_derivative) {
  const double t = r < m[0] ? r / m[0] : 1, u = std::max(r - m[0], 0.);
  const double scale = t * inverse[1] * inverse[2], volume = scale * (r * r + r * u + u * u) * (1. / 6);
  if (is_derivative)
    return {scale * (r + u) / 2,
            {scale * t * (r + 2 * u) * (1. / 6), volume * inverse[1], volume * inverse[2]}};
  const double across = scale * (r + u) * (r * r + u * u) * (1. / 24);
  return {
      volume,
      {scale * t * (r * r + 2 * r * u + 3 * u * u) * (1. / 24), across * inverse[1], across * inverse[2]}};
}

/// A prism, less those that lie beyond x1 = 1 and x2 = 1.
Integrals clipped_prism(const Vec3& m, double s, bool is_derivative) {
  const Vec3 inverse{0, 1 / m[1], 1 / m[2]};
  Integrals part = prism(m, inverse, s, is_derivative);
  for (int i = 1; i < 3; ++i) {
    if (s <= m[i]) break;
    const Integrals beyond = prism(m, inverse, s - m[i], is_derivative);
    part = {part.measure - beyond.measure, part.moment - beyond.moment};
    part.moment[i] -= beyond.measure;
  }
  return part;
}

/// For s > 0.
template <int D>
Integrals integrals_at(const Vec3& m, double s, bool is_derivative) {
  if (is_slab<D>(m, s)) return slab<D>(m, s, is_derivative);
  return D == 2 ? triangle(m, s, is_derivative) : clipped_prism(m, s, is_derivative);
}

/// For s > m1, where 6 m1 m2 V = 3 s (s − m0) + m0² − ((s − m1)³ + (s − m2)₊³) / m0. That is convex up to
/// `top`, so Newton's method converges.
double solve_cubic(const Vec3& m, double volume, double s, double top) {
  constexpr double last_step = 1e-8;  // relative; the error after it is its square
  constexpr int most_steps = 12;
  const double inverse = 1 / m[0], constant = m[0] * m[0] - 6 * m[1] * m[2] * volume;
  for (int k = 0; k < most_steps; ++k) {
    const double a = s - m[1], b = std::max(s - m[2], 0.);
    const double step = (3 * s * (s - m[0]) + constant - (a * a * a + b * b * b) * inverse) /
                        (3 * (2 * s - m[0] - (a * a + b * b) * inverse));
    s = std::clamp(s - step, m[1], top);
    if (std::abs(step) < last_step * s) break;
  }
  return s;
}

/// The s below which lies a volume of at most 1/2.
template <int D>
double level_of(const Vec3& m, double volume) {
  const double others = (D > 1 ? m[0] : 0) + (D > 2 ? m[1] : 0), column = volume * m[D - 1];
  if (2 * column >= others) return column + others / 2;
  if (D == 2) return std::sqrt(2 * column * m[0]);
  if (6 * column * m[1] < m[0] * m[0]) return std::cbrt(6 * column * m[1] * m[0]);
  const double top = std::min(others, (others + m[2]) / 2);
  const double s = std::min(m[0] / 2 + std::sqrt(2 * column * m[1] - m[0] * m[0] * (1. / 12)), top);
  return s > m[1] ? solve_cubic(m, volume, s, top) : s;
}

/// The part of the unit box about 0 where slopes · x < offset. A part and its complement's mirror image have
/// the same moment.
template <int D>
Moments below_in_unit_box(const Vec3& slopes, double offset) {
  if constexpr (D > 0) {
    const SortedSlopes<D> sorted(slopes);
    if (const double s = sorted.half_sum - std::abs(offset); s > 0) {
      const Integrals lesser = integrals_at<D>(sorted.m, s, false);
      const double side = std::copysign(1., offset), share = (1 + side) / 2 - side * lesser.measure;
      return {share, sorted.restored(lesser, 1 / share)};
    }
  }
  return {offset > 0 ? 1. : 0.};
}

Moments below_in_unit_box(int dimension, const Vec3& slopes, double offset) {
  if (dimension == 2) return below_in_unit_box<2>(slopes, offset);
  if (dimension == 3) return below_in_unit_box<3>(slopes, offset);
  return dimension == 1 ? below_in_unit_box<1>(slopes, offset) : below_in_unit_box<0>(slopes, offset);
}

/// The piece's measure is the derivative of the share by the offset.
template <int D>
Facet fit_in_unit_box(const Vec3& slopes, double share) {
  const SortedSlopes<D> sorted(slopes);
  const double s = level_of<D>(sorted.m, std::min(share, 1 - share)), side = std::copysign(1., 0.5 - share);
  const Integrals piece = integrals_at<D>(sorted.m, s, true);
  return {{slopes, side * (s - sorted.half_sum)},
          {piece.measure, sorted.restored(piece, piece.measure > 0 ? side / piece.measure : 0)}};
}

double volume_of(int dimension, const Vec3& widths) {
  return widths[0] * (dimension > 1 ? widths[1] : 1) * (dimension > 2 ? widths[2] : 1);
}

}  // namespace

PANTA_KERNEL Facet Box::fit(const Vec3& normal, double share) const {
  const Vec3 slopes = scaled(normal, widths_);
  const auto [plane, piece] = dimension_ == 2   ? fit_in_unit_box<2>(slopes, share)
                              : dimension_ == 3 ? fit_in_unit_box<3>(slopes, share)
                                                : fit_in_unit_box<1>(slopes, share);
  return {{normal, plane.offset},
          {piece.measure * volume_of(dimension_, widths_), scaled(piece.centroid, widths_)}};
}

PANTA_KERNEL Moments Box::below(const Plane& plane) const {
  const Moments part = below_in_unit_box(dimension_, scaled(plane.normal, widths_), plane.offset);
  return {part.measure * volume_of(dimension_, widths_), scaled(part.centroid, widths_)};
}

PANTA_KERNEL Moments Box::wetted(int face, const Plane& plane) const {
  const int d = face / 2, first = d == 0 ? 1 : 0, second = d == 2 ? 1 : 2;
  const double place = (face % 2 - 0.5) * widths_[d];
  const Vec3 slopes{plane.normal[first] * widths_[first], plane.normal[second] * widths_[second], 0};
  const Moments part = below_in_unit_box(dimension_ - 1, slopes, plane.offset - plane.normal[d] * place);
  const double u = part.centroid[0] * widths_[first], v = part.centroid[1] * widths_[second];
  return {part.measure * (dimension_ > 1 ? widths_[first] : 1) * (dimension_ > 2 ? widths_[second] : 1),
          {d == 0 ? place : u,
           d == 1   ? place
           : d == 0 ? u
                    : v,
           d == 2 ? place : v}};
}

// What crosses is a parallelepiped, whose edges are the face's and the displacement.
PANTA_KERNEL Moments Box::swept(int face, const Plane& plane, const Vec3& displacement) const {
  const int d = face / 2;
  const double place = (face % 2 - 0.5) * widths_[d], rise = dot(plane.normal, displacement);
  Vec3 slopes{}, centroid{};
  unroll<3>([&](int i) { slopes[i] = i == d ? rise : plane.normal[i] * widths_[i]; });
  const Moments part =
      below_in_unit_box(dimension_, slopes, plane.offset - plane.normal[d] * place + rise / 2);
  unroll<3>([&](int i) {
    centroid[i] =
        (i == d ? place : part.centroid[i] * widths_[i]) + (part.centroid[d] - 0.5) * displacement[i];
  });
  return {part.measure, centroid};
}

}  // namespace panta::geometry
