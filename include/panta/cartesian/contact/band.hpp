// The step of the cells at sharp surfaces and interfaces: a Lagrangian step on their subcells, and a remap.
//
// All bodies go through each stage together. docs/materials.md has the equations and their energy
// estimate, and docs/materials.md the contacts.
#pragma once

#include <map>

#include "panta/cartesian/contact/contacts.hpp"
#include "panta/cartesian/contact/joint_remap.hpp"

namespace panta::cartesian {

class Band {
 public:
  /// One body's step, and its cells in the band, which include ghosts.
  struct Task {
    Step step;
    std::span<const int> cells;
  };

  Band(std::span<const Scheme> schemes, std::span<const BandBody::Parts> bodies);

  /// Advances the cells, and adds their fluxes toward the bulk. Collective.
  void run(std::span<const Task> tasks);
  /// Makes the result the cells' next state. Void opens in failed material only if it `may_crack`.
  void store(std::span<const Task> tasks, bool may_crack);

  /// Adds those of the last step, over all ranks. Collective.
  void add_impulses_on_obstacles(const parallel::Communicator& ranks, model::PerEntry<Vec3>& impulses) const;

 private:
  void find_void();
  solver::Occupant occupant_of(int batch) const;
  void make_room_beyond_sides();
  void run_lagrangian_step(double time, double dt);
  void add_over_nodes(int batch, const Pack& density, parallel::ExactSum& sum) const;
  void store(const Selection& cells, std::span<const Task> tasks, bool may_crack);

  BandMesh mesh_;
  bool can_fail_;
  std::deque<BandBody> bodies_;
  std::vector<std::reference_wrapper<BandBody>> materials_, obstacles_;
  std::optional<Contacts> contacts_;
  std::optional<JointRemap> joint_remap_;
  std::map<int, std::vector<int>> cells_by_bodies_;
};

}  // namespace panta::cartesian
