// The first stages of the Lagrangian step: where it is smooth, and the state at half time.
#include "panta/band/lagrangian_step.hpp"

namespace panta::band {

namespace {

void store_waves(const solver::SchemeBase& scheme, const AtStart& start, int l, Waves& waves) {
  const model::Material& material = scheme.setup.material;
  const model::Impedances& z = start.impedances;
  const double temperature = lane(start.temperature, l);
  waves = {lane(z.density, l),
           lane(z.of_waves[0], l),
           lane(z.of_waves[1], l),
           lane(z.compliances[1], l),
           temperature,
           scheme.set.has_heat
               ? material.heat_speed * sqrt(material.reference.heat_capacity * abs(temperature))
               : 0};
}

}  // namespace

LagrangianStep::LagrangianStep(StepData& data)
    : data_(data),
      scheme_(data.scheme),
      graph_(data.graph),
      slopes_(data.slopes),
      dimension_(data.graph.dimension),
      has_swirl_(scheme_.symmetry().hoops == 1 && scheme_.symmetry().hoop() < scheme_.set.components()),
      is_eulerian_(!scheme_.turns_faces),

      conduction_(data),
      open_sides_(data) {}

double LagrangianStep::mobility_of(int i, const Quad& velocity) const {
  if (!scheme_.is_solid()) return 1;
  return min(1., data_.dt * length(velocity - graph_.velocity_of_volume(i)) /
                     (mobile_courant * graph_.volumes[i].width));
}

/// The spare lane of the velocity holds the pressure, until the smoothness is known.
void LagrangianStep::describe() {
  for_each_batch(graph_.filled, [&](const Batch& batch) {
    const AtStart start = at_start(scheme_, data_.materials[batch]);
    const Pack calm_speed = speed_of_heat(scheme_, start);
    for (int l = 0; l < batch.count; ++l) {
      const int i = batch[l];
      store_waves(scheme_, start, l, data_.waves[i]);
      calm_speeds_[i] = lane(calm_speed, l);
      data_.traction.means[i] = tensor_in(start.tractions, l);
      Quad& velocity = data_.velocity.means[i][0] = vector_in(start.velocity, l);
      data_.waves[i].mobility = mobility_of(i, velocity);
      velocity[spare] = trace(data_.traction.means[i]) / 3;
    }
  });
}

void LagrangianStep::describe_outers() {
  const double heat_factor = square(scheme_.setup.material.heat_speed);
  for_each_batch(static_cast<int>(graph_.outers.size()), [&](const Batch& batch) {
    const auto has_state = [&](int o) { return graph_.outers[o].kind == Outer::Kind::state; };
    if (!any(lanes_where([&](int l) { return has_state(batch[l]); }))) return;
    PackState state;
    for (int k = 0; k < scheme_.variables; ++k)
      state[k] = batch.gather([&](int o) { return graph_.outers[o].material.numbers()[k]; });
    const AtStart start = at_start(scheme_, state.data());
    for (int l = 0; l < batch.count; ++l) {
      if (!has_state(batch[l])) continue;
      Outer& outer = graph_.outers[batch[l]];
      store_waves(scheme_, start, l, outer.waves);
      outer.velocity = vector_in(start.velocity, l);
      outer.traction = tensor_in(start.tractions, l) * outer.normal;
      outer.heat_flux = 0;
      for (int d = 0; scheme_.set.has_heat && d < dimension_; ++d)
        outer.heat_flux += heat_factor * outer.waves.temperature / outer.waves.density * outer.normal[d] *
                           outer.material.numbers()[scheme_.set.impulse(d)];
    }
  });
}

/// From 0 to 1. In a shock both velocity and pressure jump, unlike in slow flow or in a corner at rest. A
/// face counts as far as it and the volume beyond are large for this one.
double LagrangianStep::shock_indicator_of(int i) const {
  const Waves& own = data_.waves[i];
  const Linear<1>& linear = data_.velocity.linear[i];
  const double compliance = 1 / own.impedance, slowness = own.density * compliance;
  const auto contrast = [](double a, double b) {
    return max(a, b) > contrasts[0] * min(a, b) ? ramp(max(a, b) / (min(a, b) + tiny), contrasts) : 0;
  };
  double shock_indicator = 0, change_squared = 0;
  for (const Face& face : slopes_.faces_of(i)) {
    const int j = face.other;
    const Waves& other = data_.waves[j];
    const Quad within = linear.change(dimension_, face.offset)[0];
    const Quad jump =
        data_.velocity.linear[j].at(dimension_, face.offset - face.way)[0] - (linear.value[0] + within);
    const double mach_squared = square(slowness) * min(inner(jump, jump), square(jump[spare] * compliance));
    const double by_contrast =
        max(contrast(own.impedance, other.impedance), contrast(own.heat_impedance, other.heat_impedance));
    change_squared = max(change_squared, max(inner(within, within), square(within[spare] * compliance)));
    if (mach_squared <= square(data_.shock_jumps()[0]) && by_contrast == 0) continue;
    const double weight =
        min(1., 2 * min(face.area * graph_.volumes[i].width, data_.volume(j)) / data_.volume(i));
    shock_indicator = max(shock_indicator,
                          max(ramp(weight * sqrt(mach_squared), data_.shock_jumps()), weight * by_contrast));
  }
  return max(shock_indicator, ramp(sqrt(change_squared) / calm_speeds_[i], steep_changes));
}

PANTA_KERNEL void LagrangianStep::begin(std::span<const int> failed, bool has_outer_states) {
  const int size = graph_.size();
  data_.waves.resize(size);
  data_.smoothness.resize(size);
  data_.velocity.means.resize(size);
  data_.traction.means.resize(size);
  calm_speeds_.resize(size);
  describe();
  if (has_outer_states) describe_outers();
  // Stresses in balance would grow beside the bulk.
  for (const Outer& outer : graph_.outers) {
    if (outer.is_seam) data_.waves[outer.volume].mobility = 1;
  }
  graph_.share(data_.waves);
  slopes_.fit(data_.velocity, nullptr);
  for (int i = 0; i < graph_.filled; ++i) data_.smoothness[i] = 1 - shock_indicator_of(i);
  for (const Outer& outer : graph_.outers) {
    if (!has_outer_states || outer.area == 0 || outer.kind == Outer::Kind::open ||
        outer.kind == Outer::Kind::traction)
      continue;
    // The state beyond is half a step later, and a wall's trace is extrapolated, so both bear larger jumps.
    constexpr double leniency = 4;
    const int i = outer.volume;
    const Waves& own = data_.waves[i];
    const Quad trace = velocity_at(i, outer.offset);
    double speed = abs(inner(trace - (outer.is_wall() ? outer.old_velocity : outer.velocity), outer.normal));
    if (!outer.is_wall())
      speed = min(speed, abs(inner(outer.traction - data_.traction.means[i] * outer.normal, outer.normal) -
                             (trace[spare] - data_.velocity.means[i][0][spare])) /
                             own.impedance);
    const double weight = min(1., 2 * outer.area * graph_.volumes[i].width / data_.volume(i));
    data_.smoothness[i] =
        min(data_.smoothness[i],
            1 - ramp(weight * speed * own.density / own.impedance / leniency, data_.shock_jumps()));
  }
  for (const Outer& outer : graph_.outers) {
    if (outer.is_seam && scheme_.setup.scheme.degree == 0) data_.smoothness[outer.volume] = 0;  // as the bulk
  }
  for (const int i : failed) data_.smoothness[i] = 0;
}

/// All but the faces.
PANTA_INLINE void LagrangianStep::strain_volume(int i, Linear<3>& load) const {
  const Content& content = data_.geometry.contents[i];
  for_each_direction(dimension_,
                     [&](int d) { load.value[d] += content.volume * data_.velocity.linear[i].slope[d][0]; });
  const model::Symmetry& symmetry = graph_.symmetry;
  if (!symmetry.is_curved()) return;
  const int r = symmetry.radial, h = symmetry.hoop();
  const Quad offset = content.hoop_offset * axis(r),
             v = content.volume * content.curvature * velocity_at(i, offset);
  Columns hoops{};
  for (int k = 0; k < symmetry.hoops; ++k) hoops[h + k][h + k] = v[r] / symmetry.hoops;
  if (has_swirl_) hoops[r][h] = -v[h];
  load.add(dimension_, offset, hoops);
}

/// The adjoint of the pressure's part in push_closures. A wall has its velocity of the start of the step, or
/// of the middle.
void LagrangianStep::strain_closures(double time_share) {
  for (const Closure& closure : data_.geometry.closures) {
    const Linear<1>& v = data_.velocity.linear[closure.volume];
    Quad relative = v.value[0];
    if (closure.wall != none)
      relative -=
          time_share == 0 ? graph_.outers[closure.wall].old_velocity : graph_.outers[closure.wall].velocity;
    const double grip = closure.wall != none ? graph_.outers[closure.wall].grip.normal : 1;
    Linear<3>& load = data_.strains[closure.volume];
    for (int a = 0; a <= dimension_; ++a) {
      Quad flow = closure.pressure[a][0] * relative;
      for_each_direction(dimension_, [&](int d) { flow += closure.pressure[a][d + 1] * v.slope[d][0]; });
      (a == 0 ? load.value : load.slope[a - 1]) -= isotropic(grip * (flow[0] + flow[1] + flow[2]) / 3);
    }
  }
}

void LagrangianStep::scale_velocity() {
  constexpr Quad vector_lanes{1, 1, 1, 0};
  graph_.share(data_.smoothness);
  for (int i = 0; i < graph_.size(); ++i) {
    data_.velocity.means[i][0] *= vector_lanes;
    Linear<1>& linear = data_.velocity.linear[i];
    linear.value = data_.velocity.means[i];
    for_each_direction(dimension_, [&](int d) { linear.slope[d][0] *= data_.smoothness[i] * vector_lanes; });
  }
  slopes_.redistribute(data_.velocity);
}

/// Also finds the damping, which acts on the velocity of the start.
PANTA_KERNEL void LagrangianStep::find_half_strain() {
  tilts_.resize(is_eulerian_ ? 0 : graph_.filled);
  couplings_.resize(slopes_.face_count());
  data_.strains.resize(graph_.size());
  data_.forces.resize(graph_.size());
  open_sides_.note_start();
  scale_velocity();
  for (int i = 0; i < graph_.filled; ++i) {
    Linear<3> load{};
    strain_volume(i, load);
    const Waves& own = data_.waves[i];
    for (const Face& face : slopes_.faces_of(i)) {
      const int j = face.other;
      const Waves& other = data_.waves[j];
      const Quad jump = velocity_at(j, face.offset - face.way) - velocity_at(i, face.offset);
      const double opening = inner(jump, face.normal);
      // A shock is faster than sound by about half the speed at which its sides close.
      const double excess = 0.5 * max(0., -opening) * (1 - min(data_.smoothness[i], data_.smoothness[j]));
      const double z_own = own.impedance + own.density * excess,
                   z_other = other.impedance + other.density * excess;
      Coupling& coupling = couplings_[slopes_.index_of(face)];
      coupling.share = z_other / (z_own + z_other);
      const double shear = 0.5 * min(own.shear_impedance, other.shear_impedance);
      coupling.damping = -data_.damping(i, face)[0] *
                         (shear * jump + (coupling.share * z_own - shear) * opening * face.normal);
      if (face.tie > 0)
        coupling.tie =
            tie_rate / data_.dt * min(own.density, other.density) * slopes_.jump(data_.velocity, i, face)[0];
      load.add(dimension_, face.offset, dyad(face.area * coupling.share * jump, face.normal));
    }
    data_.strains[i] = load;
  }
  for (Outer& outer : graph_.outers) {
    if (!outer.is_wall() || outer.volume >= graph_.filled) continue;
    grip_wall(outer, data_.traction.means[outer.volume] * outer.normal);
    const Quad jump = scaled(outer.old_velocity - velocity_at(outer.volume, outer.offset), outer.normal,
                             outer.grip.normal, outer.grip.tangential);
    if (outer.area > 0)
      data_.strains[outer.volume].add(dimension_, outer.offset, dyad(outer.area * jump, outer.normal));
  }
  strain_closures(0);
  if (scheme_.set.has_heat) conduction_.begin();
}

PANTA_KERNEL void LagrangianStep::drift_half(const Batch& batch) {
  const double half = data_.dt / 2;
  const Pack scale = batch.gather([&](int i) { return half * data_.smoothness[i] / data_.volume(i); });
  const auto strain = model::Deformation::from([&](int k, int d) {
    return scale * batch.gather([&](int i) { return data_.strains[i].value[d][k]; });
  });
  Pack work = scale * batch.gather([&](int i) {
    return contraction(data_.traction.means[i], data_.strains[i].value);
  });
  if (scheme_.set.has_heat)
    work += batch.gather([&](int i) { return half * data_.smoothness[i] * conduction_.loss(i); });
  const Pack smoothness = batch.gather([&](int i) { return data_.smoothness[i]; });
  const AtHalfTime state = at_half_time(scheme_, data_.materials[batch], strain, work, data_.dt);
  for (int l = 0; l < batch.count; ++l) {
    // Relaxation takes its whole half step, which Godunov's scheme must do without.
    const int i = batch[l];
    const double share = lane(smoothness, l);
    Columns traction = tensor_in(state.tractions, l);
    if (!is_eulerian_) traction -= data_.ambient_pressure * (tilts_[i] = tensor_in(state.tilts, l));
    if (share > 0) data_.traction.means[i] += share * (traction - data_.traction.means[i]);
    if (scheme_.set.has_heat) conduction_.set_temperature(i, lane(state.temperature, l));
  }
}

}  // namespace panta::band
