#include "panta/cartesian/step/point_shares.hpp"

namespace panta::cartesian {

namespace {

using loads::PointKernel;
using Shares = PointShares::Shares;

void add_shares(double weight, const Shares& shares, Shares& sum) {
  for (std::size_t k = 0; k < shares.size(); ++k) sum[k] += weight * shares[k];
}

/// Applies a matrix, or its transpose, along each direction of a cell's values.
std::vector<Shares> along_each_direction(const basis::Matrix& matrix, bool is_transposed, int dimension,
                                         std::vector<Shares> values) {
  const int from = is_transposed ? matrix.rows : matrix.columns,
            to = is_transposed ? matrix.columns : matrix.rows;
  for (int d = 0; d < dimension; ++d) {
    const int step = power(to, d);
    std::vector<Shares> result(values.size() / from * to);
    for (int i = 0; i < std::ssize(result); ++i) {
      const int row = i / step % to, first = i / (step * to) * (step * from) + i % step;
      for (int j = 0; j < from; ++j)
        add_shares(is_transposed ? matrix(j, row) : matrix(row, j), values[first + j * step], result[i]);
    }
    values = std::move(result);
  }
  return values;
}

}  // namespace

PointShares::PointShares(const Scheme& scheme, PointKernel& kernel, const Footprint& footprint,
                         std::span<const double> fractions)
    : scheme_(scheme),
      kernel_(kernel),
      footprint_(footprint),
      fractions_(fractions),
      at_nodes_(footprint.size()),
      in_subcells_(footprint.size()) {
  std::vector<double> moments = kernel.begin_fit(std::ranges::min(fractions) < 1);
  for (int place = 0; place < footprint.size(); ++place) {
    const std::vector<Point> subcells = subcells_of(place);
    for (std::size_t i = 0; i < subcells.size(); ++i)
      kernel.survey(subcells[i].position, subcells[i].volume, fraction(place, i), moments);
  }
  if (!kernel.is_rough()) samples_ = scheme.is_dg ? std::max(scheme.nodes - 1, 2) : scheme.nodes;
  for (int place = 0; place < footprint.size(); ++place) {
    const std::vector<Point> points = samples_ > 0 ? samples_of(place) : subcells_of(place);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double alpha = samples_ > 0 ? 1 : fraction(place, i);
      if (alpha > 0) kernel.sample(points[i].position, square(alpha) * points[i].volume, moments);
    }
  }
  kernel.fit(moments);
}

/// In curved geometry a part of the cell has its true volume, and a Gauss point that of its rule.
std::vector<PointShares::Point> PointShares::points_of(int place, const basis::Quadrature& rule,
                                                       bool are_parts) const {
  const Geometry& geometry = footprint_.geometry();
  const int r = std::max(geometry.symmetry.radial, 0), count = static_cast<int>(rule.nodes.size());
  const double half = are_parts || count == 1 ? geometry.spacing[r] / (2 * count) : 0;
  const basis::BoxRule box = basis::box_rule(rule, scheme_.dimension);
  std::vector<Point> points;
  for (std::size_t i = 0; i < box.points.size(); ++i) {
    const Vec3 x = geometry.position(footprint_.cell_at(place), box.points[i]);
    points.push_back(
        {x, box.weights[i] * geometry.cell_volume() * geometry.symmetry.mean_area(x[r] - half, x[r] + half)});
  }
  return points;
}

std::vector<PointShares::Point> PointShares::subcells_of(int place) const {
  return points_of(place, basis::midpoints(scheme_.subcells), true);
}

std::vector<PointShares::Point> PointShares::samples_of(int place) const {
  return points_of(place, basis::gauss_legendre(samples_), false);
}

double PointShares::fraction(int place, std::size_t subcell) const {
  return fractions_[place * scheme_.in_cell(scheme_.subcells) + subcell];
}

/// But for the core, w has the factor α. A sliver that took the kernel's full value would stir its neighbours
/// far beyond its mass.
std::vector<Shares> PointShares::at_centres(int place) const {
  std::vector<Shares> values;
  for (const Point& subcell : subcells_of(place)) {
    const double alpha = fraction(place, values.size());
    Shares& shares = values.emplace_back(kernel_.shares_at(subcell.position));
    for (int k = 0; k < PointKernel::of_strong_heat; ++k) shares[k] *= alpha;
  }
  return values;
}

std::vector<Shares> PointShares::interpolated(int place, const basis::Matrix& matrix) const {
  std::vector<Shares> values;
  for (const Point& point : samples_of(place)) values.push_back(kernel_.shares_at(point.position));
  return along_each_direction(matrix, false, scheme_.dimension, values);
}

/// In curved geometry a constant keeps the cell's share.
std::vector<Shares> PointShares::find_subcell_shares(int place) const {
  std::vector<Shares> values = at_centres(place);
  if (samples_ == 0) return values;
  const std::vector<Shares> means = interpolated(place, basis::part_averages(samples_, scheme_.subcells));
  const std::vector<Point> subcells = subcells_of(place);
  Shares missing{};
  double volume = 0;
  for (const Point& point : samples_of(place))
    add_shares(point.volume, kernel_.shares_at(point.position), missing);
  for (std::size_t i = 0; i < means.size(); ++i) {
    add_shares(-subcells[i].volume, means[i], missing);
    volume += subcells[i].volume;
  }
  for (std::size_t i = 0; i < means.size(); ++i) {
    for (int k = 0; k < PointKernel::of_strong_heat; ++k) values[i][k] = means[i][k] + missing[k] / volume;
  }
  return values;
}

/// The projection gives node i the share Σ_s φ_i(x_s) V_s S_s / V_i, and all nodes of a finite volume its
/// mean.
std::vector<Shares> PointShares::find_node_shares(int place) const {
  std::vector<Shares> values = at_centres(place);
  if (scheme_.is_dg) {
    const std::vector<Point> subcells = subcells_of(place), nodes = points_of(place, scheme_.rule, false);
    for (std::size_t i = 0; i < values.size(); ++i) {
      for (double& share : values[i]) share *= subcells[i].volume;
    }
    const basis::Matrix shapes =
        basis::interpolation(scheme_.nodes, basis::midpoints(scheme_.subcells).nodes);
    values = along_each_direction(shapes, true, scheme_.dimension, values);
    for (std::size_t i = 0; i < values.size(); ++i) {
      for (double& share : values[i]) share /= nodes[i].volume;
    }
  } else {
    values = std::vector(scheme_.in_cell(scheme_.nodes), values.front());
  }
  if (samples_ == 0) return values;
  const std::vector<Shares> smooth = interpolated(place, basis::interpolation(samples_, scheme_.rule.nodes));
  for (std::size_t i = 0; i < values.size(); ++i)
    std::copy_n(smooth[i].begin(), PointKernel::of_strong_heat, values[i].begin());
  return values;
}

Shares PointShares::operator()(const Vec3& position, bool is_node) {
  Vec3 offset{};
  const int place = footprint_.place_of(footprint_.geometry().locate(position, offset));
  if (place < 0) return {};
  std::vector<Shares>& values = (is_node ? at_nodes_ : in_subcells_)[place];
  if (values.empty()) values = is_node ? find_node_shares(place) : find_subcell_shares(place);
  const std::vector<double>& nodes = scheme_.rule.nodes;
  const int count = is_node ? scheme_.nodes : scheme_.subcells;
  Index point{};
  for (int d = 0; d < scheme_.dimension; ++d) {
    const auto distance = [&](double x) { return abs(x - offset[d]); };
    point[d] = is_node ? static_cast<int>(std::ranges::min_element(nodes, {}, distance) - nodes.begin())
                       : std::min(static_cast<int>(offset[d] * count), count - 1);
  }
  return values[flatten(point, count)];
}

}  // namespace panta::cartesian
