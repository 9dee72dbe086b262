// Hermite's cubic spline on evenly spaced nodes. Beyond its ends it is constant.
#pragma once

#include <vector>

#include "panta/core/pack.hpp"

namespace panta::model {

struct Spline {
  struct Node {
    double value, slope;
  };

  double position(int index) const { return first + index * spacing; }
  int intervals() const { return static_cast<int>(nodes.size()) - 1; }

  Pack operator()(const Pack& x) const {
    const Pack offset = (x - first) * (1 / spacing);
    const Pack place = select(offset > Pack(0.), min(offset, Pack(1. * intervals())), Pack(0.));
    const Pack index = min(floor(place), Pack(intervals() - 1.)), t = place - index;
    const auto at = [&](int end, double Node::*member) {
      return pack_of([&](int l) { return nodes[static_cast<int>(lane(index, l)) + end].*member; });
    };
    const Pack low = at(0, &Node::value), rise = at(1, &Node::value) - low;
    const Pack before = spacing * at(0, &Node::slope) - rise, after = spacing * at(1, &Node::slope) - rise;
    return low + t * (rise + (1. - t) * ((1. - t) * before - t * after));
  }

  double first = 0, spacing = 1;
  std::vector<Node> nodes{};
};

}  // namespace panta::model
