#include "panta/cartesian/surface/band_conduction.hpp"
#include "panta/cartesian/surface/face_damping.hpp"

namespace panta::cartesian {

BandVector BandConduction::heat_flux(const Pack& temperature, const Pack* state) const {
  const Pack scale =
      square(scheme_.setup.material.heat_speed) * temperature / state[model::VariableSet::mass()];
  BandVector flux{};
  for (int d = 0; d < scheme_.dimension; ++d) flux[d] = scale * state[scheme_.set.impulse(d)];
  return flux;
}

void BandConduction::describe_state(int batch, const Pack& temperature) {
  const model::Material& material = scheme_.setup.material;
  Work& work = work_[batch];
  work.temperature = temperature;
  work.impedance = material.heat_speed * sqrt(material.reference.heat_capacity * abs(temperature));
  work.heat_flux = work.old_heat_flux = heat_flux(temperature, nodes_[batch].state.data());
  for (Along& along : work.along) along.forces = {}, along.force_residual = Pack(0.);
}

void BandConduction::share_state() {
  work_.share([](Work& w, int d) { return parts_of(w.heat_flux[d], w.impedance, w.temperature); });
}

Pack BandConduction::roughness(int batch, int d) const {
  const Line z = work_.line(batch, d, work_[batch].impedance);
  const auto toward = [&](int end) {
    return nodes_[batch].stencils[d].damped[end] *
           model::roughness_of_contrast(model::share_of_jump(z.own, z.beyond(end)));
  };
  return max(toward(0), toward(1));
}

void BandConduction::find_flows() {
  const auto stage = [&](int batch) {
    for (int d = 0; d < scheme_.dimension; ++d) find_forces(batch, d);
  };
  work_.share([](Work& w, int d) { return parts_of(w.along[d].force_residual, w.along[d].creep_residual); },
              nodes_.border_first(stage));
}

Pack BandConduction::heat_of_half_step(int batch, const Vec3& ratios) const {
  Pack heat(0.);
  for (int d = 0; d < scheme_.dimension; ++d) {
    const Along& along = work_[batch].along[d];
    const Stencil& stencil = nodes_[batch].stencils[d];
    const Line r = work_.line(batch, d, along.force_residual, closure::normal_part);
    heat += (ratios[d] / 2) * (stencil.flux(1, along.forces, r) - stencil.flux(0, along.forces, r));
  }
  return heat / (nodes_[batch].fraction + model::tiny);
}

void BandConduction::find_slopes(int batch, int d) {
  const Stencil& stencil = nodes_[batch].stencils[d];
  Work& work = work_[batch];
  work.along[d].slope = stencil.slope(work_.line(batch, d, work.temperature, closure::smooth_scalar));
  work.along[d].heat_flux_slope =
      stencil.slope(work_.line(batch, d, work.old_heat_flux[d], closure::smooth_normal_part));
}

Mask BandConduction::on_heated_wall(int batch, int side) const {
  const bool may_be = scheme_.setup.boundaries[side].temperature && batch < nodes_.mesh.first_given();
  return may_be ? nodes_.mesh.side(batch, side).is_mirror : Mask(false);
}

/// A wall of given temperature is a contact of infinite impedance: the whole jump is the node's.
void BandConduction::hold_temperature(int batch, int side, double ratio) {
  const Mask on_wall = on_heated_wall(batch, side);
  if (!any(on_wall)) return;
  const int d = side / 2, end = side % 2;
  BandNode& node = nodes_[batch];
  const Work& work = work_[batch];
  Along& along = work_[batch].along[d];
  Vec3 offset{0.5, 0.5, 0.5};
  offset[d] = end;
  const Pack wall = boundaries_.load(nodes_.mesh.site(batch, side, on_wall), offset, half_time_)[0];
  const Pack jump =
      node.stencils[d].apertures[end] * (outward(end) * (wall - work.temperature) - 0.5 * along.slope);
  along.forces[end] = select(on_wall, -0.5 * work.impedance * jump, along.forces[end]);
  along.creep[end] = select(on_wall, Pack(0.), along.creep[end]);
  node.state[scheme_.set.impulse(d)] -=
      select(on_wall, ratio * jump / (node.fraction + model::tiny), Pack(0.));
}

void BandConduction::push(int batch, int d, double ratio) {
  BandNode& node = nodes_[batch];
  const Stencil& stencil = node.stencils[d];
  const Work& work = work_[batch];
  Along& along = work_[batch].along[d];
  const Ends jumps = Stencil::jumps(work_.line(batch, d, work.temperature, closure::smooth_scalar),
                                    work_.line(batch, d, along.slope, closure::normal_part));
  const Ends flux_jumps =
      Stencil::jumps(work_.line(batch, d, work.old_heat_flux[d], closure::smooth_normal_part),
                     work_.line(batch, d, along.heat_flux_slope));
  const Line z = work_.line(batch, d, work.impedance);
  const FaceDamping damping = damping_along(scheme_, nodes_, batch, d);
  unroll<2>([&](int end) {
    const Pack rough = damping.roughness[end], aperture = stencil.damped[end];
    along.forces[end] = -aperture * model::viscosity_of_face(rough, min(z.own, z.beyond(end))) * jumps[end];
    along.creep[end] = -aperture *
                       model::mobility_of_face(rough, 1. / (max(z.own, z.beyond(end)) + model::tiny)) *
                       flux_jumps[end];
    if (SkirtFace* face = nodes_.skirt_face(batch, 2 * d + end))
      face->flux[scheme_.set.impulse(d)] = stencil.on_face(end, work.temperature, along.slope, jumps);
  });
  for (int side = 2 * d; scheme_.has_loads && side < 2 * d + 2; ++side) hold_temperature(batch, side, ratio);
  along.force_residual = damping.unspread(along.forces);
  along.creep_residual = stencil.residual(Pack(0.), along.creep) + damping.unspread(along.creep);
  node.state[scheme_.set.impulse(d)] -=
      ratio * stencil.gradient(along.slope, jumps, 1. / (node.fraction + model::tiny));
  if (const ContactLoads* loads = nodes_.loads(batch))
    node.state[scheme_.set.impulse(d)] -=
        ratio * loads->along[d].temperature_gradient / (node.fraction + model::tiny);
}

void BandConduction::find_forces(int batch, int d) {
  const Stencil& stencil = nodes_[batch].stencils[d];
  Along& along = work_[batch].along[d];
  const Line q = work_.line(batch, d, work_[batch].heat_flux[d], closure::smooth_normal_part);
  const Line t = work_.line(batch, d, work_[batch].temperature);
  unroll<2>([&](int end) {
    along.forces[end] +=
        stencil.apertures[end] *
        model::heat_flux_between({q.own, q.beyond(end)}, {t.own, t.beyond(end)}, stencil.shares[end]);
  });
  for (int end = 0; scheme_.has_loads && end < 2; ++end)
    along.forces[end] += select(on_heated_wall(batch, 2 * d + end), stencil.apertures[end] * q.own, Pack(0.));
  if (const ContactLoads* loads = nodes_.loads(batch))
    unroll<2>([&](int end) { along.forces[end] += loads->along[d].heat[end]; });
  along.force_residual += stencil.residual(nodes_[batch].fraction * q.own, along.forces);
}

void BandConduction::find_slopes() {
  const int dimension = scheme_.dimension;
  work_.share([](Work& w, int d) { return parts_of(w.temperature, w.old_heat_flux[d]); });
  for (const int batch : nodes_.filled) {
    for (int d = 0; d < dimension; ++d) find_slopes(batch, d);
  }
  work_.share([](Work& w, int d) { return parts_of(w.along[d].slope, w.along[d].heat_flux_slope); });
}

void BandConduction::kick(double dt, const Vec3& ratios) {
  const int dimension = scheme_.dimension;
  for (const int batch : nodes_.filled) {
    Work& work = work_[batch];
    const BandVector first = heat_flux(work.temperature, nodes_[batch].state.data());
    for (int d = 0; d < dimension; ++d) push(batch, d, ratios[d]);
    BandState relaxed = nodes_[batch].state;
    if (batch < nodes_.mesh.first_given()) scheme_.physics->relax(relaxed.data(), 1, dt, nullptr);
    const BandVector last = heat_flux(work.temperature, relaxed.data());
    for (int d = 0; d < dimension; ++d) work.heat_flux[d] = 0.5 * (first[d] + last[d]);
  }
  work_.share([](Work& w, int d) { return parts_of(w.heat_flux[d]); });
}

void BandConduction::conduct(int batch, const Vec3& ratios) {
  BandNode& node = nodes_[batch];
  const int energy = scheme_.set.energy();
  for (int d = 0; d < scheme_.dimension; ++d) {
    const Along& along = work_[batch].along[d];
    const Line r = work_.line(batch, d, along.force_residual, closure::normal_part);
    const Line c = work_.line(batch, d, along.creep_residual);
    const Pack scale = ratios[d] / (node.fraction + model::tiny);
    unroll<2>([&](int end) {
      const Pack heat = node.stencils[d].flux(end, along.forces, r),
                 creep = node.stencils[d].flux(end, along.creep, c);
      node.state[energy] -= outward(end) * scale * heat;
      node.state[scheme_.set.impulse(d)] -= outward(end) * scale * creep;
      if (SkirtFace* face = nodes_.skirt_face(batch, 2 * d + end)) {
        face->flux[energy] += nodes_.mesh.per_area(batch, 2 * d + end, heat);
        face->flux[scheme_.set.impulse(d)] += nodes_.mesh.per_area(batch, 2 * d + end, creep);
      }
    });
  }
}

}  // namespace panta::cartesian
