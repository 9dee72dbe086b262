// The gradients of a body's state at points of a batch of cells.
#pragma once

#include "panta/cartesian/step/level.hpp"
#include "panta/diagnostics/mixture.hpp"

namespace panta::cartesian {

/// They are those of the polynomial, the differences between a troubled cell's subcells, or the band's
/// slopes.
class GradientReader {
 public:
  GradientReader(const Body& body, const CutBand* band);

  /// Both do nothing in a case that needs no gradients. `polynomial` is that of Body::polynomials, and must
  /// last.
  void load(const Slots& cells, const Pack* polynomial);
  /// Null in such a case, and otherwise valid until the next call.
  const diagnostics::Gradients* at(const PerLane<Vec3>& offsets);
  const diagnostics::Gradients* at(const Vec3& offset) {
    PerLane<Vec3> offsets;
    offsets.fill(offset);
    return at(offsets);
  }

 private:
  void differentiate_polynomial(const PerLane<Vec3>& offsets);
  void differentiate_subcells(const Vec3& offset, int l);

  const Body& body_;
  const Scheme& scheme_;
  const CutBand* band_;
  bool is_needed_ = scheme_.setup.output.needs_gradients();
  std::array<int, diagnostics::Gradients::size> variables_ =
      diagnostics::Gradients::variables_in(scheme_.set);
  basis::Matrix derivative_;
  Slots cells_{};
  const Pack* polynomial_ = nullptr;
  diagnostics::Gradients gradients_;
};

/// The subcell that holds a point of a cell.
Index subcell_index(const Scheme& scheme, const Vec3& offset);

/// Level::band_for_reading, for all of its cells.
const CutBand* whole_band(Level& level, double time);

}  // namespace panta::cartesian
