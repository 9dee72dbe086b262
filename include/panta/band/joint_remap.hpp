// Makes the bodies' own remaps fit together.
//
// Each body has crossed the faces at its own velocity, which lets it slide. What their volumes lack of that
// which a face has swept is void. Where there is none to give, material crosses in its place, and the softest
// first. So a full volume stays full, and the remap makes no pressure.
#pragma once

#include "panta/band/interfaces.hpp"
#include "panta/band/remap.hpp"

namespace panta::band {

/// All calls are collective.
class JointRemap {
 public:
  JointRemap(const Partition& partition, const Interfaces& interfaces)
      : partition_(partition), interfaces_(interfaces) {}

  /// `remaps` are those of the bodies.
  void run(std::span<Remap* const> remaps);

 private:
  double volume_of(const Member& member) const;
  double void_of(Members members) const;
  double void_crossing(int shared, int face) const;
  void give(Members members, int face, double volume, double in_all);
  double lack_of(int shared, int face) const;
  void replace_void(int shared);
  void spill(int shared);
  void exchange();

  const Partition& partition_;
  const Interfaces& interfaces_;
  std::span<Remap* const> remaps_;
  /// For each body: the share of a node's total that crosses each link, and the void by node.
  std::vector<std::vector<double>> given_, voids_;
  std::vector<std::vector<State>> totals_;
  std::vector<Share> shares_;
};

}  // namespace panta::band
