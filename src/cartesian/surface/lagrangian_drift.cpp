// The last stage of the Lagrangian step: the strain and the work of the whole step, and how far the faces
// move.
#include "panta/cartesian/surface/lagrangian_step.hpp"
#include "panta/solver/cut_volume.hpp"

namespace panta::cartesian {

using model::Deformation;
using model::VariableSet;

/// Adds one direction's work to the state and its column to the strain.
PANTA_INLINE LagrangianStep::NormalPart LagrangianStep::strain_and_work(int batch, int d,
                                                                        const Neighbours& around,
                                                                        Deformation& strain) {
  BandNode& node = nodes_[batch];
  const Stencil& stencil = node.stencils[d];
  const Work& work = work_[batch];
  const Along& along = work.along[d];
  const std::array faces{nodes_.skirt_face(batch, 2 * d), nodes_.skirt_face(batch, 2 * d + 1)};
  const Ends per_aperture{1. / (stencil.apertures[0] + model::tiny),
                          1. / (stencil.apertures[1] + model::tiny)};
  const ContactLoads* loads = nodes_.loads(batch);
  Ends power = loads != nullptr ? loads->along[d].power : Ends{};
  NormalPart normal;
  for (int i = 0; i < components_; ++i) {
    const Line v = velocity(batch, d, around, i), s = around.line(along.slope[i], closure::velocity_slope, i);
    const Line r = around.line(along.force_residual[i], closure::traction_residual, i);
    const Line c = around.line(along.creep_residual[i], closure::velocity_residual, i);
    const Ends jumps = Stencil::jumps(v, s);
    const Ends creep{stencil.flux(0, along.creep[i], c), stencil.flux(1, along.creep[i], c)};
    strain(i, d) = ratios_[d] * (stencil.gradient(s.own, jumps, work.per_fraction) +
                                 work.per_fraction * (creep[1] - creep[0]));
    unroll<2>([&](int end) {
      const Pack on_face = stencil.on_face(end, v.own, s.own, jumps) + creep[end] * per_aperture[end];
      power[end] += stencil.power(end, along.forces[i], r, v, on_face);
      if (SkirtFace* face = faces[end]) {
        face->velocity[i] = on_face;
        face->flux[VariableSet::momentum(i)] =
            nodes_.mesh.per_area(batch, 2 * d + end, stencil.flux(end, along.forces[i], r));
        face->flux[scheme_.set.energy()] = nodes_.mesh.per_area(batch, 2 * d + end, power[end]);
      }
    });
    if (loads != nullptr) strain(i, d) += work.per_fraction * loads->strain(i, d);
    if (i == d) normal = {v, s, jumps, creep};
  }
  strain(d, d) += ratios_[d] * along.relief;
  node.state[scheme_.set.energy()] -= ratios_[d] * work.per_fraction * (power[1] - power[0]);
  return normal;
}

/// Returns what the faces sweep by turning.
PANTA_INLINE Ends LagrangianStep::move_faces(int batch, int d, const Neighbours& around,
                                             const NormalPart& normal) {
  BandNode& node = nodes_[batch];
  const Stencil& stencil = node.stencils[d];
  const Work& work = work_[batch];
  const Along& along = work.along[d];
  const ContactLoads* loads = nodes_.loads(batch);
  const Line &v = normal.velocity, &s = normal.slope;
  const Line alpha = nodes_.line(batch, d, node.fraction), relief = around.line(along.relief);
  const Line sweep = around.line(along.sweep, closure::smooth_normal_part);
  Ends swept;
  unroll<2>([&](int end) {
    const Pack other = alpha.beyond(end), pull = outward(end) * stencil.apertures[end] * normal.jumps[end];
    Pack own_gain = stencil.shares[end] * pull + normal.creep[end];
    Pack other_gain = (stencil.shares[end] - 1.) * pull + normal.creep[end];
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
      speed =
          select(side.is_mirror, has_no_slip_[d] ? work.wall_velocities[2 * d + end][d] : Pack(0.), speed);
      swept[end] = select(side.is_mirror, Pack(0.), swept[end]);
    }
    node.displacements[d][end] = nodes_.mesh.times_area(batch, 2 * d + end, ratios_[d] * speed + swept[end]);
    swept[end] = nodes_.mesh.times_area(batch, 2 * d + end, swept[end]);
  });
  return swept;
}

[[gnu::noinline]] void LagrangianStep::hold_open_sides(int batch) {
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
    nodes_.expect(node.state, scheme_.variables);
    BandState old;
    copy_packs(&node.state[set.distortion()], set.distortion_count(), &old[set.distortion()]);
    Deformation strain{};
    Pack swept(0.);
    for (int d = 0; d < scheme_.dimension; ++d) {
      const Neighbours around = begin_along(batch, d);
      const Ends ends = move_faces(batch, d, around, strain_and_work(batch, d, around, strain));
      swept += ends[1] - ends[0];
    }
    if (scheme_.symmetry().is_curved()) add_hoop_strain(batch, 1, strain);
    if (set.has_heat) conduction_.conduct(batch, ratios_);
    const Pack filled = scheme_.setup.bodies.size() > 1 ? 1. - node.void_fraction : node.fraction;
    node.volume = solver::deform_material(scheme_, strain, filled, swept, dt_, node.state.data());

    hold_open_sides(batch);
    // The bulk wants the values at half time, at a fixed place.
    for (int side = 0; side < grid_.sides(); ++side) {
      if (nodes_.skirt_face(batch, side) == nullptr) continue;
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
