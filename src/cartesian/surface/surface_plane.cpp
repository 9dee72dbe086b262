#include "panta/cartesian/surface/surface_plane.hpp"

#include "panta/core/tensor.hpp"

namespace panta::cartesian {

namespace {

using Normal = SurfacePlane::Vector;

/// No component of a normal is smaller, so that one set of formulas serves all dimensions.
constexpr double least_component = 1e-40;
constexpr double least_fraction = 1e-20;
/// A gradient of α below this share of the lesser phase shows no direction.
constexpr double least_gradient = 0.25;

PANTA_INLINE Normal ascending(const Normal& m) {
  const Pack low = min(m[0], m[1]), high = max(m[0], m[1]);
  return {min(low, m[2]), max(low, min(high, m[2])), max(high, m[2])};
}

/// The volume of {m·x < s} in the unit box, and its derivative by s, for ascending m and 0 ≤ s ≤ ½ Σ m
/// (Scardovelli and Zaleski, J. Comput. Phys. 164, 2000). No term cancels another as m_0 tends to 0.
PANTA_INLINE std::array<Pack, 2> lesser_volume(const Normal& m, const Pack& s) {
  const Pack per_area = 1. / (m[1] * m[2]), per_corner = per_area / m[0], zero(0.);
  const Pack beyond_1 = max(s - m[1], zero), beyond_2 = max(s - m[2], zero);
  const Mask is_corner = s < m[0], is_slab = s >= m[0] + m[1];
  const Pack wedge = per_area * (0.5 * s * (s - m[0]) + square(m[0]) * (1. / 6)) -
                     per_corner * (beyond_1 * square(beyond_1) + beyond_2 * square(beyond_2)) * (1. / 6);
  const Pack wedge_slope =
      per_area * (s - 0.5 * m[0]) - 0.5 * per_corner * (square(beyond_1) + square(beyond_2));
  const Pack corner_slope = 0.5 * per_corner * square(s), slab_slope = per_area * m[1];
  return {select(is_corner, corner_slope * s * (1. / 3),
                 select(is_slab, slab_slope * (s - 0.5 * (m[0] + m[1])), wedge)),
          select(is_corner, corner_slope, select(is_slab, slab_slope, wedge_slope))};
}

/// The same volume for any m > 0 and s.
PANTA_INLINE Pack volume_below(const Normal& m, const Pack& s) {
  const Pack rest = m[0] + m[1] + m[2] - s;
  const Pack lesser = lesser_volume(ascending(m), max(min(s, rest), Pack(0.)))[0];
  return select(s <= rest, lesser, 1. - lesser);
}

/// The s at which that volume is `fraction` ≤ ½, for Σ m = 1.
PANTA_INLINE Pack plane_constant(const Normal& m, const Pack& fraction) {
  const Pack area = m[1] * m[2] * fraction;
  const Pack slab = m[2] * fraction + 0.5 * (m[0] + m[1]);
  const Pack wedge = 0.5 * m[0] + sqrt(max(2. * area - square(m[0]) * (1. / 12), Pack(0.)));
  const Mask is_corner = 6. * area < square(m[0]), is_slab = slab >= m[0] + m[1];
  Pack s = select(is_slab, slab, wedge);
  if (any(is_corner)) s = select(is_corner, 1. / inverse_cbrt(6. * m[0] * area), s);
  // Between a wedge and a slab the volume is a cubic.
  const Mask is_cubic = !is_slab && s > m[1];
  for (int iteration = 0; any(is_cubic) && iteration < 3; ++iteration) {
    const auto [volume, slope] = lesser_volume(m, s);
    s = select(is_cubic, min(s - (volume - fraction) / slope, Pack(0.5)), s);
  }
  return s;
}

}  // namespace

Pack volume_below_plane(const SurfacePlane::Vector& m, const Pack& s) {
  const Pack least(least_component);
  return volume_below({max(m[0], least), max(m[1], least), max(m[2], least)}, s);
}

PANTA_KERNEL SurfacePlane::SurfacePlane(const Pack& fraction, const Vector& gradient)
    : fraction_(fraction), is_mostly_full_(fraction > Pack(0.5)) {
  const Pack lesser = max(min(fraction, 1. - fraction), Pack(least_fraction));
  const Pack length = abs(gradient[0]) + abs(gradient[1]) + abs(gradient[2]);
  const Mask has_direction = length > Pack(least_component);
  const Pack inward = select(is_mostly_full_, Pack(-1.), Pack(1.));
  unroll<3>([&](int d) {
    m_[d] = select(has_direction, max(abs(gradient[d]) / length, Pack(least_component)), Pack(1. / 3));
    signs_[d] = select(gradient[d] > Pack(0.), -inward, inward);
  });
  s_ = plane_constant(ascending(m_), lesser);
  scale_ = lesser / volume_below(m_, s_);
  const Mask is_cut = fraction > Pack(0.) && fraction < Pack(1.);
  trust_ = select(is_cut, min(Pack(1.), length / (least_gradient * lesser)), Pack(0.));
}

PANTA_KERNEL Pack SurfacePlane::share_in_slab(int side, const Pack& thickness, const Vector& shift) const {
  const int normal = side / 2;
  Pack advance(0.);
  Normal m = m_;
  unroll<3>([&](int d) { advance += d == normal ? Pack(0.) : 0.5 * m_[d] * signs_[d] * shift[d]; });
  // A corner that is about to leave the box stays in place, or it would never be found in a slab.
  advance *= min(Pack(1.), max(Pack(0.), s_ / (abs(advance) + least_component) - 2.));
  m[normal] = max(m_[normal] * thickness, Pack(least_component));
  const Mask is_far = side % 2 == 0 ? signs_[normal] < Pack(0.) : signs_[normal] > Pack(0.);
  const Pack depth = s_ + advance - select(is_far, m_[normal] * (1. - thickness), Pack(0.));
  const Pack lesser = min(Pack(1.), scale_ * volume_below(m, depth));
  return fraction_ + trust_ * (select(is_mostly_full_, 1. - lesser, lesser) - fraction_);
}

}  // namespace panta::cartesian
