#include "panta/cartesian/io/initial_search.hpp"

#include <algorithm>

namespace panta::cartesian {
namespace {

/// The data are unresolved if their mean on the lattice differs from that of a Gauss rule by this share of
/// their mean deviation. It is near 1 for a peak that the rule hits or misses, and below 0.1 for a parabola.
constexpr double unresolved_share = 0.25;
/// A difference of the means below this share of the quantity's scale does not matter.
constexpr double negligible_share = 1e-4;
constexpr int least_points = 4;

}  // namespace

InitialSearch::InitialSearch(const Scheme& scheme, const Geometry& geometry,
                             const initial::RegionFinder& finder, std::int64_t cells, int most)
    : setup_(scheme.setup),
      geometry_(geometry),
      data_(scheme.setup),
      finder_(finder),
      gauss_rule_(basis::box_rule(basis::gauss_legendre(3), scheme.dimension)),
      finest_across_(setup_.mesh.cells[0] * power(scheme.refinement().factor, scheme.refinement().levels) /
                     geometry.cells[0]),
      points_(initial::search_points(
          scheme.dimension, static_cast<double>(std::max<std::int64_t>(cells, 1)),
          std::max(1. * finest_across_ * scheme.subcells, finest_across_ > 1 ? least_points : 2.), most)) {}

Vec3 InitialSearch::position(const Index& cell, const Index& point) const {
  const auto offset = [&](int d) { return (point[d] + 0.5) / points_; };
  return geometry_.position(cell, {offset(0), offset(1), offset(2)});
}

bool InitialSearch::finds_other_region(const Index& cell, int region) const {
  positions_.clear();
  for_each_index({}, uniform_index(geometry_.dimension, points_ - 1),
                 [&](const Index& point) { positions_.push_back(position(cell, point)); });
  finder_.find(positions_, regions_);
  return std::ranges::any_of(
      regions_, [&](int found) { return std::max(found, initial::RegionFinder::in_void) != region; });
}

bool InitialSearch::finds_narrow_peak(const Index& cell) const {
  using Quantities = initial::InitialData::Quantities;
  Quantities gauss_mean{}, difference{}, deviation{}, scales{};
  for (std::size_t i = 0; i < gauss_rule_.points.size(); ++i) {
    const auto sample = data_.try_at(geometry_.position(cell, gauss_rule_.points[i]));
    if (!sample) return false;
    if (i == 0) scales = data_.scales(sample->state);
    const Quantities values = initial::InitialData::quantities(sample->state);
    for (std::size_t k = 0; k < values.size(); ++k) gauss_mean[k] += gauss_rule_.weights[i] * values[k];
  }
  const double weight = std::pow(points_, -geometry_.dimension);
  for_each_index({}, uniform_index(geometry_.dimension, points_ - 1), [&](const Index& point) {
    const auto sample = data_.try_at(position(cell, point));
    const Quantities values = sample ? initial::InitialData::quantities(sample->state) : gauss_mean;
    for (std::size_t k = 0; k < values.size(); ++k) {
      difference[k] += weight * (values[k] - gauss_mean[k]);
      deviation[k] += weight * std::abs(values[k] - gauss_mean[k]);
    }
  });
  for (std::size_t k = 0; k < scales.size(); ++k) {
    if (std::abs(difference[k]) > std::max(unresolved_share * deviation[k], negligible_share * scales[k]))
      return true;
  }
  return false;
}

bool InitialSearch::finds_feature(const Index& cell, int region) const {
  if (!data_.has_one_region() && finds_other_region(cell, region)) return true;
  return finest_across_ > 1 && region >= 0 && !setup_.initial[region].state.is_constant() &&
         finds_narrow_peak(cell);
}

}  // namespace panta::cartesian
