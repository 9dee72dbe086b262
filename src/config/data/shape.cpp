#include "data/shape.hpp"
#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>
#include <span>

namespace panta::config {
namespace {

/// Open edges form a crack if they lie within both these shares of each other: of their length, and of the
/// shape's diagonal.
constexpr double crack_per_edge = 0.1, crack_per_shape = 0.01;

constexpr int most_voxels_across = 128;

Vec3 operator-(const Vec3& a, const Vec3& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
double length_of(const Vec3& a) { return std::sqrt(dot(a, a)); }
Vec3 between(const Vec3& a, const Vec3& b, double share) {
  return {std::lerp(a[0], b[0], share), std::lerp(a[1], b[1], share), std::lerp(a[2], b[2], share)};
}

double distance_to_edge(const Vec3& point, const Vec3& from, const Vec3& to) {
  return length_of(
      point -
      between(from, to, std::clamp(dot(point - from, to - from) / dot(to - from, to - from), 0., 1.)));
}

/// The mirror image in an oblique plane.
Vec3 oblique(const Vec3& point) {
  constexpr Vec3 normal{0.36, 0.48, 0.8};
  const double twice = 2 * dot(point, normal);
  return point - Vec3{twice * normal[0], twice * normal[1], twice * normal[2]};
}

Box box_around(std::span<const Triangle> triangles) {
  Box box{triangles[0].corners[0], triangles[0].corners[0]};
  for (const Triangle& triangle : triangles) {
    for (int k = 0; k < 9; ++k) {
      box.lower[k % 3] = std::min(box.lower[k % 3], triangle.corners[k / 3][k % 3]);
      box.upper[k % 3] = std::max(box.upper[k % 3], triangle.corners[k / 3][k % 3]);
    }
  }
  return box;
}

/// By Knuth's multiplicative method.
std::uint64_t hash_of(const std::array<double, 2>& pair) {
  constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;
  return (std::bit_cast<std::uint64_t>(pair[0]) * golden + std::bit_cast<std::uint64_t>(pair[1])) * golden >>
         48U;
}

class Groups {
 public:
  explicit Groups(std::size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }
  int of(int item) {
    while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
    return item;
  }
  void join(int a, int b) { parents_[of(a)] = of(b); }

 private:
  std::vector<int> parents_;
};

/// Joins the triangles that share an edge. Returns for each edge, 3 × triangle + its first corner, whether it
/// is open: an odd number of triangles have it.
std::vector<bool> join_along_edges(const std::vector<Triangle>& triangles, Groups& shells) {
  const auto ends = [&](int edge) {
    return std::minmax(triangles[edge / 3].corners[edge % 3], triangles[edge / 3].corners[(edge + 1) % 3]);
  };
  std::vector<int> edges(3 * triangles.size());
  std::iota(edges.begin(), edges.end(), 0);
  std::ranges::sort(edges, {}, ends);
  std::vector<bool> is_open(edges.size());
  for (std::size_t first = 0, last = 0; first < edges.size(); first = last) {
    for (; last < edges.size() && ends(edges[last]) == ends(edges[first]); ++last)
      shells.join(edges[first] / 3, edges[last] / 3);
    const bool has_length = ends(edges[first]).first != ends(edges[first]).second;
    for (std::size_t k = first; k < last; ++k) is_open[edges[k]] = has_length && (last - first) % 2 == 1;
  }
  return is_open;
}

}  // namespace

int Columns::index_of(double coordinate, int k) const {
  const int d = across_[k];
  return static_cast<int>(
      std::clamp((coordinate - box_.lower[d]) * per_length_[k] * count_, 0., count_ - 1.));
}

// Long triangles lie in many columns, so with those the lattice is coarser.
Columns::Columns(const std::vector<Triangle>& triangles, const Box& box, int axis)
    : box_(box),
      across_{(axis + 1) % 3, (axis + 2) % 3},
      count_(2 * static_cast<int>(std::sqrt(triangles.size())) + 2) {
  for (int k = 0; k < 2; ++k) per_length_[k] = 1 / (box.upper[across_[k]] - box.lower[across_[k]] + 1e-100);
  const double most_entries = 16. * static_cast<double>(triangles.size()) + 1e6;
  const auto entries = [&] {
    double sum = 0;
    for (const Triangle& triangle : triangles) {
      const Box own = box_around({&triangle, 1});
      const auto width = [&](int k) {
        return index_of(own.upper[across_[k]], k) - index_of(own.lower[across_[k]], k) + 1.;
      };
      sum += width(0) * width(1);
    }
    return sum;
  };
  while (entries() > most_entries) count_ = (count_ + 1) / 2;

  const auto for_each_entry = [&](auto visit) {
    for (int t = 0; t < std::ssize(triangles); ++t) {
      const Box own = box_around({&triangles[t], 1});
      for_each_column(own.lower, own.upper, 0, [&](int column) { visit(column, t); });
    }
  };
  firsts_.resize(count_ * count_ + 1);
  for_each_entry([&](int column, int /*triangle*/) { ++firsts_[column]; });
  std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
  entries_.resize(firsts_.back());
  for_each_entry([&](int column, int triangle) { entries_[--firsts_[column]] = triangle; });
}

// Summed along all axes, ±1 at the corners of each triangle's box count the boxes over a voxel.
Voxels::Voxels(const std::vector<Triangle>& triangles, const Box& box)
    : count_(std::min(most_voxels_across, 4 + static_cast<int>(std::sqrt(triangles.size())))),
      lower_(box.lower) {
  for (int d = 0; d < 3; ++d) per_length_[d] = count_ / (box.upper[d] - box.lower[d] + 1e-300);
  std::vector<int> boxes(power(count_ + 1, 3));
  for (const Triangle& triangle : triangles) {
    const Box own = box_around({&triangle, 1});
    const std::array<int, 3> first = index_of(own.lower), last = index_of(own.upper);
    for (unsigned corner = 0; corner < 8; ++corner) {
      const auto end = [&](unsigned d) { return (corner >> d & 1U) == 0 ? first[d] : last[d] + 1; };
      boxes[flattened({end(0), end(1), end(2)})] += std::popcount(corner) % 2 == 0 ? 1 : -1;
    }
  }
  // A whole row, or plane, sums to 0, so each sum may run on into the next.
  for (int d = 0, stride = 1; d < 3; ++d, stride *= count_ + 1) {
    for (std::size_t i = stride; i < boxes.size(); ++i) boxes[i] += boxes[i - stride];
  }
  contents_.reserve(boxes.size());
  for (const int count : boxes) contents_.push_back(count > 0 ? Content::surface : Content::unknown);
}

std::array<int, 3> Voxels::index_of(const Vec3& point) const {
  const auto along = [&](int d) {
    return std::min(static_cast<int>((point[d] - lower_[d]) * per_length_[d]), count_ - 1);
  };
  return {along(0), along(1), along(2)};
}

Vec3 Voxels::centre_near(const Vec3& point) const {
  const std::array<int, 3> index = index_of(point);
  const auto along = [&](int d) { return lower_[d] + (index[d] + 0.5) / per_length_[d]; };
  return {along(0), along(1), along(2)};
}

Shape::Shape(std::vector<Triangle> triangles)
    : triangles_(std::move(triangles)), box_(box_around(triangles_)), voxels_(triangles_, box_) {
  find_shells();
  if (hole_) return;
  if (has_cracks_) turn_oblique();
  find_cavities();
}

/// Cracks tend to lie in planes of symmetry, where a line along an axis would slip both in and out unnoticed.
void Shape::turn_oblique() {
  for (Triangle& triangle : triangles_)
    std::ranges::transform(triangle.corners, triangle.corners.begin(), oblique);
  columns_[0].reset();
}

void Shape::find_shells() {
  Groups shells(triangles_.size());
  const std::vector<bool> is_open = join_along_edges(triangles_, shells);
  const Columns& columns = columns_[0].emplace(triangles_, box_, 0);
  const auto end_of = [&](int edge, int which) -> const Vec3& {
    return triangles_[edge / 3].corners[(edge + which) % 3];
  };
  for (int edge = 0; edge < std::ssize(is_open) && !hole_; ++edge) {
    if (!is_open[edge]) continue;
    const Vec3 middle = between(end_of(edge, 0), end_of(edge, 1), 0.5);
    const double length = length_of(end_of(edge, 1) - end_of(edge, 0)),
                 diagonal = length_of(box_.upper - box_.lower);
    const double reach = std::min(crack_per_shape * diagonal,
                                  std::max(crack_per_edge * length, 1e-3 * crack_per_shape * diagonal));
    hole_ = middle;
    has_cracks_ = true;
    columns.visit_near(middle, reach, [&](int triangle) {
      for (int other = 3 * triangle; triangle != edge / 3 && other < 3 * triangle + 3; ++other) {
        if (!is_open[other] || distance_to_edge(middle, end_of(other, 0), end_of(other, 1)) > reach) continue;
        shells.join(edge / 3, triangle);
        hole_.reset();
      }
    });
  }
  shells_.resize(triangles_.size());
  for (int t = 0; t < std::ssize(shells_); ++t) shells_[t] = shells.of(t);
}

/// A shell lies within another if all of a sample of its points do.
void Shape::find_cavities() {
  constexpr std::size_t samples = 64;
  signs_.assign(triangles_.size(), 1);
  std::map<int, std::vector<int>> members;
  for (int t = 0; t < std::ssize(shells_); ++t) members[shells_[t]].push_back(t);
  for (const auto& [shell, own] : members) {
    std::map<int, std::size_t> hits;
    const std::size_t count = std::min(samples, 3 * own.size());
    for (std::size_t k = 0; members.size() > 1 && k < count; ++k) {
      cast_reliably(moved_by_a_hair(triangles_[own[k * own.size() / count]].corners[k % 3]));
      for (const Crossings& other : crossings_) hits[other.shell] += other.ahead % 2;
    }
    for (const auto& [other, inside] : hits) {
      if (other != shell && inside == count && triangles_[other].solid == triangles_[shell].solid)
        signs_[shell] *= -1;
    }
  }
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
  std::optional<Columns>& columns = columns_[axis];
  if (!columns) columns.emplace(triangles_, box_around(triangles_), axis);
  columns->visit_near(point, 0, [&](int index) {
    const auto& [a, b, c] = triangles_[index].corners;
    const auto area = [&](const Vec3& p, const Vec3& q) {
      return (p[u] - across[0]) * (q[v] - across[1]) - (p[v] - across[1]) * (q[u] - across[0]);
    };
    const double wa = area(b, c), wb = area(c, a), wc = area(a, b);
    if (std::min({wa, wb, wc}) > 0 || std::max({wa, wb, wc}) < 0)
      line.hits.push_back(
          {shells_[index], a[axis] + (wb * (b[axis] - a[axis]) + wc * (c[axis] - a[axis])) / (wa + wb + wc)});
  });
  return line.hits;
}

bool Shape::cast(const Vec3& point, int axis) const {
  crossings_.clear();
  for (const Hit& hit : hits_along(point, axis)) {
    auto found = std::ranges::find(crossings_, hit.shell, &Crossings::shell);
    if (found == crossings_.end()) found = crossings_.insert(found, {hit.shell, 0, 0});
    ++(hit.position > point[axis] ? found->ahead : found->behind);
  }
  return std::ranges::all_of(crossings_,
                             [](const Crossings& each) { return (each.ahead + each.behind) % 2 == 0; });
}

/// So that a lattice of round numbers meets no edge.
Vec3 Shape::moved_by_a_hair(const Vec3& point) const {
  constexpr Vec3 hair{1.4142e-10, 1.7321e-10, 2.2361e-10};
  const auto along = [&](int d) { return point[d] + hair[d] * (box_.upper[d] - box_.lower[d]); };
  return {along(0), along(1), along(2)};
}

void Shape::cast_reliably(const Vec3& point) const {
  if (!cast(point, 0) && !cast(point, 1)) cast(point, 2);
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

bool Shape::encloses(const Vec3& point) const {
  const Vec3 moved = moved_by_a_hair(point);
  cast_reliably(has_cracks_ ? oblique(moved) : moved);
  int depth = 0;
  for (const Crossings& each : crossings_) depth += each.ahead % 2 * signs_[each.shell];
  return depth > 0;
}

}  // namespace panta::config
