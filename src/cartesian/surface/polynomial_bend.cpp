#include "panta/cartesian/surface/polynomial_bend.hpp"

namespace panta::cartesian {

PolynomialBend::PolynomialBend(const Scheme& scheme) : scheme_(scheme) {
  if (!matters(scheme)) return;
  const int n = scheme.stored, parts = scheme.subcells;
  const basis::Matrix fit = basis::fit_to_averages(n, parts);
  const std::array from_nodes{basis::interpolation(n, std::array{0.}), basis::part_averages(n, 2 * parts)};
  for (int slab = 0; slab < 2; ++slab) {
    weights_[slab] = basis::product(from_nodes[slab], fit).values;
    weights_[slab].resize(parts);          // the first row
    const double way = 0.5 - 0.25 * slab;  // from the subcell's centre to the slab's
    weights_[slab][0] -= 1 + way;
    weights_[slab][1] += way;
  }
}

void PolynomialBend::find(Gather gather, SkirtFace& face) const {
  const int n = scheme_.variables;
  BandState own, behind;
  gather(0, own.data());
  face.bends = {own, own};
  for (int depth = 1; depth < scheme_.subcells; ++depth) {
    gather(depth, behind.data());
    for (int slab = 0; slab < 2; ++slab) {
      for (int k = 0; k < n; ++k) face.bends[slab][k] += weights_[slab][depth] * (behind[k] - own[k]);
    }
  }
  scheme_.physics->to_primitive(own.data(), 1, own.data());
  for (BandState& bend : face.bends) {
    const Mask holds = face.is_polynomial && scheme_.physics->admissible(bend.data(), 1);
    scheme_.physics->to_primitive(bend.data(), 1, bend.data());
    for (int k = 0; k < n; ++k) bend[k] = select(holds, bend[k] - own[k], Pack(0.));
  }
}

}  // namespace panta::cartesian
