// Where the edges of a lattice meet a part of an obstacle.
//
// Coordinates count nodes from the lattice's corner. No result depends on the other edges of a search, so
// boxes agree on the edges that they share.
#pragma once

#include <optional>

#include "scene.hpp"

namespace panta::geometry {

struct Edge {
  Vec3 start;
  int direction;
};

struct Sample {
  double place;  ///< along an edge, from 0 to 1
  double level;
};

struct Crossing {
  Edge edge;
  Sample open, closed;  ///< it lies between these
  double place;
  Vec3 normal;  ///< of length 1 in the lattice's coordinates and toward the open side, or 0 if it is unknown
};

class EdgeSearch {
 public:
  EdgeSearch(const PlacedPart& part, const Lattice& nodes) : part_(part), nodes_(nodes) {}

  Pack level_at(const Points& coordinates) const;
  config::Interval bounds(const Vec3& lower, const Vec3& upper) const;
  /// Whether bounds show that the line of an edge is open between two places.
  bool is_clear(const Edge& edge, double from, double to) const;
  /// A closed point on an edge whose ends are open, if one is found.
  std::optional<Sample> thin_wall(const Edge& edge) const;
  /// Sets the places and the normals.
  void locate(std::span<Crossing> crossings) const;

 private:
  Vec3 position_of(const Vec3& coordinates) const;
  /// Fills in the levels, and returns the sample with the least.
  const Sample& sample(const Edge& edge, std::span<Sample> samples) const;
  std::optional<Sample> thin_wall_by_levels(const Edge& edge, double from, double to) const;
  void locate_in_pack(std::span<Crossing> crossings) const;
  void set_normals(std::span<Crossing> crossings, const Points& points, const Pack& open_level) const;

  PlacedPart part_;
  Lattice nodes_;
};

}  // namespace panta::geometry
