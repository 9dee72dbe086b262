#include <numeric>
#include <random>

#include <gtest/gtest.h>

#include "panta/basis/contraction.hpp"

namespace panta::basis {
namespace {

std::vector<double> times(const Matrix& matrix, const std::vector<double>& values) {
  return product(matrix, {matrix.columns, 1, values}).values;
}

std::vector<double> powers(std::vector<double> points, int exponent) {
  for (double& x : points) x = std::pow(x, exponent);
  return points;
}

double mean_of_power(double from, double to, int exponent) {
  return (std::pow(to, exponent + 1) - std::pow(from, exponent + 1)) / (exponent + 1) / (to - from);
}

class EachSize : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Basis, EachSize, testing::Range(1, 9));

TEST_P(EachSize, GaussQuadratureIsExactToItsDegree) {
  const Quadrature rule = gauss_legendre(GetParam());
  for (int k = 0; k < 2 * GetParam(); ++k) {
    EXPECT_NEAR(
        std::inner_product(rule.weights.begin(), rule.weights.end(), powers(rule.nodes, k).begin(), 0.),
        1. / (k + 1), 1e-15);
  }
}

TEST_P(EachSize, DifferentiatesAndIntegratesPolynomials) {
  const int n = GetParam();
  const std::vector<double> x = gauss_legendre(n).nodes;
  for (int k = 1; k < n; ++k) {
    for (int i = 0; i < n; ++i) {
      EXPECT_NEAR(times(derivative(n), powers(x, k))[i], k * std::pow(x[i], k - 1), 1e-13);
      EXPECT_NEAR(times(time_integration(n), powers(x, k - 1))[i], std::pow(x[i], k) / k, 1e-14);
      EXPECT_NEAR(times(antiderivative(n), powers(x, k))[i], std::pow(x[i], k + 1) / (k + 1), 1e-14);
    }
  }
  EXPECT_NEAR(times(interpolation(n, std::array{1.5}), powers(x, n - 1))[0], std::pow(1.5, n - 1), 1e-11);
}

TEST_P(EachSize, DifferentiatesAlongEitherAxisAndLeavesNothingOfAConstant) {
  const int n = GetParam();
  const BoxRule rule = box_rule(gauss_legendre(n), 2);
  for (int d = 0; d < 2; ++d) {
    std::vector<Pack> values;
    for (const Vec3& x : rule.points)
      values.insert(values.end(), {Pack(std::pow(x[d] + x[1 - d] / 2, n - 1)), Pack(0.7)});
    Derivative(n).apply(lines_of(n, 2, d, 2), 3, values.data());
    for (std::size_t i = 0; i < rule.points.size(); ++i) {
      const Vec3& x = rule.points[i];
      EXPECT_NEAR(lane(values[2 * i], 0), 3 * (n - 1) * std::pow(x[d] + x[1 - d] / 2, n - 2), 1e-11);
      EXPECT_EQ(lane(values[2 * i + 1], 0), 0);
    }
  }
}

TEST_P(EachSize, SubcellAveragesLoseNothingAndTheFitKeepsTheMean) {
  const int n = GetParam(), parts = 2 * n - 1;
  const Quadrature rule = gauss_legendre(n);
  const std::vector<double> averages = times(part_averages(n, parts), powers(rule.nodes, n - 1));
  for (int i = 0; i < parts; ++i)
    EXPECT_NEAR(averages[i], mean_of_power(1. * i / parts, (i + 1.) / parts, n - 1), 1e-14);
  for (int i = 0; i < n; ++i)
    EXPECT_NEAR(times(fit_to_averages(n, parts), averages)[i], std::pow(rule.nodes[i], n - 1), 1e-14);
  for (const double share : product({1, n, rule.weights}, fit_to_averages(n, parts)).values)
    EXPECT_NEAR(share, 1. / parts, 1e-16);
}

TEST(Weno, EachStencilRecoversAPolynomialAndItsSmoothness) {
  for (int degree = 1; degree <= 4; ++degree) {
    const WenoBasis weno = weno_basis(degree);
    double roughness = 0;  // Σ_a ∫ (∂^a x^M)²
    for (int a = 1, factor = degree; a <= degree; factor *= degree - a++)
      roughness += factor * factor / (2. * (degree - a) + 1);
    for (const WenoStencil& stencil : weno.stencils) {
      std::vector<double> differences(stencil.coefficients.columns);
      for (int c = 0; c < stencil.coefficients.columns; ++c) {
        differences[c] =
            mean_of_power(stencil.first + c, stencil.first + c + 1, degree) - mean_of_power(0, 1, degree);
      }
      const std::vector<double> modes = times(stencil.coefficients, differences);
      EXPECT_NEAR(std::inner_product(modes.begin(), modes.end(), modes.begin(), 0.), roughness, 1e-9);
      EXPECT_NEAR(times(weno.nodal_values, modes)[0] + mean_of_power(0, 1, degree),
                  std::pow(gauss_legendre(degree + 1).nodes[0], degree), 1e-12);
    }
  }
}

TEST(TensorMap, InterpolatesAProductOfPowersInEachDimension) {
  for (int dimension = 1; dimension <= 3; ++dimension) {
    const auto value = [](const Vec3& x) { return x[0] * x[0] * (1 + x[1]) * (2 - x[2] * x[2]); };
    const BoxRule from = box_rule(gauss_legendre(3), dimension), to = box_rule(midpoints(5), dimension);
    std::vector<Pack> in, out(2 * to.points.size());
    for (const Vec3& x : from.points) in.insert(in.end(), {Pack(value(x)), Pack(-value(x))});
    TensorMap(interpolation(3, midpoints(5).nodes), dimension, 2).apply(in.data(), out.data());
    for (std::size_t i = 0; i < to.points.size(); ++i)
      EXPECT_NEAR(lane(out[2 * i + 1], 1), -value(to.points[i]), 1e-14);
  }
}

}  // namespace
}  // namespace panta::basis
