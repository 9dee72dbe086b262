// A quadrature of a cell that several regions share.
//
// Each point of a fine lattice stands for a voxel. Where the next point along an axis lies in another region,
// bisection finds the surface between them. The plane with those intercepts cuts the voxel, so a surface
// along the grid is placed to a thousandth of a voxel, and any other to a few hundredths.
#pragma once

#include "panta/cartesian/mesh/geometry.hpp"
#include "panta/initial/region_finder.hpp"

namespace panta::cartesian {

class RegionQuadrature {
 public:
  /// A part of a subcell that lies in one region.
  struct Portion {
    int subcell;
    int region;  ///< as RegionFinder has it
    Vec3 position;
    double weight;  ///< its volume, in a unit that the cell's portions share
  };

  /// A cell has `subcells` along each direction, and each of them `voxels`.
  RegionQuadrature(const config::Case& setup, const Geometry& geometry, const initial::RegionFinder& finder,
                   int subcells, int voxels);

  void cover(const Index& cell);
  /// Those of each voxel, in the order of the subcells.
  std::span<const Portion> fine() const { return fine_; }
  /// Those of blocks of voxels, each at its centroid. They suffice for data that are smooth in each region.
  std::span<const Portion> coarse() const { return coarse_; }

 private:
  /// The surface between a point of the lattice and the next one on a side.
  struct Crossing {
    int place, side;
    double distance = 0;      ///< in spacings
    Vec3 before{}, beyond{};  ///< points near it, in the region of each
    bool is_direct = false;   ///< whether no third region was seen between them
  };
  using Plane = std::array<const Crossing*, 3>;  ///< null along a direction without one

  double way_to(int side) const {
    return (side % 2 == 0 ? -1 : 1) * geometry_.spacing[side / 2] / (side_ - 2);
  }
  int region_at(const Vec3& position) const;
  int neighbour(int place, int side) const { return place + (side % 2 == 0 ? -1 : 1) * strides_[side / 2]; }
  void find_regions(const Index& cell);
  void find_crossings();
  void bisect(std::span<Crossing* const> crossings) const;
  template <class Choose>
  void bisect_those(Choose is_chosen);
  bool take_from_other_end(Crossing& crossing) const;
  void add(int subcell, int region, const Vec3& position, double volume);
  bool is_corner(int place, const Plane& plane) const;
  double cut_off(int subcell, int place, const Plane& plane, double most);
  void add_voxel(int subcell, int place, std::span<const Crossing> crossings);
  void merge(std::span<const Portion> block);

  const Geometry& geometry_;
  const initial::RegionFinder& finder_;
  bool has_two_regions_;       ///< with more, the two ends of a way may find different surfaces
  Vec3 lowest_{}, highest_{};  ///< just inside the domain
  int voxels_;
  int side_;  ///< of the lattice, which has one more layer around the cell
  Index strides_;
  std::vector<int> places_;  ///< of the cell's voxels in the lattice, by subcell and block
  int in_block_ = 1;
  std::vector<Vec3> positions_;
  std::vector<int> regions_;
  std::vector<Crossing> crossings_;  ///< in the order of places_
  std::vector<Crossing*> chosen_;
  std::vector<int> first_crossings_;  ///< by place; −1 around the cell
  std::vector<Portion> fine_, coarse_;
};

}  // namespace panta::cartesian
