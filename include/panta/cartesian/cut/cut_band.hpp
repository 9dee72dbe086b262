// The band of a level with cut cells: the way from its cells to band::Band, and back.
#pragma once

#include "panta/cartesian/cut/band_parts.hpp"
#include "panta/cartesian/cut/seam.hpp"
#include "panta/loads/obstacle_motion.hpp"

namespace panta::cartesian {

/// The calls that change it are collective.
class CutBand {
 public:
  /// A body's share of a step.
  struct Task {
    Step step;
    std::span<const int> cells;  ///< they include ghosts
  };
  using Predict = FunctionRef<void(int body, const Slots& cells, int side, Pack* traces)>;

  CutBand(std::span<const BandParts> bodies, const parallel::Communicator& ranks,
          const loads::ObstacleMotion& obstacles);

  /// The leaves of a body's bulk on the sides of the domain that an obstacle will have entered at a time. Not
  /// collective.
  std::span<const int> entered_leaves(int body, double time);

  /// Advances the cells, and adds their fluxes toward the bulk. Void opens in failed material only if it
  /// `may_crack`.
  void run(std::span<const Task> tasks, Predict predict, bool may_crack);
  /// Makes the result the cells' next state.
  void store(std::span<const Task> tasks);
  const band::Band& band() const { return band_; }

  /// Prepares read_state, for the cells that the coverage puts at the surface.
  void find_profiles(FunctionRef<const Solution&(int body)> solution_of, double time);
  bool has_profiles() const { return has_profiles_; }
  /// After the state has changed. Not collective.
  void forget_profiles() { has_profiles_ = false; }
  bool has(int body, int slot) const { return bodies_[body].graph.has(slot); }
  /// The share of a side over which a subcell touches the next. Not collective.
  double aperture(int body, int slot, int subcell, int side) const;
  /// Sets a lane to a body's state at a point of a cell, unless that lies in the void. A point on a surface
  /// has the state of the body.
  void read_state(int body, int slot, const Vec3& offset, Pack* state, int l) const;
  /// The same for its gradients.
  void read_gradients(int body, int slot, const Vec3& offset, diagnostics::Gradients& gradients, int l) const;

 private:
  /// The volume that holds a point of a cell, or band::none; and the way there from its centre.
  std::pair<int, band::Quad> locate(int body, int slot, const Vec3& offset) const;

  struct CutBody {
    CutBody(const BandParts& of_body, const geometry::Obstacles& shapes, band::Band& band);

    /// Returns whether the graph has changed.
    bool load(const Solution& solution, std::span<const int> cells, geometry::Poses before,
              geometry::Poses after, const parallel::Communicator& ranks);
    void store(const Selection& cells, Solution& next) const;

    BandParts parts;
    BandGraph graph;
    Seam seam;
    band::Body& in_band;
  };

  const Scheme& scheme_;  ///< for what is alike in all bodies
  const Grid& grid_;
  const parallel::Communicator& ranks_;
  const loads::ObstacleMotion& obstacles_;
  band::Band band_;
  std::deque<CutBody> bodies_;
  std::vector<int> chosen_;
  bool has_profiles_ = false;
  bool geometry_needs_step_;  ///< whether it depends on more than the state at the start of the step
};

}  // namespace panta::cartesian
