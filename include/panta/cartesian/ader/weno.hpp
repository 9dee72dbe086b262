// WENO reconstruction of a polynomial from cell averages, one direction after another (Busto et al. 2020,
// section 2.4): w = Σ_s ω_s w_s over the stencils s, with ω_s ∝ λ_s / (σ_s + ε)^r.
#pragma once

#include <unordered_map>

#include "panta/basis/contraction.hpp"
#include "panta/cartesian/ader/weno_sweep.hpp"
#include "panta/cartesian/mesh/body_field.hpp"
#include "panta/cartesian/state/patch.hpp"

namespace panta::cartesian {

class Weno {
 public:
  Weno(const Scheme& scheme, const Grid& grid, Boundaries& boundaries);

  /// A polynomial that is inadmissible at a node is replaced by its mean; returns the lanes where it was.
  Mask reconstruct(const Slots& cells, const BodyField& averages, double time, Pack* polynomial);

  /// The same bits at half the cost, for a batch of leaves, but not in the lanes near a sharp surface. Cells
  /// share the sweeps along x of their stencils' rows, so the averages must not change within a step.
  Mask reconstruct_bulk(int batch, const BodyField& averages, double time, Pack* polynomial);
  void begin_step();
  /// The batch at that corner of a batch's stencils, which is the last along the curve.
  int upper_corner(int batch) const { return places_[batch].upper_corner; }

 private:
  struct Place {
    int upper_corner;
    bool is_clear_of_boundaries;
  };

  int find_upper_corner(int batch) const;
  Mask reconstruct_patch(const Mask& at_surface, Pack* polynomial);
  void choose_radial_bases(const Slots& cells);
  void sweep(int direction, const WenoLine& line, const WenoSweep& shape, Pack* out) const;
  void sweep_from(int direction, const Pack* values, Pack* polynomial, bool is_conserved = true);
  /// The batches that the gathers of one line may take from, which the ring must not overwrite meanwhile.
  int rows_in_use() const { return patch_.side() * lane_count; }
  const Pack* swept_rows(int batch, const BodyField& averages);
  void sweep_rows(int batch, const BodyField& averages, Pack* rows);
  bool is_clear_of_boundaries(const Slots& cells) const;
  Mask flatten_where(const Mask& flat, const Pack* mean, Pack* polynomial) const;
  void reconstruct_primitives(Pack* polynomial);
  void bound_alpha(const Pack& mean, Pack* polynomial);
  Mask alpha_varies() const;

  const Scheme& scheme_;
  const Grid& grid_;
  Patch patch_;
  basis::WenoBasis basis_;
  std::unordered_map<int, basis::WenoBasis> bases_by_radius_;
  RadialBases radial_bases_{};
  std::array<double, model::max_variables> least_oscillation_;
  std::array<std::vector<Pack>, 2> stages_;
  basis::TensorMap to_nodes_and_ends_;
  CellField rows_;                ///< the cells' polynomials in x: a ring of the batches swept last
  int ring_size_;                 ///< a power of two
  std::vector<int> row_numbers_;  ///< by batch: how many were swept before it
  int rows_swept_ = 0;
  std::vector<Place> places_;        ///< by batch of leaves
  std::vector<Slots> row_, column_;  ///< the stencil along x, and across it
  std::vector<Pack> primitives_, other_, alpha_;
};

}  // namespace panta::cartesian
