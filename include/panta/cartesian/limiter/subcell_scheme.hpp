// The limiter's scheme: MUSCL-Hancock finite volumes on the subcells of a batch of troubled cells.
//
// Two troubled cells compute their common face from the same numbers, so they agree to the bit.
#pragma once

#include "panta/cartesian/mesh/rings.hpp"
#include "panta/cartesian/state/ledger.hpp"
#include "panta/cartesian/state/patch.hpp"

namespace panta::cartesian {

/// What a batch of troubled cells must know beyond the old averages.
struct Surroundings {
  Mask first_order;
  std::array<Mask, 6> first_order_beyond;
  /// The shares of ShockSensor.
  std::array<Pack, 3> rusanov_within;
  std::array<Pack, 6> rusanov_on_side;
  /// Where a finer level or the band lies beyond a side, the flux there is theirs.
  std::array<Mask, 6> is_imposed;
  std::array<const Pack*, 6> imposed{};
};

/// Half of van Leer's monotonised central slope.
PANTA_INLINE Pack limited_half_slope(const Pack& below, const Pack& above) {
  const Pack zero(0.), central = 0.25 * (below + above);
  return max(min(central, max(min(below, above), zero)), min(max(below, above), zero));
}

class SubcellScheme {
 public:
  static constexpr int rim = 2;
  using State = std::array<Pack, model::max_variables>;

  SubcellScheme(const Scheme& scheme, const Grid& grid, Boundaries& boundaries);

  /// Sets `result` to the subcell averages after `dt`. `old` holds those of all cells within reach.
  void advance(const Slots& cells, const SparseField& old, const Surroundings& around, double time, double dt,
               Pack* result);

  int reach() const { return patch_.reach(); }
  /// The numerical flux of the neighbours on one side, at each subcell face, in that side's frame.
  const Pack* outer_flux(int side) const { return rim_fluxes_[side][side % 2].data(); }
  /// How many subcells of each cell lost their slopes, or were reset, to stay admissible.
  const Pack& flattened() const { return flattened_; }
  /// In a case with loads, what the source gave a unit volume of each subcell.
  std::span<const Amounts> source_gains() const { return source_gains_; }

 private:
  /// The trace on one side of a subcell at half time, in that side's frame.
  using Side = std::array<Pack, 2 * model::max_variables>;

  /// A subcell at half time, in primitive variables.
  struct Subcell {
    int place;      ///< in the patch
    Index point;    ///< counted from the cell's first subcell
    int only_side;  ///< the one that a subcell of the rim turns to the cell; −1 within the cell
    State centre;
    std::array<State, 3> half_slopes;
    std::array<Side*, 6> sides;
  };
  using FluxPair = std::array<State, 2>;  ///< by the subcell below a face, and by the one above

  void find_slopes(Subcell& cell) const;
  Mask find_traces(Subcell& cell) const;
  model::LinearProfile profile_of(const Subcell& cell, int direction) const {
    return {cell.centre.data(), cell.half_slopes[direction].data(), scheme_.frames[direction].data()};
  }
  void subtract_products(const Subcell& cell, double dt, Pack* state) const;
  void add_sources(const Subcell& cell, double dt, bool with_fluxes, Pack* state) const;
  void add_hoop_change(const Subcell& cell, double dt, bool with_fluxes, Pack* state) const;
  Pack face_ratio(Index point, int side, double dt) const;
  Mask reconstruct(const Mask& first_order, double dt, Subcell& cell) const;
  bool find_outer_side(const Slots& cells, const Index& point, int side, double time, double dt,
                       const Side& own, const Side& other);
  void cross_face(const Slots& cells, const Index& point, int direction, double time, double dt,
                  const Surroundings& around, const Side* left, const Side* right, Pack* result);
  void impose_flux(int side, const Surroundings& around, double dt, Pack* result) const;

  const Scheme& scheme_;
  const Grid& grid_;
  Boundaries& boundaries_;
  Patch patch_;
  Vec3 inverse_spacing_;
  std::vector<Pack> primitive_;
  mutable std::vector<Amounts> source_gains_ =
      std::vector<Amounts>(scheme_.has_loads ? scheme_.in_cell(scheme_.subcells) : 0);
  Pack flattened_{};
  std::array<basis::BoxRule, 6> face_rules_;
  std::vector<Side> side_pool_;
  Slots cells_{};
  Rings rings_;
  double time_ = 0;
  Subcell cell_{};
  Side outer_{};
  std::array<std::vector<Side*>, 3> waiting_;
  /// On each side of the cell, for the subcells below and above.
  std::array<std::array<std::vector<Pack>, 2>, 6> rim_fluxes_;
};

}  // namespace panta::cartesian
