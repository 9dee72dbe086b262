// The cells at sharp surfaces and interfaces: the way from the polygons to band::Band, and back.
#pragma once

#include "panta/band/band.hpp"
#include "panta/solver/boundary_values.hpp"
#include "panta/voronoi/ader/body.hpp"
#include "panta/voronoi/cut/flip_remap.hpp"
#include "panta/voronoi/cut/seam.hpp"

namespace panta::voronoi {

/// One body's share of the band.
class BandBody {
 public:
  BandBody(Body& body, Mesh& mesh, const SpaceTimeMesh& sweep, band::Band& band, FlipRemap& flip_remap);

  /// Puts all cells of a flip in the band if one of them is. Collective.
  void take_in_flips(std::vector<Method>& methods);

  const BandGraph& graph() const { return graph_; }
  const Seam& seam() const { return seam_; }
  /// This rank's, in mesh units.
  struct Account {
    std::array<parallel::ExactSum, solver::Resets::size> added, supplied;
    std::int64_t flattened = 0;
  };
  const Account& account() const { return account_; }
  /// The own cells that have ended inadmissible, each with such a state.
  std::span<const std::pair<int, const double*>> faults() const { return faults_; }
  void report_bad_formula() { boundary_values_.report_bad_formula(); }

  /// Replaces the state at a point of an own cell, if that lies in the band's material or on its surface.
  void read_state(int slot, const Vec2& point, double* state) const;
  /// The same for a lane of its gradients.
  void read_gradients(int slot, const Vec2& point, diagnostics::Gradients& gradients, int l) const;

 private:
  friend class Band;

  /// A volume of the new mesh.
  struct Result {
    int slot;
    double area;
    double* state;
  };

  /// The volume that holds a point of a cell of the band, and the way there from its centre.
  std::pair<int, band::Quad> locate(int slot, const Vec2& point) const;
  void load(std::span<const Method> methods, double dt);
  void keep_account(double dt);
  void list_results(Solution& next);
  void finish_flipped(const Batch& batch);
  void find_faults(const Batch& batch);
  void store(Solution& next);

  const Scheme& scheme_;
  Mesh& mesh_;
  Solution& solution_;
  const Reconstruction& reconstruction_;
  const SpaceTimeMesh& sweep_;
  solver::BoundaryValues boundary_values_;
  BandGraph graph_;
  Seam seam_;
  band::Body& body_;
  FlipRemap& flip_remap_;
  SubcellMaps maps_;
  std::vector<Result> results_;
  std::vector<int> flipped_;  ///< among those
  Account account_;
  std::vector<std::pair<int, const double*>> faults_;
};

/// The calls that change it are collective.
class Band {
 public:
  /// A body's share of a step.
  struct Task {
    std::span<const Method> methods;
    const Rows& predictions;
    Solution& next;
  };

  Band(Bodies& bodies, Mesh& mesh, const SpaceTimeMesh& sweep);

  /// Advances its cells.
  void run(std::span<const Task> tasks, double time, double dt);
  /// Prepares the bodies' read_state.
  void find_profiles(double time);

  BandBody& operator[](int body) { return bodies_[body]; }
  const band::Band& band() const { return band_; }

 private:
  band::Band band_;
  FlipRemap flip_remap_;
  std::deque<BandBody> bodies_;
};

}  // namespace panta::voronoi
