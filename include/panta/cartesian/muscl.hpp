// The limiter's scheme: MUSCL-Hancock finite volumes on the subcells of a batch of troubled cells.
//
// Two troubled cells compute their common face from the same numbers, so they agree to the bit.
#pragma once

#include "panta/cartesian/patch.hpp"

namespace panta::cartesian {

/// Which cells of a batch, and which of their neighbours, must use first order.
struct FirstOrder {
  Mask own;
  std::array<Mask, 6> beyond;
};

class Muscl {
 public:
  static constexpr int rim = 2;

  Muscl(const Scheme& scheme, const Grid& grid, Boundaries& boundaries);

  /// Sets `result` to the subcell averages after `dt`. `old` holds those of all cells within reach.
  void advance(const Slots& cells, const SparseField& old, const FirstOrder& first_order, double time,
               double dt, Pack* result);

  int reach() const { return patch_.reach(); }
  /// The flux that the neighbours on one side feel, at each subcell face, in that side's frame.
  const Pack* outer_flux(int side) const { return outer_fluxes_[side].data(); }
  /// The subcells, in each lane, that lost their slopes because these were inadmissible.
  const Pack& flattened() const { return flattened_; }

 private:
  using State = std::array<Pack, model::max_variables>;
  using Traces = std::array<Pack, 4 * model::max_variables>;  ///< on the lower face, then on the upper

  /// A subcell half a step on, in primitive variables.
  struct Reconstruction {
    State centre;
    std::array<State, 3> half_slopes;
    std::array<Traces, 3> traces;
  };

  void find_slopes(int place, Reconstruction& cell) const;
  Mask find_traces(Reconstruction& cell) const;
  void add_inner_change(const Reconstruction& cell, double dt, bool with_fluxes, Pack* state) const;
  Mask reconstruct(int place, const Mask& first_order, double dt, Reconstruction& cell) const;
  void cross_face(const Slots& cells, const Index& point, int direction, double time, double dt,
                  const Pack* left, const Pack* right, Pack* result);

  const Scheme& scheme_;
  const Grid& grid_;
  Boundaries& boundaries_;
  Patch patch_;
  Vec3 inverse_spacing_;
  std::array<basis::BoxRule, 6> face_rules_;
  std::vector<Pack> primitive_;
  std::array<std::vector<Pack>, 3> waiting_traces_;
  std::array<std::vector<Pack>, 6> outer_fluxes_;
  Pack flattened_;
};

}  // namespace panta::cartesian
