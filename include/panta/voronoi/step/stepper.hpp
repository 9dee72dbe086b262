// One step of a body: the predictor, then rounds of faces and updates until no cell is rejected.
#pragma once

#include "panta/solver/phases.hpp"
#include "panta/solver/solver.hpp"
#include "panta/voronoi/ader/corrector.hpp"
#include "panta/voronoi/ader/predictor.hpp"
#include "panta/voronoi/cut/band.hpp"
#include "panta/voronoi/limiter/limiter.hpp"

namespace panta::voronoi {

/// What a step did besides advancing the cells.
struct Repairs {
  solver::Resets resets, supplied;
  std::int64_t flattened = 0;
};

class Stepper {
 public:
  /// `band` is null without a sharp surface.
  Stepper(Body& body, Mesh& mesh, SpaceTimeMesh& sweep, BandBody* band, solver::PhaseClock& clock);

  // The stages of a step, which are collective. The band runs between the first two.

  /// On the space-time mesh, which must have been built for this step. The step fails if an own cell of that
  /// is inverted.
  Band::Task begin(double time, double dt, std::optional<int> inverted_cell);
  std::optional<solver::Failure> finish(double dt);
  /// Gives the own cells their new state, for the new mesh.
  void commit() { std::swap(solution_, next_); }

  /// Over all ranks, in the last step.
  std::int64_t flips() const { return flips_; }
  const Repairs& repairs() const { return repairs_; }

 private:
  struct Fault {
    int slot;
    std::string description;
  };

  void predict(double time, double dt);
  void choose_hosts();
  bool is_limited(int slot) const { return is_troubled(methods_[slot]) && methods_[slot] != Method::band; }
  void list_face(int index);
  void list_due_faces();
  void find_face_fluxes();
  void run_faces(FaceKind kind, std::span<const int> faces);
  FaceJob job_for(const FaceKind& kind, int face, int part, int parts);
  void update_cells(double dt);
  void sum_faces(int slot, double* received, double* from_sliver) const;
  void correct(const Batch& cells, double dt);
  void judge_troubled(int slot);
  void trouble_cells_around_risks();
  void note_fault(int slot, const double* state);
  bool start_next_round();
  double speed_after(int slot, const double* state) const;
  void check_for_overrun(double dt);
  solver::Failure agree_on_failure() const;
  void add_supplies(int slot, std::span<parallel::ExactSum> sums) const;
  void count_supplies(std::span<parallel::ExactSum> sums);
  void count_repairs();
  void complete_cells();

  const Scheme& scheme_;
  Mesh& mesh_;
  Solution& solution_;
  const Reconstruction& reconstruction_;
  solver::PhaseClock& clock_;
  SpaceTimeMesh& sweep_;
  Predictor predictor_;
  FaceFluxes fluxes_;
  Corrector corrector_;
  Limiter limiter_;
  BandBody* band_;

  Rows predictions_;  ///< of the near cells, then of the slivers
  Rows evolved_;
  Rows results_;  ///< for each side of each face
  Solution next_;
  std::vector<Method> methods_, wanted_;
  std::vector<char> has_changed_;  ///< its method, since the last round
  std::vector<char> is_due_;       ///< for an update
  std::vector<char> is_at_risk_;   ///< troubled, and yet nearer to failure
  /// The faces that are due, by whether each side has a prediction.
  using FaceLists = std::array<std::vector<int>, 2>;
  std::array<FaceLists, 2> inner_faces_;  ///< by the left side, and then by the right
  std::array<FaceLists, 4> outer_faces_;  ///< by the side of the domain, and then by the cell
  std::array<FaceLists, 2> band_faces_;   ///< by the side of the band, and then by the other
  std::vector<int> high_, low_;
  std::vector<Pack> prediction_;
  std::optional<Fault> fault_;  ///< the own one of lowest id
  bool has_failed_ = false;     ///< on any rank
  std::int64_t flips_ = 0;
  Repairs repairs_;
};

}  // namespace panta::voronoi
