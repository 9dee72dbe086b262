#include "panta/voronoi/surface/solid_surface.hpp"

namespace panta::voronoi {

namespace {

using Triple = std::array<Pack, 3>;
using Rows2 = std::array<Vector<Pack>, 2>;
using Gradient = std::array<Vector<Pack>, 3>;

constexpr double tiny = 1e-100;
/// A volume is next to the void if it or a neighbour has a smaller fraction.
constexpr double nearly_full = 0.99;
/// Below this fraction a volume's faces turn to the Riemann solution.
constexpr double small_fraction = 0.05;
// A small volume must stay stable at the time step of a full one. So a face damps over no more than a
// multiple of either fraction, and the correction of a sheet, which has no neighbours across it, is bounded.
constexpr double widest_damping = 1.5;
constexpr double largest_correction = 1 / 0.3;

/// The harmonic mean, which is at most twice either fraction.
PANTA_INLINE Pack aperture_between(const Pack& a, const Pack& b) { return 2. * a * b / (a + b + tiny); }

const SurfaceStress& stress_in(const Scheme& scheme, const Pack* profile) {
  return *reinterpret_cast<const SurfaceStress*>(profile + profile_width(scheme) - surface_stress_width);
}

PANTA_INLINE Vector<Pack> slope_in(const Scheme& scheme, const Pack* profile, int k) {
  return {profile[scheme.variables + k], profile[2 * scheme.variables + k]};
}

PANTA_INLINE Vector<Pack> times(const Rows2& matrix, const Vector<Pack>& way) {
  return {dot(matrix[0], way), dot(matrix[1], way)};
}

Rows2 bounded_inverse(Rows2 m) {
  const Pack least = 0.5 * (m[0].x + m[1].y - length(Vector<Pack>{m[0].x - m[1].y, m[0].y + m[1].x}));
  const Pack shift = max(Pack(0.), 1 / largest_correction - least);
  m[0].x += shift;
  m[1].y += shift;
  const Pack scale = 1. / cross(m[0], m[1]);
  return {scale * Vector<Pack>{m[1].y, -m[0].y}, scale * Vector<Pack>{-m[1].x, m[0].x}};
}

/// Sums over a volume's faces; `moments` and `jumps` are weighted by open × face.
struct Outline {
  Pack least_fraction;
  Pack area = Pack(0.);
  Rows2 moments{};   ///< of the way to the face
  Gradient jumps{};  ///< of v_face − v
};

PANTA_KERNEL Outline find_outline(const Scheme& scheme, const PerLane<Surroundings>& volumes,
                                  const Pack* profile) {
  const int alpha = scheme.set.alpha();
  Outline outline{profile[alpha]};
  for (int j = 0, count = most_of([&](int l) { return volumes[l].count; }); j < count; ++j) {
    const auto neighbours = per_lane([&](int l) { return volumes[l].neighbour_or_none(j); });
    State other;
    gather(per_lane([&](int l) { return neighbours[l].state; }), scheme.variables, other.data());
    Vector<Pack> to_face = vectors_of([&](int l) { return neighbours[l].way_to_face; });
    Vector<Pack> face = vectors_of([&](int l) { return neighbours[l].face; });
    Vector<Pack> aside = to_face - Pack(0.5) * vectors_of([&](int l) { return neighbours[l].way; });
    outline.least_fraction = min(outline.least_fraction, other[alpha]);
    outline.area += 0.5 * dot(face, to_face);
    face = aperture_between(profile[alpha], other[alpha]) * face;
    for (int d = 0; d < 2; ++d) outline.moments[d] += face[d] * to_face;
    for (int i = 0; i < scheme.set.components(); ++i) {
      const Pack difference = other[momentum + i] / other[mass] - profile[velocity_x + i];
      outline.jumps[i] += (0.5 * difference + dot(slope_in(scheme, profile, velocity_x + i), aside)) * face;
    }
  }
  return outline;
}

/// The stress after the strain Δt ∇v, by Hooke's law with the moduli of the wave speeds.
void apply_hookes_law(const Scheme& scheme, const Pack* profile, const Gradient& strain,
                      SurfaceStress& stress) {
  State full;
  copy_packs(profile, scheme.variables, full.data());
  full[scheme.set.alpha()] = Pack(1.);
  model::Response response{};
  scheme.physics->respond(full.data(), response);
  stress.temperature = response.temperature;
  stress.impedances = {full[density] * response.pressure_wave_speed,
                       full[density] * response.shear_wave_speed};
  const Pack shear = stress.impedances[1] * response.shear_wave_speed;
  const Pack lame = stress.impedances[0] * response.pressure_wave_speed - 2. * shear;
  for (int i = 0; i < scheme.set.components(); ++i) {
    for (int d = 0; d < 2; ++d) {
      Pack gain = shear * (i < 2 ? strain[i][d] + strain[d][i] : strain[i][d]);
      if (i == d) gain += lame * (strain[0].x + strain[1].y);
      stress.tractions[i][d] = response.tractions[d][i] - gain;
    }
  }
}

/// One volume, as its face sees it.
struct FaceSide {
  FaceSide(const Scheme& scheme, const ProfileFace& face, int side)
      : profile(face.profiles[side]),
        stress(stress_in(scheme, profile)),
        fraction(profile[scheme.set.alpha()]),
        normal(times(stress.correction, face.normal)),
        way(face.points[side] -
            Vector<Pack>{profile[3 * scheme.variables], profile[3 * scheme.variables + 1]}) {
    evaluate_profile(scheme, profile, face.points[side], trace.data());
    wetted = std::exchange(trace[scheme.set.alpha()], Pack(1.));
  }

  const Pack* profile;
  const SurfaceStress& stress;
  Pack fraction;
  Vector<Pack> normal;  ///< times C
  Vector<Pack> way;     ///< from the centroid
  State trace;          ///< primitive, with α = 1
  Pack wetted;
};

/// What the two sides of a face share.
struct Push {
  Pack aperture;
  Pack left_weight;  ///< in a mean by fractions
  Triple force{};
  Triple velocity{};
  model::FaceState<Pack> riemann{};  ///< read only for heat conduction
};

Push central_push(const Scheme& scheme, const FaceSide& left, const FaceSide& right) {
  Push push{aperture_between(left.fraction, right.fraction),
            left.fraction / (left.fraction + right.fraction)};
  for (int i = 0; i < scheme.set.components(); ++i) {
    Vector<Pack> slope = push.left_weight * slope_in(scheme, left.profile, velocity_x + i) +
                         (1. - push.left_weight) * slope_in(scheme, right.profile, velocity_x + i);
    push.velocity[i] =
        0.5 * (left.stress.velocity[i] + right.stress.velocity[i] + dot(slope, left.way + right.way));
    push.force[i] =
        0.5 * push.aperture *
        (dot(left.stress.tractions[i], left.normal) + dot(right.stress.tractions[i], right.normal));
  }
  return push;
}

/// Adds the acoustic Riemann solution's term for a slip, and a share of that for a jump in traction.
void damp(const Scheme& scheme, const FaceSide& left, const FaceSide& right, const Vector<Pack>& normal,
          Push& push) {
  Triple slip{}, load{};
  for (int i = 0; i < scheme.set.components(); ++i) {
    slip[i] = left.trace[velocity_x + i] - right.trace[velocity_x + i];
    load[i] = dot(left.stress.tractions[i] - right.stress.tractions[i], normal);
  }
  const Pack along = 0.5 * (left.stress.impedances[0] + right.stress.impedances[0]);
  const Pack across = 0.5 * (left.stress.impedances[1] + right.stress.impedances[1]);
  const Pack modulus = 2. * square(along) / (left.trace[density] + right.trace[density]);
  const Pack smaller = min(left.fraction, right.fraction),
             damped = min(push.aperture, widest_damping * smaller);
  const Pack upwind = min(Pack(1.), max(model::moving_share(along, modulus, dot(slip, slip), dot(load, load)),
                                        1. - smaller * (1 / small_fraction)));
  const Pack closing = dot(normal, {slip[0], slip[1]});
  for (int i = 0; i < scheme.set.components(); ++i) {
    push.force[i] +=
        0.5 * damped * (across * slip[i] + (i < 2 ? (along - across) * closing * normal[i] : Pack(0.)));
    push.velocity[i] += upwind * damped * load[i] / (2. * along * push.aperture + tiny);
  }
}

/// What flows through the face, and the push. A is carried with the mass.
State shared_flux(const Scheme& scheme, const FaceSide& left, const FaceSide& right, const ProfileFace& face,
                  const Push& push) {
  const model::VariableSet& set = scheme.set;
  // Where the face is wetted but not open, the material keeps its own velocity.
  const Pack touching = min(Pack(1.), push.aperture / (max(left.wetted, right.wetted) + tiny));
  Pack flow = -face.speed;
  for (int d = 0; d < 2; ++d) {
    const Pack own =
        push.left_weight * left.trace[velocity_x + d] + (1. - push.left_weight) * right.trace[velocity_x + d];
    flow += face.normal[d] * (touching * push.velocity[d] + (1. - touching) * own);
  }
  const Mask forward = flow > Pack(0.);
  State flux = right.trace;
  copy_where(forward, left.trace.data(), scheme.variables, flux.data());
  scheme.physics->to_conserved(flux.data(), 1, flux.data());
  for (int k = set.distortion(); k < set.impulse(); ++k) flux[k] *= flux[mass];
  for (int k = 0; k < scheme.variables; ++k) flux[k] *= flow * select(forward, left.wetted, right.wetted);
  for (int i = 0; i < set.components(); ++i) {
    flux[momentum + i] += push.force[i];
    flux[set.energy()] += push.force[i] * push.velocity[i];
  }
  if (set.has_heat) flux[set.energy()] += push.riemann.heat_flux;
  return flux;
}

/// The face's share of −α div v, αρA ∇v and α ∇T.
State with_products(const Scheme& scheme, const FaceSide& side, const ProfileFace& face, const Push& push,
                    State flux) {
  const model::VariableSet& set = scheme.set;
  for (int d = 0; d < 2; ++d) {
    for (int j = 0; j < set.components(); ++j) {
      const Pack strain = push.aperture * side.normal[d] * (push.velocity[j] - side.stress.velocity[j]);
      if (j == d) flux[set.alpha()] -= strain;
      for (int i = 0; i < set.components(); ++i)
        flux[set.distortion(i, d)] += side.profile[density] * side.profile[set.distortion(i, j)] * strain;
    }
    if (set.has_heat)
      flux[set.impulse(d)] +=
          side.wetted * face.normal[d] * (push.riemann.temperature - side.stress.temperature);
  }
  return flux;
}

}  // namespace

void find_surface_stress(const Scheme& scheme, const PerLane<Surroundings>& volumes, double dt,
                         Pack* profile) {
  Outline outline = find_outline(scheme, volumes, profile);
  const Pack per_volume = 1. / (profile[scheme.set.alpha()] * outline.area);
  SurfaceStress stress{};
  stress.vote = select(lanes_where([&](int l) { return volumes[l].is_first_order; }), Pack(-1.),
                       select(outline.least_fraction < Pack(nearly_full), Pack(1.), Pack(0.)));
  stress.correction = bounded_inverse({per_volume * outline.moments[0], per_volume * outline.moments[1]});
  Gradient strain{};
  for (int i = 0; i < scheme.set.components(); ++i) {
    strain[i] = (dt / scheme.box.unit) * per_volume * times(stress.correction, outline.jumps[i]);
    stress.velocity[i] = profile[velocity_x + i] + scheme.source.acceleration()[i] * (dt / 2);
  }
  apply_hookes_law(scheme, profile, strain, stress);
  copy_packs(&stress.vote, surface_stress_width, profile + profile_width(scheme) - surface_stress_width);
}

Mask is_next_to_void(const Scheme& scheme, const ProfileFace& face) {
  return stress_in(scheme, face.profiles[0]).vote + stress_in(scheme, face.profiles[1]).vote > Pack(0.5);
}

std::array<State, 2> central_fluxes(const Scheme& scheme, const ProfileFace& face) {
  const FaceSide left(scheme, face, 0), right(scheme, face, 1);
  Push push = central_push(scheme, left, right);
  if (scheme.set.has_heat) scheme.physics->face_state(face.traces[0], face.traces[1], push.riemann);
  damp(scheme, left, right, face.normal, push);
  const State flux = shared_flux(scheme, left, right, face, push);
  return {with_products(scheme, left, face, push, flux), with_products(scheme, right, face, push, flux)};
}

}  // namespace panta::voronoi
