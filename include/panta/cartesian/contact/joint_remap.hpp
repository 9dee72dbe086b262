// Makes the remaps of several bodies fill the same space.
//
// Each body moves at its own velocity, which lets it slide. All together, with the void, must sweep what the
// mean face sweeps. The void makes up the difference as far as a node has any; for the rest the bodies give
// more. So a node without void stays exactly full, and the remap makes no pressure. Where solids part with
// gas between them, the gas fills the room.
#pragma once

#include <deque>

#include "panta/cartesian/surface/band_body.hpp"

namespace panta::cartesian {

class JointRemap {
 public:
  JointRemap(const BandMesh& mesh, std::deque<BandBody>& bodies);

  /// In place of each body's Remap::run. Collective.
  void run();

 private:
  using BySide = Remap::BySide;
  /// Of all bodies in a node.
  struct Sums {
    Pack fraction;
    Pack gas;                           ///< its part of that
    Pack free_slip;                     ///< the largest of theirs
    Pack content;                       ///< after the Lagrangian step
    std::array<Ends, 3> displacements;  ///< the mean of their own
    BySide shares;
    BySide volumes;           ///< that leave
    BySide obstacle_volumes;  ///< the same of the obstacles alone, and after balance() `volumes` are without
                              ///< them
    Pack admitted;            ///< the share of what would enter that there is room for
    Pack admitted_copy;       ///< the same of what enters an open side
  };
  struct Flow {
    Remap::Outflow out;
    Pack left;  ///< of the body's content
    BySide claims;
  };

  void add_up(int batch);
  Pack follow_slip(int batch, int side, const Pack& displacement) const;
  Pack void_outflow(int batch, int side, Pack& room) const;
  void refill_from_outside(int batch, int side, const Pack& entering_void);
  template <class Claim>
  void give(int batch, BySide& wanted, Claim claim);
  void swell_gases(int batch, const Pack& room);
  void balance(int batch);
  void keep_out_of_obstacles();
  void add_up_outflows(int batch);
  void admit(int batch);
  void hold_back(int batch);
  Pack volume_beyond(int batch, int side, const Pack& own) const;
  template <class Visit>
  void for_each_present(int batch, Visit visit);
  template <class Visit>
  void for_each_material(int batch, Visit visit);

  const BandMesh& mesh_;
  std::deque<BandBody>& bodies_;
  int sides_;
  bool may_slip_;
  std::vector<int> places_;
  NodeArray<Sums> sums_;
  std::deque<NodeArray<Flow>> flows_;
};

}  // namespace panta::cartesian
