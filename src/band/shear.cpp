#include "panta/band/shear.hpp"

#include "panta/band/wall.hpp"

namespace panta::band {

Shear::Stress Shear::stress_of(int i) const {
  Stress sum;
  for (const auto& [data, node] : mixture_.members_of(i)) {
    if (!data->scheme.set.has_distortion) continue;
    const model::Material& material = data->scheme.setup.material;
    const double share = data->geometry.contents[node].share;
    const Columns& traction = data->traction.means[node];
    sum.traction += share * (traction - isotropic(trace(traction) / 3));
    sum.impedance += share * data->waves[node].shear_impedance;
    sum.viscosity += share * material.reference.density * square(material.shear_speed) *
                     material.strain_relaxation_time / 6;
  }
  return sum;
}

bool Shear::shears(int i, int link) const {
  const int j = graph_.links[link].other;
  return j != none && mixture_.areas[link] > 0 && stresses_[i].impedance > 0 && stresses_[j].impedance > 0;
}

/// An inlet holds the velocity as a wall does, and an outlet holds nothing.
template <class Visit>
void Shear::for_each_boundary(int i, Visit visit) const {
  const Quad& centroid = mixture_.cells[i].centroid;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    if (link.outer == none) continue;
    const Outer& side = mixture_.side_of(link);
    const Grip grip{side.kind == Outer::Kind::traction ? 0. : 1.,
                    side.kind == Outer::Kind::no_slip || side.kind == Outer::Kind::state ? 1. : 0.};
    visit(Boundary{link.normal, link.open.centroid - centroid,
                   is_at_start_ && side.is_wall() ? side.old_velocity : side.velocity, link.open.measure,
                   grip, l});
  }
  if (const int obstacle = graph_.volumes[i].obstacle; obstacle != none) {
    const config::Case& setup = mixture_.setup();
    const Wall wall = wall_of(graph_, i);
    const bool sticks = setup.contacts[0][setup.material_count() + obstacle].is_bonded;
    visit(Boundary{wall.normal, wall.point - centroid, Quad{}, wall.area, {1, sticks ? 1. : 0.}, none});
  }
}

/// By least squares, in which a much softer neighbour hardly counts.
void Shear::fit(int i) {
  constexpr double least_share = 0.1;  // of the moments; the slope fades along a direction that has less
  const Mixture::Cell& cell = mixture_.cells[i];
  const Volume& volume = graph_.volumes[i];
  Columns moments{}, pulls{};
  const auto add = [&](const Quad& way, const Quad& difference, double weight) {
    moments += dyad(weight * way, way);
    pulls += dyad(weight * difference, way);
  };
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    if (!shears(i, l)) continue;
    const Link& link = graph_.links[l];
    const Mixture::Cell& other = mixture_.cells[link.other];
    const double share =
        stresses_[link.other].impedance / (stresses_[i].impedance + stresses_[link.other].impedance);
    add(link.way + other.centroid - cell.centroid, other.velocity - cell.velocity,
        min(share, 0.5) * link.open.measure / (link.whole * inner(link.way, link.way)));
  }
  for_each_boundary(i, [&](const Boundary& wall) {
    if (wall.grip.tangential > 0)
      add(wall.offset, wall.velocity - cell.velocity, wall.area / (volume.size * volume.width));
  });
  const Columns weights = raised_inverse(moments, graph_.dimension, least_share * trace(moments) + 1e-6);
  for (int d = 0; d < graph_.dimension; ++d)
    velocities_[i].slope[d] = {cell.smoothness * (pulls * weights[d])};
}

void Shear::fit_all() {
  velocities_.assign(graph_.size(), Linear<1>{});
  for (int i = 0; i < graph_.own; ++i) {
    velocities_[i].value = {mixture_.cells[i].velocity};
    if (stresses_[i].impedance > 0) fit(i);
  }
  graph_.share(velocities_);
}

/// At a point from the centre.
Quad Shear::trace_at(int i, const Quad& point) const {
  return velocities_[i].at(graph_.dimension, point - mixture_.cells[i].centroid)[0];
}

/// A volume that an obstacle has left small answers as slowly as the step needs.
double Shear::stable_size(int i) const {
  const Volume& volume = graph_.volumes[i];
  return volume.obstacle == none ? volume.size
                                 : max(volume.open.measure, volume.width * wall_of(graph_, i).area);
}

void Shear::push(int i) {
  const Stress& own = stresses_[i];
  const Volume& volume = graph_.volumes[i];
  Quad sum{};
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    if (!shears(i, l)) continue;
    const Link& link = graph_.links[l];
    const Stress& other = stresses_[link.other];
    const double both = own.impedance + other.impedance;
    const double damping =
        min(own.impedance * other.impedance / both,
            own.viscosity * other.viscosity / ((own.viscosity + other.viscosity) * length(link.way)));
    const Quad jump = trace_at(link.other, link.open.centroid - link.way) - trace_at(i, link.open.centroid);
    const Quad traction =
        (other.impedance * (own.traction * link.normal) + own.impedance * (other.traction * link.normal)) /
        both;
    sum += forces_[l] = mixture_.areas[l] * (traction - damping * jump);
  }
  for_each_boundary(i, [&](const Boundary& wall) {
    const Quad point = mixture_.cells[i].centroid + wall.offset;
    const double damping = min(own.impedance, 2 * own.viscosity / volume.width);
    const Quad traction = own.traction * wall.normal + damping * (trace_at(i, point) - wall.velocity);
    const Quad force = wall.area * mixture_.ring(i, point) *
                       (wall.grip.normal > 0 ? scaled(traction, wall.normal, 1, wall.grip.tangential)
                                             : scaled(own.traction * wall.normal, wall.normal, 0, 1));
    sum += (wall.link != none ? forces_[wall.link] : results_[i].drag) = force;
  });
  if (const int r = graph_.symmetry.radial; r >= 0)
    sum[r] -= mixture_.cells[i].room * mixture_.cells[i].curvature * own.traction[r + 1][r + 1];
  results_[i].acceleration = -sum * volume.open.measure / (mixture_.cells[i].mass() * stable_size(i));
}

PANTA_KERNEL void Shear::find_forces() {
  is_at_start_ = true;
  stresses_.resize(graph_.size());
  for (int i = 0; i < graph_.own; ++i) stresses_[i] = mixture_.cells[i].density > 0 ? stress_of(i) : Stress{};
  graph_.share(stresses_);
  fit_all();
  forces_.assign(graph_.links.size(), Quad{});
  results_.assign(graph_.own, Result{});
  for (int i = 0; i < graph_.own; ++i) {
    if (stresses_[i].impedance > 0) push(i);
  }
}

void Shear::strain(int i) {
  Result& result = results_[i];
  Columns jumps{};
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    if (!shears(i, l)) continue;
    const Link& link = graph_.links[l];
    const double share =
        stresses_[link.other].impedance / (stresses_[i].impedance + stresses_[link.other].impedance);
    const Quad own = trace_at(i, link.open.centroid),
               gain = share * (trace_at(link.other, link.open.centroid - link.way) - own);
    jumps += dyad(link.open.measure * gain, link.normal);
    result.power -= inner(forces_[l], own + gain);
  }
  for_each_boundary(i, [&](const Boundary& wall) {
    const Quad own = trace_at(i, mixture_.cells[i].centroid + wall.offset),
               gain = scaled(wall.velocity - own, wall.normal, wall.grip.normal, wall.grip.tangential);
    jumps += dyad(wall.area * gain, wall.normal);
    if (wall.link != none) result.power_of_sides -= inner(forces_[wall.link], own + gain);
  });
  for (int d = 0; d < graph_.dimension; ++d)
    result.gradient[d] = velocities_[i].slope[d][0] + jumps[d] / stable_size(i);
  const model::Symmetry& symmetry = graph_.symmetry;
  for (int k = 0; k < symmetry.hoops; ++k)
    result.gradient[symmetry.hoop(k)][symmetry.hoop(k)] =
        mixture_.cells[i].curvature * mixture_.cells[i].velocity[symmetry.radial] / symmetry.hoops;
}

PANTA_KERNEL void Shear::find_strain() {
  is_at_start_ = false;
  fit_all();
  for (int i = 0; i < graph_.own; ++i) {
    if (stresses_[i].impedance > 0) strain(i);
  }
}

}  // namespace panta::band
