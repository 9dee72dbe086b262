// One level of the space-tree: a grid, and the bodies on it.
#pragma once

#include <deque>

#include "panta/cartesian/cut/cut_band.hpp"
#include "panta/cartesian/step/body.hpp"

namespace panta::cartesian {

/// What all levels of a run share.
struct Context {
  std::span<const Scheme> schemes;  ///< one for each body
  const parallel::Communicator& ranks;
  solver::PhaseClock& clock;
  const loads::ObstacleMotion* obstacles = nullptr;  ///< with cut cells

  /// For what is alike in all: the method, its sizes, and the case.
  const Scheme& scheme() const { return schemes.front(); }
};

/// The calls that change the state are collective.
class Level {
 public:
  Level(const Context& context, const Geometry& geometry, std::vector<Member> members);

  const Grid& grid() const { return grid_; }
  std::int64_t leaf_count() const { return leaf_count_; }
  const std::deque<Body>& bodies() const { return bodies_; }
  std::deque<Body>& bodies() { return bodies_; }
  /// Whether any body is.
  bool is_troubled(int slot) const {
    return std::ranges::any_of(bodies_, [&](const Body& body) { return body.solution().is_troubled(slot); });
  }
  /// The one whose waves set the time step.
  Body& fastest_body();
  double signal_rate() const;

  /// Brings the ghosts up to date, and sets the time.
  void share(double time);
  /// Lets void open in the next step. The cells that fail must have a buffer of this level around them.
  void allow_cracks() { may_crack_ = true; }
  /// A step that fails leaves the state of all bodies as it was.
  std::optional<solver::Failure> step(double time, double dt, Interventions& interventions);

  /// Both are null without cut cells.
  const loads::ObstacleMotion* obstacles() const { return obstacles_; }
  /// The band, ready to be read at points, if `is_wanted` holds for one of its leaves on any rank.
  const CutBand* band_for_reading(double time, FunctionRef<bool(const Coverage&)> is_wanted);

 private:
  void classify();

  const parallel::Communicator& ranks_;
  solver::PhaseClock& clock_;
  Grid grid_;
  std::int64_t leaf_count_;
  std::deque<Body> bodies_;
  const loads::ObstacleMotion* obstacles_;
  std::optional<CutBand> cut_band_;  ///< with cut cells
  std::vector<CutBand::Task> tasks_;
  bool may_crack_ = false;
};

}  // namespace panta::cartesian
