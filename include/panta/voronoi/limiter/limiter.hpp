// The finite volume scheme that advances troubled cells.
#pragma once

#include "panta/solver/resets.hpp"
#include "panta/voronoi/ader/face_fluxes.hpp"
#include "panta/voronoi/ader/reconstruction.hpp"
#include "panta/voronoi/limiter/muscl.hpp"
#include "panta/voronoi/state/subcells.hpp"

namespace panta::voronoi {

/// Its volumes are the subcells of a DG cell, and otherwise the whole polygon. So is a DG cell in the step in
/// which it takes part in a flip: its vertices then move further than a subcell is wide.
class Limiter {
 public:
  Limiter(const Scheme& scheme, const Mesh& mesh, Solution& solution, const Reconstruction& reconstruction,
          const SpaceTimeMesh& sweep, FaceFluxes& fluxes);

  void begin_step(double time, double dt);
  /// Finds the profiles of near cells, and the fluxes inside the own ones.
  void reconstruct(std::span<const int> cells, std::span<const Method> methods);
  const double* profile(int slot, int edge, int part) const {
    return profiles_(slot, is_divided(slot) ? maps_.layout.on_edge(edge, part) : 0);
  }
  /// `results` has a row for each side of each face. Marks the cells that end inadmissible.
  void update(std::span<const int> cells, const Rows& results, Solution& next);

  /// After the last round: gives DG cells the polynomial that fits their subcells.
  void finish(std::span<const int> cells, Solution& next);

  /// Of the last update.
  bool has_failed(int slot) const { return outcomes_[slot].failed_volume >= 0; }
  const double* failed_state(int slot, Solution& next) const {
    return state_of({slot, outcomes_[slot].failed_volume}, next);
  }
  /// The greatest among its volumes.
  const band::FailureRisk<double>& risk(int slot) const { return outcomes_[slot].risk; }
  /// The mass, momentum and energy that the source gave it, in mesh units.
  std::span<const double> from_source(int slot) const { return outcomes_[slot].from_source; }
  /// Its volumes that lost their slopes, or were reset.
  int flattened(int slot) const { return outcomes_[slot].flattened + outcomes_[slot].reset; }

 private:
  struct Volume {
    int slot;
    int index;
  };
  struct Outcome {
    bool is_last_try = false;
    bool was_drawn_in = false;
    int flattened = 0;
    int reset = 0;
    int failed_volume = -1;
    band::FailureRisk<double> risk{};
    std::array<double, solver::Resets::size> from_source{};
  };

  bool is_divided(int slot) const { return scheme_.is_dg && !sweep_.change(slot); }
  int volume_count(int slot) const {
    return is_divided(slot) ? maps_.layout.count(reconstruction_.polygons[slot]) : 1;
  }
  double* state_of(const Volume& volume, Solution& solution) const {
    return is_divided(volume.slot) ? solution.subcells(volume.slot, volume.index)
                                   : solution.state[volume.slot];
  }
  /// Gives subcells to these DG cells, unless they have them.
  void provide_subcells(std::span<const int> cells);
  void list_volumes(std::span<const int> cells);
  void cut_polynomials(std::span<const int> cells);
  void surround_cell(int slot, Surroundings& volume) const;
  void surround_subcell(const Volume& subcell, Surroundings& volume) const;
  bool is_at_open_side(const Volume& volume) const;
  void find_inner_fluxes();
  FaceJob inner_face(const Volume& subcell, int side);
  void sum_faces(const Volume& volume, const Rows& results, double* sum) const;
  Mask advance(const PerLane<Volume>& volumes, const Pack& old_area, const Pack& new_area,
               const Pack* received, Pack* state, Pack* from_source) const;
  model::Position centroids_of(const PerLane<Volume>& volumes, double tau) const;
  void divide_again(const Batch& cells, Solution& next);
  void update_volumes(const Batch& batch, const Rows& results, Solution& next);

  const Scheme& scheme_;
  const Mesh& mesh_;
  Solution& solution_;
  const Reconstruction& reconstruction_;
  const SpaceTimeMesh& sweep_;
  FaceFluxes& fluxes_;
  SubcellMaps maps_;
  PartRows profiles_;
  PartRows inner_results_;  ///< for the three sides of each subcell
  std::vector<Outcome> outcomes_;
  std::vector<Volume> volumes_;
  std::vector<int> list_, uncut_;
  double time_ = 0;
  double dt_ = 0;
};

}  // namespace panta::voronoi
