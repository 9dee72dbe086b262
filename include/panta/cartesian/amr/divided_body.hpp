// A solid that is about to touch itself, and the parts into which it is then divided.
#pragma once

#include "panta/band/self_contact.hpp"
#include "panta/cartesian/amr/tree.hpp"

namespace panta::cartesian {

class DividedBody {
 public:
  /// Collective.
  DividedBody(Tree& tree, int body, double time);

  bool is_too_large() const { return is_too_large_; }
  bool has_parts() const { return !parts_.empty(); }
  /// What is not joined to a flank stays with the first.
  initial::Part part_at(const Vec3& position) const;
  /// The cells of a level that overlap the part between the others.
  std::vector<Key> cells_at_joint(int level) const;

 private:
  /// A leaf, or a subcell of a troubled one.
  struct Box {
    int level, subcell;  ///< the latter is −1 for a leaf
    Key key;
    Vec3 centre;
    double fraction;
    std::array<float, 6> apertures;
  };

  void add_own_boxes(const Level& level, int index, const CutBand* band);
  int box_at(Vec3 position) const;
  Vec3 widths_of(const Box& box) const;
  int box_beside(int box, int side) const;
  band::Nodes find_nodes() const;

  const Scheme& scheme_;
  int body_;
  std::vector<Geometry> geometries_;
  std::vector<Box> boxes_;  ///< by level, key and subcell
  std::vector<initial::Part> parts_;
  bool is_too_large_ = false;
};

}  // namespace panta::cartesian
