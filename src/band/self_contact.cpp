#include "panta/band/self_contact.hpp"

#include "panta/initial/grains.hpp"

namespace panta::band {

namespace {

/// Each goes with the neighbour that it touches most.
void attach_specks(const Nodes& nodes, std::vector<initial::Part>& parts) {
  constexpr int rings = 2;
  for (int ring = 0; ring < rings; ++ring) {
    const std::vector<initial::Part> before = parts;
    std::vector<std::pair<double, double>> best(parts.size(), {-1, 0});
    for (const Nodes::Way& way : nodes.ways) {
      const std::pair claim(way.aperture, nodes.fractions[way.to]);
      if (before[way.from] != initial::Part::none || nodes.fractions[way.from] >= 0.5 ||
          before[way.to] == initial::Part::none || claim <= best[way.from])
        continue;
      best[way.from] = claim;
      parts[way.from] = before[way.to];
    }
  }
}

}  // namespace

std::vector<initial::Part> find_parts(const Nodes& nodes, std::vector<Slit> slits,
                                      FunctionRef<int(const Vec3&)> node_at, int dimension) {
  constexpr double least_aperture = 0.1;
  initial::Skeleton skeleton(static_cast<int>(nodes.fractions.size()));
  for (const Nodes::Way& way : nodes.ways) {
    if (way.aperture >= least_aperture) skeleton.join(way.from, way.to, way.length);
  }
  const auto admit_all = [](int /*node*/) { return true; };
  // A flank that breaks up into crumbs is worth no body of its own.
  const auto is_flank = [&](int node, int opposite) {
    return skeleton.lie_apart(node, opposite, admit_all) &&
           skeleton.reached() >= power(static_cast<int>(initial::shortest_way_round) / 2, dimension);
  };
  std::ranges::sort(slits, {}, [](const Slit& slit) { return std::pair(-slit.rate, slit.flanks); });
  for (const Slit& slit : slits) {
    const int first = node_at(slit.flanks[0]), second = node_at(slit.flanks[1]);
    if (first == none || second == none || !is_flank(first, second) || !is_flank(second, first)) continue;
    std::vector<initial::Part> parts = skeleton.divide(first, second, admit_all);
    attach_specks(nodes, parts);
    return parts;
  }
  return {};
}

/// An absorbing side would draw each part toward the first state of the whole.
bool SelfContact::may_divide(int body) const {
  const config::Case& setup = views_[body];
  return std::ssize(divided_) < initial::most_divisions && initial::may_have_grains(setup, setup.body) &&
         std::ranges::none_of(setup.boundaries, &config::Boundary::is_absorbing);
}

/// Most slits are the tips of corners, and to tell that takes longer than a step. So it waits until one has
/// closed by a part of a volume, and after a false alarm for some steps, unless it closes by a larger part.
bool SelfContact::divide_if_due(double closing, FunctionRef<Division(int, bool)> divide) {
  constexpr double least_closing = 0.125, most_closing = 0.375;
  constexpr int steps_after_false_alarm = 32;
  welding_.reset();
  closing_ += closing;
  steps_to_wait_ = std::max(steps_to_wait_ - 1, 0);
  if (closing_ < (steps_to_wait_ > 0 ? most_closing : least_closing)) return false;
  for (int body = 0; body < std::ssize(views_); ++body) {
    const Division outcome = divide(body, may_divide(body));
    if (outcome == Division::impossible) welding_ = views_[body].body;
    if (outcome == Division::done) divided_.push_back(body);
    if (outcome == Division::done || outcome == Division::postponed) return true;
  }
  closing_ = 0;
  steps_to_wait_ = steps_after_false_alarm;
  return false;
}

void SelfContact::save(io::CheckpointWriter& checkpoint) const {
  if (closing_ == 0 && steps_to_wait_ == 0 && divided_.empty()) return;
  const std::array<double, 2> watch{closing_, static_cast<double>(steps_to_wait_)};
  checkpoint.write_rows<double>(prefix_ + "/slits", std::span(watch).first(ranks_.is_root() ? 2 : 0), 2);
  checkpoint.write_rows<std::int64_t>(prefix_ + "/divided",
                                      std::span(divided_).first(ranks_.is_root() ? divided_.size() : 0), 1);
}

const std::vector<std::int64_t>& SelfContact::load(const io::CheckpointReader& checkpoint) {
  if (!checkpoint.has(prefix_ + "/slits")) return divided_;
  const auto watch = checkpoint.read_rows<double>(prefix_ + "/slits", 0, 1, 2);
  closing_ = watch[0];
  steps_to_wait_ = static_cast<int>(watch[1]);
  const std::string table = prefix_ + "/divided";
  divided_ = checkpoint.read_rows<std::int64_t>(table, 0, checkpoint.rows(table), 1);
  return divided_;
}

}  // namespace panta::band
