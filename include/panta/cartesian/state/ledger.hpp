// What gravity, sources and the sides have given each leaf in a step, as the scheme that advanced it applied
// them.
#pragma once

#include "panta/cartesian/state/solution.hpp"
#include "panta/parallel/exact_sum.hpp"
#include "panta/solver/resets.hpp"

namespace panta::cartesian {

/// Mass, momentum and energy, as the state orders them.
using Amounts = std::array<Pack, solver::Resets::size>;

class Ledger {
 public:
  /// A leaf has one entry for each; that of the scheme which had the last word counts.
  enum class Book { of_polynomials, of_subcells };

  Ledger(const Scheme& scheme, const Grid& grid);

  /// Only a case with loads needs the other calls.
  bool is_kept() const { return scheme_.has_loads; }

  /// Adds the gain of a unit volume at each Gauss node.
  void add_at_nodes(const Slots& cells, std::span<const Amounts> gains, Amounts& sum) const;
  /// The same in one subcell.
  void add_in_subcell(const Slots& cells, const Index& point, const Amounts& gain, Amounts& sum) const;
  /// The lanes whose cells lie on a side of the domain.
  Mask on_side(const Slots& cells, int side) const;
  /// Adds what enters there with the fluxes of a side's nodes, or of its subcells.
  void add_inflow(const Slots& cells, int side, Book book, const Pack* fluxes, double dt, Amounts& sum) const;
  /// The same for one subcell.
  void add_inflow(const Slots& cells, int side, const Index& point, const Pack* flux, double dt,
                  Amounts& sum) const;

  /// Replaces what was entered for these leaves before.
  void enter(Book book, const Selection& cells, const Amounts& sum);
  /// Adds that of a leaf.
  void add_up(Book book, int slot, std::span<parallel::ExactSum> sums) const;

 private:
  /// The measure of a share of a cell, around a point, and of a radial width as a share too.
  Pack volume(const Slots& cells, const Vec3& offset, double share, double width) const;
  void add_flux(int side, const Mask& lanes, const Pack& volume, const Pack* flux, double dt,
                Amounts& sum) const;

  const Scheme& scheme_;
  const Grid& grid_;
  std::array<CellField, 2> books_;
};

}  // namespace panta::cartesian
