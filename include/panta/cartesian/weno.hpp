// WENO reconstruction of a polynomial from cell averages, one direction after another.
#pragma once

#include "panta/cartesian/patch.hpp"

namespace panta::cartesian {

class Weno {
 public:
  Weno(const Scheme& scheme, const Grid& grid, Boundaries& boundaries);

  /// A polynomial that is inadmissible at a node is replaced by its mean; returns the lanes where it was.
  Mask reconstruct(const Slots& cells, const CellField& averages, double time, Pack* polynomial);

 private:
  const Scheme& scheme_;
  Patch patch_;
  basis::WenoBasis basis_;
  std::array<std::vector<Pack>, 2> stages_;
};

}  // namespace panta::cartesian
