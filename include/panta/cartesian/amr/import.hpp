// Members of a level, brought from whichever ranks own them.
#pragma once

#include "panta/cartesian/step/body.hpp"

namespace panta::cartesian {

/// The cells are known by their place in the list of keys. This rank's own are not copied.
class Import {
 public:
  /// Collective. With `polynomials`, a finite volume comes as its reconstruction.
  Import(const Body& source, const parallel::Communicator& ranks, std::span<const Key> keys,
         bool polynomials);

  /// Collective. What the other calls return is valid until the source changes.
  void fetch();

  Method method(int cell) const;
  /// Whether the subcells, and not the polynomial, are the cell's state.
  bool is_on_subcells(int cell) const { return source_.scheme().is_dg && method(cell) != Method::high_order; }
  void gather_values(const Slots& cells, Pack* values) const;
  /// In the lanes that are on subcells, of which there must be one.
  void gather_subcells(const Slots& cells, Pack* subcells) const;

 private:
  LaneRef values_at_source(int slot) const;

  const Body& source_;
  bool reconstructs_;
  std::vector<int> slots_;  ///< at the source, or −1 for other ranks' cells
  std::vector<int> needed_here_;
  parallel::Exchange exchange_;
  SparseField reconstructions_;
  SparseField values_;
  SparseField subcells_;
  std::vector<Method> methods_;
};

}  // namespace panta::cartesian
