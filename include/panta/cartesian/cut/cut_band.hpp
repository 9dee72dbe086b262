// The band of a level with cut cells: the way from its cells to band::Band, and back.
#pragma once

#include "panta/cartesian/cut/seam.hpp"
#include "panta/cartesian/surface/band_body.hpp"
#include "panta/solver/obstacle_motion.hpp"

namespace panta::cartesian {

/// The calls that change it are collective.
class CutBand {
 public:
  CutBand(const BandBody::Parts& parts, const parallel::Communicator& ranks,
          const solver::ObstacleMotion& obstacles);

  /// The leaves of the bulk on the sides of the domain that an obstacle will have entered at a time. Not
  /// collective.
  std::span<const int> entered_leaves(double time);

  /// Advances the cells, which include ghosts, and adds their fluxes toward the bulk. Void opens in failed
  /// material only if it `may_crack`.
  void run(const Step& step, std::span<const int> cells, Seam::Predict predict, bool may_crack);
  /// Makes the result the cells' next state.
  void store(Solution& next);
  /// Adds those of the last step, over all ranks.
  void add_impulses_on_obstacles(double dt, model::PerEntry<Vec3>& impulses) const;

  /// Prepares read_state, for the cells that the coverage puts at the surface.
  void find_profiles(const Solution& solution, double time);
  bool has_profiles() const { return has_profiles_; }
  /// After the state has changed. Not collective.
  void forget_profiles() { has_profiles_ = false; }
  bool has(int slot) const { return graph_.has(slot); }
  /// Sets a lane to the state at a point of a cell, unless that lies in the void. A point on a surface has
  /// the state of the body.
  void read_state(int slot, const Vec3& offset, Pack* state, int l) const;

 private:
  void prepare(const Solution& solution, std::span<const int> cells, double time, double dt);
  void store(const Selection& cells, Solution& next);

  BandBody::Parts parts_;
  const Scheme& scheme_;
  const Grid& grid_;
  const parallel::Communicator& ranks_;
  const solver::ObstacleMotion& obstacles_;
  BandGraph graph_;
  Seam seam_;
  band::Band band_;
  std::vector<int> chosen_;
  bool has_profiles_ = false;
  bool geometry_needs_step_;  ///< whether it depends on more than the state at the start of the step
};

}  // namespace panta::cartesian
