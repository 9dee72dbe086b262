#include "panta/cartesian/limiter/detector.hpp"

#include <limits>

#include "panta/band/fracture.hpp"

namespace panta::cartesian {

Detector::Detector(const Scheme& scheme, const Grid& grid)
    : scheme_(scheme),
      grid_(grid),
      layout_(scheme),
      highest_(scheme.subcells == 1 ? 0 : layout_.watched),
      principle_(scheme),
      neighbours_(scheme.in_cell(3)) {
  const Vec3 inverse = grid.geometry().inverse_spacing();
  length_ = 1 / (inverse[0] + inverse[1] + inverse[2]);
}

void Detector::widen_to_neighbours(const Slots& cells, const Solution& old, Summary& bounds) {
  grid_.neighbourhood(cells, 1, neighbours_);
  const int watched = layout_.watched;
  for (std::size_t i = 0; i < neighbours_.size(); ++i) {
    if (i == neighbours_.size() / 2) continue;
    Summary extremes;
    old.summary.lanes(neighbours_[i]).copy(layout_.lowest(0), highest_ + watched, extremes.data());
    for (int k = 0; k < watched; ++k) {
      bounds[layout_.lowest(k)] = min(bounds[layout_.lowest(k)], extremes[k]);
      bounds[layout_.highest(k)] = max(bounds[layout_.highest(k)], extremes[highest_ + k]);
    }
  }
}

Mask Detector::nears_failure(const Slots& cells, const Solution& old, const Pack* summary, const Pack& jump) {
  const band::FailureRisk<Pack> candidate{summary[layout_.risk()], summary[layout_.risk() + 1]};
  band::FailureRisk<Pack> bounds{Pack(0.), Pack(0.)};
  if (!any(band::nears_failure(scheme_, candidate, bounds, jump))) return Mask(false);
  grid_.neighbourhood(cells, 1, neighbours_);
  for (const Slots& others : neighbours_) {
    std::array<Pack, 2> risk;
    old.summary.lanes(others).copy(layout_.risk(), 2, risk.data());
    bounds.widen_to({risk[0], risk[1]});
  }
  return band::nears_failure(scheme_, candidate, bounds, jump);
}

Mask Detector::rejects(const Slots& cells, const Solution& old, const Pack* summary, const Pack* jumps) {
  Mask refused = summary[SummaryLayout::rate()] == Pack(std::numeric_limits<double>::infinity());
  if (layout_.watched == 0) return refused;
  constexpr int mass = model::VariableSet::mass();
  refused =
      refused || principle_.holds_contact(summary[layout_.lowest(mass)], summary[layout_.highest(mass)]);
  if (layout_.has_risk) refused = refused || nears_failure(cells, old, summary, jumps[mass]);
  Summary bounds;
  old.summary.gather(cells, bounds.data());
  const Pack speed = bounds[SummaryLayout::rate()] * length_;
  const Pack density = bounds[layout_.highest(mass)];
  const Mask was_troubled = lanes_where([&](int l) { return old.is_troubled(cells[l]); });

  const auto oscillates = [&] {
    Mask found(false);
    for (int k = 0; k < layout_.watched; ++k) {
      const Pack low = bounds[layout_.lowest(k)], high = bounds[layout_.highest(k)];
      const Pack excess = max(low - summary[layout_.lowest(k)], summary[layout_.highest(k)] - high);
      found = found || principle_.is_broken(k, excess, high - low, jumps[k],
                                            principle_.negligible(k, density, speed), was_troubled);
    }
    return found;
  };
  // Wider bounds only acquit, so most batches need not look at their neighbours.
  const Mask suspect = oscillates();
  if (!any(suspect)) return refused;
  widen_to_neighbours(cells, old, bounds);
  return refused || (suspect && oscillates());
}

}  // namespace panta::cartesian
