#include "pieces.hpp"

#include "cones.hpp"

namespace panta::geometry {
namespace {

/// The nets of a box and of those around it, with x running fastest. Beyond the domain's sides all is closed.
class Neighbourhood {
 public:
  Neighbourhood(const Scene& scene, Poses poses, const Lattice& lattice, const std::array<int, 3>& index,
                const Net& own)
      : layout_(*own.layout) {
    for (int box = 0; box < count; ++box) {
      std::array<int, 3> other = index;
      bool exists = true;
      for (int d = 0; d < 3; ++d) {
        other[d] += offset_of(box, d);
        const double middle = lattice.lower[d] + (other[d] + 0.5) * lattice.spacing[d];
        const bool is_inside = middle > scene.domain.lower[d] && middle < scene.domain.upper[d];
        exists = exists && (offset_of(box, d) == 0 || is_inside || scene.periods[d] > 0);
      }
      if (box == centre) {
        nets_[box] = own;
      } else if (exists) {
        nets_[box] = static_cast<const Net&>(Survey(scene, poses, lattice, other, false));
      }
    }
  }

  /// The box's nodes that are joined to some of them.
  Nodes reached_from(Nodes seeds) {
    reached_ = {};
    spread(centre, seeds);
    return reached_[centre];
  }

 private:
  static constexpr int count = 27, centre = 13;
  static constexpr std::array<int, 3> strides{1, 3, 9};

  static int offset_of(int box, int d) { return box / strides[d] % 3 - 1; }

  void spread(int box, Nodes seeds) {
    const Net& net = nets_[box];
    seeds &= net.open & ~reached_[box];
    if (seeds == 0) return;
    const Nodes found = net.reached_from(seeds, net.open);
    reached_[box] |= found;
    for (int d = 0; d < layout_.dimension; ++d) {
      const int across = layout_.divisions * layout_.strides[d];
      if (offset_of(box, d) > -1) spread(box - strides[d], (found & layout_.faces[2 * d]) << across);
      if (offset_of(box, d) < 1) spread(box + strides[d], (found & layout_.faces[2 * d + 1]) >> across);
    }
  }

  const Layout& layout_;
  std::array<Net, count> nets_{};
  std::array<Nodes, count> reached_{};
};

}  // namespace

Nodes kept_nodes(const Scene& scene, Poses poses, const Lattice& lattice, const std::array<int, 3>& index,
                 const Survey& survey) {
  if (survey.reached_from(survey.open & -survey.open, survey.open) == survey.open) return survey.open;
  Neighbourhood neighbourhood(scene, poses, lattice, index, survey);
  Nodes kept = 0;
  double largest = 0, second = 0;
  for (Nodes rest = survey.open; rest != 0;) {
    const Nodes piece = neighbourhood.reached_from(rest & -rest);
    if (piece == survey.open) return piece;
    rest &= ~piece;
    const double volume = open_part(survey, piece, -1, lattice.spacing).measure;
    second = std::max(second, std::min(volume, largest));
    if (volume > largest) kept = piece;
    largest = std::max(largest, volume);
  }
  return second > largest / 2 ? 0 : kept;
}

}  // namespace panta::geometry
