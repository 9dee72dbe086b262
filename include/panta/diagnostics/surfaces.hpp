// The surface of a material or an obstacle, and the load on it.
#pragma once

#include "panta/solver/solver.hpp"

namespace panta::diagnostics {

struct Patch {
  Vec3 position;
  Vec3 normal;  ///< out of the body
  double area;
  double pressure;
  Vec3 traction;  ///< the force on a unit area of the body

  auto operator<=>(const Patch&) const = default;
};

/// Sorted by position, and on the root only. An obstacle has those that a material touches. Collective.
std::vector<Patch> find_patches(int body, const solver::Solver& solver, const parallel::Communicator& ranks);

/// Each as a line in 2D, or a square in 3D, of its size.
io::Piece draw_patches(std::span<const Patch> patches, const config::Domain& domain);

}  // namespace panta::diagnostics
