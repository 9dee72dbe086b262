#include "panta/cartesian/surface/surface_plane.hpp"

#include "panta/core/dispatch.hpp"
#include "panta/core/tensor.hpp"

namespace panta::cartesian {

namespace {

/// The volume of {m·x < s} in the unit box of D dimensions, by inclusion and exclusion over its corners,
///   Σ ± max(0, s − m·corner)^D / (D! Π m),
/// and its derivative by s.
template <std::size_t D>
PANTA_INLINE std::array<Pack, 2> volume_below(const std::array<Pack, D>& m, const Pack& s) {
  if constexpr (D == 0) {
    return {select(s > Pack(0.), Pack(1.), Pack(0.)), Pack(0.)};
  } else {
    Pack volume(0.), slope(0.), scale(1.);
    unroll<D>([&](int d) { scale *= (d + 1.) * m[d]; });
    unroll<1 << D>([&](int corner) {
      Pack depth = s;
      double sign = 1;
      unroll<D>([&](int d) {
        if ((corner >> d & 1) == 0) return;
        depth -= m[d];
        sign = -sign;
      });
      Pack term = select(depth > Pack(0.), Pack(sign), Pack(0.));
      unroll<D - 1>([&](int /*unused*/) { term *= depth; });
      slope += term;
      volume += term * depth;
    });
    scale = 1. / scale;
    return {volume * scale, static_cast<double>(D) * slope * scale};
  }
}

/// The s ≤ ½ at which that volume is `fraction` ≤ ½, for Σ m = 1.
template <std::size_t D>
PANTA_INLINE Pack plane_constant(const std::array<Pack, D>& m, const Pack& fraction) {
  Pack largest = m[0], least = m[0], product = m[0];
  unroll<D - 1>([&](int d) {
    largest = max(largest, m[d + 1]);
    least = min(least, m[d + 1]);
    product *= m[d + 1];
  });
  // A slab, a wedge and a corner each bound the volume from above, so Newton's method starts close.
  Pack s = largest * fraction;
  if constexpr (D > 1) s = max(s, sqrt(2. * fraction * (D == 2 ? product : product / least)));
  if constexpr (D > 2) s = max(s, 1. / inverse_cbrt(6. * product * fraction));
  for (int iteration = 0; D > 1 && iteration < 3; ++iteration) {
    const auto [volume, slope] = volume_below(m, s);
    s = min(s - (volume - fraction) / slope, Pack(0.5));
  }
  return s;
}

template <std::size_t D>
PANTA_KERNEL std::array<Pack, 6> shares_in(const Pack& fraction, const std::array<Pack, 3>& gradient,
                                           const std::array<Pack, 3>& shift) {
  // The plane is found for the lesser of material and void, and never quite along an axis.
  const Mask mostly_full = fraction > Pack(0.5);
  const Pack lesser = max(min(fraction, 1. - fraction), Pack(1e-20));
  Pack length(1e-100), sum(0.);
  unroll<D>([&](int d) { length += abs(gradient[d]); });
  std::array<Pack, D> m;
  unroll<D>([&](int d) { sum += m[d] = max(abs(gradient[d]) / length, Pack(D == 3 ? 1e-4 : 1e-7)); });
  unroll<D>([&](int d) { m[d] /= sum; });
  Pack advance(0.);
  unroll<D>([&](int d) { advance += m[d] * select(gradient[d] > Pack(0.), -shift[d], shift[d]); });
  const Pack s = plane_constant(m, lesser), later = s + select(mostly_full, -advance, advance),
             trust = min(Pack(1.), 8. * length / lesser);

  std::array<Pack, 6> shares{};
  unroll<D>([&](int d) {
    std::array<Pack, D - 1> along;
    unroll<D - 1>([&](int k) { along[k] = m[k < d ? k : k + 1]; });
    const auto share_at = [&](const Pack& depth) {
      return min(max(volume_below(along, depth)[0], Pack(0.)), Pack(1.));
    };
    const Pack near = 0.5 * (share_at(s) + share_at(later)),
               far = 0.5 * (share_at(s - m[d]) + share_at(later - m[d]));
    const Pack inner = select(mostly_full, 1. - far, near), outer = select(mostly_full, 1. - near, far);
    shares[2 * d] = fraction + trust * (select(gradient[d] > Pack(0.), outer, inner) - fraction);
    shares[2 * d + 1] = fraction + trust * (select(gradient[d] > Pack(0.), inner, outer) - fraction);
  });
  return shares;
}

}  // namespace

std::array<Pack, 6> covered_shares(int dimension, const Pack& fraction, const std::array<Pack, 3>& gradient,
                                   const std::array<Pack, 3>& shift) {
  return dispatch<1, 3>(dimension, [&](auto size) { return shares_in<size()>(fraction, gradient, shift); });
}

// The surface leaves each box through its far side, or cuts a triangle off it; that makes four cases.
Pack covered_between(const Pack& first, const Pack& second) {
  const Pack least = min(first, second), most = max(first, second), gap = 1. - most;
  const Pack mean = 0.5 * (least + most), root = sqrt(least), roots = root + sqrt(gap) + 1e-100;
  const Pack two_triangles = root / roots;
  const Pack material_triangle = 2. * (sqrt(least * (least + most)) - least);
  const Pack void_triangle = 1. - 2. * (sqrt(gap * (gap + 1. - least)) - gap);
  return select(most - least <= min(mean, 1. - mean), mean,
                select(2. * square(roots) * max(two_triangles, 1. - two_triangles) <= Pack(1.), two_triangles,
                       select(least < gap, material_triangle, void_triangle)));
}

}  // namespace panta::cartesian
