#include "panta/voronoi/surface/lagrangian_step.hpp"

namespace panta::voronoi {

namespace {

PANTA_INLINE Vector<Pack> in_plane(const Triple& v) { return {v[0], v[1]}; }

PANTA_INLINE Gradient rows_of(const solver::Tractions& t) {
  return {{{t[0][0], t[1][0]}, {t[0][1], t[1][1]}, {t[0][2], t[1][2]}}};
}

PANTA_INLINE model::Deformation strain_over(double span, const Gradient& rate) {
  return model::Deformation::from([&](int i, int k) { return k < 2 ? span * rate[i][k] : Pack(0.); });
}

/// Scales the part of a vector along the normal by factors[0], and the rest by factors[1].
PANTA_INLINE Triple by_wave(const std::array<Pack, 2>& factors, const Vector<Pack>& normal, const Triple& v) {
  const Pack along = (factors[0] - factors[1]) * dot(normal, in_plane(v));
  return {factors[1] * v[0] + along * normal.x, factors[1] * v[1] + along * normal.y, factors[1] * v[2]};
}

/// n·t·n
PANTA_INLINE Pack normal_part(const Gradient& t, const Vector<Pack>& n) {
  return n.x * dot(t[0], n) + n.y * dot(t[1], n);
}

}  // namespace

LagrangianStep::LagrangianStep(const Scheme& scheme, const BandMesh& mesh, const Apertures& apertures,
                               BandState& band)
    : scheme_(scheme),
      band_(band),
      starts_(mesh),
      slopes_(mesh),
      tractions_(mesh),
      loads_(mesh),
      kicked_(mesh),
      conduction_(scheme, mesh, band),
      hydrostatics_(scheme, mesh, apertures),
      components_(scheme.set.components()) {}

void LagrangianStep::describe_state(const Volumes& volumes) {
  const solver::AtStart start = solver::at_start(scheme_, volumes.state.data());
  if (scheme_.set.has_heat) conduction_.describe_state(volumes, start.temperature);
  Pack openness(0.);
  for (const Link& link : volumes.links) {
    if (!any(link.is_held())) continue;
    openness = select(link.is_held(), Pack(1.), openness);
    const Vector<Pack> n = select(link.is_held() && !volumes.is_given, Pack(1.), Pack(0.)) * link.normal;
    open_faces_.push_back(solver::open_face(scheme_, volumes.state.data(), {n.x, n.y, Pack(0.)},
                                            volumes.width * scheme_.box.unit));
  }
  // On triangles a solid's stress alternates, and would creep away. Only the seam needs that damping.
  const Pack creeps = scheme_.is_dg && scheme_.is_solid() ? max(openness, volumes.is_near_bulk) : Pack(1.);
  starts_.store(volumes.nodes,
                {start.velocity, rows_of(start.tractions), start.impedances, openness, creeps});
}

/// A kink is twice what the slope misses of a neighbour. An open side has a zero gradient, which lets waves
/// leave only if the next faces treat v and t alike: without slopes, and with the same damping.
PANTA_KERNEL void LagrangianStep::find_stencil(Volumes& volumes) {
  const Start own = starts_[volumes.nodes.items];
  std::array<Pack, most_neighbours> closing, loading;
  Gradient sums{}, traction_sums{};  // of the latter, xx, xy and yy
  Pack roughness = scheme_.set.has_heat ? conduction_.roughness(volumes) : Pack(0.);
  for (int j = 0; Link & link : volumes.links) {
    const Start other = starts_[link.nodes];
    const Triple v = link.velocity_beyond(other.velocity);
    Gradient t = link.tractions_beyond(other.tractions);
    unroll<3>(
        [&](int i) { sums[i] += (v[i] - own.velocity[i]) * link.lever, t[i] = t[i] - own.tractions[i]; });
    unroll<3>([&](int i) { traction_sums[i] += t[i / 2][(i + 1) / 2] * link.lever; });
    closing[j] = dot(link.normal, in_plane(v) - in_plane(own.velocity));
    loading[j++] = normal_part(t, link.normal);
    link.share = model::share_of_jump(own.impedances.of_waves[0], other.impedances.of_waves[0]);
    roughness =
        max(roughness, link.damped * select(link.is_given, Pack(1.),
                                            max(other.openness, model::roughness_of_contrast(link.share))));
  }
  for (int j = 0; const Link& link : volumes.links) {
    const Vector<Pack> n = link.normal, way = volumes.inverse * link.way;
    const Pack velocity_kink = closing[j] - dot(n.x * sums[0] + n.y * sums[1], way);
    const Pack traction_kink =
        loading[j++] - dot(square(n.x) * traction_sums[0] + (2. * n.x * n.y) * traction_sums[1] +
                               square(n.y) * traction_sums[2],
                           way);
    roughness = max(
        roughness, link.damped * model::roughness_of(own.impedances, 2. * velocity_kink, 2. * traction_kink));
  }
  if (hydrostatics_.is_needed())
    hydrostatics_.describe_state(volumes,
                                 volumes.inverse * (Pack(0.5) * (traction_sums[0] + traction_sums[2])));
  volumes.roughness = select(volumes.is_given, Pack(1.), roughness / (volumes.fraction + model::tiny));
  slopes_.store(volumes.nodes, {{volumes.slope(sums[0]), volumes.slope(sums[1]), volumes.slope(sums[2])},
                                volumes.roughness});
}

/// Begins the forces.
PANTA_INLINE void LagrangianStep::damp(const Link& link, const Start& own, const Start& other,
                                       const Pack& roughness, const Triple& jumps, FaceWork& face) const {
  const model::Impedances &z = own.impedances, &beyond = other.impedances;
  const Pack closing =
      dot(link.normal, in_plane(own.velocity) - in_plane(link.velocity_beyond(other.velocity)));
  const Pack shock = model::impedance_of_shock(roughness, min(z.density, beyond.density), closing);
  const Pack open = -link.damped * link.length;
  const Pack creeps = max(roughness, max(own.creeps, other.creeps));
  std::array<Pack, 2> viscosities;
  unroll<2>([&](int wave) {
    const Pack impedance = min(z.of_waves[wave], beyond.of_waves[wave]) + (wave == 0 ? shock : Pack(0.));
    viscosities[wave] =
        open * model::viscosity_of_face(roughness * (1. - max(own.openness, other.openness)), impedance);
    face.mobilities[wave] =
        creeps * model::mobility_of_face(roughness, min(z.compliances[wave], beyond.compliances[wave]));
  });
  face.forces = by_wave(viscosities, link.normal, jumps);
}

PANTA_KERNEL void LagrangianStep::drift_half(const Volumes& volumes, Kicked& kicked) {
  const Start own = starts_[volumes.nodes.items];
  const Gradient slopes = slopes_[volumes.nodes.items].of_velocity;
  Gradient rate = slopes;
  for (FaceWork* face = faces_.data() + volumes.first_link; const Link& link : volumes.links) {
    const Start other = starts_[link.nodes];
    const Slopes beyond = slopes_[link.nodes];
    const Triple v = link.velocity_beyond(other.velocity);
    const Gradient s = link.slopes_beyond(beyond.of_velocity);
    const Vector<Pack> weight = (link.aperture * link.share * volumes.per_content) * link.area;
    Triple jumps;
    unroll<3>([&](int i) {
      jumps[i] = link.jump(own.velocity[i], slopes[i], v[i], s[i]);
      rate[i] += jumps[i] * weight;
    });
    damp(link, own, other, max(volumes.roughness, beyond.roughness), jumps, *face++);
  }
  Pack work = scheme_.set.has_heat ? conduction_.heat_of_half_step(volumes, span_) : Pack(0.);
  unroll<3>([&](int i) { work += (span_ / 2) * dot(own.tractions[i], rate[i]); });
  const solver::AtHalfTime half =
      solver::at_half_time(scheme_, volumes.state.data(), strain_over(span_ / 2, rate), work, dt_);
  if (scheme_.set.has_heat) conduction_.set_temperature(volumes, half.temperature);
  const Gradient t = rows_of(half.tractions), tilt = rows_of(half.tilts);
  tractions_.store(volumes.nodes, t);

  // L t L, which strains a sheet across itself only.
  const SymmetricMatrix& loose = volumes.looseness;
  const Pack shear = 0.5 * (t[0].y + t[1].x),
             scale = select(volumes.is_given, Pack(0.),
                            model::relief_of_sheet(own.impedances, span_ / volumes.width) / volumes.width);
  const SymmetricMatrix load{scale * (t[0].x - volumes.outer_pressure), scale * shear,
                             scale * (t[1].y - volumes.outer_pressure)};
  const Vector<Pack> first{loose.xx, loose.xy}, second{loose.xy, loose.yy};
  kicked.relief = {dot(first, load * first), dot(first, load * second), dot(second, load * second)};
  kicked.tilt = {tilt[0], tilt[1]};
}

PANTA_KERNEL void LagrangianStep::find_forces(const Volumes& volumes) {
  const Gradient own = tractions_[volumes.nodes.items];
  const std::span faces(faces_.data() + volumes.first_link, volumes.links.size());
  Loads loads{};
  for (FaceWork* face = faces.data(); const Link& link : volumes.links) {
    const Gradient other = link.tractions_beyond(tractions_[link.nodes]);
    for (int i = 0; i < 3; ++i) {
      face->mean_tractions[i] = link.mean(own[i], other[i]);
      unroll<2>([&](int k) { loads.traction_slopes[k][i] += (other[i][k] - own[i][k]) * link.lever; });
    }
    ++face;
  }
  for (int i = 0; i < components_; ++i) {
    auto& [along_x, along_y] = loads.traction_slopes;
    along_x[i] = volumes.slope(along_x[i]), along_y[i] = volumes.slope(along_y[i]);
    Vector<Pack> rest = (volumes.fraction * volumes.area) * own[i];
    for (FaceWork* face = faces.data(); const Link& link : volumes.links) {
      Pack& force = face->forces[i];
      force += link.aperture * dot(face++->mean_tractions[i], link.area);
      if (!link.is_plain)
        force += select(link.ends_skirt,
                        dot(link.area.x * along_x[i] + link.area.y * along_y[i], link.to_face), Pack(0.));
      rest = rest - force * link.to_face;
    }
    for (int f = 0; scheme_.has_loads && f < std::ssize(faces); ++f)
      rest = rest - band_.loads[volumes.first_link + f].force[i] * volumes.links[f].to_face;
    loads.residuals[i] = volumes.residual(rest);
  }
  if (hydrostatics_.is_needed()) {
    std::array<Vector<Pack>, most_neighbours> missing;
    hydrostatics_.correct(volumes, missing, loads.residuals);
    for (std::size_t f = 0; f < faces.size(); ++f)
      unroll<2>([&](int i) { faces[f].forces[i] += missing[f][i]; });
  }
  loads_.store(volumes.nodes, loads);
}

/// The velocity at which a face gives way, times its open area. Each pair is the own one and that beyond.
PANTA_INLINE Gradient LagrangianStep::find_creep(const Link& link, const FaceWork& face,
                                                 const std::array<Gradient, 2>& tractions,
                                                 const std::array<ByColumn, 2>& slopes) const {
  Triple jumps{};
  for (int i = 0; i < components_; ++i) {
    unroll<2>([&](int k) {
      jumps[i] += link.normal[k] *
                  link.jump(tractions[0][i][k], slopes[0][k][i], tractions[1][i][k], slopes[1][k][i]);
    });
  }
  const Triple velocity = by_wave(face.mobilities, link.normal, jumps);
  const Vector<Pack> open = -link.damped * link.area;
  return {velocity[0] * open, velocity[1] * open, velocity[2] * open};
}

/// Adds their impulse. With them no force turns with its face, so a liquid needs the weight of its rise.
void LagrangianStep::push_with_loads(Volumes& volumes, Triple& push) const {
  Triple impulse{};
  if (hydrostatics_.is_needed() && !scheme_.turns_faces) {
    const Vector<Pack> rise = hydrostatics_.weight_of_rise(volumes, span_);
    impulse = {rise.x, rise.y, Pack(0.)};
  }
  for (const LinkLoad& load : std::span(band_.loads).subspan(volumes.first_link, volumes.links.size()))
    unroll<3>([&](int i) { impulse[i] -= span_ * load.force[i]; });
  for (int i = 0; i < components_; ++i) {
    push[i] += impulse[i];
    volumes.supplied[momentum + i] += impulse[i];
  }
}

/// Each works on the volume's own trace.
void LagrangianStep::work_with_loads(Volumes& volumes, const Triple& velocity, const Gradient& slopes) const {
  Pack work(0.);
  for (const LinkLoad* load = band_.loads.data() + volumes.first_link; const Link& link : volumes.links) {
    for (int i = 0; i < components_; ++i)
      work -= span_ * load->force[i] * (velocity[i] + dot(slopes[i], link.to_face));
    ++load;
  }
  volumes.state[scheme_.set.energy()] += volumes.per_content * work;
  volumes.supplied[scheme_.set.energy()] += work;
}

PANTA_KERNEL void LagrangianStep::kick(Volumes& volumes, Kicked& kicked) {
  const Gradient tractions = tractions_[volumes.nodes.items];
  const Loads own = loads_[volumes.nodes.items];
  Triple push{};
  ByColumn rests{};
  for (int index = volumes.first_link; const Link& link : volumes.links) {
    FaceWork& face = faces_[index];
    FaceMotion& motion = band_.motions[index++];
    const Loads other = loads_[link.nodes];
    const Gradient residuals = link.slopes_beyond(other.residuals);
    face.creep = find_creep(link, face, {tractions, link.tractions_beyond(tractions_[link.nodes])},
                            {own.traction_slopes, link.traction_slopes_beyond(other.traction_slopes)});
    for (int i = 0; i < components_; ++i) {
      push[i] -= motion.impulse[i] = span_ * link.flux(face.forces[i], own.residuals[i], residuals[i]);
      unroll<2>([&](int k) { rests[k][i] = rests[k][i] - face.creep[i][k] * link.to_face; });
    }
  }
  if (scheme_.has_loads) push_with_loads(volumes, push);
  const Pack per_mass = 1. / volumes.state[mass];
  kicked.velocity = {};
  kicked.creep_residuals = {};
  for (int i = 0; i < components_; ++i) {
    const Pack weight =
        select(volumes.is_given, Pack(0.), (dt_ * scheme_.source.acceleration()[i]) * volumes.state[mass]);
    const Pack impulse = push[i] * volumes.per_content + weight;
    kicked.velocity[i] = (volumes.state[momentum + i] + 0.5 * impulse) * per_mass;
    volumes.state[momentum + i] += impulse;
    volumes.state[scheme_.set.energy()] += weight * kicked.velocity[i];
    volumes.supplied[momentum + i] += volumes.fraction * volumes.area * weight;
    volumes.supplied[scheme_.set.energy()] += volumes.fraction * volumes.area * weight * kicked.velocity[i];
    unroll<2>([&](int k) { kicked.creep_residuals[k][i] = volumes.residual(rests[k][i]); });
  }
  kicked_.store(volumes.nodes, kicked);
}

PANTA_KERNEL void LagrangianStep::find_velocity_slopes(const Volumes& volumes) {
  const Triple own = kicked_[volumes.nodes.items].velocity;
  Gradient sums{};
  for (const Link& link : volumes.links) {
    const Triple v = link.velocity_beyond(kicked_[link.nodes].velocity);
    unroll<3>([&](int i) { sums[i] += (v[i] - own[i]) * link.lever; });
  }
  slopes_.store(volumes.nodes, {{volumes.slope(sums[0]), volumes.slope(sums[1]), volumes.slope(sums[2])},
                                volumes.roughness});
}

/// Finds a face's work, and adds to the strain. What lies between its two ends, as the material and as the
/// mesh take it, is the outflow.
PANTA_INLINE void LagrangianStep::move_face(const Volumes& volumes, int face, const Kicked& own,
                                            const Gradient& slopes, const Gradient& residuals,
                                            Strain& strain) {
  const Link& link = volumes.links[face];
  const FaceWork& work = faces_[volumes.first_link + face];
  FaceMotion& motion = band_.motions[volumes.first_link + face];
  const Kicked other = kicked_[link.nodes];
  const Triple v = link.velocity_beyond(other.velocity);
  const Gradient s = link.slopes_beyond(slopes_[link.nodes].of_velocity),
                 r = link.slopes_beyond(loads_[link.nodes].residuals);
  const ByColumn c = link.traction_slopes_beyond(other.creep_residuals);
  Triple traces{}, jumps{};
  Pack power(0.), creep_flow(0.);
  for (int i = 0; i < components_; ++i) {
    traces[i] = own.velocity[i] + dot(slopes[i], link.to_face);
    jumps[i] = link.jump(own.velocity[i], slopes[i], v[i], s[i]);
    const Vector<Pack> creep{link.flux(work.creep[i].x, own.creep_residuals[0][i], c[0][i]),
                             link.flux(work.creep[i].y, own.creep_residuals[1][i], c[1][i])};
    strain.rate[i] += volumes.per_content * ((link.aperture * link.share * jumps[i]) * link.area + creep);
    motion.velocity[i] = traces[i] + link.share * jumps[i];
    power += work.forces[i] * motion.velocity[i] + dot(work.mean_tractions[i], creep) +
             dot(link.lever, v[i] * residuals[i] + own.velocity[i] * r[i]);
    motion.velocity[i] += dot(creep, link.normal) / (link.aperture * link.length + model::tiny);
    if (i < 2) creep_flow += creep[i];
  }
  motion.energy = span_ * power;

  const Pack alpha = volumes.fraction, beyond = link.fraction,
             pull = link.aperture * dot(link.area, in_plane(jumps));
  const Vector<Pack> trace = in_plane(traces), other_trace = trace + in_plane(jumps);
  const Pack own_view = dot(link.area, trace + own.relief * link.to_face) +
                        (link.share * pull + creep_flow) / (alpha + model::tiny);
  const Pack other_view = dot(link.area, other_trace + other.relief * (link.to_face - link.way)) +
                          ((link.share - 1.) * pull + creep_flow) / (beyond + model::tiny);
  const Pack flow = select(link.is_open || link.ends_skirt, own_view,
                           model::speed_of_face({alpha, beyond}, {own_view, other_view}));
  const Pack weight = beyond / (alpha + beyond + model::tiny);
  const auto tilt = [&](int i) {
    return dot(own.tilt[i] + weight * (other.tilt[i] - own.tilt[i]), link.area);
  };
  motion.shift = Pack(span_) * (trace + weight * in_plane(jumps)) - link.move;
  const Pack turned =
      select(link.is_mirror, Pack(0.), dot(motion.shift, link.turn + Vector<Pack>{tilt(0), tilt(1)}));
  motion.outflow = select(link.is_mirror, Pack(0.), span_ * flow - dot(link.area, link.move) + turned);
  strain.swept += turned + dot(link.turn, link.move - volumes.links[0].move);
}

void LagrangianStep::hold_open_sides(Volumes& volumes) {
  const auto is_open = [](const Link& link) { return any(link.is_held()); };
  const std::span faces =
      std::span(open_faces_).subspan(next_open_face_, std::ranges::count_if(volumes.links, is_open));
  if (faces.empty()) return;
  next_open_face_ += faces.size();
  std::array<Pack, most_neighbours> growths;
  const State before = volumes.state;
  solver::hold_entering_waves(scheme_, faces, dt_, volumes.state.data(), growths.data());
  const Pack volume = volumes.volume;
  for (int face = 0, f = 0; face < std::ssize(volumes.links); ++face) {
    if (!is_open(volumes.links[face])) continue;
    const Pack growth = volume * growths[f++];
    volumes.volume += growth;
    band_.motions[volumes.first_link + face].outflow += growth * volumes.area;
  }
  for (int k = 0; k < scheme_.conserved; ++k)
    volumes.supplied[k] +=
        volumes.fraction * volumes.area *
        (volume * (volumes.state[k] - before[k]) + (volumes.volume - volume) * volumes.state[k]);
}

PANTA_KERNEL void LagrangianStep::drift(Volumes& volumes, const Kicked& own) {
  const Gradient slopes = slopes_[volumes.nodes.items].of_velocity,
                 residuals = loads_[volumes.nodes.items].residuals;
  const std::span motions(band_.motions.data() + volumes.first_link, volumes.links.size());
  Strain strain{slopes, Pack(0.)};
  strain.rate[0] += {own.relief.xx, own.relief.xy};
  strain.rate[1] += {own.relief.xy, own.relief.yy};
  for (int face = 0; face < std::ssize(motions); ++face)
    move_face(volumes, face, own, slopes, residuals, strain);
  if (scheme_.set.has_heat) conduction_.conduct(volumes, span_);
  if (scheme_.has_loads) work_with_loads(volumes, own.velocity, slopes);
  for (const Link* link = volumes.links.data(); FaceMotion & motion : motions) {
    volumes.state[scheme_.set.energy()] -= volumes.per_content * motion.energy;
    const Vector<Pack> lag = Pack(0.5) * (link++->move - Pack(span_) * in_plane(own.velocity));
    for (int i = 0; i < components_; ++i) motion.velocity[i] += dot(strain.rate[i], lag);
  }
  State deformed = volumes.state;
  volumes.volume = solver::deform_material(scheme_, strain_over(span_, strain.rate), volumes.fraction,
                                           strain.swept / volumes.area, dt_, deformed.data());
  copy_where(!volumes.is_given, deformed.data(), scheme_.variables, volumes.state.data());
  hold_open_sides(volumes);
  scheme_.physics->to_primitive(volumes.state.data(), 1, volumes.state.data());
}

void LagrangianStep::run(double dt) {
  dt_ = dt;
  span_ = dt / scheme_.box.unit;
  std::vector<Volumes>& batches = band_.batches;
  starts_.clear(), slopes_.clear(), tractions_.clear(), loads_.clear(), kicked_.clear();
  open_faces_.clear();
  next_open_face_ = 0;
  own_kicked_.resize(batches.size());
  faces_.resize(band_.links.size());
  band_.motions.resize(band_.links.size());
  if (scheme_.set.has_heat) conduction_.begin_step();
  if (hydrostatics_.is_needed()) hydrostatics_.begin_step();

  // 1. The stencils, and the strain of half a step.
  starts_.share(band_.border_first([&](Volumes& volumes, int /*b*/) { describe_state(volumes); }));
  if (scheme_.set.has_heat) conduction_.share_state();
  slopes_.share(band_.border_first([&](Volumes& volumes, int /*b*/) { find_stencil(volumes); }));
  if (scheme_.set.has_heat) conduction_.find_first_flows();
  tractions_.share(band_.border_first([&](Volumes& volumes, int b) { drift_half(volumes, own_kicked_[b]); }));

  // 2. The forces at half time.
  if (hydrostatics_.is_needed()) hydrostatics_.share();
  loads_.share(band_.border_first([&](Volumes& volumes, int /*b*/) { find_forces(volumes); }));
  kicked_.share(band_.border_first([&](Volumes& volumes, int b) { kick(volumes, own_kicked_[b]); }));
  if (scheme_.set.has_heat) conduction_.kick(dt);

  // 3. The strain and the work of the whole step.
  slopes_.share(band_.border_first([&](Volumes& volumes, int /*b*/) { find_velocity_slopes(volumes); }));
  for (std::size_t b = 0; b < batches.size(); ++b) drift(batches[b], own_kicked_[b]);
}

}  // namespace panta::voronoi
