// All that follows from the present state, and that outputs and the next step need.
#pragma once

#include "panta/voronoi/ader/cweno.hpp"
#include "panta/voronoi/state/summary.hpp"

namespace panta::voronoi {

/// Depends on the mesh and the solution alone, so a restart finds the same.
class Reconstruction {
 public:
  Reconstruction(const Scheme& scheme, Mesh& mesh, const Solution& solution);

  /// Needs the polygons, and the solution's ghosts. Collective.
  void update();

  std::vector<Polygon> polygons;  ///< of the drawn cells
  Rows polynomials;               ///< DG's own, or the reconstruction
  std::vector<Summary<double>> summaries;
  std::vector<Method> first_methods;  ///< with which the next step begins
  std::int64_t flattened = 0;         ///< own finite volumes whose reconstruction was inadmissible

  /// The share of a cell that material fills.
  double fraction(int slot) const {
    return scheme_.set.has_alpha ? solution_.state[slot][scheme_.set.alpha()] : 1;
  }
  PerLane<const Polygon*> polygons_of(const Batch& cells) const {
    return per_lane([&](int l) { return &polygons[cells[l]]; });
  }

 private:
  Method method_at_surface(int slot) const;
  void find_polynomials(const Batch& cells);
  void update_those(bool are_sent);
  void take_means(const Batch& cells);
  void summarise_subcells(const Batch& cells);
  void store(const Batch& cells, const Summary<Pack>& summary);

  const Scheme& scheme_;
  Mesh& mesh_;
  const Solution& solution_;
  Rows moments_;
  Cweno cweno_;
  std::vector<int> smooth_, rough_, divided_;
  std::vector<Pack> states_;
};

}  // namespace panta::voronoi
