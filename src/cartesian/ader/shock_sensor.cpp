#include "panta/cartesian/ader/shock_sensor.hpp"

namespace panta::cartesian {
namespace {

/// The ratios of ρc² over which the flux changes. In air they are shocks of Mach 1.4 and 1.9; weaker ones are
/// stable, and a contact between two gases has the ratio 1.
constexpr double weak_ratio = 2, strong_ratio = 4;

}  // namespace

ShockSensor::ShockSensor(const Scheme& scheme, const Grid& grid)
    : grid_(grid),
      is_needed_(scheme.flux == model::Flux::contact && scheme.dimension > 1 &&
                 (!scheme.surface().exists() || scheme.is_gas)),
      moduli_(is_needed_ ? grid.slots() : 0, 1),
      shares_(is_needed_ ? grid.slots() : 0, scheme.dimension) {}

void ShockSensor::update(const Solution& solution) {
  if (!is_needed_) return;
  const int dimension = grid_.geometry().dimension, batches = batches_for(grid_.slots()),
            last = grid_.slots() - 1;
  for (int b = 0; b < batches; ++b) *moduli_.batch(b) = solution.summary.batch(b)[SummaryLayout::modulus()];
  sees_shock_ = false;
  for (int b = 0; b < batches; ++b) {
    Pack* shares = shares_.batch(b);
    std::fill_n(shares, dimension, Pack(0.));
    for (int across = 0; solution.summary.has(b) && across < dimension; ++across) {
      Pack least = *moduli_.batch(b), most = least;
      for (const int side : {2 * across, 2 * across + 1}) {
        const int* next = grid_.neighbours_or_selves(side);
        const Pack beside =
            pack_of([&](int l) { return moduli_.at(next[std::min(b * lane_count + l, last)], 0); });
        least = min(least, beside);
        most = max(most, beside);
      }
      const Mask is_shock = least > Pack(0.) && most > weak_ratio * least;
      if (!any(is_shock)) continue;
      sees_shock_ = true;
      const Pack share = min(Pack(1.), (most / least - weak_ratio) * (1 / (strong_ratio - weak_ratio)));
      for (int d = 0; d < dimension; ++d) {
        if (d != across) shares[d] = select(is_shock, max(shares[d], share), shares[d]);
      }
    }
  }
}

Pack ShockSensor::share_within(const Slots& cells, int direction) const {
  return sees_shock_ ? pack_of([&](int l) { return shares_.at(cells[l], direction); }) : Pack(0.);
}

Pack ShockSensor::share_on_side(const Slots& cells, int side) const {
  if (!sees_shock_) return Pack(0.);
  const int* next = grid_.neighbours_or_selves(side);
  return pack_of(
      [&](int l) { return std::max(shares_.at(cells[l], side / 2), shares_.at(next[cells[l]], side / 2)); });
}

}  // namespace panta::cartesian
