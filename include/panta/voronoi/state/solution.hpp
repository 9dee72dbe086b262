// The state of a rank's cells: all that a checkpoint holds, beside the mesh.
#pragma once

#include "panta/voronoi/mesh/mesh.hpp"
#include "panta/voronoi/state/scheme.hpp"

namespace panta::voronoi {

/// How a cell is advanced. Within a step it only ever moves down this list. Checkpoints store the numbers.
enum class Method : std::int64_t {
  high_order,
  second_order,
  first_order,
  isolated,  ///< first order, as are its neighbours
  empty,     ///< void, as are its neighbours
  band,      ///< at a sharp surface; it counts as second_order once the step is over
};

inline bool is_troubled(Method method) { return method != Method::high_order && method != Method::empty; }

/// Rows for the parts of some cells.
class PartRows {
 public:
  explicit PartRows(int width) : rows_(width) {}

  void clear(int slots) {
    rows_.resize(0);
    first_.assign(slots, -1);
  }
  bool has(int slot) const { return first_[slot] >= 0; }
  /// Unless it has them already. Invalidates pointers to rows.
  void add(int slot, int parts) {
    if (!has(slot)) first_[slot] = rows_.append(parts);
  }
  /// After the halo has changed.
  void forget_from(int slot, int slots) {
    first_.resize(slot);
    first_.resize(slots, -1);
  }
  double* operator()(int slot, int part) { return rows_[first_[slot] + part]; }
  const double* operator()(int slot, int part) const { return rows_[first_[slot] + part]; }

 private:
  Rows rows_;
  std::vector<int> first_;
};

struct Solution {
  explicit Solution(const Scheme& chosen)
      : state(chosen.state_width()), subcells(chosen.variables), scheme_(&chosen) {}

  Rows state;                   ///< the mean, then for DG the coefficients of the other monomials
  std::vector<Method> methods;  ///< of the last step
  PartRows subcells;            ///< the true state of troubled DG cells

  bool lives_on_subcells(int slot) const { return scheme_->is_dg && is_troubled(methods[slot]); }
  int subcell_count(const Cell& cell) const { return cell.valence * square(scheme_->parts); }

  void clear(int slots);
  /// Fills the ghosts. Collective.
  void share(Mesh& mesh, const parallel::Meanwhile& meanwhile);
  /// A cell's method, state and subcells as a run of numbers. `unpack` returns the end of the run.
  void pack(const Mesh& mesh, int slot, std::vector<double>& values) const;
  const double* unpack(const Mesh& mesh, int slot, const double* values);

 private:
  const Scheme* scheme_;
};

}  // namespace panta::voronoi
