// How many bodies a case can hold, and what acts between two of them.
#pragma once

#include <array>

namespace panta::model {

constexpr int max_bodies = 8;
constexpr int max_obstacles = 16;
/// Of `materials` and `obstacles` together.
constexpr int max_entries = max_bodies + max_obstacles;

template <class T>
using PerBody = std::array<T, max_bodies>;
template <class T>
using PerEntry = std::array<T, max_entries>;

/// Surfaces that are not bonded push but do not pull, and bear shear up to `friction` times the push.
struct Contact {
  bool is_bonded = false;
  double friction = 0;
  bool pulls = false;  ///< though it slides, as a mirror does
};

}  // namespace panta::model
