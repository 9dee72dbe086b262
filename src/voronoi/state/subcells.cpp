#include "panta/voronoi/state/subcells.hpp"

namespace panta::voronoi {

namespace {

using Corner = std::array<int, 2>;
using Corners = std::array<Corner, 3>;

/// The neighbouring wedges and cells are mirror images, so a side on the wedge's outline is found again with
/// its coordinates exchanged.
SubcellLayout::Side match_side(std::span<const Corners> triangles, Corner from, Corner to, int parts) {
  using Beyond = SubcellLayout::Beyond;
  const Beyond beyond = from[1] == 0 && to[1] == 0                             ? Beyond::previous_wedge
                        : from[0] == 0 && to[0] == 0                           ? Beyond::next_wedge
                        : from[0] + from[1] == parts && to[0] + to[1] == parts ? Beyond::other_cell
                                                                               : Beyond::same_wedge;
  const int part = from[1];
  if (beyond != Beyond::same_wedge) {
    std::swap(from[0], from[1]);
    std::swap(to[0], to[1]);
  }
  int found = 0;
  while (triangles[found / 3][found % 3] != to || triangles[found / 3][(found + 1) % 3] != from) ++found;
  return {beyond, found / 3, found % 3, part};
}

/// The monomials but the constant at each sample, less their mean over the samples. A lane that has run out
/// of samples repeats its last, with no weight.
class SampleBasis {
 public:
  SampleBasis(const PerLane<std::vector<Sample>>& samples, int degree) : samples_(samples), degree_(degree) {
    count = most_of([&](int l) { return static_cast<int>(samples[l].size()); });
    std::array<Pack, most_modes> sums{};
    for (int i = 0; i < count; ++i) {
      const Pack area = weight(i);
      const auto values = at(i);
      for (int mode = 0; mode < mode_count(degree); ++mode) sums[mode] += area * values[mode];
    }
    inverse_area = 1. / sums[0];
    for (int mode = 1; mode < mode_count(degree); ++mode) means_[mode] = sums[mode] * inverse_area;
  }

  const Sample& sample(int i, int l) const {
    return samples_[l][std::min<std::size_t>(i, samples_[l].size() - 1)];
  }
  Pack weight(int i) const {
    return pack_of([&](int l) { return i < std::ssize(samples_[l]) ? samples_[l][i].area : 0; });
  }
  std::array<Pack, most_modes> at(int i) const {
    std::array<Pack, most_modes> values;
    monomials(degree_, vectors_of([&](int l) { return sample(i, l).point; }), values.data());
    for (int mode = 1; mode < mode_count(degree_); ++mode) values[mode] -= means_[mode];
    return values;
  }

  int count;
  Pack inverse_area;

 private:
  const PerLane<std::vector<Sample>>& samples_;
  int degree_;
  std::array<Pack, most_modes> means_{};
};

}  // namespace

SubcellLayout::SubcellLayout(int parts) : on_edge_(parts) {
  std::vector<Corners> lattice;
  for (int i = 0; i < parts; ++i) {
    for (int j = 0; i + j < parts; ++j) {
      lattice.push_back({{{i, j}, {i + 1, j}, {i, j + 1}}});
      if (i + j + 1 < parts) lattice.push_back({{{i + 1, j}, {i + 1, j + 1}, {i, j + 1}}});
    }
  }
  for (const Corners& corners : lattice) {
    Triangle triangle{};
    for (int s = 0; s < 3; ++s) {
      triangle.corners[s] = (1. / parts) * Vec2{1. * corners[s][0], 1. * corners[s][1]};
      triangle.centroid += (1. / 3) * triangle.corners[s];
      triangle.sides[s] = match_side(lattice, corners[s], corners[(s + 1) % 3], parts);
      if (triangle.sides[s].beyond == Beyond::other_cell) on_edge_[triangle.sides[s].part] = per_wedge();
    }
    triangles_.push_back(triangle);
  }
}

int SubcellLayout::across(const Polygon& polygon, int subcell, const Side& side) const {
  const int turn = side.beyond == Beyond::same_wedge   ? 0
                   : side.beyond == Beyond::next_wedge ? 1
                                                       : polygon.size - 1;
  return (wedge(subcell) + turn) % polygon.size * per_wedge() + side.triangle;
}

std::optional<int> SubcellLayout::locate(const Polygon& polygon, const Vec2& point) const {
  constexpr double round_off = 1e-7;
  const Vec2 way = point - polygon.centroid;
  for (int k = 0; k < polygon.size; ++k) {
    const Vec2 multiples =
        (0.5 / polygon.wedge_area(k)) * Vec2{cross(way, polygon.vertices[k] - polygon.centroid),
                                             cross(polygon.start(k) - polygon.centroid, way)};
    if (std::min({multiples.x, multiples.y, 1 - multiples.x - multiples.y}) < -round_off) continue;
    const auto distance = [&](const Triangle& triangle) {  // as if the wedge were equilateral
      const Vec2 apart = triangle.centroid - multiples;
      return dot(apart, apart) + apart.x * apart.y;
    };
    return k * per_wedge() +
           static_cast<int>(std::ranges::min_element(triangles_, {}, distance) - triangles_.begin());
  }
  return std::nullopt;
}

void fit_samples(const Scheme& scheme, const PerLane<std::vector<Sample>>& samples, Pack* state) {
  const int n = scheme.variables, first_entry = scheme.set.distortion();
  // At a sharp surface the void does not count in A.
  const int by_mass = scheme.surface().is_sharp() ? scheme.set.distortion_count() : 0;
  const SampleBasis basis(samples, scheme.is_dg ? scheme.degree : 0);
  NormalEquations equations(scheme.stored_modes - 1);
  std::fill_n(state, scheme.state_width(), Pack(0.));
  for (int i = 0; i < basis.count; ++i) {
    State values;
    gather(per_lane([&](int l) { return basis.sample(i, l).state; }), n, values.data());
    const Pack share = basis.weight(i) * basis.inverse_area;
    equations.add(share, &basis.at(i)[1], values.data(), n, state + n);
    for (int k = first_entry; k < first_entry + by_mass; ++k) values[k] *= values[mass];
    for (int k = 0; k < n; ++k) state[k] += share * values[k];
  }
  for (int k = first_entry; k < first_entry + by_mass; ++k) state[k] /= state[mass];
  equations.solve(n, state + n);
}

SubcellMaps::SubcellMaps(const Scheme& scheme)
    : layout(scheme.parts),
      scheme_(scheme),
      states_(most_neighbours * layout.per_wedge() * scheme.variables) {}

void SubcellMaps::list_samples(const Batch& cells, std::span<const Polygon> polygons, Solution& solution) {
  for (int l = 0; l < lane_count; ++l) solution.subcells.add(cells[l], layout.count(polygons[cells[l]]));
  for (int l = 0; l < lane_count; ++l) {
    const Polygon& polygon = polygons[cells[l]];
    samples_[l].resize(layout.count(polygon));
    for (int s = 0; s < layout.count(polygon); ++s)
      samples_[l][s] = {layout.centroid(polygon, s), layout.area(polygon, s), solution.subcells(cells[l], s)};
  }
}

Mask SubcellMaps::cut(const Batch& cells, std::span<const Polygon> polygons, Solution& solution) {
  const int n = scheme_.variables;
  list_samples(cells, polygons, solution);
  const SampleBasis basis(samples_, scheme_.degree);
  Polynomial state;
  gather(solution.state, cells, state.data());
  Mask drawn_in(false);
  for (const double share : {0.5, 0.25, 0., 0.}) {
    for (int s = 0; s < basis.count; ++s)
      multiply({1, scheme_.modes, n}, basis.at(s).data(), state.data(), &states_[s * n]);
    const Mask fails = !scheme_.physics->admissible(states_.data(), basis.count);
    if (!any(fails)) break;
    drawn_in = drawn_in || fails;
    for (int i = n; i < scheme_.state_width(); ++i) state[i] = select(fails, share * state[i], state[i]);
  }
  for (int s = 0; s < basis.count; ++s) {
    scatter(&states_[s * n], n, per_lane([&](int l) {
      return solution.subcells(cells[l], std::min(s, layout.count(polygons[cells[l]]) - 1));
    }));
  }
  return drawn_in;
}

void SubcellMaps::fit(const Batch& cells, std::span<const Polygon> polygons, Solution& solution) {
  list_samples(cells, polygons, solution);
  Polynomial state;
  fit_samples(scheme_, samples_, state.data());
  scatter(state.data(), cells, solution.state);
}

}  // namespace panta::voronoi
