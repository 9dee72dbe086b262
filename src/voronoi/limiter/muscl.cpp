#include "panta/voronoi/limiter/muscl.hpp"

namespace panta::voronoi {

namespace {

/// Added to the normal equations, so that there is no slope along a direction without neighbours. It lessens
/// all other slopes by about a thousandth.
constexpr double regularisation = 2e-3;
/// The radii over which the limiter lets a pressure follow the weight beyond its neighbours' range: to the
/// furthest face, and no more, since that range is what stops oscillations.
constexpr double hydrostatic_reach = 1.5;

/// Least squares for a gradient, from differences in several directions.
class GradientFit {
 public:
  PANTA_INLINE void add(const Vector<Pack>& way, const Vector<Pack>& weighted) {
    xx_ += weighted.x * way.x, xy_ += weighted.x * way.y, yy_ += weighted.y * way.y;
  }
  PANTA_INLINE void close() {
    const Pack inverse = 1. / (xx_ * yy_ - square(xy_));
    xx_ *= inverse, xy_ *= inverse, yy_ *= inverse;
  }
  /// From Σ weighted × difference.
  PANTA_INLINE Vector<Pack> gradient(const Vector<Pack>& sum) const {
    return {yy_ * sum.x - xy_ * sum.y, xx_ * sum.y - xy_ * sum.x};
  }

 private:
  Pack xx_ = Pack(regularisation), xy_ = Pack(0.), yy_ = Pack(regularisation);
};

/// A neighbour that is emptier than the volume itself has less weight, but for α.
PANTA_KERNEL void find_slopes(const Scheme& scheme, const PerLane<Surroundings>& volumes, const Pack& radius,
                              Pack* profile) {
  const int n = scheme.variables, alpha = scheme.set.alpha();
  const int count = most_of([&](int l) { return volumes[l].count; });
  std::array<Variation, model::max_variables> variations;
  for (int k = 0; k < n; ++k) variations[k] = {};
  std::array<Vector<Pack>, most_neighbours> faces;
  GradientFit fit, alpha_fit;
  for (int j = 0; j < count; ++j) {
    const auto neighbours = per_lane([&](int l) { return volumes[l].neighbour_or_none(j); });
    State other;
    gather(per_lane([&](int l) { return neighbours[l].state; }), n, other.data());
    scheme.physics->to_primitive(other.data(), 1, other.data());
    faces[j] = vectors_of([&](int l) { return neighbours[l].way_to_face; });
    Vector<Pack> way = vectors_of([&](int l) { return neighbours[l].way; });
    Vector<Pack> weighted = (1. / (dot(way, way) + 1e-30)) * way;
    const Pack trust = scheme.set.has_alpha ? min(Pack(1.), other[alpha] / profile[alpha]) : Pack(1.);
    fit.add(way, trust * weighted);
    alpha_fit.add(way, weighted);
    for (int k = 0; k < n; ++k) {
      const Pack difference = (k == alpha ? Pack(1.) : trust) * (other[k] - profile[k]);
      Variation& variation = variations[k];
      variation = {variation.sum + difference * weighted, min(variation.lowest, difference),
                   max(variation.highest, difference)};
    }
  }
  fit.close();
  alpha_fit.close();
  // A hydrostatic pressure has its extremes at a floor and at a surface, and must keep its slope there.
  const Pack weight =
      profile[density] * radius *
      (hydrostatic_reach * std::hypot(scheme.source.acceleration()[0], scheme.source.acceleration()[1]) *
       scheme.box.unit);
  variations[scheme.set.pressure()].lowest -= weight;
  variations[scheme.set.pressure()].highest += weight;
  for (int k = 0; k < n; ++k) {
    Vector<Pack> slope = limited((k == alpha ? alpha_fit : fit).gradient(variations[k].sum), variations[k],
                                 std::span(faces).first(count));
    profile[n + k] = slope.x;
    profile[2 * n + k] = slope.y;
  }
}

/// Hancock's half step, from central differences of the profile. Returns the lanes in which all is
/// admissible.
PANTA_KERNEL Mask advance_half(const Scheme& scheme, const Pack* profile, const Pack& radius,
                               const model::Event& at, double dt, Pack* half) {
  const int n = scheme.variables;
  std::array<Pack, 5 * model::max_variables> states, along_x, along_y;
  for (int k = 0; k < n; ++k) {
    states[k] = profile[k];
    for (int d = 0; d < 2; ++d) {
      const Pack step = 0.5 * radius * profile[(1 + d) * n + k];
      states[(1 + 2 * d) * n + k] = states[k] - step;
      states[(2 + 2 * d) * n + k] = states[k] + step;
    }
  }
  scheme.physics->to_conserved(states.data(), 5, states.data());
  std::array<Pack, 5 * 4> coefficients, decay_rates;
  scheme.physics->transport_terms(states.data(), 5, {along_x.data(), along_y.data(), nullptr},
                                  coefficients.data(), decay_rates.data());
  const Pack scale = (0.5 * dt / scheme.box.unit) / radius;
  for (int k = 0; k < n; ++k) {
    along_x[k] = scale * (along_x[2 * n + k] - along_x[n + k]);
    along_y[k] = scale * (along_y[4 * n + k] - along_y[3 * n + k]);
  }
  scheme.physics->transport_change(coefficients.data(), 1, {along_x.data(), along_y.data(), nullptr}, half);
  if (scheme.source.exists()) scheme.source.add(at, dt / 2, states.data(), 1, half);
  for (int k = 0; k < n; ++k) states[k] += half[k];
  scheme.physics->relax(states.data(), 1, dt / 2, nullptr);
  scheme.physics->to_primitive(states.data(), 1, half);
  return scheme.physics->admissible(states.data(), 5);
}

}  // namespace

Mask find_profiles(const Scheme& scheme, const PerLane<Surroundings>& volumes, double time, double dt,
                   Pack* profile) {
  const int n = scheme.variables;
  gather(per_lane([&](int l) { return volumes[l].state; }), n, profile);
  scheme.physics->to_primitive(profile, 1, profile);
  Vector<Pack> centroid = vectors_of([&](int l) { return volumes[l].centroid; });
  profile[3 * n] = centroid.x;
  profile[3 * n + 1] = centroid.y;
  const Mask wants_slopes = lanes_where([&](int l) { return !volumes[l].is_first_order; });
  const auto position = [&](int /*point*/) {
    return scheme.position_of(per_lane([&](int l) { return volumes[l].generator; }), centroid);
  };
  // Without slopes the half step is a free fall.
  const auto fall = [&](const Mask& lanes) { scheme.source.fall(lanes, dt / 2, profile); };
  if (!any(wants_slopes)) {
    std::fill_n(profile + n, 2 * n, Pack(0.));
    fall(Mask(true));
    return Mask(false);
  }

  const Pack radius = pack_of([&](int l) { return volumes[l].radius; });
  find_slopes(scheme, volumes, radius, profile);
  State half;
  const Mask keeps = advance_half(scheme, profile, radius, {position, time}, dt, half.data()) && wants_slopes;
  Vector<Pack> half_move = Pack(0.5) * vectors_of([&](int l) { return volumes[l].move; });
  for (int k = 0; k < n; ++k) {
    profile[k] = select(keeps, half[k] + dot(half_move, {profile[n + k], profile[2 * n + k]}), profile[k]);
    for (const int slope : {n + k, 2 * n + k}) profile[slope] = select(keeps, profile[slope], Pack(0.));
  }
  fall(!keeps);
  return wants_slopes && !keeps;
}

}  // namespace panta::voronoi
