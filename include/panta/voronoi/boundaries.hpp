// The frame of a face, and the traces beyond the sides of the domain.
#pragma once

#include <optional>

#include "panta/core/error.hpp"
#include "panta/voronoi/scheme.hpp"

namespace panta::voronoi {

/// Turns the vectors and the tensor of a state about z.
class Rotation {
 public:
  explicit Rotation(const model::VariableSet& set);

  /// Into the frame whose x axis is `normal`.
  PANTA_INLINE void into(const Vector<Pack>& normal, Pack* state) const {
    for (const auto [first, second] : pairs_) {
      Vector<Pack> vector{state[first], state[second]};
      state[first] = dot(normal, vector);
      state[second] = cross(normal, vector);
    }
  }
  PANTA_INLINE void out_of(const Vector<Pack>& normal, Pack* state) const {
    into({normal.x, -normal.y}, state);
  }

 private:
  struct Pair {
    int first, second;
  };
  std::vector<Pair> pairs_;
};

class Boundaries {
 public:
  /// A point on a side, in each lane.
  struct Site {
    int side;
    PerLane<Vec3> positions;
    double time;
    Vector<Pack> normal;  ///< outward
  };

  explicit Boundaries(const Scheme& scheme) : scheme_(scheme), rotation_(scheme.set) {}

  /// An open side needs the cell's `mean` state along the normal. All are in the frame of the face.
  void outer_trace(const Site& site, const Pack* own, const Pack* mean, Pack* outer);
  /// A formula that fails gives NaN, so that all ranks reach this call, which throws its error.
  void report_bad_formula();

 private:
  void given_trace(const Site& site, Pack* outer) const;
  std::array<Pack, 3> twice_wall_velocity(const Site& site) const;

  const Scheme& scheme_;
  Rotation rotation_;
  std::optional<Error> error_;
};

}  // namespace panta::voronoi
