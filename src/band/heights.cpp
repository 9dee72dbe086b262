#include "panta/band/heights.hpp"

#include <algorithm>

namespace panta::band {

namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

Quad direction_of(int side) { return (side % 2 == 0 ? -1. : 1.) * axis(side / 2); }

}  // namespace

double wetting_of(const StepData& data, const Outer& outer) {
  const config::Case& setup = data.scheme.setup;
  if (outer.link != none) return outer.is_seam ? 0 : setup.boundaries[outer.side()].wetting;
  return setup.bodies[setup.material_count() + data.graph.volumes[outer.volume].obstacle].wetting;
}

bool Heights::is_in_reach(int i) const {
  return graph_.volumes[i].obstacle == none && data_.is_at_material(i);
}

/// The bulk is full, and what the graph lacks is empty.
Heights::Rays Heights::lengthened(int i, bool is_first) const {
  Rays rays{};
  const double share = shares_[i];
  for (int side = 0; side < 2 * graph_.dimension; ++side) {
    const Link& link = graph_.links_of(i)[side];
    const bool is_inside = link.outer == none || graph_.outers[link.outer].is_seam;
    const double next = link.other != none ? shares_[link.other] : link.outer != none ? 1 : 0;
    const auto sum = [&](double own, double beyond, const Sum* further) -> Sum {
      if (own <= end_of_column) return {motions_[i], own};
      if (!is_inside || beyond > own + most_rise_in_column) return {Quad{}, endless};
      if (beyond == 0) return {motions_[i], own};
      return further != nullptr ? Sum{motions_[i] + further->motion, own + further->amount}
                                : Sum{Quad{}, endless};
    };
    const Rays* other = link.other != none && !is_first ? &rays_[link.other] : nullptr;
    rays.material[side] = sum(share, next, other != nullptr ? &other->material[side] : nullptr);
    rays.rest[side] = sum(1 - share, 1 - next, other != nullptr ? &other->rest[side] : nullptr);
  }
  return rays;
}

/// Each pass adds a volume to the columns, beside those in which the last pass has found any.
void Heights::find_rays() {
  const auto count = [&](const Rays& rays) {
    const auto is_known = [](const Sum& sum) { return sum.amount > 0 && sum.amount < endless; };
    return std::ranges::count_if(rays.material, is_known) + std::ranges::count_if(rays.rest, is_known);
  };
  Rays unknown{};
  unknown.material.fill({Quad{}, endless});
  unknown.rest = unknown.material;
  rays_.resize(graph_.size());
  news_.resize(graph_.size());
  for (int i = 0; i < graph_.own; ++i) {
    rays_[i] = is_in_reach(i) ? lengthened(i, true) : unknown;
    news_[i] = data_.geometry.is_plain(i) ? 0 : 1;
  }
  for (int pass = 1; pass < longest_column; ++pass) {
    graph_.share(rays_);
    graph_.share(news_);
    longer_rays_.clear();
    const auto has_news = [&](const Link& link) { return link.other != none && news_[link.other] > 0; };
    for (int i = 0; i < graph_.own; ++i) {
      if (std::ranges::any_of(graph_.links_of(i), has_news) && is_in_reach(i))
        longer_rays_.emplace_back(i, lengthened(i, false));
    }
    std::ranges::fill(news_, 0.);
    for (const auto& [i, rays] : longer_rays_)
      news_[i] = count(std::exchange(rays_[i], rays)) != count(rays) ? 1 : 0;
  }
  graph_.share(rays_);
}

/// A fraction about an axis has the weight of the radius, and a height must not.
double Heights::planar_share(int i) const {
  const Volume& volume = graph_.volumes[i];
  const Facet& facet = data_.geometry.facets[i];
  const double share = data_.geometry.contents[i].share;
  const int r = graph_.symmetry.radial;
  if (r < 0 || facet.trust == 0 || volume.obstacle != none) return share;
  return volume.cell->below(facet.plane()).measure / volume.size;
}

void Heights::find(std::span<const Quad> velocities) {
  shares_.resize(graph_.size());
  for (int i = 0; i < graph_.own; ++i) shares_[i] = planar_share(i);
  graph_.share(shares_);
  motions_.resize(graph_.size());
  for (int i = 0; i < graph_.size(); ++i)
    motions_[i] = data_.geometry.facets[i].area * (velocities[i] + Quad{0, 0, 0, 1});
  find_rays();
  levels_.resize(graph_.size());
  for (int i = 0; i < graph_.size(); ++i) {
    for (int side = 0; side < 2 * graph_.dimension; ++side)
      levels_[i][side] = 2 * graph_.volumes[i].reach[side / 2] *
                         (rays_[i].material[side].amount - rays_[i].rest[side ^ 1].amount + 0.5 - shares_[i]);
  }
  if (graph_.dimension < 3) return;
  levels_beyond_.assign(graph_.links.size(), {endless, endless, endless, endless, endless, endless});
  for (int l = 0; l < graph_.first_link(graph_.own); ++l) {
    if (graph_.links[l].other != none) levels_beyond_[l] = levels_[graph_.links[l].other];
  }
  graph_.share(levels_beyond_);
}

/// The mean over the column's facets, and in the spare lane 1 if it has any.
Quad Heights::velocity(int i, int side) const {
  const Quad sum = rays_[i].material[side].motion + rays_[i].rest[side ^ 1].motion - motions_[i];
  return sum[spare] > 0 ? sum / sum[spare] : Quad{};
}

/// Beyond a side the surface goes on at the contact angle θ, so there its slope is cot θ √(1 + across²).
std::optional<Heights::Derivatives> Heights::derive(int i, int side, int d, double slope_across,
                                                    double ahead) const {
  const double width = 2 * graph_.volumes[i].reach[d];
  const Quad own = velocity(i, side);
  std::array<double, 2> slopes{};  // outward
  std::array<Quad, 2> shifts{};
  for (const int k : {0, 1}) {
    const Link& link = graph_.links_of(i)[2 * d + k];
    if (link.other != none) {
      slopes[k] = (levels_[link.other][side] - levels_[i][side]) / width;
      const Quad other = velocity(link.other, side);
      shifts[k] = ahead * own[spare] * other[spare] * (other - own) / width;
    } else if (link.outer != none && !graph_.outers[link.outer].is_seam) {
      const double cosine = wetting_of(data_, graph_.outers[link.outer]);
      slopes[k] = cosine * sqrt((1 + square(slope_across)) / (1 - square(cosine)));
    } else {
      return {};
    }
  }
  if (!std::isfinite(slopes[0] + slopes[1])) return {};
  const double slope = (slopes[1] - slopes[0]) / 2, bend = slopes[0] + slopes[1];
  for (const int k : {0, 1}) {
    const int e = 3 - d - side / 2;
    slopes[k] += inner(shifts[k],
                       direction_of(side) - (slope + (2 * k - 1) * bend) * axis(d) - slope_across * axis(e));
  }
  return Derivatives{(slopes[1] - slopes[0]) / 2, (slopes[0] + slopes[1]) / width};
}

/// h_xy from opposite quadrants, or at a side from those that there are.
std::optional<double> Heights::twist(int i, int side, int d, int e) const {
  const auto quadrant = [&](int a, int b) {
    const int first = graph_.links_of(i)[2 * d + a].other, second = graph_.links_of(i)[2 * e + b].other;
    if (first == none || second == none) return endless;
    const double corner = levels_beyond_[graph_.first_link(first) + 2 * e + b][side];
    return (a == b ? 1 : -1) * (corner + levels_[i][side] - (levels_[first][side] + levels_[second][side]));
  };
  const std::array parts{quadrant(0, 0), quadrant(1, 1), quadrant(0, 1), quadrant(1, 0)};
  for (const bool needs_opposite : {true, false}) {
    double sum = 0, count = 0;
    for (int k = 0; k < 4; ++k) {
      if (std::isfinite(parts[k]) && (!needs_opposite || std::isfinite(parts[k ^ 1])))
        sum += parts[k], ++count;
    }
    if (count > 0) return sum / (4 * count * graph_.volumes[i].reach[d] * graph_.volumes[i].reach[e]);
  }
  return {};
}

std::optional<double> Heights::curvature_toward(int i, int side, double ahead) const {
  const int dimension = graph_.dimension, d = (side / 2 + 1) % dimension, e = (side / 2 + 2) % dimension;
  std::optional<Derivatives> x = derive(i, side, d, 0, ahead), y = Derivatives{};
  std::optional<double> xy = 0;
  if (dimension == 3 && x) {
    y = derive(i, side, e, x->slope, ahead);
    if (!y) return {};
    const double first_slope = derive(i, side, e, 0, ahead).value_or(*y).slope;
    x = derive(i, side, d, first_slope, ahead);
    xy = twist(i, side, d, e);
  }
  if (!x || !y || !xy || !std::isfinite(levels_[i][side])) return {};
  const double stretch = sqrt(1 + square(x->slope) + square(y->slope));
  double curvature =
      -(x->bend * (1 + square(y->slope)) + y->bend * (1 + square(x->slope)) - 2 * *xy * x->slope * y->slope) /
      (stretch * square(stretch));
  if (const int r = graph_.symmetry.radial; r >= 0) {
    const Quad normal = (direction_of(side) - x->slope * axis(d)) / stretch;
    const Quad point =
        graph_.volumes[i].centre + levels_[i][side] * direction_of(side) + ahead * velocity(i, side);
    curvature += normal[r] / max(point[r], graph_.volumes[i].reach[r]);
  }
  return curvature;
}

/// Axes that are about as near to the normal share the result, so that round-off does not choose one.
std::optional<double> Heights::curvature(int i, const Quad& normal, double ahead) const {
  constexpr double least_slope = 0.1;  // no column would be long enough, and round-off would choose its side
  constexpr Range as_near{0.98, 1};
  const Quad size = greater(normal, -normal) / graph_.scales;
  std::array axes{0, 1, 2};
  std::ranges::stable_sort(axes, std::greater{}, [&](int d) { return size[d]; });
  double sum = 0, weights = 0, nearest = 0;
  for (const int d : axes) {
    const double weight = weights > 0 ? ramp(size[d] / nearest, as_near) : 1;
    if (size[d] <= least_slope * size[axes[0]] || weight == 0) break;
    const auto found = curvature_toward(i, 2 * d + (normal[d] > 0 ? 1 : 0), ahead);
    if (!found) continue;
    nearest = max(nearest, size[d]);
    sum += weight * *found;
    weights += weight;
  }
  return weights > 0 ? std::optional(sum / weights) : std::nullopt;
}

}  // namespace panta::band
