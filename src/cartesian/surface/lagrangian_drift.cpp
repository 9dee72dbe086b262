// The last stage of the Lagrangian step: the strain and the work of the whole step, and how far the faces
// move.
#include "panta/cartesian/surface/lagrangian_step.hpp"
#include "panta/solver/cut_volume.hpp"

namespace panta::cartesian {

using model::Deformation;
using model::VariableSet;

/// Adds one direction's work to the state and its column to the strain. Returns the normal velocity's jumps.
PANTA_INLINE Ends LagrangianStep::strain_and_work(int batch, int d, Deformation& strain, Ends& normal_creep) {
  BandNode& node = nodes_[batch];
  const Stencil& stencil = node.stencils[d];
  const Work& work = work_[batch];
  const Along& along = work.along[d];
  const Lines<3> v = velocities(batch, d);
  const Lines<3> s = work_.lines(batch, d, along.slope, components_, closure::velocity_slope);
  const Lines<3> r = work_.lines(batch, d, along.force_residual, components_, closure::traction_residual);
  const Lines<3> c = work_.lines(batch, d, along.creep_residual, components_, closure::velocity_residual);
  const Ends per_aperture{1. / (stencil.apertures[0] + model::tiny),
                          1. / (stencil.apertures[1] + model::tiny)};
  const ContactLoads* loads = nodes_.loads(batch);
  Ends power = loads != nullptr ? loads->along[d].power : Ends{}, normal_jumps{};
  for (int i = 0; i < components_; ++i) {
    const Ends jumps = Stencil::jumps(v[i], s[i]);
    const Ends creep{stencil.flux(0, along.creep[i], c[i]), stencil.flux(1, along.creep[i], c[i])};
    strain(i, d) = ratios_[d] * (stencil.gradient(s[i].own, jumps, work.per_fraction) +
                                 work.per_fraction * (creep[1] - creep[0]));
    unroll<2>([&](int end) {
      const Pack on_face = stencil.on_face(end, v[i].own, s[i].own, jumps) + creep[end] * per_aperture[end];
      power[end] += stencil.power(end, along.forces[i], r[i], v[i], on_face);
      if (SkirtFace* face = nodes_.skirt_face(batch, 2 * d + end)) {
        face->velocity[i] = on_face;
        face->flux[VariableSet::momentum(i)] =
            nodes_.mesh.per_area(batch, 2 * d + end, stencil.flux(end, along.forces[i], r[i]));
        face->flux[scheme_.set.energy()] = nodes_.mesh.per_area(batch, 2 * d + end, power[end]);
      }
    });
    if (loads != nullptr) strain(i, d) += work.per_fraction * loads->strain(i, d);
    if (i == d) normal_jumps = jumps, normal_creep = creep;
  }
  strain(d, d) += ratios_[d] * along.relief;
  node.state[scheme_.set.energy()] -= ratios_[d] * work.per_fraction * (power[1] - power[0]);
  return normal_jumps;
}

/// Returns what the faces sweep by turning.
PANTA_INLINE Ends LagrangianStep::move_faces(int batch, int d, const Ends& normal_jumps,
                                             const Ends& normal_creep) {
  BandNode& node = nodes_[batch];
  const Stencil& stencil = node.stencils[d];
  const Work& work = work_[batch];
  const Along& along = work.along[d];
  const ContactLoads* loads = nodes_.loads(batch);
  const Line v = velocities(batch, d)[d];
  const Line s = work_.lines(batch, d, along.slope, components_, closure::velocity_slope)[d];
  const Line alpha = nodes_.line(batch, d, node.fraction), relief = work_.line(batch, d, along.relief);
  const Line sweep = work_.line(batch, d, along.sweep, closure::smooth_normal_part);
  Ends swept;
  unroll<2>([&](int end) {
    const Pack other = alpha.beyond(end), pull = outward(end) * stencil.apertures[end] * normal_jumps[end];
    Pack own_gain = stencil.shares[end] * pull + normal_creep[end];
    Pack other_gain = (stencil.shares[end] - 1.) * pull + normal_creep[end];
    if (loads != nullptr)
      own_gain += loads->along[d].speed[end], other_gain += loads->along[d].speed_beyond[end];
    own_gain = nodes_.mesh.per_area(batch, 2 * d + end, own_gain);
    other_gain = nodes_.mesh.per_area(batch, 2 * d + end, other_gain);
    const Pack own_view = v.own + outward(end) * 0.5 * (s.own + relief.own) + own_gain * work.per_fraction;
    const Pack other_view = v.beyond(end) - outward(end) * 0.5 * (s.beyond(end) + relief.beyond(end)) +
                            other_gain / (other + model::tiny);
    node.own_displacements[d][end] = nodes_.mesh.times_area(batch, 2 * d + end, ratios_[d] * own_view);
    Pack speed = model::speed_of_face({alpha.own, other}, {own_view, other_view});
    swept[end] =
        ratios_[d] * (alpha.own * sweep.own + other * sweep.beyond(end)) / (alpha.own + other + model::tiny);
    if (!nodes_.mesh.is_plain(batch, 2 * d + end)) {
      const BandMesh::Side& side = nodes_.mesh.side(batch, 2 * d + end);
      speed = select(side.is_mirror, wall_velocity(batch, 2 * d + end)[d], speed);
      swept[end] = select(side.is_mirror, Pack(0.), swept[end]);
    }
    node.displacements[d][end] = nodes_.mesh.times_area(batch, 2 * d + end, ratios_[d] * speed + swept[end]);
    swept[end] = nodes_.mesh.times_area(batch, 2 * d + end, swept[end]);
  });
  return swept;
}

void LagrangianStep::hold_open_sides(int batch) {
  const std::size_t first = next_open_side_;
  while (next_open_side_ < open_sides_.size() && open_sides_[next_open_side_].batch == batch)
    ++next_open_side_;
  if (next_open_side_ == first) return;
  BandNode& node = nodes_[batch];
  const BandState before = node.state;
  const Pack volume = node.volume;
  std::array<Pack, 6> growths;
  const std::span faces = std::span(open_faces_).subspan(first, next_open_side_ - first);
  solver::hold_entering_waves(scheme_, faces, dt_, node.state.data(), growths.data());
  for (std::size_t f = 0; f < faces.size(); ++f) {
    const int side = open_sides_[first + f].side;
    const Pack growth = volume * growths[f];
    node.volume += growth;
    node.displacements[side / 2][side % 2] += outward(side % 2) * growth;
    node.own_displacements[side / 2][side % 2] += outward(side % 2) * growth;
  }
  for (int k = 0; scheme_.has_loads && k < scheme_.conserved; ++k)
    nodes_.supply(
        batch, k,
        node.fraction * (volume * (node.state[k] - before[k]) + (node.volume - volume) * node.state[k]));
}

PANTA_KERNEL void LagrangianStep::drift(int batch) {
  const model::VariableSet& set = scheme_.set;
  BandNode& node = nodes_[batch];
  node.volume = Pack(1.);
  if (!is_given(batch)) {
    const BandState old = node.state;
    Deformation strain{};
    Pack swept(0.);
    for (int d = 0; d < scheme_.dimension; ++d) {
      Ends normal_creep{};
      const Ends normal_jumps = strain_and_work(batch, d, strain, normal_creep);
      const Ends ends = move_faces(batch, d, normal_jumps, normal_creep);
      swept += ends[1] - ends[0];
    }
    if (scheme_.symmetry().is_curved()) add_hoop_strain(batch, 1, strain);
    if (set.has_heat) conduction_.conduct(batch, ratios_);
    const Pack filled = scheme_.setup.bodies.size() > 1 ? 1. - node.void_fraction : node.fraction;
    node.volume = solver::deform_material(scheme_, strain, filled, swept, dt_, node.state.data());

    hold_open_sides(batch);
    // The bulk wants the values at half time, at a fixed place.
    for (int side = 0; side < grid_.sides() && nodes_.skirt_face(batch, side) != nullptr; ++side) {
      SkirtFace& face = *nodes_.skirt_face(batch, side);
      for (int k = set.distortion(); k < set.impulse(); ++k)
        face.distortion[k] = 0.5 * (old[k] - node.state[k]);
      for (int i = 0; i < components_; ++i) {
        for (int d = 0; d < scheme_.dimension; ++d)
          face.velocity[i] -= 0.5 * strain(i, d) * work_[batch].velocity[d];
      }
    }
  }
  scheme_.physics->to_primitive(node.state.data(), 1, node.state.data());
}

void LagrangianStep::drift() {
  for (const int batch : nodes_.filled) drift(batch);
}

void LagrangianStep::translate(double time, double dt) {
  const Vec3 velocity = scheme_.setup.bodies[scheme_.setup.body].velocity_at(time + dt / 2);
  work_.fit(nodes_.records());
  const auto set_work = [&](int batch) {
    work_[batch] = {};
    work_[batch].velocity = {Pack(velocity[0]), Pack(velocity[1]), Pack(velocity[2])};
  };
  for (int batch = 1; batch < nodes_.mesh.first_own(); ++batch) set_work(batch);
  for (const int batch : nodes_.filled) {
    set_work(batch);
    BandNode& node = nodes_[batch];
    node.volume = Pack(1.);
    for (int side = 0; side < grid_.sides(); ++side) {
      const int d = side / 2;
      node.displacements[d][side % 2] = node.own_displacements[d][side % 2] =
          Pack(dt * velocity[d] / lattice_.spacing[d]);
    }
    scheme_.physics->to_primitive(node.state.data(), 1, node.state.data());
  }
}

}  // namespace panta::cartesian
