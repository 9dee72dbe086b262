#include "panta/band/surface_fit.hpp"

#include <algorithm>

#include <Eigen/Cholesky>

#include "panta/band/heights.hpp"
#include "panta/band/wall.hpp"

namespace panta::band {

namespace {

/// The normal equations for a, b and Q, with lengths in widths of the volume.
class Quadric {
 public:
  Quadric(int dimension, const Quad& normal) : dimension_(dimension) {
    const Quad first = cross(normal, dimension == 2 || abs(normal[2]) < 0.5 ? axis(2) : axis(0));
    frame_ = {{first / length(first), cross(normal, first) / length(first), normal}};
  }

  /// `spread` is the variance of each t over the facet.
  void bid_height(const Quad& point, double spread, double weight) {
    const auto [s, t, z] = local(point);
    const double rest = spread + square(z) / (dimension_ - 1);
    bid({1, s, (square(s) + rest) / 2, t, (square(t) + rest) / 2, s * t}, z, weight);
  }
  void bid_tangent(const Quad& point, const Quad& tangent, double weight) {
    const auto [s, t, z] = local(point);
    const auto [ds, dt, dz] = local(tangent);
    const double rest = z * dz / (dimension_ - 1);
    bid({0, ds, s * ds + rest, dt, t * dt + rest, s * dt + t * ds}, dz, weight);
  }

  /// The curvature and the normal. What the bids leave open is 0.
  std::pair<double, Quad> solve() const {
    constexpr double inertia = 1e-5;
    Matrix moments = moments_;
    moments.diagonal() +=
        (inertia * moments_(0, 0) + tiny) * Row(1, 1, 1, 1, 1, 2);  // Q has its last entry twice
    const Row c = moments.ldlt().solve(pulls_);
    const Quad normal = frame_[2] - c[1] * frame_[0] - c[3] * frame_[1];
    return {-(c[2] + c[4]) / length(normal), normal / length(normal)};
  }

 private:
  using Row = Eigen::Matrix<double, 6, 1>;
  using Matrix = Eigen::Matrix<double, 6, 6>;

  Vec3 local(const Quad& a) const { return {inner(a, frame_[0]), inner(a, frame_[1]), inner(a, frame_[2])}; }
  void bid(const std::array<double, 6>& terms, double value, double weight) {
    Row row(terms.data());
    if (dimension_ == 2) row.tail<3>().setZero();
    moments_ += weight * row * row.transpose();
    pulls_ += weight * value * row;
  }

  int dimension_;
  Columns frame_{};
  Matrix moments_ = Matrix::Zero();
  Row pulls_ = Row::Zero();
};

}  // namespace

/// A surface that is far from its angle gets a part of the way. In a corner it ends on the nearer wall.
void SurfaceFit::meet_wall(const Wall& wall, double wetting, double width, Sample& sample) const {
  const Quad& outward = wall.normal;
  const double cosine = -inner(sample.normal, outward);
  const Quad along_wall = sample.normal + cosine * outward;
  const double sine = length(along_wall), gap = inner(wall.point - sample.centroid, outward);
  const bool has_contact = length(sample.tangent) > 0;
  if (!(abs(gap) <
        (has_contact ? length(sample.contact - sample.centroid) : farthest_contact * width) * sine))
    return;
  const auto tangent_at = [&](double angle) {
    return std::sin(angle) * outward + std::cos(angle) / sine * along_wall;
  };
  const double angle = std::atan2(sine, cosine);
  sample.contact = sample.centroid + gap / sine * tangent_at(angle);
  sample.tangent =
      tangent_at(angle + std::clamp(std::acos(wetting) - angle, -most_turn_at_wall, most_turn_at_wall));
}

SurfaceFit::Sample SurfaceFit::sample_of(int i) const {
  const Volume& volume = graph_.volumes[i];
  const Facet& facet = data_.geometry.facets[i];
  Sample sample{Quad{}, facet.centroid, facet.normal, Quad{}, Quad{}, facet.weight, facet.area};
  for (const Link& link : graph_.links_of(i)) {
    if (link.outer != none && !graph_.outers[link.outer].is_seam && link.open.measure > 0)
      meet_wall({link.normal, link.open.centroid, link.open.measure},
                wetting_of(data_, graph_.outers[link.outer]), volume.width, sample);
  }
  if (const Wall wall = wall_of(graph_, i);
      volume.obstacle != none && wall.area > widest_pore * volume.size / volume.width)
    meet_wall(wall, wetting_of(data_, {.volume = i}), volume.width, sample);
  return sample;
}

SurfaceFit::Sample SurfaceFit::seen_through(const Link& link, Sample sample) const {
  sample.centre += link.way;
  sample.centroid += link.way;
  sample.contact += link.way;
  return sample;
}

void SurfaceFit::find(std::span<const Quad> velocities) {
  samples_.assign(graph_.size(), Sample{});
  for (int i = 0; i < graph_.filled; ++i) {
    if (data_.geometry.facets[i].weight == 0) continue;
    samples_[i] = sample_of(i);
    samples_[i].velocity = velocities[i];
  }
  graph_.share(samples_);
  beyond_.resize(graph_.links.size());
  for (int i = 0; i < graph_.own; ++i) {
    for (int l = graph_.first_link(i); l < graph_.first_link(i + 1); ++l) {
      const Link& link = graph_.links[l];
      beyond_[l].weight = 0;
      if (l < graph_.end_link(i) && link.other != none && link.open.measure > 0 &&
          samples_[link.other].weight > 0)
        beyond_[l] = seen_through(link, samples_[link.other]);
    }
  }
  graph_.share(beyond_);
}

std::span<const SurfaceFit::Sample> SurfaceFit::samples_around(int i) const {
  around_.assign(1, samples_[i]);
  const auto add = [&](const Sample& sample) {
    const auto is_same = [&](const Sample& known) {
      return length(known.centre - sample.centre) < widest_pore * graph_.volumes[i].width;
    };
    if (sample.weight > 0 && std::ranges::none_of(around_, is_same)) around_.push_back(sample);
  };
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    if (link.other == none || link.open.measure == 0) continue;
    add(beyond_[l]);
    for (int next = graph_.first_link(link.other); next < graph_.first_link(link.other + 1); ++next)
      add(seen_through(link, beyond_[next]));
  }
  return around_;
}

/// The other side of a sheet does not count.
double SurfaceFit::curvature(int i, double ahead) const {
  const Sample& own = samples_[i];
  const Volume& volume = graph_.volumes[i];
  const double width =
      2 * max(volume.reach[0], max(volume.reach[1], graph_.dimension == 3 ? volume.reach[2] : 0));
  Quadric quadric(graph_.dimension, own.normal);
  for (const Sample& sample : samples_around(i)) {
    const Quad origin = own.centroid - ahead * (sample.velocity - own.velocity),
               point = (sample.centroid - origin) / width;
    const double weight =
        sample.weight * max(0., inner(own.normal, sample.normal)) / (1 + inner(point, point));
    const double length_squared = graph_.dimension == 2 ? square(sample.area) : sample.area;
    quadric.bid_height(point, length_squared / (12 * square(width)), weight);
    quadric.bid_tangent((sample.contact - origin) / width, sample.tangent, weight);
  }
  const auto [curvature, normal] = quadric.solve();
  const int r = graph_.symmetry.radial;
  return curvature / width +
         (r < 0 ? 0
                : normal[r] /
                      max(volume.centre[r] + own.centroid[r] + ahead * own.velocity[r], volume.reach[r] / 2));
}

}  // namespace panta::band
