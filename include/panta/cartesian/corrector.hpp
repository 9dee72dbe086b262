// The ADER corrector: adds the jumps at a cell's faces to what the predictor evolved.
//
// Each cell solves the Riemann problems of all its own faces. Both cells of a face run the same code on the
// same numbers, so they agree to the bit, whichever batch or rank they are in.
#pragma once

#include "panta/cartesian/boundaries.hpp"
#include "panta/cartesian/grid.hpp"

namespace panta::cartesian {

class Corrector {
 public:
  Corrector(const Scheme& scheme, const Grid& grid, const CellField& traces, Boundaries& boundaries);

  /// Corrects the stored state of one batch. The first `watched` entries of `jumps` become the largest jump
  /// of each of those variables on the cells' faces.
  void run(int batch, double time, double dt, Pack* state, int watched, Pack* jumps);

  /// The flux that the cells feel on one side, from the Riemann problem with their neighbours.
  /// Valid until the next call.
  const Pack* felt_flux(const Slots& cells, int side, double time, double dt);

  /// Changes a corrected state as if the flux on one side had been `wanted` in place of `applied`.
  /// Those of two consecutive face points lie `applied_stride` apart.
  void replace_flux(int side, const Pack* applied, int applied_stride, const Pack* wanted, double dt,
                    Pack* state) const;

 private:
  const Pack* solve(const Slots& cells, int side, double time, double dt, const Pack* own,
                    const Pack* opposite);

  const Scheme& scheme_;
  const Grid& grid_;
  const CellField& traces_;
  Boundaries& boundaries_;
  Vec3 inverse_spacing_;
  std::array<std::vector<double>, 2> lift_;  ///< φ_i(end) / w_i
  std::array<basis::BoxRule, 6> face_rules_;
  std::vector<Pack> own_;
  std::vector<Pack> outer_;
  std::array<std::vector<Pack>, 2> felt_;
};

}  // namespace panta::cartesian
