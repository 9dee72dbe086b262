// What the nodes and the subcells of a lattice get of a point source. A cell has the same share whichever
// scheme advances it.
//
// In full cells the kernel is taken at Gauss points, and interpolated. DG of degree N takes N of them in each
// direction, so that its polynomials can balance the source without jumps between cells: the predictor does
// not see those, and would miss a share of a moment that no refinement reduces. DG 1 needs two for the slope.
//
// At a surface, and for the core, the kernel is taken at the centres of the subcells, and projected on the
// nodes. So it is for finite volumes at a side, where their reconstruction cannot follow it.
#pragma once

#include "panta/cartesian/state/scheme.hpp"
#include "panta/loads/point_kernel.hpp"

namespace panta::cartesian {

/// The cells that a kernel touches. They may go on across a periodic side.
class Footprint {
 public:
  Footprint(const Geometry& geometry, const loads::PointKernel& kernel) : geometry_(geometry) {
    for (int d = 0; d < geometry.dimension; ++d) {
      const auto cell_at = [&](double way) {
        const auto cell = static_cast<int>(
            std::floor((kernel.position()[d] + way - geometry.lower[d]) / geometry.spacing[d]));
        return geometry.periodic[d] ? cell : std::clamp(cell, 0, geometry.cells[d] - 1);
      };
      first_[d] = cell_at(-kernel.radii()[d]);
      counts_[d] = std::min(cell_at(kernel.radii()[d]) - first_[d] + 1, geometry.cells[d]);
    }
  }

  const Geometry& geometry() const { return geometry_; }
  int size() const { return counts_[0] * counts_[1] * counts_[2]; }
  /// −1 for a cell outside.
  int place_of(const Index& cell) const {
    int place = 0;
    for (int d = geometry_.dimension - 1; d >= 0; --d) {
      const int along = wrapped(cell[d] - first_[d], d);
      if (along >= counts_[d]) return -1;
      place = place * counts_[d] + along;
    }
    return place;
  }
  Index cell_at(int place) const {
    Index cell{};
    for (int d = 0; d < geometry_.dimension; place /= counts_[d++])
      cell[d] = wrapped(first_[d] + place % counts_[d], d);
    return cell;
  }

 private:
  int wrapped(int index, int d) const {
    return (index % geometry_.cells[d] + geometry_.cells[d]) % geometry_.cells[d];
  }

  Geometry geometry_;
  Index first_{}, counts_{1, 1, 1};
};

class PointShares {
 public:
  using Shares = loads::PointKernel::Shares;

  /// Fits the kernel to the body's α in the subcells of each cell of the footprint. Both must outlast this.
  PointShares(const Scheme& scheme, loads::PointKernel& kernel, const Footprint& footprint,
              std::span<const double> fractions);

  /// Of the node, or the subcell, at a position.
  Shares operator()(const Vec3& position, bool is_node);

 private:
  /// The nodes, subcells or Gauss points of a cell.
  struct Point {
    Vec3 position;
    double volume;
  };
  std::vector<Point> points_of(int place, const basis::Quadrature& rule, bool are_parts) const;
  std::vector<Point> subcells_of(int place) const;
  std::vector<Point> samples_of(int place) const;
  double fraction(int place, std::size_t subcell) const;

  std::vector<Shares> at_centres(int place) const;
  std::vector<Shares> interpolated(int place, const basis::Matrix& matrix) const;
  std::vector<Shares> find_subcell_shares(int place) const;
  std::vector<Shares> find_node_shares(int place) const;

  const Scheme& scheme_;
  const loads::PointKernel& kernel_;
  Footprint footprint_;
  std::span<const double> fractions_;
  int samples_ = 0;  ///< Gauss points in each direction; 0 if it takes the centres
  /// For each cell, once they have been asked for.
  std::vector<std::vector<Shares>> at_nodes_, in_subcells_;
};

}  // namespace panta::cartesian
