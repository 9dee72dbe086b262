// The state of a body at one time.
#pragma once

#include <cstdint>
#include <vector>

#include "panta/basis/contraction.hpp"
#include "panta/cartesian/mesh/body_field.hpp"
#include "panta/cartesian/mesh/grid.hpp"
#include "panta/cartesian/mesh/rings.hpp"
#include "panta/cartesian/state/scheme.hpp"
#include "panta/core/byte_search.hpp"

namespace panta::cartesian {

/// How a cell got its state. A step tries these in turn; all but the first make the cell troubled.
enum class Method : std::uint8_t { high_order, second_order, first_order, failed };

/// Where a cell has material and where void, with a sharp surface. Side −1 stands for anywhere in the cell.
struct Cover {
  /// A side has material if its own subcells do, and void if any as deep as this do: the band must be that
  /// thick, since a gradient reaches so far.
  static constexpr int void_depth = 2;

  int bits = 0;
  static constexpr int material_everywhere = 0x1555;  ///< material_bit of all sides

  /// Whether material has failed, or is stretched to its spall strength.
  static constexpr int failing_bit = 1 << 14;

  static constexpr int material_bit(int side) { return 1 << (2 * side + 2); }
  static constexpr int void_bit(int side) { return 2 << (2 * side + 2); }
  bool is_failing() const { return (bits & failing_bit) != 0; }
  bool has_material(int side = -1) const { return (bits & material_bit(side)) != 0; }
  bool has_void(int side = -1) const { return (bits & void_bit(side)) != 0; }
};

/// What the time step and the limiter need to know of a cell.
struct SummaryLayout {
  explicit SummaryLayout(const Scheme& scheme)
      : watched(static_cast<int>(scheme.watched.size())), has_risk(scheme.setup.material.can_fail()) {}

  int watched;
  bool has_risk;
  /// The largest Σ_d λ_d / Δx_d; infinite if the cell is inadmissible.
  static constexpr int rate() { return 0; }
  static constexpr int cover() { return 1; }
  /// The least bulk modulus ρc².
  static constexpr int modulus() { return 2; }
  /// The extremes of the subcell averages, for each watched variable.
  int lowest(int k) const { return 3 + k; }
  int highest(int k) const { return 3 + watched + k; }
  /// The two numbers of band::FailureRisk.
  int risk() const { return 3 + 2 * watched; }
  int width() const { return risk() + (has_risk ? 2 : 0); }
};

class SubcellMaps;

/// The state of one body on one level.
struct Solution {
  Solution(const Scheme& scheme, const Grid& grid, const SubcellMaps& maps);

  /// For a troubled cell, the polynomial that fits its subcells best; it need not be admissible.
  BodyField state;
  /// The true state of each troubled cell.
  SparseField subcells;
  BodyField summary;
  std::vector<Method> methods;

  Cover cover(int slot) const { return {static_cast<int>(summary.at(slot, SummaryLayout::cover()))}; }
  bool is_troubled(int slot) const { return methods[slot] != Method::high_order; }
  /// Calls visit(slot) for those of the first `count` slots that are troubled.
  template <class Visit>
  void for_each_troubled(int count, Visit visit) const {
    static_assert(Method::high_order == Method{0});
    for_each_with_bits(std::span(methods).first(count), 0xFF, visit);
  }
};

/// A step under way, from `old` at `time` to `next`.
struct Step {
  const Solution& old;
  Solution& next;
  double time;
  double dt;
};

/// The mean over a batch of cells of the values at their Gauss nodes.
class CellMean {
 public:
  CellMean(const Scheme& scheme, int nodes)
      : nodes_(nodes),
        dimension_(scheme.dimension),
        variables_(scheme.variables),
        planar_(basis::part_averages(nodes, 1), dimension_, variables_) {}

  void apply(const Rings& rings, const Pack* values, Pack* mean) const {
    if (!rings.is_curved()) return planar_.apply(values, mean);
    rings.at_nodes(nodes_, dimension_).find_mean(values, variables_, mean);
  }

 private:
  int nodes_, dimension_, variables_;
  basis::TensorMap planar_;
};

/// Passes between polynomials and subcell averages, and summarises either. In curved geometry it adds the
/// constant that keeps the integral.
class SubcellMaps {
 public:
  SubcellMaps(const Scheme& scheme, const Grid& grid);

  /// The averages of a stored state, drawn toward the cell's mean where that is needed to make them
  /// admissible. Returns the lanes in which it was.
  Mask project(const Rings& rings, const Pack* state, Pack* subcells) const;
  void summarise_state(const Pack* state, Pack* summary) const;
  void summarise_subcells(const Pack* subcells, Pack* summary) const;

  /// Makes these subcell averages the state of the selected cells.
  void adopt(const Selection& cells, const Pack* subcells, Solution& solution) const;

 private:
  void find_extremes(const Pack* averages, int stride, int k, Pack* summary) const;
  void note_failing(const Pack* states, int count, Pack* summary) const;
  Pack find_cover(const Pack* subcells) const;

  const Scheme& scheme_;
  const Grid& grid_;
  SummaryLayout layout_;
  Vec3 courant_weights_;
  basis::TensorMap to_subcells_;
  basis::TensorMap watched_to_subcells_;
  basis::TensorMap from_subcells_;
  CellMean to_mean_;
  mutable std::vector<Pack> nodal_;
  mutable std::vector<Pack> averages_;
};

/// The point at the same offset in each of these cells.
model::Position position_in(const Grid& grid, const Slots& cells, const Vec3& offset);
/// The cells in which a source other than gravity may act.
Mask forced_lanes(const Scheme& scheme, const Grid& grid, const Slots& cells);

/// Copies a lane to a slot; for the last leaf, also to the spare lanes that stand for it.
void put_cell(const Grid& grid, int slot, const Pack* source, int source_lane, BodyField& field);
/// The same for the selected lanes.
void scatter(const Grid& grid, const Selection& cells, const Pack* source, BodyField& field);

}  // namespace panta::cartesian
