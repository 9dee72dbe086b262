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
  void sweep_all(const Pack* averages, Pack* polynomial);
  void reconstruct_primitives(Pack* polynomial);
  void bound_alpha(const Pack& mean, Pack* polynomial);
  Mask alpha_varies() const;

  const Scheme& scheme_;
  Patch patch_;
  basis::WenoBasis basis_;
  std::array<std::vector<Pack>, 2> stages_;
  basis::TensorMap to_nodes_and_ends_;
  std::vector<Pack> primitives_, other_, alpha_;
};

}  // namespace panta::cartesian
