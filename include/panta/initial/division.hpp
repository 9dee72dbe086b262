// How a connected solid is divided where it faces itself across a slit.
//
// A volume holds one piece of each body, so the two flanks must be different bodies. Each point goes to the
// flank that is nearer through the material. Where the two parts meet in the material, a third part lies
// between them and is joined to both. So they touch each other across the slit only.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "panta/core/function_ref.hpp"
#include "panta/model/material.hpp"

namespace panta::initial {

/// In widths of the band's volumes. Flanks nearer than the first may come to share one. With a way between
/// them shorter than the second they are only a corner. The third is half the thickness of the joint's part.
constexpr double widest_slit = 2, shortest_way_round = 8, reach_of_joint = 1.5;
constexpr int most_divisions = 32;

/// The surfaces of a solid that can flow weld if they strike faster than this, as metals do.
double welding_speed(const model::Material& solid);

enum class Part : std::uint8_t { none, first, second, joint };

/// Small pieces of a solid, and the ways from each to those that it is joined to.
class Skeleton {
 public:
  using Filter = FunctionRef<bool(int node)>;

  explicit Skeleton(int nodes) : ways_(nodes), distances_(nodes, unreached) {}

  /// The length is in widths of a volume.
  void join(int a, int b, double length);

  /// Both use only the nodes that the filter admits. This says whether two are flanks, and no mere corner.
  bool lie_apart(int a, int b, Filter admits);
  /// How many nodes that has found around the first.
  int reached() const { return static_cast<int>(reached_.size()); }
  /// A node that neither is joined to has no part.
  std::vector<Part> divide(int first, int second, Filter admits);

 private:
  static constexpr double unreached = 1e300;

  /// By Dijkstra's method, until it is as far as `limit` or has come to `goal`.
  void spread_from(const std::vector<int>& sources, double limit, int goal, Filter admits);

  std::vector<std::vector<std::pair<int, double>>> ways_;
  std::vector<double> distances_;
  std::vector<int> reached_;
};

}  // namespace panta::initial
