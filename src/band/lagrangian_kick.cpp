// The second stage of the Lagrangian step: the forces at half time, and the new velocity.
#include "panta/band/lagrangian_step.hpp"

namespace panta::band {

using model::VariableSet;

/// From the slopes alone.
PANTA_INLINE Quad LagrangianStep::divergence_of_traction(int i) const {
  const Linear<3>& t = data_.traction.linear[i];
  Quad sum{};
  for_each_direction(dimension_, [&](int d) { sum += t.slope[d][d]; });
  if (const int r = graph_.symmetry.radial; r >= 0) {
    Quad hoops = t.value[r] - t.value[r + 1][r + 1] * axis(r);
    if (has_swirl_) hoops[r + 1] *= 2;
    sum += data_.geometry.contents[i].curvature * hoops;
  }
  return sum;
}

// A Lagrangian flux f, and the remap of what it has changed, give the flux at a fixed place but for
//   ξ div f − ξ·∇f,   with the displacement ξ of half the step.
PANTA_INLINE Columns LagrangianStep::drift_of_traction(int i) const {
  const Quad displacement = data_.dt / 2 * (data_.velocity.linear[i].value[0] - graph_.velocity_of_volume(i));
  return dyad(data_.smoothness[i] * divergence_of_traction(i), displacement) -
         data_.traction.linear[i].change(dimension_, displacement);
}

PANTA_INLINE void LagrangianStep::push_volume(int i) {
  const Content& content = data_.geometry.contents[i];
  const Waves& own = data_.waves[i];
  Linear<1> load{};
  for_each_direction(dimension_,
                     [&](int d) { load.slope[d][0] = -content.volume * data_.traction.linear[i].value[d]; });
  if (const model::Symmetry& symmetry = graph_.symmetry; symmetry.is_curved()) {
    const int r = symmetry.radial, h = symmetry.hoop(), last = symmetry.hoop(symmetry.hoops - 1);
    const Quad offset = content.hoop_offset * axis(r);
    const Columns t = data_.traction.linear[i].at(dimension_, offset);
    const Quad hoops = (has_swirl_ ? t[r][h] : 0) * axis(h) - 0.5 * (t[h][h] + t[last][last]) * axis(r);
    load.add(dimension_, offset, {content.volume * content.curvature * hoops});
  }
  for (const Face& face : slopes_.faces_of(i)) {
    const int j = face.other;
    const Waves& other = data_.waves[j];
    Coupling& coupling = couplings_[slopes_.index_of(face)];
    const Quad beyond = traction_at(j, face.offset - face.way, face.normal);
    const Quad jump = traction_at(i, face.offset, face.normal) - beyond;
    const double along = 1 / (own.impedance + other.impedance),
                 across = 0.5 * min(own.shear_compliance, other.shear_compliance);
    coupling.damping_velocity = data_.damping(i, face)[1] *
                                (across * jump + (along - across) * inner(jump, face.normal) * face.normal);
    coupling.damping_power = inner(coupling.damping_velocity, jump);
    load.add(dimension_, face.offset, {face.area * (beyond + coupling.share * jump + coupling.damping)});
    if (!is_eulerian_) continue;
    coupling.drift = 0.5 * (drifts_[i] * face.normal + drifts_[j] * face.normal);
    load.value[0] += face.area * coupling.drift;
  }
  data_.forces[i] = load;
}

/// The bulk's tractions turn with the mesh, and not with the material. Returns what the latter adds to the
/// band's. The two fluxes also differ by
///   ∂_k (t_id ξ_k − t_ik ξ_d),
/// whose integral over the seam is one by parts, and so a load on the slopes.
Quad LagrangianStep::unturn(const Outer& outer, Drift& drift) {
  const int i = outer.volume;
  const Columns t = data_.smoothness[i] * (data_.traction.linear[i].at(dimension_, outer.offset) -
                                           isotropic(data_.ambient_pressure));
  const Quad displacement = data_.dt / 2 * (velocity_at(i, outer.offset) - graph_.velocity_of(outer));
  drift.curl = outer.area * (inner(displacement, outer.normal) * t - dyad(t * outer.normal, displacement));
  for_each_direction(dimension_, [&](int d) { data_.forces[i].slope[d][0] += drift.curl[d]; });
  if (graph_.moves()) drift.traction = t * graph_.link_motions[graph_.first_link(i) + outer.link].turn;
  return data_.smoothness[i] > 0 ? t * (tilts_[i] * outer.normal) : Quad{};
}

/// Sets the grip, and returns the traction on the wall, given that of the volume there.
Quad LagrangianStep::grip_wall(Outer& outer, const Quad& traction) const {
  const int i = outer.volume;
  const Waves& own = data_.waves[i];
  const Quad slip = velocity_at(i, outer.offset) - outer.old_velocity;
  const double smoothness = data_.smoothness[i];
  const double impedance =
      own.impedance + (1 - smoothness) * own.density * max(0., inner(slip, outer.normal));
  Quad on_wall = traction + (1 + (wall_damping - 1) * smoothness) *
                                scaled(slip, outer.normal, impedance, own.shear_impedance);
  outer.grip = limit_traction(outer.law, outer.normal, data_.loads.empty() ? 0 : data_.loads[i],
                              scheme_.setup.ambient_pressure, on_wall);
  return on_wall;
}

/// Sets the traction on the face, and in place of its velocity the damping part of that.
void LagrangianStep::push_outer(Outer& outer) {
  const int i = outer.volume;
  const Waves& own = data_.waves[i];
  const Quad &n = outer.normal, v = velocity_at(i, outer.offset);
  Quad t = traction_at(i, outer.offset, n);
  Drift& drift = outer_drifts_[&outer - graph_.outers.data()];
  if (outer.is_seam && !is_eulerian_) t -= unturn(outer, drift);
  if (outer.is_seam || (is_eulerian_ && outer.kind != Outer::Kind::traction))
    drift.traction += drift_of_traction(i) * n;
  const double smoothness = data_.smoothness[i], half = data_.dt / 2;
  const auto in_shock = [&](const Waves& waves, const Quad& closing) {
    return waves.impedance + (1 - smoothness) * waves.density * max(0., inner(closing, n));
  };
  outer.star_velocity = Quad{};
  if (outer.kind == Outer::Kind::state) {
    // The state beyond is that at the face, which the material there leaves by the displacement.
    const Quad displacement = half * (v - graph_.velocity_of(outer));
    const Quad acceleration =
        quad_of(scheme_.source.acceleration()) - divergence_of_traction(i) / own.density;
    const Quad slip = v + half * smoothness * acceleration -
                      (outer.velocity + data_.velocity.linear[i].change(dimension_, displacement)[0]);
    const Quad jump = t - (outer.traction + data_.traction.linear[i].change(dimension_, displacement) * n);
    const double z_own = in_shock(own, 0.5 * slip), z_other = in_shock(outer.waves, 0.5 * slip);
    const double share = z_other / (z_own + z_other);
    const double damping = outer.is_seam && !scheme_.is_dg ? 1 + (seam_damping - 1) * smoothness : 1;
    outer.star_traction =
        t + (share - 1) * jump +
        damping * scaled(slip, n, share * z_own, 0.5 * min(own.shear_impedance, outer.waves.shear_impedance));
    outer.star_velocity =
        scaled(jump, n, 1 / (z_own + z_other), 0.5 * min(own.shear_compliance, outer.waves.shear_compliance));

    outer.waves.impedance = own.impedance * z_other / z_own;  // which keeps the share
  } else if (outer.is_wall()) {
    outer.star_traction = grip_wall(outer, t);
    drift.traction = scaled(drift.traction, n, outer.grip.normal, outer.grip.tangential);
  } else {
    outer.star_traction = outer.kind == Outer::Kind::open ? t : outer.traction;
  }
  data_.forces[i].add(dimension_, outer.offset, {outer.area * outer.star_traction});
  data_.forces[i].value[0] += outer.area * drift.traction;
  for (int k = 0; k < scheme_.set.components(); ++k)
    outer.outflow.numbers()[VariableSet::momentum(k)] +=
        data_.dt * outer.area * (outer.star_traction[k] + drift.traction[k]);
}

void LagrangianStep::push_closures() {
  const std::vector<Closure>& closures = data_.geometry.closures;
  wall_forces_.assign(closures.size(), Quad{});
  void_forces_.resize(data_.loads.empty() ? 0 : closures.size());
  for (std::size_t c = 0; c < closures.size(); ++c) {
    const Closure& closure = closures[c];
    const Linear<3>& t = data_.traction.linear[closure.volume];
    AreaMoments forces{};
    for (int a = 0; a <= dimension_; ++a) {
      const double grip = closure.wall != none ? graph_.outers[closure.wall].grip.normal : 1;
      const double pressure = grip * trace(a == 0 ? t.value : t.slope[a - 1]) / 3;
      for (int b = 0; b <= dimension_; ++b) forces[b] += pressure * closure.pressure[a][b];
    }
    if (closure.wall != none) {
      const Outer& wall = graph_.outers[closure.wall];
      wall_forces_[c] = forces[0] + wall.area * (wall.star_traction + outer_drifts_[closure.wall].traction);
    }
    const double power = closure.wall != none ? inner(forces[0], graph_.outers[closure.wall].velocity) : 0;
    data_.supplies.add(closure.volume, -data_.dt * forces[0], -data_.dt * power);
    for (int b = 0; !data_.loads.empty() && b <= dimension_; ++b) {
      Quad& force = void_forces_[c][b] = data_.loads[closure.volume] * closure.surface[b];
      if (const int i = closure.volume; !is_eulerian_ && data_.smoothness[i] > 0)
        force += data_.smoothness[i] * (data_.loads[closure.volume] - data_.ambient_pressure) *
                 (tilts_[i] * closure.surface[b]);
      if (!data_.pulls.empty()) force -= (b == 0 ? 1 : closure.surface_point[b - 1]) * data_.pulls[c];
      forces[b] += force;
    }
    Linear<1>& load = data_.forces[closure.volume];
    load.value[0] += forces[0];
    for_each_direction(dimension_, [&](int d) { load.slope[d][0] += forces[d + 1]; });
  }
}

/// A film has too few neighbours for a slope across it. Where a floor bears it, that of its pressure is ρg.
void LagrangianStep::add_weight_of_films() {
  constexpr Range floors{0, 0.1};  // the area that faces down, over that of a volume's section
  const Quad gravity = quad_of(scheme_.source.acceleration());
  supports_.assign(graph_.size(), 0);
  for (const Outer& outer : graph_.outers) {
    const double section = data_.volume(outer.volume) / graph_.volumes[outer.volume].width;
    if (outer.is_wall() && outer.area > 0)
      supports_[outer.volume] +=
          ramp(outer.area * inner(outer.normal, gravity) / (section * length(gravity)), floors);
  }
  // The fit reaches two volumes.
  for (int pass = 0; pass < 2; ++pass) {
    graph_.share(supports_);
    nearer_supports_ = supports_;
    for (int i = 0; i < graph_.filled; ++i) {
      for (const Face& face : slopes_.faces_of(i)) supports_[i] += nearer_supports_[face.other];
    }
  }
  film_slopes_.assign(graph_.size(), Quad{});
  for (int i = 0; i < graph_.filled; ++i) {
    if (supports_[i] == 0) continue;
    const Quad& slope = film_slopes_[i] =
        min(supports_[i], 1.) * data_.smoothness[i] * data_.waves[i].density * slopes_.unresolved(i, gravity);
    for_each_direction(dimension_, [&](int d) { data_.traction.linear[i].slope[d] += isotropic(slope[d]); });
  }
  graph_.share(data_.traction.linear);
  graph_.share(film_slopes_);
}

PANTA_KERNEL void LagrangianStep::find_forces() {
  slopes_.spread(
      data_.strains, data_.smoothness.data(), [](int /*i*/, const Face& /*face*/) { return Columns{}; },
      [](const Face& /*face*/, const Columns& /*outflow*/) {});
  if (scheme_.set.has_heat) conduction_.spread_divergence(false);
  for_each_batch(graph_.filled, [&](const Batch& batch) { drift_half(batch); });

  slopes_.fit(data_.traction, data_.smoothness.data());
  if (!scheme_.is_solid() && scheme_.source.acceleration() != Vec3{}) add_weight_of_films();
  slopes_.redistribute(data_.traction);
  if (is_eulerian_) {
    drifts_.resize(graph_.size());
    for (int i = 0; i < graph_.filled; ++i) drifts_[i] = drift_of_traction(i);
    graph_.share(drifts_);
  }
  for (int i = 0; i < graph_.filled; ++i) push_volume(i);
  outer_drifts_.assign(graph_.outers.size(), Drift{});
  for (Outer& outer : graph_.outers) {
    if (outer.area > 0) push_outer(outer);
  }
  push_closures();
  if (scheme_.set.has_heat) conduction_.find_gradient();
}

PANTA_KERNEL void LagrangianStep::spread_forces() {
  slopes_.spread(
      data_.forces, data_.smoothness.data(),
      [&](int /*i*/, const Face& face) { return Fields<1>{couplings_[slopes_.index_of(face)].tie}; },
      [](const Face& /*face*/, const Fields<1>& /*outflow*/) {});
}

/// The material's basis turns by the angle Δt v_h/r, and so do the components of v, J and the columns of A,
/// by the implicit midpoint rule, which keeps their lengths. `velocity` is the mean over the step.
void LagrangianStep::turn_with_swirl(const Batch& batch, PackVector& velocity) {
  const VariableSet& set = scheme_.set;
  const int r = graph_.symmetry.radial, h = graph_.symmetry.hoop();
  Pack* state = data_.materials[batch];
  const Pack half_angle =
      data_.dt / 2 * batch.gather([&](int i) { return data_.geometry.contents[i].curvature; }) * velocity[h];
  const Pack scale = half_angle / (1. + square(half_angle));
  const auto turn = [&](Pack& radial, Pack& hoop, const Pack& factor, const Pack& of_radial,
                        const Pack& of_hoop) {
    const Pack outward = scale * (of_hoop - half_angle * of_radial),
               back = scale * (of_radial + half_angle * of_hoop);
    radial += factor * outward;
    hoop -= factor * back;
  };
  turn(state[VariableSet::momentum(r)], state[VariableSet::momentum(h)], 2. * state[VariableSet::mass()],
       velocity[r], velocity[h]);
  turn(velocity[r], velocity[h], Pack(1.), velocity[r], velocity[h]);
  const auto turn_state = [&](int radial, int hoop) {
    turn(state[radial], state[hoop], Pack(2.), state[radial], state[hoop]);
  };
  if (set.has_heat) turn_state(set.impulse(r), set.impulse(h));
  for (int k = 0; set.has_distortion && k < set.components(); ++k)
    turn_state(set.distortion(r, k), set.distortion(h, k));
}

PANTA_KERNEL void LagrangianStep::kick(const Batch& batch) {
  const VariableSet& set = scheme_.set;
  Pack* state = data_.materials[batch];
  const Pack density = state[VariableSet::mass()], per_density = 1. / density;
  const PackVector push =
      batch.gather_vector([&](int i) { return -data_.dt / data_.volume(i) * data_.forces[i].value[0]; });
  PackVector mean{}, weight{};
  for (int k = 0; k < set.components(); ++k) {
    weight[k] = data_.dt * scheme_.source.acceleration()[k] * density;
    mean[k] = (state[VariableSet::momentum(k)] + 0.5 * (push[k] + weight[k])) * per_density;
    state[VariableSet::momentum(k)] += push[k] + weight[k];
  }
  const Pack work = dot(weight, mean);
  state[set.energy()] += work;
  if (has_swirl_) turn_with_swirl(batch, mean);
  for (int l = 0; l < batch.count; ++l) {
    const int i = batch[l];
    Quad& velocity = data_.velocity.means[i][0];
    velocity += data_.smoothness[i] * (vector_in(mean, l) - velocity);
    if (scheme_.has_loads)
      data_.supplies.add(i, data_.volume(i) * vector_in(weight, l), data_.volume(i) * lane(work, l));
  }
}

}  // namespace panta::band
