#include "data/shape.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace panta::config {
namespace {

/// Surfaces within this share of the shape's diagonal of each other touch: a file has about seven digits.
constexpr double touching_share = 1e-5;
/// How far beside a crossing of two surfaces its sides are tried, in that distance.
constexpr double beside_crossing = 10;

/// The mirror image in an oblique plane.
Vec3 oblique(const Vec3& point) {
  constexpr Vec3 normal{0.36, 0.48, 0.8};
  return point - 2 * dot(point, normal) * normal;
}

/// By Knuth's multiplicative method.
std::uint64_t hash_of(const std::array<double, 2>& pair) {
  constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;
  return (std::bit_cast<std::uint64_t>(pair[0]) * golden + std::bit_cast<std::uint64_t>(pair[1])) * golden >>
         48U;
}

Vec3 normal_of(const Triangle& triangle) {
  const auto& [a, b, c] = triangle.corners;
  return direction_of(cross(b - a, c - a));
}

Vec3 centroid_of(const Triangle& triangle) {
  const auto& [a, b, c] = triangle.corners;
  return 1. / 3 * (a + b + c);
}

using Segment = std::array<Vec3, 2>;

/// Where `knife` cuts through a triangle that reaches beyond its plane by `margin` on both sides.
std::optional<Segment> cut_through(const Triangle& triangle, const Triangle& knife, double margin) {
  const Vec3 normal = normal_of(knife);
  Vec3 heights;
  for (int k = 0; k < 3; ++k) heights[k] = dot(triangle.corners[k] - knife.corners[0], normal);
  if (std::ranges::min(heights) > -margin || std::ranges::max(heights) < margin) return std::nullopt;
  Segment cut;
  for (int k = 0; k < 3; ++k) {
    const int next = (k + 1) % 3;
    if ((heights[k] > 0) != (heights[next] > 0))
      cut[heights[k] > 0 ? 0 : 1] =
          between(triangle.corners[k], triangle.corners[next], heights[k] / (heights[k] - heights[next]));
  }
  for (int k = 0; k < 3; ++k) {
    const Vec3 inward = direction_of(cross(normal, knife.corners[(k + 1) % 3] - knife.corners[k]));
    const auto depth = [&](const Vec3& end) { return dot(end - knife.corners[k], inward) + margin; };
    const double first = depth(cut[0]), second = depth(cut[1]);
    if (first < 0 && second < 0) return std::nullopt;
    if (first < 0 || second < 0) cut[first < 0 ? 0 : 1] = between(cut[0], cut[1], first / (first - second));
  }
  return length_of(cut[1] - cut[0]) > beside_crossing * margin ? std::optional(cut) : std::nullopt;
}

}  // namespace

Shape::Shape(std::vector<Triangle> triangles)
    : triangles_(std::move(triangles)),
      box_(box_around(triangles_)),
      voxels_(triangles_, box_),
      shells_(find_shells(triangles_, columns_along(0), box_)),
      signs_(shells_.is_oriented.size(), 1) {
  if (hole()) return;
  if (shells_.has_cracks) turn_oblique();
  if (signs_.size() > 1) find_cavities();
}

/// Cracks tend to lie in planes of symmetry, where a line along an axis would slip both in and out unnoticed.
void Shape::turn_oblique() {
  for (Triangle& triangle : triangles_)
    std::ranges::transform(triangle.corners, triangle.corners.begin(), oblique);
  columns_[0].reset();
}

/// A shell is a cavity if the larger ones put material all around it. One that is flush with a solid's
/// surface from within would leave no wall there, so it is another part, or the same part again.
void Shape::find_cavities() {
  std::vector<std::vector<int>> members(signs_.size());
  std::vector<Box> boxes(signs_.size());
  for (int t = 0; t < std::ssize(triangles_); ++t) {
    const auto [shell, sense] = shells_.facets[t];
    if (sense == 0) continue;
    if (members[shell].empty()) boxes[shell] = box_around({&triangles_[t], 1});
    boxes[shell].include(triangles_[t]);
    members[shell].push_back(t);
  }
  std::vector<int> by_size(signs_.size());
  std::iota(by_size.begin(), by_size.end(), 0);
  std::ranges::stable_sort(by_size, std::greater(), [&](int shell) { return boxes[shell].diagonal(); });
  const auto solid_of = [&](int shell) { return triangles_[members[shell].front()].solid; };
  std::ranges::fill(signs_, 0);
  last_compared_.assign(triangles_.size(), -1);
  for (const int shell : by_size) {
    int depth = 0;
    for (const auto& [host, is_flush] : hosts_of(members[shell])) {
      if (solid_of(host) == solid_of(shell) && !(is_flush && signs_[host] > 0)) depth += signs_[host];
    }
    signs_[shell] = depth > 0 ? -1 : 1;
  }
}

/// Those of the shells that have a sign already, and that hold all of these triangles.
std::vector<Shape::Host> Shape::hosts_of(std::span<const int> members) const {
  std::vector<Host> hosts;
  bool is_first = true;
  const auto try_both_sides = [&](const Vec3& point, const Vec3& normal) {
    std::vector<int> around;
    for (const double side : {-1., 1.}) {
      const Vec3 beside = point + side * touching_share * box_.diagonal() * normal;
      std::ranges::copy(shells_around(moved_by_a_hair(beside)), std::back_inserter(around));
    }
    for (const int shell : around) {
      if (is_first && signs_[shell] != 0 && std::ranges::count(hosts, shell, &Host::shell) == 0)
        hosts.push_back({shell, false});
    }
    is_first = false;
    std::erase_if(hosts, [&](const Host& host) { return std::ranges::count(around, host.shell) == 0; });
    for (Host& host : hosts) host.is_flush = host.is_flush || std::ranges::count(around, host.shell) == 1;
  };
  for (const int member : members) {
    const Vec3 normal = normal_of(triangles_[member]);
    if (dot(normal, normal) == 0) continue;
    if (is_first) try_both_sides(centroid_of(triangles_[member]), normal);
    if (hosts.empty()) break;
    for (const Vec3& point : telling_points(member, hosts)) try_both_sides(point, normal);
  }
  return hosts;
}

/// A point in each of the parts into which the hosts divide a triangle. One that is clear of them tells
/// nothing that its neighbours do not.
std::vector<Vec3> Shape::telling_points(int triangle, std::span<const Host> hosts) const {
  const Triangle& own = triangles_[triangle];
  const Box box = box_around({&own, 1});
  const double margin = touching_share * box_.diagonal();
  std::vector<Vec3> points;
  columns_along(0).visit_near(box, margin, [&](int other) {
    if (std::exchange(last_compared_[other], triangle) == triangle) return;
    if (std::ranges::count(hosts, shells_.facets[other].shell, &Host::shell) == 0 ||
        !box.is_near(box_around({&triangles_[other], 1}), margin))
      return;
    if (points.empty()) points.push_back(centroid_of(own));
    if (const std::optional<Segment> cut = cut_through(own, triangles_[other], margin)) {
      const auto& [from, to] = *cut;
      const Vec3 aside = beside_crossing * margin * direction_of(cross(normal_of(own), to - from));
      points.insert(points.end(), {between(from, to, 0.5) + aside, between(from, to, 0.5) - aside});
    }
  });
  return points;
}

const Columns& Shape::columns_along(int axis) const {
  std::optional<Columns>& columns = columns_[axis];
  return columns ? *columns : columns.emplace(triangles_, box_around(triangles_), axis);
}

/// A lattice asks for many points of each line.
std::span<const Shape::Hit> Shape::hits_along(const Vec3& point, int axis) const {
  const int u = (axis + 1) % 3, v = (axis + 2) % 3;
  const std::array across{point[u], point[v]};
  Line& line = last_lines_[hash_of(across) % kept_lines];
  if (line.axis == axis && line.across == across) return line.hits;
  line.axis = axis;
  line.across = across;
  line.hits.clear();
  columns_along(axis).visit_near({point, point}, 0, [&](int index) {
    const auto& [a, b, c] = triangles_[index].corners;
    const auto area = [&](const Vec3& p, const Vec3& q) {
      return (p[u] - across[0]) * (q[v] - across[1]) - (p[v] - across[1]) * (q[u] - across[0]);
    };
    const double wa = area(b, c), wb = area(c, a), wc = area(a, b);
    if (std::min({wa, wb, wc}) <= 0 && std::max({wa, wb, wc}) >= 0) return;
    if (const auto [shell, sense] = shells_.facets[index]; sense != 0)
      line.hits.push_back({shell, wa > 0 ? sense : -sense,
                           a[axis] + (wb * (b[axis] - a[axis]) + wc * (c[axis] - a[axis])) / (wa + wb + wc)});
  });
  std::ranges::sort(line.hits, {}, &Hit::shell);
  return line.hits;
}

// Without an orientation, only the parity of a winding number has a meaning.
bool Shape::cast(const Vec3& point, int axis) const {
  around_.clear();
  bool is_closed = true;
  const std::span<const Hit> hits = hits_along(point, axis);
  for (auto hit = hits.begin(); hit != hits.end();) {
    const int shell = hit->shell;
    int ahead = 0, total = 0;
    for (; hit != hits.end() && hit->shell == shell; ++hit) {
      total += hit->sign;
      ahead += hit->position > point[axis] ? hit->sign : 0;
    }
    const auto cancels = [&](int sum) { return (shells_.is_oriented[shell] ? sum : sum % 2) == 0; };
    is_closed = is_closed && cancels(total);
    if (!cancels(ahead)) around_.push_back(shell);
  }
  return is_closed;
}

/// So that a lattice of round numbers meets no edge.
Vec3 Shape::moved_by_a_hair(const Vec3& point) const {
  constexpr Vec3 hair{1.4142e-10, 1.7321e-10, 2.2361e-10};
  const auto along = [&](int d) { return point[d] + hair[d] * (box_.upper[d] - box_.lower[d]); };
  return {along(0), along(1), along(2)};
}

std::span<const int> Shape::shells_around(const Vec3& point) const {
  if (!cast(point, 0) && !cast(point, 1)) cast(point, 2);
  return around_;
}

bool Shape::contains(const Vec3& point) const {
  for (int d = 0; d < 3; ++d) {
    if (!(point[d] >= box_.lower[d] && point[d] < box_.upper[d])) return false;
  }
  using Content = Voxels::Content;
  Content& content = voxels_.at(point);
  if (content == Content::unknown)
    content = encloses(voxels_.centre_near(point)) ? Content::inside : Content::outside;
  return content == Content::surface ? encloses(point) : content == Content::inside;
}

std::optional<Vec3> Shape::normal_within(const Box& box) const {
  constexpr double round_off = 1e-14;
  const Vec3 lower = moved_by_a_hair(box.lower), upper = moved_by_a_hair(box.upper);
  const double margin = round_off * (length_of(box_.lower) + length_of(box_.upper));
  if (!box_.is_near({lower, upper}, margin)) return std::nullopt;
  Box near{lower, upper};
  for (int d = 0; d < 3; ++d) {
    near.lower[d] = std::max(lower[d], box_.lower[d]) - margin;
    near.upper[d] = std::min(upper[d], box_.upper[d]) + margin;
  }
  const Vec3 centre = between(near.lower, near.upper, 0.5);
  const Box searched = shells_.has_cracks ? Box{oblique(centre), oblique(centre)} : near;
  std::optional<Vec3> normal;
  columns_along(0).visit_near(searched, shells_.has_cracks ? near.diagonal() / 2 : 0, [&](int index) {
    if (normal || shells_.facets[index].sense == 0) return;
    Triangle triangle = triangles_[index];
    if (shells_.has_cracks) std::ranges::transform(triangle.corners, triangle.corners.begin(), oblique);
    if (near.touches(triangle)) normal = normal_of(triangle);
  });
  return normal;
}

std::optional<bool> Shape::contains_all(const Box& box) const {
  if (!box_.is_near(box, 0)) return false;
  if (!std::isfinite(box.diagonal()) || normal_within(box)) return std::nullopt;
  if (!encloses(between(box.lower, box.upper, 0.5))) return false;
  return contains(box.lower) && contains(box.upper) ? std::optional(true) : std::nullopt;
}

bool Shape::encloses(const Vec3& point) const {
  const Vec3 moved = moved_by_a_hair(point);
  int depth = 0;
  for (const int shell : shells_around(shells_.has_cracks ? oblique(moved) : moved)) depth += signs_[shell];
  return depth > 0;
}

}  // namespace panta::config
