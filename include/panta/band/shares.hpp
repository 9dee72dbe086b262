// Divides an amount by weights, among takers that each have a limit.
#pragma once

#include <limits>
#include <span>

#include "panta/core/scalar.hpp"

namespace panta::band {

struct Share {
  double weight;
  double most = std::numeric_limits<double>::max();
  double value = 0;
};

/// Sets each value to min(μ × weight, most), so that they add up to the total if they can. Returns μ.
inline double divide(double total, std::span<Share> shares) {
  double level = 0;
  for (std::size_t round = 0; round <= shares.size(); ++round) {
    double rest = total, weights = 0;
    for (const Share& share : shares) {
      if (level * share.weight >= share.most) rest -= share.most;
      if (level * share.weight < share.most) weights += share.weight;
    }
    if (!(weights > 0 && rest > level * weights)) break;
    level = rest / weights;
  }
  for (Share& share : shares) share.value = min(level * share.weight, share.most);
  return level;
}

}  // namespace panta::band
