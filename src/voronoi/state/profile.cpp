#include "panta/voronoi/state/profile.hpp"

namespace panta::voronoi {

void evaluate_profile(const Scheme& scheme, const Pack* profile, const Vector<Pack>& point, Pack* primitive) {
  const int n = scheme.variables;
  Vector<Pack> way = point - Vector<Pack>{profile[3 * n], profile[3 * n + 1]};
  for (int k = 0; k < n; ++k) primitive[k] = profile[k] + way.x * profile[n + k] + way.y * profile[2 * n + k];
  if (!scheme.surface().is_diffuse()) return;
  const Pack fraction = profile[scheme.set.alpha()], floor(scheme.surface().floor);
  Pack& alpha = primitive[scheme.set.alpha()];
  alpha = max(min(alpha, max(fraction, 1. - floor)), min(fraction, floor));
}

}  // namespace panta::voronoi
