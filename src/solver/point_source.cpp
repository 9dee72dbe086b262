#include "panta/solver/point_source.hpp"

#include <algorithm>
#include <utility>

namespace panta::solver {

namespace {

/// R, in subcells. That of a moment is at least a cell: if its nodal values jumped between cells, their
/// separate predictions would miss a share of it that no refinement reduces.
constexpr double kernel_radius = 3;
/// Material that holds less than this share of the kernel gets less than the whole load.
constexpr double least_kernel_share = 0.05;
/// Of ξ. A sheet thinner than this cannot bear a moment across itself, and gets less of it.
constexpr double least_variance = 2e-3;

bool has_moment(const config::Source& source) {
  return std::ranges::any_of(source.moment, [](const config::VectorFormula& row) {
    return !std::ranges::all_of(row, &config::Formula::is_zero);
  });
}

double kernel(const Vec3& offset) { return square(square(std::max(0., 1 - dot(offset, offset)))); }

/// The place of ξ_i ξ_j among the moments, for j ≤ i.
constexpr int second_moment(int i, int j) { return 5 + i * (i + 1) / 2 + j; }

/// By Gauss and Jordan, with no pivot below least_variance.
std::array<Vec3, 3> invert_covariance(std::array<Vec3, 3> matrix) {
  std::array<Vec3, 3> inverse{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (int k = 0; k < 3; ++k) {
    const double pivot = std::max(matrix[k][k], least_variance);
    for (int j = 0; j < 3; ++j) matrix[k][j] /= pivot, inverse[k][j] /= pivot;
    for (int i = 0; i < 3; ++i) {
      const double factor = i == k ? 0 : matrix[i][k];
      for (int j = 0; j < 3; ++j)
        matrix[i][j] -= factor * matrix[k][j], inverse[i][j] -= factor * inverse[k][j];
    }
  }
  return inverse;
}

}  // namespace

PointSource::PointSource(const config::Case& setup, const config::Source& given, const Vec3& spacing,
                         const Vec3& cell)
    : given_(given), domain_(setup.domain), at_(given.at.value_or(Vec3{})) {
  for (int d = 0; d < domain_.dimension; ++d) {
    radii_[d] = std::max(kernel_radius * spacing[d], has_moment(given) ? cell[d] : 0);
    reach_[d] = radii_[d] + cell[d];
    if (setup.boundaries[2 * d].type == config::Boundary::Type::periodic)
      periods_[d] = domain_.upper[d] - domain_.lower[d];
  }
  const int r = domain_.symmetry.radial;
  is_on_axis_ = r >= 0 && domain_.lower[r] == 0 && at_[r] < spacing[r] / 2;
  if (is_on_axis_) at_[r] = 0;
}

/// Calls visit(ξ, kernel) for each periodic image of the source that reaches a position.
template <class Visit>
void PointSource::for_each_image(const Vec3& position, Visit visit) const {
  Vec3 way{};
  std::array<int, 3> most{};
  for (int d = 0; d < domain_.dimension; ++d) {
    way[d] = position[d] - at_[d];
    if (periods_[d] == 0) continue;
    way[d] = std::remainder(way[d], periods_[d]);
    most[d] = static_cast<int>(std::lround(radii_[d] / periods_[d]));
  }
  const auto offset = [&](int d, int image) {
    return d < domain_.dimension ? (way[d] + image * periods_[d]) / radii_[d] : 0;
  };
  for (int k = -most[2]; k <= most[2]; ++k) {
    for (int j = -most[1]; j <= most[1]; ++j) {
      for (int i = -most[0]; i <= most[0]; ++i) {
        const Vec3 xi{offset(0, i), offset(1, j), offset(2, k)};
        if (const double value = kernel(xi); value > 0) visit(xi, value);
      }
    }
  }
}

void PointSource::sample(const Vec3& position, double volume, double alpha, Moments& moments) const {
  for_each_image(position, [&](const Vec3& offset, double value) {
    const double whole = value * volume, weight = alpha * whole;
    moments[0].add(whole);
    moments[1].add(weight);
    for (int i = 0; i < 3; ++i) {
      moments[2 + i].add(weight * offset[i]);
      for (int j = 0; j <= i; ++j) moments[second_moment(i, j)].add(weight * offset[i] * offset[j]);
    }
  });
}

bool PointSource::fit(const Moments& moments) {
  const auto before = moments_;
  std::ranges::transform(moments, moments_.begin(), &parallel::ExactSum::value);
  if (std::exchange(is_fitted_, true) && moments_ == before) return false;
  const double total = moments_[1];
  scale_ = total > 0 ? 1 / std::max(total, least_kernel_share * moments_[0]) : 0;
  if (scale_ == 0) return true;
  // Around the axis the radial parts cancel.
  const auto cancels = [&](int i) { return is_on_axis_ && i == domain_.symmetry.radial; };
  std::array<Vec3, 3> covariance{};
  for (int i = 0; i < 3; ++i) {
    mean_[i] = cancels(i) ? 0 : moments_[2 + i] / total;
    for (int j = 0; j <= i; ++j) {
      if (cancels(i) && j != i) continue;
      covariance[i][j] = covariance[j][i] = moments_[second_moment(i, j)] / total - mean_[i] * mean_[j];
    }
  }
  inverse_covariance_ = invert_covariance(covariance);
  return true;
}

// With the mean μ and the covariance C of ξ, the dipoles d = w C⁻¹ (ξ − μ) have Σ d = 0 and Σ d ξᵀ = I.
PointSource::Shares PointSource::shares_at(const Vec3& position) const {
  Shares shares{};
  for_each_image(position, [&](Vec3 offset, double value) {
    const double weight = scale_ * value;
    shares[of_heat] += weight;
    shares[of_force] += weight;
    for (int d = 0; d < 3; ++d) offset[d] -= mean_[d];
    for (int d = 0; d < domain_.dimension; ++d) {
      const double dipole = weight * dot(inverse_covariance_[d], offset);
      shares[of_force] -= mean_[d] * dipole;
      shares[of_moment + d] += dipole / radii_[d];
    }
  });
  return shares;
}

/// A moment does the work M : ∇v, whose parts along the hoops are v_r/r and −v_θ/r. So they act as a force on
/// a ring, and on the axis as the radial parts do.
void PointSource::revolve(Strength& strength) const {
  const model::Symmetry& symmetry = domain_.symmetry;
  const int r = symmetry.radial;
  const auto enter = [&](int component, double moment) {
    if (is_on_axis_) strength.moment[component][r] += moment;
    if (!is_on_axis_) strength.force[component] += moment / at_[r];
  };
  for (int i = 0; is_on_axis_ && i < 3; ++i) {
    for (int j = 0; j < domain_.dimension; ++j) {
      if (symmetry.is_across_axis(i) != (j == r)) strength.moment[i][j] = 0;
    }
  }
  for (int which = 0; which < symmetry.hoops; ++which) {
    const int hoop = symmetry.hoop(which);
    enter(r, strength.moment[hoop][hoop]);
    enter(hoop, -strength.moment[r][hoop]);
  }
}

PointSource::Strength PointSource::strength_at(double time) const {
  Strength strength{{}, {}, given_.heat(at_, time)};
  for (int i = 0; i < 3; ++i) {
    strength.force[i] = given_.force[i](at_, time);
    for (int j = 0; j < 3; ++j) strength.moment[i][j] = given_.moment[i][j](at_, time);
  }
  if (domain_.symmetry.is_curved()) revolve(strength);
  return strength;
}

void PointSource::add(const model::Place& place, std::array<Pack, 3>& force, Pack& heat) const {
  Mask is_near(true);
  for (int d = 0; d < domain_.dimension; ++d) {
    const Pack distance = abs(place.position[d] - at_[d]);
    is_near = is_near && min(distance, abs(periods_[d] - distance)) < Pack(reach_[d]);
  }
  if (!any(is_near)) return;
  const Strength strength = strength_at(place.time);
  for (int l = 0; l < lane_count; ++l) {
    if (!is_near.get(l)) continue;
    const Vec3 x{lane(place.position[0], l), lane(place.position[1], l), lane(place.position[2], l)};
    const Shares shares = place.is_node && shares_at_node ? shares_at_node(x) : shares_at(x);
    const Vec3 dipoles{shares[of_moment], shares[of_moment + 1], shares[of_moment + 2]};
    for (int i = 0; i < 3; ++i)
      lane(force[i], l) += shares[of_force] * strength.force[i] + dot(strength.moment[i], dipoles);
    lane(heat, l) += shares[of_heat] * strength.heat;
  }
}

}  // namespace panta::solver
