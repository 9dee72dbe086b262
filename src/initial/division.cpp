#include "panta/initial/division.hpp"

#include <queue>

namespace panta::initial {

double welding_speed(const model::Material& solid) {
  constexpr double mach_number = 0.25;
  return solid.plasticity ? mach_number * std::sqrt(solid.modulus_at_rest() / solid.reference.density)
                          : std::numeric_limits<double>::infinity();
}

void Skeleton::join(int a, int b, double length) {
  ways_[a].emplace_back(b, length);
  ways_[b].emplace_back(a, length);
}

void Skeleton::spread_from(const std::vector<int>& sources, double limit, int goal, Filter admits) {
  for (const int node : std::exchange(reached_, {})) distances_[node] = unreached;
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> front;
  const auto offer = [&](int node, double distance) {
    if (distance >= std::min(limit, distances_[node]) || !admits(node)) return;
    if (std::exchange(distances_[node], distance) == unreached) reached_.push_back(node);
    front.emplace(distance, node);
  };
  for (const int source : sources) offer(source, 0);
  while (!front.empty() && (goal < 0 || distances_[goal] == unreached)) {
    const auto [distance, node] = front.top();
    front.pop();
    if (distance > distances_[node]) continue;
    for (const auto& [other, length] : ways_[node]) offer(other, distance + length);
  }
}

bool Skeleton::lie_apart(int a, int b, Filter admits) {
  spread_from({a}, shortest_way_round, b, admits);
  return distances_[b] == unreached;
}

/// What is equally far from both goes to the joint, so that the order of the nodes does not matter.
std::vector<Part> Skeleton::divide(int first, int second, Filter admits) {
  constexpr double round_off = 1e-6;
  std::vector<Part> parts(ways_.size(), Part::none);
  spread_from({first}, unreached, -1, admits);
  const std::vector<double> from_first = distances_;
  spread_from({second}, unreached, -1, admits);
  for (std::size_t node = 0; node < parts.size(); ++node) {
    const double lead = distances_[node] - from_first[node];
    if (std::min(from_first[node], distances_[node]) < unreached)
      parts[node] = std::abs(lead) < round_off ? Part::joint : lead > 0 ? Part::first : Part::second;
  }
  std::vector<int> on_border;
  for (const int node : reached_) {
    const auto is_across = [&](const std::pair<int, double>& way) {
      return parts[way.first] == (parts[node] == Part::first ? Part::second : Part::first);
    };
    if (parts[node] == Part::joint || std::ranges::any_of(ways_[node], is_across)) on_border.push_back(node);
  }
  spread_from(on_border, reach_of_joint, -1, admits);
  for (const int node : reached_) parts[node] = Part::joint;
  return parts;
}

}  // namespace panta::initial
