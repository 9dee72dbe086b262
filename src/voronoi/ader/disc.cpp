#include "panta/voronoi/ader/disc.hpp"

#include <numbers>

namespace panta::voronoi {

namespace {

/// Equally spaced nodes on a circle.
struct Circle {
  int nodes;
  double radius_squared;
  double turn;  ///< of the first node, in spacings
  double weight;
};

/// The rules of degrees 2, 4 and 7 with the fewest nodes on the unit disc.
std::vector<Circle> cubature_for(int degree) {
  if (degree <= 1) return {{3, 0.5, 0, 1. / 3}};
  if (degree == 2) return {{1, 0, 0, 0.25}, {5, 2. / 3, 0, 0.15}};
  const double root = std::sqrt(29.);
  return {{4, (27 - 3 * root) / 52, 0.5, (551 + 41 * root) / 6264},
          {4, 0.75, 0, 2. / 27},
          {4, (27 + 3 * root) / 52, 0.5, (551 - 41 * root) / 6264}};
}

}  // namespace

Disc::Disc(int degree) : degree_(degree), nodes_(0), modes_(mode_count(degree)) {
  std::vector<double> weights;
  for (const Circle& circle : cubature_for(degree)) {
    for (int i = 0; i < circle.nodes; ++i, ++nodes_) {
      const double angle = 2 * std::numbers::pi * (i + circle.turn) / circle.nodes;
      points_.push_back(std::sqrt(circle.radius_squared) * Vec2{std::cos(angle), std::sin(angle)});
      weights.push_back(circle.weight);
    }
  }
  to_nodes_.resize(nodes_ * modes_);
  to_modes_.resize(nodes_ * modes_);

  // The projection of each node's indicator, as the least-squares fit in the cubature's norm.
  NormalEquations equations(modes_);
  projection_.assign(modes_ * nodes_, Pack(0.));
  for (int node = 0; node < nodes_; ++node) {
    std::array<Pack, most_nodes> indicator{};
    indicator[node] = Pack(1.);
    monomials<Pack>(degree, {points_[node].x, points_[node].y}, &to_nodes_[node * modes_]);
    equations.add(Pack(weights[node]), &to_nodes_[node * modes_], indicator.data(), nodes_,
                  projection_.data());
  }
  equations.solve(nodes_, projection_.data());

  for (int d = 0; d < 2; ++d) {
    std::vector<Pack> slopes(nodes_ * modes_, Pack(0.)), derivative(nodes_ * nodes_);
    for (int i = 0; i < nodes_ * modes_; ++i) {
      const int mode = i % modes_, p = x_power(mode), q = y_power(mode), power = d == 0 ? p : q;
      if (power > 0) slopes[i] = Pack(power) * to_nodes_[i - mode + mode_of(p - 1 + d, q - d)];
    }
    multiply({nodes_, modes_, nodes_}, slopes.data(), projection_.data(), derivative.data());
    for (const Pack& entry : derivative) derivatives_[d].push_back(lane(entry, 0));
  }
}

/// Expands each monomial of the disc's coordinates in those of x and y: it is an earlier one times a plane.
void Disc::find_projection(const Vector<Pack>& centre) {
  std::array<Pack, most_modes * most_modes> expansion;  // a column for each
  std::fill_n(expansion.begin(), modes_ * modes_, Pack(0.));
  expansion[0] = Pack(1.);
  for (int degree = 1, mode = 1; degree <= degree_; ++degree) {
    for (int q = 0; q <= degree; ++q, ++mode) {
      const int earlier = q < degree ? mode - degree : mode - degree - 1;
      Vector<Pack> slope = gradients_[q < degree ? 0 : 1];
      const Pack constant = -dot(slope, centre);
      for (int d = 0, term = 0; d < degree; ++d) {
        for (; term < mode_count(d); ++term) {
          const Pack factor = expansion[term * modes_ + earlier];
          expansion[term * modes_ + mode] += constant * factor;
          expansion[(term + d + 1) * modes_ + mode] += slope.x * factor;
          expansion[(term + d + 2) * modes_ + mode] += slope.y * factor;
        }
      }
    }
  }
  multiply({modes_, modes_, nodes_}, expansion.data(), projection_.data(), to_modes_.data());
}

// x = centre + L ξ, where L Lᵀ is four times the covariance, since that of the unit disc is ¼.
void Disc::fit_to(const PerLane<const Polygon*>& polygons) {
  std::array<Pack, mode_count(2)> moments;
  find_moments(polygons, 2, moments.data());
  Vector<Pack> centre{moments[1], moments[2]};
  const Pack xx = 2. * sqrt(moments[3] - square(centre.x)), per_xx = 1. / xx;
  const Pack yx = 4. * (moments[4] - centre.x * centre.y) * per_xx;
  const Pack yy = sqrt(4. * (moments[5] - square(centre.y)) - square(yx)), per_yy = 1. / yy;
  gradients_ = {{{per_xx, Pack(0.)}, {-(yx * per_xx * per_yy), per_yy}}};
  for (int node = 0; node < nodes_; ++node) {
    const Vec2 point = points_[node];
    monomials(degree_, centre + Vector<Pack>{xx * point.x, yx * point.x + yy * point.y},
              &to_nodes_[node * modes_]);
  }
  find_projection(centre);
}

void Disc::to_nodes(const Pack* polynomial, int width, Pack* values) const {
  multiply({nodes_, modes_, width}, to_nodes_.data(), polynomial, values);
}

void Disc::to_modes(const Pack* values, int width, Pack* polynomial, int polynomial_stride) const {
  multiply({modes_, nodes_, width, width, polynomial_stride}, to_modes_.data(), values, polynomial);
}

void Disc::derivative(const Vector<Pack>& way, Pack* matrix) const {
  Vector<Pack> scaled = {dot(gradients_[0], way), dot(gradients_[1], way)};
  for (int i = 0; i < nodes_ * nodes_; ++i)
    matrix[i] = derivatives_[0][i] * scaled.x + derivatives_[1][i] * scaled.y;
}

}  // namespace panta::voronoi
