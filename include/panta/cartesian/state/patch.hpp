// The averages in and around a batch of cells, as a cube with a rim: the input of WENO and of the limiter.
#pragma once

#include "panta/cartesian/mesh/grid.hpp"
#include "panta/cartesian/state/boundaries.hpp"

namespace panta::cartesian {

class Patch {
 public:
  /// Each cell has `parts` averages in each direction, and the rim is `rim` of them thick.
  Patch(const Scheme& scheme, const Grid& grid, Boundaries& boundaries, int parts, int rim);

  int side() const { return parts_ + 2 * rim_; }
  /// How many cells the rim reaches into.
  int reach() const { return (rim_ + parts_ - 1) / parts_; }
  const Geometry& geometry() const { return geometry_; }
  const Pack* values() const { return values_.data(); }
  /// The index in geometry() of a point of the patch, in one lane.
  Index global_index(int lane, const Index& point) const;

  /// Fills the patch from a BodyField or SparseField that has the cells within reach.
  template <class Field>
  void load(const Slots& cells, const Field& field, double time) {
    cells_ = cells;
    grid_.neighbourhood(cells, reach(), neighbours_);
    for (std::size_t k = 0; k < blocks_.size(); ++k) {
      const LaneGather lanes = field.lanes(neighbours_[k]);
      for (const Row& row : blocks_[k]) lanes.copy(row.source, row.count, values_.data() + row.target);
    }
    for (int d = 0; d < geometry_.dimension; ++d) fill_beyond(d, time);
  }

 private:
  /// A run of packs that one neighbour supplies.
  struct Row {
    int source;
    int target;
    int count;
  };

  void fill_beyond(int direction, double time);
  void fill_layer(int domain_side, int layer, double time);

  const Grid& grid_;
  Boundaries& boundaries_;
  Geometry geometry_;
  int variables_;
  int parts_;
  int rim_;
  std::vector<std::vector<Row>> blocks_;
  Slots cells_{};
  std::vector<Slots> neighbours_;
  std::vector<Pack> values_;
};

}  // namespace panta::cartesian
