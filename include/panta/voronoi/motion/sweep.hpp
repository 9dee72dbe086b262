// Builds the space-time mesh of a step: moves the generators, flips edges, and joins old and new polygons.
#pragma once

#include <optional>

#include "panta/voronoi/motion/flips.hpp"

namespace panta::voronoi {

class Sweep : public SpaceTimeMesh {
 public:
  Sweep(Mesh& mesh, bool is_fixed) : SpaceTimeMesh(mesh), is_fixed_(is_fixed) {}

  /// `polygons` are the present ones, and `velocities` those of the generators; `span` is Δt over the mesh
  /// unit. Returns an own cell that would turn inside out, if there is one. Collective.
  std::optional<int> build(std::span<const Polygon> polygons, std::span<const Vec2> velocities, double span);

 private:
  bool is_sound(int slot) const;
  int add_face(int left, int edge, int right, int sliver, const std::array<Vec2, 2>& before,
               const std::array<Vec2, 2>& after);
  void add_surviving_faces(std::span<const Polygon> polygons, int slot);
  int add_sliver_face(const Polygon& polygon, int slot, int sliver);
  void add_sliver(std::span<const Polygon> polygons, int first);

  bool is_fixed_;
  Flips flips_;
};

}  // namespace panta::voronoi
