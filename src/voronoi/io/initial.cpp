#include "panta/voronoi/io/initial.hpp"

#include "panta/initial/region_finder.hpp"
#include "panta/voronoi/state/subcells.hpp"

namespace panta::voronoi {

namespace {

/// A wedge of a cell with a jump is averaged over this many squared triangles.
constexpr int finest_parts = 24;
constexpr double wedges_per_cell = 6;

class Initialiser {
 public:
  Initialiser(const Scheme& scheme, const Mesh& mesh, std::span<const Polygon> polygons, Solution& solution,
              initial::RegionTally& tally)
      : scheme_(scheme),
        mesh_(mesh),
        polygons_(polygons),
        solution_(solution),
        data_(scheme.setup),
        finder_(scheme.setup),
        tally_(tally),
        maps_(scheme),
        fine_(finest_parts / scheme.parts),
        search_(initial::search_points(2, wedges_per_cell * static_cast<double>(mesh.box.cell_count()),
                                       scheme.parts, finest_parts)),
        rule_(basis::gauss_legendre(scheme.is_dg ? scheme.degree + 2 : scheme.degree / 2 + 2)),
        states_(scheme.variables) {}

  /// Adds the cells that this does not suit to `rough`.
  void project(std::vector<int>& rough) {
    for_each_batch(Range{mesh_.owned()}, [&](const Batch& cells) { project(cells, rough); });
  }

  void average(std::span<const int> rough) {
    for (const int slot : rough) average(slot);
    if (scheme_.is_dg)
      for_each_batch(rough, [&](const Batch& cells) { maps_.fit(cells, polygons_, solution_); });
  }

 private:
  Vec3 position(int slot, const Vec2& point) const {
    return mesh_.box.position(mesh_.cells[slot].generator, point);
  }

  /// Appends the states at points_ to states_, and leaves the data there in samples_.
  void evaluate(int slot, bool as_conserved) {
    samples_.clear();
    for (const WeightedPoint& point : points_) samples_.push_back(data_.at(position(slot, point.point)));
    const int first = states_.append(static_cast<int>(points_.size()));
    for_each_batch(Range{static_cast<int>(points_.size())}, [&](const Batch& batch) {
      State state;
      for (int l = 0; l < lane_count; ++l)
        scheme_.physics->set_primitive(samples_[batch[l]].state, state.data(), l);
      if (as_conserved) scheme_.physics->to_conserved(state.data(), 1, state.data());
      scatter(state.data(), scheme_.variables, per_lane([&](int l) { return states_[first + batch[l]]; }));
    });
  }

  /// Looks just inside the vertices too, so that a jump on an edge belongs to neither cell.
  bool has_jump(int slot) {
    if (scheme_.is_dg && !scheme_.setup.scheme.limiter) return false;
    for (int k = 0; k < polygons_[slot].size; ++k) {
      if (auto sample = data_.try_at(position(slot, (1 - 1e-6) * polygons_[slot].vertices[k])))
        samples_.push_back(*sample);
    }
    return data_.has_jump(samples_) || hides_other_region(slot, samples_.front().source);
  }

  bool hides_other_region(int slot, int region) const {
    for (int s = 0; !data_.has_one_region() && s < search_.count(polygons_[slot]); ++s) {
      if (data_.region_at(position(slot, search_.centroid(polygons_[slot], s))) != region) return true;
    }
    return false;
  }

  void project(const Batch& cells, std::vector<int>& rough) {
    states_.resize(0);
    for (int l = 0; l < lane_count; ++l) {
      list_quadrature(polygons_[cells[l]], rule_, points_);
      evaluate(cells[l], true);
      fitted_[l].clear();
      for (const WeightedPoint& point : points_) fitted_[l].push_back({point.point, point.area, nullptr});
      if (l >= cells.count) continue;
      if (has_jump(cells[l])) {
        rough.push_back(cells[l]);
      } else {
        for (const auto& sample : samples_) tally_.note(sample);
      }
    }
    int row = 0;
    for (std::vector<Sample>& samples : fitted_) {
      for (Sample& sample : samples) sample.state = states_[row++];
    }
    Polynomial state;
    fit_samples(scheme_, fitted_, state.data());
    scatter(state.data(), cells, solution_.state);
  }

  /// The share of the way from one point to another over which the first one's region lasts.
  double reach_of(int slot, int region, const Vec2& from, const Vec2& to) const {
    constexpr int halvings = 12;
    double share = 0.5, step = 0.25;
    for (int k = 0; k < halvings; ++k, step /= 2)
      share += data_.region_at(position(slot, between(from, to, share))) == region ? step : -step;
    return share;
  }

  /// A triangle with one corner in another region is cut where its edges cross the surface. The corners are
  /// taken just inside, so that a surface along an edge leaves no sliver.
  void list_triangle(int slot, std::array<Vec2, 3> corners, double area) {
    const Vec2 centroid = (1. / 3) * (corners[0] + corners[1] + corners[2]);
    std::array<Vec3, 3> positions;
    for (int k = 0; k < 3; ++k)
      positions[k] = position(slot, corners[k] = between(corners[k], centroid, 1e-5));
    finder_.find(positions, regions_);
    for (int k = 0; k < 3; ++k) {
      const int next = (k + 1) % 3, last = (k + 2) % 3;
      if (regions_[k] == regions_[next] || regions_[next] != regions_[last]) continue;
      const int region = std::max(regions_[k], initial::RegionFinder::in_void);
      const double s = reach_of(slot, region, corners[k], corners[next]),
                   t = reach_of(slot, region, corners[k], corners[last]);
      const Vec2 on_next = between(corners[k], corners[next], s),
                 on_last = between(corners[k], corners[last], t);
      const Vec2 tip = (1. / 3) * (corners[k] + on_next + on_last);
      points_.push_back({tip, s * t * area});
      points_.push_back({(1 / (1 - s * t)) * (centroid - (s * t) * tip), (1 - s * t) * area});
      return;
    }
    points_.push_back({centroid, area});
  }

  void list_fine_points(int slot, int subcell) {
    const auto& [a, b, c] = maps_.layout.triangle(subcell).corners;
    for (int i = 0; i < fine_.per_wedge(); ++i) {
      std::array<Vec2, 3> corners = fine_.triangle(i).corners;
      for (Vec2& corner : corners)
        corner = maps_.layout.point(polygons_[slot], subcell, a + corner.x * (b - a) + corner.y * (c - a));
      list_triangle(slot, corners, maps_.layout.area(polygons_[slot], subcell));
    }
  }

  /// The mean of the conserved variables over points_. With a free surface the void does not count in it: a
  /// partly covered volume has its true α, and the mean ρ, v, p, A and J of the body in it.
  void store_mean(int slot, double* mean) {
    const bool has_surface = scheme_.set.has_alpha;
    const double floor = data_.void_state().alpha;
    states_.resize(0);
    evaluate(slot, !has_surface);
    for (const auto& sample : samples_) tally_.note(sample);
    State sum{};
    double weights = 0, area = 0;
    for (int i = 0; i < std::ssize(points_); ++i) {
      const double weight =
          points_[i].area * (has_surface ? states_[i][scheme_.set.alpha()] - floor + 1e-100 : 1);
      for (int k = 0; k < scheme_.variables; ++k) sum[k] += weight * states_[i][k];
      weights += weight;
      area += points_[i].area;
    }
    for (int k = 0; k < scheme_.variables; ++k) sum[k] /= weights;
    if (has_surface) {
      sum[scheme_.set.alpha()] = Pack(floor + weights / area);
      scheme_.physics->to_conserved(sum.data(), 1, sum.data());
    }
    read_lane(sum.data(), 0, {mean, mean + scheme_.variables});
  }

  void average(int slot) {
    const int count = maps_.layout.count(polygons_[slot]);
    points_.clear();
    if (!scheme_.is_dg) {
      for (int s = 0; s < count; ++s) list_fine_points(slot, s);
      return store_mean(slot, solution_.state[slot]);
    }
    solution_.methods[slot] = Method::second_order;
    solution_.subcells.add(slot, count);
    for (int s = 0; s < count; ++s, points_.clear()) {
      list_fine_points(slot, s);
      store_mean(slot, solution_.subcells(slot, s));
    }
  }

  const Scheme& scheme_;
  const Mesh& mesh_;
  std::span<const Polygon> polygons_;
  Solution& solution_;
  initial::InitialData data_;
  initial::RegionFinder finder_;
  initial::RegionTally& tally_;
  SubcellMaps maps_;
  SubcellLayout fine_;    ///< of a subcell, for the averages of data with a jump
  SubcellLayout search_;  ///< of a cell, for regions between the points of the quadrature
  basis::Quadrature rule_;
  std::vector<WeightedPoint> points_;
  std::vector<int> regions_;
  std::vector<initial::InitialData::Sample> samples_;
  Rows states_;
  PerLane<std::vector<Sample>> fitted_;
};

}  // namespace

void list_quadrature(const Polygon& polygon, const basis::Quadrature& rule,
                     std::vector<WeightedPoint>& points) {
  points.clear();
  for (int k = 0; k < polygon.size; ++k) {
    for (std::size_t along = 0; along < rule.nodes.size(); ++along) {
      const Vec2 end = between(polygon.start(k), polygon.vertices[k], rule.nodes[along]);
      for (std::size_t out = 0; out < rule.nodes.size(); ++out) {
        points.push_back(
            {between(polygon.centroid, end, rule.nodes[out]),
             2 * polygon.wedge_area(k) * rule.weights[along] * rule.weights[out] * rule.nodes[out]});
      }
    }
  }
}

// All bodies average the same cells, so that their fractions add up.
void set_initial_state(const Mesh& mesh, Bodies& bodies, initial::RegionTally& tally) {
  std::deque<Initialiser> initialisers;
  std::vector<int> rough;
  for (Body& body : bodies) {
    body.solution.clear(mesh.owned());
    initialisers.emplace_back(body.scheme, mesh, bodies.front().reconstruction.polygons, body.solution, tally)
        .project(rough);
  }
  std::ranges::sort(rough);
  rough.erase(std::unique(rough.begin(), rough.end()), rough.end());
  for (Initialiser& initialiser : initialisers) initialiser.average(rough);
}

}  // namespace panta::voronoi
