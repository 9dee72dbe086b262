#include "panta/loads/point_kernel.hpp"

#include <algorithm>

namespace panta::loads {

namespace {

constexpr int most_kernel_degree = 5;
/// In subcells.
constexpr double core_radius = 3;
/// Material that holds less than this share of the core gets less than the whole load.
constexpr double least_core_share = 0.05;
/// In subcells squared. A sheet thinner than this cannot bear a moment across itself, and gets less of it.
constexpr double least_variance = 0.02;
/// Of its norm. A monomial that differs less from a sum of the earlier ones is not resolved by the points.
constexpr double least_independence = 1e-9;
/// The first lets a kernel keep its degree in a corner of the domain. With the second a gradient takes a
/// quadratic on a surface, and a cubic beneath it. Beyond them the scheme's errors would be magnified too
/// much.
constexpr double smooth_magnification = 200, rough_magnification = 25;

double weight(const Vec3& offset) { return square(square(std::max(0., 1 - dot(offset, offset)))); }

/// An uncut kernel is even, so the next odd moment of δ vanishes too. Its gradient needs one degree more.
int kernel_degree(int scheme_degree, bool has_moment) {
  return scheme_degree == 0 ? 1 : (scheme_degree < 3 ? 2 : 4) + (has_moment ? 1 : 0);
}

/// In subcells or finite volumes. The scheme must resolve the field that a source holds around itself, or it
/// would miss a share of a moment that no refinement reduces. Where the kernel is cut, that field is steeper.
double radius_in_volumes(int degree, bool is_cut_moment) {
  return degree == 1 ? core_radius : degree + (is_cut_moment ? 4 : 3);
}

/// In cells. DG of degree N takes the kernel at N points along a cell, and half of it has one for each
/// coefficient.
double radius_for_dg(int scheme_degree, int degree) { return (std::max(degree, 3) + 1.) / scheme_degree; }

int total_degree(const std::array<int, 3>& powers) { return powers[0] + powers[1] + powers[2]; }

std::vector<std::array<int, 3>> monomials_up_to(int degree, int dimension) {
  std::vector<std::array<int, 3>> powers;
  for (int total = 0; total <= degree; ++total) {
    for (int z = 0; z <= (dimension > 2 ? total : 0); ++z) {
      for (int y = 0; y <= (dimension > 1 ? total - z : 0); ++y) powers.push_back({total - y - z, y, z});
    }
  }
  return powers;
}

bool reflects(const config::Boundary& side) {
  return side.type == config::Boundary::Type::wall && !side.rigid;
}

}  // namespace

PointKernel::PointKernel(const config::Case& setup, const Vec3& at, bool has_moment, const Vec3& spacing,
                         const Vec3& cell)
    : dimension_(setup.domain.dimension), at_(at), spacing_(spacing) {
  const bool is_dg = setup.scheme.method == config::Scheme::Method::dg;
  const int degree = kernel_degree(setup.scheme.degree, has_moment),
            low_degree = kernel_degree(std::min(setup.scheme.degree, 2), has_moment);
  const double radius = is_dg ? radius_for_dg(setup.scheme.degree, degree) * cell[0] / spacing[0]
                              : radius_in_volumes(degree, false);
  const double rough_radius = radius_in_volumes(low_degree, has_moment);
  smooth_ = {degree, radius, smooth_magnification};
  rough_ = {low_degree, is_dg ? std::min(radius, rough_radius) : rough_radius, rough_magnification};
  powers_ = monomials_up_to(2 * degree, dimension_);
  for (int d = 0; d < dimension_; ++d) is_always_rough_ |= continue_along(setup, d) && !is_dg;
}

Vec3 PointKernel::radii() const {
  const double radius = std::max(smooth_.radius, rough_.radius) - point_tolerance;
  return {radius * spacing_[0], radius * spacing_[1], radius * spacing_[2]};
}

/// Returns whether a side cuts the kernel. A curved wall is no mirror. Between two mirrors the images repeat.
bool PointKernel::continue_along(const config::Case& setup, int direction) {
  const config::Domain& domain = setup.domain;
  const config::Boundary &lower = setup.boundaries[2 * direction],
                         &upper = setup.boundaries[2 * direction + 1];
  const double length = domain.upper[direction] - domain.lower[direction];
  const bool is_radial = direction == domain.symmetry.radial;
  const bool below = is_radial ? lower.is_axis : reflects(lower), above = !is_radial && reflects(upper);
  Continuation& along = continuations_[direction];
  along.period = lower.type == config::Boundary::Type::periodic ? length : below && above ? 2 * length : 0;
  if (below || above) along.mirror = (below ? domain.lower : domain.upper)[direction];
  for (int i = 0; i < 3; ++i) along.flips[i] = is_radial ? domain.symmetry.is_across_axis(i) : i == direction;
  const double at = at_[direction], radius = radii()[direction];
  return along.period == 0 && ((!below && at - radius < domain.lower[direction]) ||
                               (!above && at + radius > domain.upper[direction]));
}

/// Calls visit(ξ, signs of a vector's components) for each image of a position within a box of this radius,
/// in subcells.
template <class Visit>
void PointKernel::for_each_image(const Vec3& position, double radius, Visit visit) const {
  const auto along = [&](int d, const Vec3& signs, auto next) {
    if (d >= dimension_) return next(0., signs);
    const Continuation& beyond = continuations_[d];
    const double period = beyond.period;
    const double reach = radius * spacing_[d];
    const int most = period > 0 ? static_cast<int>(std::lround(reach / period)) : 0;
    const auto repeat = [&](double way, const Vec3& turned) {
      if (period > 0) way = std::remainder(way, period);
      for (int k = -most; k <= most; ++k) {
        if (const double offset = (way + k * period) / reach; abs(offset) < 1) next(offset, turned);
      }
    };
    repeat(position[d] - at_[d], signs);
    Vec3 turned = signs;
    for (int i = 0; i < 3; ++i) turned[i] *= beyond.flips[i] ? -1 : 1;
    if (beyond.mirror) repeat((*beyond.mirror - position[d]) + (*beyond.mirror - at_[d]), turned);
  };
  along(0, {1, 1, 1}, [&](double x, const Vec3& after_x) {
    along(1, after_x, [&](double y, const Vec3& after_y) {
      along(2, after_y, [&](double z, const Vec3& signs) { visit(Vec3{x, y, z}, signs); });
    });
  });
}

/// Calls visit(index, w × monomial) for the first `count`, unless w is 0.
template <class Visit>
void PointKernel::for_each_monomial(const Vec3& offset, int count, Visit visit) const {
  std::array<Vec3, 2 * most_kernel_degree + 1> raised{{{weight(offset), 1, 1}}};
  if (raised[0][0] == 0) return;
  for (int p = 1; p <= total_degree(powers_[count - 1]); ++p) {
    for (int d = 0; d < 3; ++d) raised[p][d] = raised[p - 1][d] * offset[d];
  }
  for (int k = 0; k < count; ++k)
    visit(k, raised[powers_[k][0]][0] * raised[powers_[k][1]][1] * raised[powers_[k][2]][2]);
}

double PointKernel::core_at(const Vec3& position) const {
  double sum = 0;
  for_each_image(position, core_radius,
                 [&](const Vec3& offset, const Vec3& /*signs*/) { sum += weight(offset); });
  return sum;
}

double PointKernel::hat_at(const Vec3& position) const {
  double sum = 0;
  for_each_image(position, 1, [&](const Vec3& offset, const Vec3& /*signs*/) {
    sum += (1 - abs(offset[0])) * (1 - abs(offset[1])) * (1 - abs(offset[2]));
  });
  return sum;
}

std::vector<double> PointKernel::begin_fit(bool meets_surface) {
  is_rough_ = meets_surface || is_always_rough_;
  const auto count_up_to = [&](int degree) {
    return std::ranges::count_if(powers_, [&](const auto& powers) { return total_degree(powers) <= degree; });
  };
  terms_ = static_cast<int>(count_up_to(shape().degree));
  return std::vector(first_power + count_up_to(2 * shape().degree), 0.);
}

void PointKernel::survey(const Vec3& position, double volume, double alpha, std::span<double> moments) const {
  const double whole = volume * core_at(position);
  moments[whole_core] += whole;
  moments[filled_core] += alpha * whole;
}

void PointKernel::sample(const Vec3& position, double volume, std::span<double> moments) const {
  for_each_image(position, shape().radius, [&](const Vec3& offset, const Vec3& /*signs*/) {
    for_each_monomial(offset, static_cast<int>(moments.size()) - first_power,
                      [&](int k, double value) { moments[first_power + k] += volume * value; });
  });
}

/// Cholesky's factor L of the monomials' Gram matrix over its first entry, by rows. Its leading blocks are
/// those of the lower degrees. From the first monomial that is not resolved on, the diagonal is 0.
std::vector<double> PointKernel::factorise(std::span<const double> moments) const {
  std::vector<double> factor(std::size_t(terms_) * terms_);
  for (int i = 0; i < terms_; ++i) {
    for (int j = 0; j <= i; ++j) {
      std::array<int, 3> product{};
      std::ranges::transform(powers_[i], powers_[j], product.begin(), std::plus());
      const double entry = moments[std::ranges::find(powers_, product) - powers_.begin()] / moments[0];
      double rest = entry;
      for (int k = 0; k < j; ++k) rest -= factor[i * terms_ + k] * factor[j * terms_ + k];
      if (i == j && total_degree(powers_[i]) == 1)
        rest = std::max(rest, least_variance / square(shape().radius));
      if (i == j && rest <= least_independence * entry) return factor;
      factor[i * terms_ + j] = i == j ? std::sqrt(rest) : rest / factor[j * terms_ + j];
    }
  }
  return factor;
}

/// The coefficients c = L⁻ᵀ y of the kernel whose only moment is that with one monomial, where L y is the
/// unit vector. The kernel's mean square is |y|², which gives the highest degree that the shape allows.
std::vector<double> PointKernel::solve(std::span<const double> factor, int wanted) const {
  std::vector<double> values(terms_);
  int kept = 0;
  double norm = 0;
  for (int i = 0; i < terms_ && factor[i * terms_ + i] > 0; ++i) {
    double rest = i == wanted ? 1 : 0;
    for (int k = 0; k < i; ++k) rest -= factor[i * terms_ + k] * values[k];
    values[i] = rest / factor[i * terms_ + i];
    norm += square(values[i]);
    const int degree = total_degree(powers_[i]);
    if (degree > 1 && norm > square(shape().most_magnification)) break;
    if (total_degree(powers_[i + 1]) > degree) kept = i + 1;
  }
  std::fill(values.begin() + kept, values.end(), 0.);
  for (int i = kept - 1; i >= 0; --i) {
    for (int k = i + 1; k < kept; ++k) values[i] -= factor[k * terms_ + i] * values[k];
    values[i] /= factor[i * terms_ + i];
  }
  return values;
}

void PointKernel::fit(std::span<const double> moments) {
  const double filled = moments[filled_core];
  coefficients_.fill(std::vector<double>(terms_));
  core_scale_ = filled > 0 ? 1 / std::max(filled, least_core_share * moments[whole_core]) : 0;
  peak_ = core_scale_;
  if (core_scale_ == 0 || moments[first_power] == 0) return;
  const std::vector<double> factor = factorise(moments.subspan(first_power));
  for (int k = 0; k <= dimension_; ++k) {
    coefficients_[k] = solve(factor, k);
    const double scale =
        filled * core_scale_ / moments[first_power] / (k == 0 ? 1 : shape().radius * spacing_[k - 1]);
    for (double& coefficient : coefficients_[k]) coefficient *= scale;
  }
  peak_ = std::max(peak_, abs(coefficients_[0][0]));
}

PointKernel::Shares PointKernel::shares_at(const Vec3& position) const {
  Shares shares{};
  shares[of_strong_heat] = core_scale_ * core_at(position);
  for_each_image(position, shape().radius, [&](const Vec3& offset, const Vec3& signs) {
    std::array<double, 4> values{};
    for_each_monomial(offset, terms_, [&](int term, double value) {
      for (int k = 0; k < 4; ++k) values[k] += coefficients_[k][term] * value;
    });
    shares[of_heat] += values[0];
    for (int i = 0; i < 3; ++i) {
      shares[of_force + i] += signs[i] * values[0];
      for (int j = 0; j < 3; ++j) shares[of_moment + 3 * i + j] += signs[i] * values[1 + j];
    }
  });
  return shares;
}

}  // namespace panta::loads
