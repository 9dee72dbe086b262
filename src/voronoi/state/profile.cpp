#include "panta/voronoi/state/profile.hpp"

namespace panta::voronoi {

namespace {

/// A face is wetted over no more than this multiple of the cell's fraction, and likewise dry. That bounds
/// both what a step can drain and the load that a small fraction has to bear.
constexpr double most_wetted = 2.5;

}  // namespace

void evaluate_profile(const Scheme& scheme, const Pack* profile, const Vector<Pack>& point, Pack* primitive) {
  const int n = scheme.variables;
  Vector<Pack> way = point - Vector<Pack>{profile[3 * n], profile[3 * n + 1]};
  for (int k = 0; k < n; ++k) primitive[k] = profile[k] + way.x * profile[n + k] + way.y * profile[2 * n + k];
  if (!scheme.set.has_alpha) return;
  const Pack fraction = profile[scheme.set.alpha()];
  Pack& wetted = primitive[scheme.set.alpha()];
  if (scheme.surface().is_sharp()) {
    wetted = max(min(wetted, min(most_wetted * fraction, Pack(1.))),
                 max(1. - most_wetted * (1. - fraction), Pack(model::FreeSurface::empty)));
  } else {
    const Pack floor(scheme.surface().floor);
    wetted = max(min(wetted, max(fraction, 1. - floor)), min(fraction, floor));
  }
}

}  // namespace panta::voronoi
