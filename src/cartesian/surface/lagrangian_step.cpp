#include "panta/cartesian/surface/lagrangian_step.hpp"

#include "panta/cartesian/surface/face_damping.hpp"
#include "panta/model/contact_law.hpp"
#include "panta/solver/cut_volume.hpp"

namespace panta::cartesian {

namespace {

using model::Deformation;
using model::VariableSet;

/// The index of a component's impedance on a face.
constexpr int wave_of(int component, int direction) { return component == direction ? 0 : 1; }

}  // namespace

LagrangianStep::LagrangianStep(const Scheme& scheme, const Grid& grid, Boundaries& boundaries,
                               BandNodes& nodes)
    : scheme_(scheme),
      grid_(grid),
      lattice_(nodes.mesh.lattice()),
      boundaries_(boundaries),
      nodes_(nodes),
      work_(nodes.mesh, nodes.places),
      conduction_(scheme, boundaries, nodes),
      components_(scheme.set.components()) {
  for (int side = 0; side < grid.sides(); ++side)
    has_no_slip_[side / 2] |= scheme.boundary_type(side) == model::BoundaryType::no_slip;
  double most = 0;
  for (int d = 0; !scheme.is_solid() && d < scheme.dimension; ++d) {
    if (const double g = std::abs(scheme.source.acceleration()[d]); g > most) vertical_ = d, most = g;
  }
}

void LagrangianStep::find_wall_velocities(int batch, int d) {
  for (const int side : {2 * d, 2 * d + 1}) {
    const Mask& lanes = nodes_.mesh.side(batch, side).is_mirror;
    BandVector& wall = work_[batch].wall_velocities[side] = {};
    if (scheme_.boundary_type(side) != model::BoundaryType::no_slip || !any(lanes)) continue;
    Vec3 on_wall{0.5, 0.5, 0.5};
    on_wall[d] = side % 2;
    wall = boundaries_.wall_velocity(nodes_.mesh.site(batch, side, lanes), on_wall, time_ + dt_ / 2);
  }
}

void LagrangianStep::describe_state(int batch) {
  const BandNode& node = nodes_[batch];
  Work& work = work_[batch];
  const solver::AtStart start = solver::at_start(scheme_, node.state.data());
  if (scheme_.set.has_heat) conduction_.describe_state(batch, start.temperature);
  work.velocity = start.velocity;
  work.impedances = start.impedances;
  if (scheme_.symmetry().is_curved()) set_hoop_traction(batch, start.tractions);
  for (int d = 0; d < scheme_.dimension; ++d) {
    work.along[d].traction = start.tractions[d];
    work.along[d].openness = Pack(0.);
    if (has_no_slip_[d]) find_wall_velocities(batch, d);
  }
  for (int side = 0; side < grid_.sides(); ++side) {
    if (nodes_.mesh.is_plain(batch, side) || scheme_.boundary_type(side) == model::BoundaryType::traction)
      continue;
    const Mask& is_open = nodes_.mesh.side(batch, side).is_open;
    work.along[side / 2].openness = select(is_open, Pack(1.), work.along[side / 2].openness);
    if (is_given(batch) || !any(is_open)) continue;
    BandVector normal{};
    normal[side / 2] = select(is_open, Pack(outward(side % 2)), Pack(0.));
    open_sides_.push_back({batch, side});
    open_faces_.push_back(
        solver::open_face(scheme_, node.state.data(), normal, Pack(lattice_.spacing[side / 2])));
    const Pack other_bodies = (1. - node.fraction) - node.void_fraction;
    open_faces_.back().wedging = model::ramp(other_bodies, 0.5, 0.75);
  }
  work.per_fraction = 1. / (node.fraction + model::tiny);
}

/// At a contact the slope is one-sided, so a steep one counts as a kink.
Pack LagrangianStep::roughness_at_contacts(int batch, int d, const std::array<Line, 3>& velocity,
                                           const Line& traction) const {
  const Work& work = work_[batch];
  const ContactLoads::Along& loads = nodes_.loads(batch)->along[d];
  Pack roughness(0.);
  for (int end = 0; end < 2; ++end) {
    if (!any(loads.area[end] > Pack(0.))) continue;
    const auto difference = [&](int i) { return velocity[i].own - velocity[i].beyond(1 - end); };
    Pack turn(0.);
    for (int i = 0; i < components_; ++i) turn += i == d ? Pack(0.) : square(difference(i));
    const Pack kink =
        model::roughness_of(work.impedances, difference(d), traction.own - traction.beyond(1 - end));
    const Pack chatter =
        model::roughness_of_chatter(work.impedances.of_waves[0], traction.own, difference(d), sqrt(turn));
    const Pack behind = nodes_[batch].stencils[d].damped[1 - end] * work.per_fraction;
    roughness = max(max(roughness, loads.roughness[end]),
                    behind * max(loads.area[end] * kink, loads.loose[end] * chatter));
  }
  return min(roughness, nodes_[batch].fraction);
}

/// An open side has a zero gradient, which lets waves leave only if the next face treats v and t alike:
/// without slopes on either side, and with the same damping.
PANTA_KERNEL void LagrangianStep::find_stencil(int batch, int d) {
  Work& work = work_[batch];
  Stencil& stencil = nodes_[batch].stencils[d];
  const Neighbours around = begin_along(batch, d);
  const Line impedance = around.line(work.impedances.of_waves[0]);
  std::array<Line, 3> v;
  for (int i = 0; i < components_; ++i) v[i] = velocity(batch, d, around, i);
  const Line t = around.line(work.along[d].traction[d], closure::smooth_scalar);
  const Line openness = around.line(work.along[d].openness);
  const auto kink = [](const Line& line) { return (line.above - line.own) - (line.own - line.below); };

  Pack roughness =
      min(stencil.damped[0], stencil.damped[1]) * model::roughness_of(work.impedances, kink(v[d]), kink(t));
  unroll<2>([&](int end) {
    const Pack share = stencil.shares[end] = model::share_of_jump(impedance.own, impedance.beyond(end));
    const Pack contrast = model::roughness_of_contrast(share);
    // Beside a gas near vacuum the contrast is so great that even a small aperture ties the two.
    const Pack lesser = min(share, 1. - share);
    const Pack tie =
        stencil.damped[end] * max(Pack(1.), (1. - lesser) / (model::most_contrast * lesser + model::tiny));
    roughness = max(roughness, max(min(tie, nodes_[batch].fraction) * contrast,
                                   stencil.damped[end] * openness.beyond(end)));
    if (nodes_.mesh.is_plain(batch, 2 * d + end)) return;
    const BandMesh::Side& side = nodes_.mesh.side(batch, 2 * d + end);
    roughness = select(side.is_given, max(roughness, stencil.damped[end]), roughness);
  });
  if (scheme_.set.has_heat) roughness = max(roughness, conduction_.roughness(batch, d));
  if (scheme_.has_contacts) roughness = max(roughness, roughness_at_contacts(batch, d, v, t));
  nodes_[batch].roughness[d] = roughness *= work.per_fraction;
  for (int end = 0; nodes_.mesh.is_radial(d) && end < 2; ++end) {
    stencil.apertures[end] *= nodes_.mesh.ring(batch).areas[end];
    stencil.damped[end] *= nodes_.mesh.ring(batch).areas[end];
  }
  stencil.set_slope_scale(nodes_[batch].fraction, 1. - roughness);
  for (int i = 0; i < components_; ++i) work.along[d].slope[i] = stencil.slope(v[i]);
  if (!scheme_.is_dg) find_seam(nodes_, batch, d);
  if (d == vertical_) find_weight(batch);
}

PANTA_KERNEL void LagrangianStep::find_velocity_slopes(int batch, int d) {
  const Neighbours around = work_.neighbours(batch, d);
  work_.expect(work_[batch].along[d].slope);
  for (int i = 0; i < components_; ++i)
    work_[batch].along[d].slope[i] = nodes_[batch].stencils[d].slope(velocity(batch, d, around, i));
}

/// Adds one direction's column to the strain of half a step. Begins the forces and their residual with the
/// damping.
PANTA_INLINE void LagrangianStep::strain_and_damp(int batch, int d, Deformation& strain) {
  const Stencil& stencil = nodes_[batch].stencils[d];
  Work& work = work_[batch];
  Along& along = work.along[d];
  const FaceDamping damping = damping_along(scheme_, nodes_, batch, d);
  const Neighbours around = begin_along(batch, d);
  const Line openness = around.line(along.openness);
  for (int i = 0; i < components_; ++i) {
    const Line v = velocity(batch, d, around, i), s = around.line(along.slope[i], closure::velocity_slope, i);
    const Ends jumps = Stencil::jumps(v, s);
    strain(i, d) += (ratios_[d] / 2) * stencil.gradient(s.own, jumps, work.per_fraction);
    const Line z = around.line(work.impedances.of_waves[wave_of(i, d)]);
    const Line density = i == d ? around.line(work.impedances.density) : Line{};
    unroll<2>([&](int end) {
      const Pack rough = damping.roughness[end] * (1. - max(openness.own, openness.beyond(end)));
      Pack impedance = min(z.own, z.beyond(end));
      if (i == d)
        impedance += model::impedance_of_shock(rough, min(density.own, density.beyond(end)),
                                               outward(end) * (v.own - v.beyond(end)));
      along.forces[i][end] = -stencil.damped[end] * model::viscosity_of_face(rough, impedance) * jumps[end];
    });
    along.force_residual[i] = damping.unspread(along.forces[i]);
  }
}

PANTA_KERNEL void LagrangianStep::drift_half(int batch) {
  const BandNode& node = nodes_[batch];
  nodes_.expect(node.state, scheme_.variables);
  Work& work = work_[batch];
  Pack work_done = scheme_.set.has_heat ? conduction_.heat_of_half_step(batch, ratios_) : Pack(0.);
  const ContactLoads* loads = nodes_.loads(batch);
  Deformation strain{};
  if (const model::Symmetry& symmetry = scheme_.symmetry(); symmetry.is_curved()) {
    add_hoop_strain(batch, 0.5, strain);
    work_done += (1. * symmetry.hoops) * work.hoop_traction * strain(symmetry.hoop(), symmetry.hoop());
  }
  for (int d = 0; d < scheme_.dimension; ++d) {
    strain_and_damp(batch, d, strain);
    for (int i = 0; i < components_; ++i) {
      if (loads != nullptr) strain(i, d) += 0.5 * work.per_fraction * loads->strain(i, d);
      work_done += work.along[d].traction[i] * strain(i, d);
    }
  }
  const solver::AtHalfTime half = solver::at_half_time(scheme_, node.state.data(), strain, work_done, dt_);
  if (scheme_.set.has_heat) conduction_.set_temperature(batch, half.temperature);
  if (scheme_.symmetry().is_curved()) set_hoop_traction(batch, half.tractions);
  for (int d = 0; d < scheme_.dimension; ++d) {
    work.along[d].traction = half.tractions[d];
    work.along[d].tilt = half.tilts[d];
  }
}

PANTA_KERNEL void LagrangianStep::find_forces_along(int batch, int d) {
  const Stencil& stencil = nodes_[batch].stencils[d];
  Along& along = work_[batch].along[d];
  const Neighbours around = begin_along(batch, d);
  for (int i = 0; i < components_; ++i) {
    const Line t = around.line(along.traction[i], closure::traction, i);
    unroll<2>([&](int end) { along.forces[i][end] += stencil.force(end, t); });
    along.force_residual[i] += stencil.residual(nodes_[batch].fraction * t.own, along.forces[i]);
    if (const ContactLoads* loads = nodes_.loads(batch))
      along.force_residual[i] += stencil.residual(Pack(0.), loads->along[d].forces[i]);
    along.traction_slope[i] = stencil.slope(t);
  }
  if (nodes_.mesh.is_radial(d))
    along.force_residual[d] += stencil.residual(
        nodes_[batch].fraction * nodes_.mesh.ring(batch).bulge() * work_[batch].hoop_traction, {});
  if (d == vertical_) balance_weight(batch);
}

PANTA_KERNEL void LagrangianStep::find_creep(int batch, int d, const Neighbours& around) {
  const Stencil& stencil = nodes_[batch].stencils[d];
  const model::Impedances& own = work_[batch].impedances;
  Along& along = work_[batch].along[d];
  const ContactLoads* loads = nodes_.loads(batch);
  const FaceDamping damping = damping_along(scheme_, nodes_, batch, d);
  for (int i = 0; i < components_; ++i) {
    const Ends jumps = Stencil::jumps(around.line(along.traction[i], closure::traction, i),
                                      around.line(along.traction_slope[i], closure::traction_slope, i));
    const Line compliance = around.line(own.compliances[wave_of(i, d)]);
    unroll<2>([&](int end) {
      const Pack mobility =
          model::mobility_of_face(damping.roughness[end], min(compliance.own, compliance.beyond(end)));
      along.creep[i][end] = -stencil.damped[end] * mobility * jumps[end];
    });
    along.creep_residual[i] = stencil.residual(Pack(0.), along.creep[i]) + damping.unspread(along.creep[i]);
    if (loads != nullptr) along.creep_residual[i] += stencil.residual(Pack(0.), loads->along[d].creep[i]);
  }
  const Pack held = loads != nullptr ? loads->along[d].bearing[0] + loads->along[d].bearing[1] : Pack(0.);
  along.relief = stencil.looseness(nodes_[batch].fraction, held) *
                 model::relief_of_sheet(own, Pack(ratios_[d])) *
                 (loads != nullptr ? along.traction[d] - loads->along[d].outer_pressure : along.traction[d]);
}

void LagrangianStep::kick(int batch) {
  BandNode& node = nodes_[batch];
  Work& work = work_[batch];
  if (is_given(batch)) {
    for (Along& along : work.along) along.sweep = along.relief = Pack(0.), along.creep_residual = {};
    return;
  }
  const Pack density = node.state[VariableSet::mass()];
  BandVector push{};
  for (int d = 0; d < scheme_.dimension; ++d) {
    const Neighbours around = begin_along(batch, d);
    find_creep(batch, d, around);
    const Along& along = work.along[d];
    for (int i = 0; i < components_; ++i) {
      const Line r = around.line(along.force_residual[i], closure::traction_residual, i);
      const auto flux = [&](int end) { return node.stencils[d].flux(end, along.forces[i], r); };
      push[i] -= ratios_[d] * (flux(1) - flux(0));
      if (const ContactLoads* loads = nodes_.loads(batch))
        push[i] -= ratios_[d] * (loads->along[d].forces[i][1] - loads->along[d].forces[i][0]);
    }
  }
  if (vertical_ >= 0 && !scheme_.turns_faces) {
    const Pack rise = weight_of_rise(batch);
    push[vertical_] += rise;
    nodes_.supply(batch, VariableSet::momentum(vertical_), select(node.fraction > Pack(0.), rise, Pack(0.)));
  }
  if (scheme_.symmetry().is_curved()) add_hoop_forces(batch, push);
  const Pack per_density = 1. / density;
  for (int i = 0; i < components_; ++i) {
    const Pack weight = (dt_ * scheme_.source.acceleration()[i]) * density;
    const Pack impulse = push[i] * work.per_fraction + weight;
    node.state[VariableSet::momentum(i)] += impulse;
    work.velocity[i] += 0.5 * impulse * per_density;
    node.state[scheme_.set.energy()] += weight * work.velocity[i];
    if (!scheme_.has_loads) continue;
    nodes_.supply(batch, VariableSet::momentum(i), node.fraction * weight);
    nodes_.supply(batch, scheme_.set.energy(), node.fraction * weight * work.velocity[i]);
  }
  if (has_swirl()) turn_with_swirl(batch);
  for (int d = 0; d < scheme_.dimension; ++d) {
    work.along[d].sweep = Pack(0.);
    for (int i = 0; i < components_; ++i) work.along[d].sweep += work.along[d].tilt[i] * work.velocity[i];
  }
}

void LagrangianStep::begin(double time, double dt) {
  time_ = time;
  dt_ = dt;
  for (int d = 0; d < scheme_.dimension; ++d) ratios_[d] = dt / lattice_.spacing[d];
  work_.fit(nodes_.records());
  open_sides_.clear();
  open_faces_.clear();
  next_open_side_ = 0;
  if (scheme_.set.has_heat) conduction_.begin_step(time + dt / 2);
  const auto results = [](Work& w, int d) {
    return parts_of(w.velocity, w.impedances, w.along[d].traction, w.along[d].openness);
  };
  work_.share(results, nodes_.border_first([&](int batch) { describe_state(batch); }));
  if (scheme_.set.has_heat) conduction_.share_state();
}

void LagrangianStep::find_stencils() {
  work_.share([](Work& w, int d) { return parts_of(w.along[d].slope, w.borne, w.weight); },
              nodes_.border_first(along_each<&LagrangianStep::find_stencil>()));
  nodes_.share([](BandNode& node, int d) { return parts_of(node.roughness[d], node.seam[d]); });
  if (scheme_.set.has_heat) conduction_.find_flows();
}

void LagrangianStep::drift_half() {
  work_.share([](Work& w, int d) { return parts_of(w.along[d].traction); },
              nodes_.border_first([&](int batch) { drift_half(batch); }));
  if (scheme_.set.has_heat) conduction_.find_slopes();
}

void LagrangianStep::find_forces() {
  work_.share([](Work& w, int d) { return parts_of(w.along[d].force_residual, w.along[d].traction_slope); },
              nodes_.border_first(along_each<&LagrangianStep::find_forces_along>()));
  if (scheme_.set.has_heat) conduction_.kick(dt_, ratios_);
}

void LagrangianStep::kick() {
  const auto results = [](Work& w, int d) {
    return parts_of(w.velocity, w.along[d].creep_residual, w.along[d].sweep, w.along[d].relief);
  };
  work_.share(results, nodes_.border_first([&](int batch) { kick(batch); }));
  if (scheme_.set.has_heat) conduction_.find_flows();
  work_.share([](Work& w, int d) { return parts_of(w.along[d].slope); },
              nodes_.border_first(along_each<&LagrangianStep::find_velocity_slopes>()));
}

}  // namespace panta::cartesian
