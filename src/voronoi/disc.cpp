#include "panta/voronoi/disc.hpp"

#include <numbers>

#include "panta/basis/matrices.hpp"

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
    for (int i = 0; i < circle.nodes; ++i) {
      const double angle = 2 * std::numbers::pi * (i + circle.turn) / circle.nodes;
      evaluation_.resize(++nodes_ * modes_);
      monomials(degree, std::sqrt(circle.radius_squared) * Vec2{std::cos(angle), std::sin(angle)},
                &evaluation_[(nodes_ - 1) * modes_]);
      weights.push_back(circle.weight);
    }
  }
  // The projection of each node's indicator, as the least-squares fit in the cubature's norm.
  NormalEquations equations(modes_);
  std::vector<Pack> projection(modes_ * nodes_, Pack(0.));
  for (int node = 0; node < nodes_; ++node) {
    std::vector<Pack> row(&evaluation_[node * modes_], &evaluation_[node * modes_] + modes_),
        indicator(nodes_, Pack(0.));
    indicator[node] = Pack(1.);
    equations.add(Pack(weights[node]), row.data(), indicator.data(), nodes_, projection.data());
  }
  equations.solve(nodes_, projection.data());
  for (const Pack& entry : projection) projection_.push_back(lane(entry, 0));
  for (int d = 0; d < 2; ++d) {
    basis::Matrix slopes{nodes_, modes_, std::vector<double>(evaluation_.size())};
    for (int i = 0; i < nodes_ * modes_; ++i) {
      const int mode = i % modes_, p = x_power(mode), q = y_power(mode), power = d == 0 ? p : q;
      if (power > 0) slopes.values[i] = power * evaluation_[i - mode + mode_of(p - 1 + d, q - d)];
    }
    derivatives_[d] = basis::product(slopes, {modes_, nodes_, projection_}).values;
  }
  to_nodes_.resize(evaluation_.size());
  to_modes_.resize(evaluation_.size());
}

void Disc::set_radius(const Pack& radius) {
  inverse_radius_ = 1. / radius;
  Pack scale(1.), inverse(1.);
  for (int d = 0; d <= degree_; ++d, scale *= radius, inverse *= inverse_radius_) {
    for (int mode = mode_count(d - 1); mode < mode_count(d); ++mode) {
      for (int node = 0; node < nodes_; ++node) {
        to_nodes_[node * modes_ + mode] = evaluation_[node * modes_ + mode] * scale;
        to_modes_[mode * nodes_ + node] = projection_[mode * nodes_ + node] * inverse;
      }
    }
  }
}

void Disc::to_nodes(const Pack* polynomial, int width, Pack* values) const {
  multiply({nodes_, modes_, width}, to_nodes_.data(), polynomial, values);
}

void Disc::to_modes(const Pack* values, int width, Pack* polynomial, int polynomial_stride) const {
  multiply({modes_, nodes_, width, width, polynomial_stride}, to_modes_.data(), values, polynomial);
}

void Disc::derivative(const Vector<Pack>& way, Pack* matrix) const {
  Vector<Pack> scaled = inverse_radius_ * way;
  for (int i = 0; i < nodes_ * nodes_; ++i)
    matrix[i] = derivatives_[0][i] * scaled.x + derivatives_[1][i] * scaled.y;
}

}  // namespace panta::voronoi
