// One step of all cells: the predictor, then rounds of faces and updates until no cell is rejected.
#pragma once

#include "panta/solver/phases.hpp"
#include "panta/solver/solver.hpp"
#include "panta/voronoi/corrector.hpp"
#include "panta/voronoi/limiter.hpp"
#include "panta/voronoi/predictor.hpp"

namespace panta::voronoi {

class Stepper {
 public:
  Stepper(const Scheme& scheme, Mesh& mesh, Solution& solution, const Survey& survey,
          solver::PhaseClock& clock);

  /// Unless it fails, leaves the new mesh and the new state of the own cells. Collective.
  std::optional<solver::Failure> step(double time, double dt, std::span<const Vec2> velocities);

  /// Over all ranks, in the last step.
  std::int64_t flips() const { return flips_; }
  const Repairs& repairs() const { return repairs_; }

 private:
  struct Fault {
    int slot;
    std::string description;
  };

  void predict(double dt);
  void choose_hosts();
  void find_face_fluxes();
  void run_faces(FaceKind kind, std::span<const int> faces);
  FaceJob job_for(const FaceKind& kind, int face, int part, int parts);
  void update_cells(double dt);
  void sum_faces(int slot, double* received, double* from_sliver) const;
  void correct(const Batch& cells, double dt);
  void judge_troubled(int slot);
  void note_fault(int slot, const double* state);
  bool start_next_round();
  solver::Failure agree_on_failure() const;
  void count_repairs();
  void commit();

  const Scheme& scheme_;
  Mesh& mesh_;
  Solution& solution_;
  const Survey& survey_;
  solver::PhaseClock& clock_;
  Sweep sweep_;
  Predictor predictor_;
  FaceFluxes fluxes_;
  Corrector corrector_;
  Limiter limiter_;

  Rows predictions_;  ///< of the near cells, then of the slivers
  Rows evolved_;
  Rows results_;  ///< for each side of each face
  Solution next_;
  std::vector<Method> methods_, wanted_;
  std::vector<char> has_changed_;  ///< its method, since the last round
  std::vector<char> is_due_;       ///< for an update
  std::array<std::vector<int>, 12> faces_by_kind_;
  std::vector<int> high_, low_;
  std::vector<Pack> prediction_;
  std::optional<Fault> fault_;  ///< the own one of lowest id
  bool has_failed_ = false;     ///< on any rank
  std::int64_t flips_ = 0;
  Repairs repairs_;
};

}  // namespace panta::voronoi
