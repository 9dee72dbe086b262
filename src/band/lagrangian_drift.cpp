// The last stage of the Lagrangian step: the strain and the work of the whole step, and what the faces sweep.
// What the faces dissipate becomes heat, and so the total energy is conserved.
#include "panta/band/lagrangian_step.hpp"

namespace panta::band {

/// The strain that would take a share of J from the traction, over γ.
PANTA_INLINE Columns LagrangianStep::tie_strain(int i, const Face& face) const {
  const Waves &own = data_.waves[i], &other = data_.waves[face.other];
  const Columns jump = slopes_.jump(data_.traction, i, face);
  const auto bulk_compliance = [](const Waves& w) {
    return w.density / max(square(w.impedance) - 4. / 3 * square(w.shear_impedance), square(w.impedance) / 3);
  };
  const auto shear_compliance = [](const Waves& w) { return w.density * square(w.shear_compliance); };
  const double bulk = min(bulk_compliance(own), bulk_compliance(other)) / 3;
  const double shear = min(shear_compliance(own), shear_compliance(other)) / 2;
  const double shock_indicator = 1 - min(data_.smoothness[i], data_.smoothness[face.other]);
  const double whole = min(data_.geometry.contents[i].whole, data_.geometry.contents[face.other].whole);
  const double least = max(shock_indicator, min(1., least_tie * whole / face.tie));
  return max(least, max(own.mobility, other.mobility)) * tie_rate / data_.dt *
         (shear * jump + isotropic((bulk - shear) * trace(jump) / 3));
}

PANTA_INLINE void LagrangianStep::work_on_faces(int i) {
  const double half = data_.dt / 2;
  Linear<3> load{};
  strain_volume(i, load);
  double swelling = 0, power = 0;
  for (const Face& face : slopes_.faces_of(i)) {
    const int j = face.other;
    const Coupling& coupling = couplings_[slopes_.index_of(face)];
    const Quad beyond = face.offset - face.way, own = velocity_at(i, face.offset),
               other = velocity_at(j, beyond);
    const Quad gain = coupling.share * (other - own) + coupling.damping_velocity, mean = 0.5 * (own + other);
    load.add(dimension_, face.offset, dyad(face.area * gain, face.normal));
    const auto drifts = [&](const Quad& mesh_velocity) {
      const Quad displacement = half * (mean - mesh_velocity);
      const std::array here = data_.drift_of(i, face.normal, displacement),
                       there = data_.drift_of(j, face.normal, displacement);
      return std::array{0.5 * (here[0] + there[0]), 0.5 * (here[1] + there[1])};
    };
    const auto [turning, drift_power] = drifts(graph_.velocity_of_link(face.link));
    data_.swept[face.link] = face.area * (inner(own + gain, face.normal) + turning);
    swelling += face.area * (graph_.moves() ? drifts(graph_.velocity_of_volume(i))[0] : turning);
    power += face.area * coupling.share * (coupling.damping_power - inner(coupling.damping, other - own));
    if (is_eulerian_)
      power -= face.area * (drift_power + inner(coupling.drift, mean - data_.velocity.linear[i].value[0]));
    if (face.tie == 0) continue;
    const double share = data_.volume(i) / (data_.volume(i) + data_.volume(j));
    power += share * face.tie *
             (inner(coupling.tie, slopes_.jump(data_.velocity, i, face)[0]) +
              contraction(tie_strain(i, face), slopes_.jump(data_.traction, i, face)));
  }
  add_swelling(load, swelling);
  add_power(load, power);
  data_.strains[i] = load;
}

/// An obstacle carries its face along with it, and all others go with the mesh.
void LagrangianStep::work_on_outer(Outer& outer) {
  const int i = outer.volume;
  const Linear<1>& linear = data_.velocity.linear[i];
  const Quad &n = outer.normal, v = velocity_at(i, outer.offset), t = traction_at(i, outer.offset, n);
  const auto& [drift, curl] = outer_drifts_[&outer - graph_.outers.data()];
  const double half = data_.dt / 2;
  const Quad mesh_velocity = graph_.velocity_of(outer),
             change = linear.change(dimension_, half * (v - mesh_velocity))[0];
  Quad star = v;
  std::array<double, 2> drifts = data_.drift_of(i, n, half * (v - mesh_velocity));
  double power = 0;
  if (outer.is_wall()) {
    const auto held = [&](const Quad& a) { return outer.kind == Outer::Kind::wall ? inner(a, n) * n : a; };
    const Quad wall = held(outer.velocity - mesh_velocity) + mesh_velocity,
               passing = linear.change(dimension_, half * (v - wall))[0];
    star += scaled(outer.velocity + passing - v, n, outer.grip.normal, outer.grip.tangential);
    drifts = outer.link == none ? data_.drift_of(i, n, half * wall) : std::array{0., 0.};
    drifts[0] -= inner(passing, n);
    const double parting = (1 - outer.grip.normal) * inner(wall + passing - v, n);
    data_.gaps_at_walls[i] += data_.dt * outer.area * parting;
    power = inner(outer.star_traction, outer.velocity - parting * n) + inner(drift, wall) + drifts[1];
  } else {
    if (outer.kind == Outer::Kind::state) {
      const double share = outer.waves.impedance / (outer.waves.impedance + data_.waves[i].impedance);
      star += share * (outer.velocity + change - v) + outer.star_velocity;
    }
    power = inner(outer.star_traction, star) +
            (outer.kind == Outer::Kind::traction ? 0 : inner(drift, v) + drifts[1]);
  }
  outer.star_velocity = star - change;
  Linear<3>& load = data_.strains[i];
  load.add(dimension_, outer.offset, dyad(outer.area * (star - v), n));
  add_swelling(load, outer.area * drifts[0]);
  if (graph_.moves())
    add_swelling(load,
                 outer.area * data_.drift_of(i, n, half * (mesh_velocity - graph_.velocity_of_volume(i)))[0]);
  add_power(load, outer.area * (inner(t, star - v) + inner(v, outer.star_traction) +
                                inner(drift, linear.value[0]) - power));
  for (int d = 0; d < dimension_; ++d) add_power(load, inner(curl[d], linear.slope[d][0]));
  outer.outflow.numbers()[scheme_.set.energy()] += data_.dt * outer.area * power;
  if (outer.link != none)
    data_.swept[graph_.first_link(i) + outer.link] =
        outer.grip.normal * outer.area * (inner(star, n) + drifts[0]);
}

/// Where void parts two volumes, each sweeps the face with its own velocity, and beside a wall with that of
/// the fuller one. Also takes away what the mesh sweeps.
void LagrangianStep::sweep_dry_parts(int i) {
  const Apertures& geometry = data_.geometry;
  const double half = data_.dt / 2;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    const Aperture& wet = geometry.apertures[l];
    const int j = link.other;
    if ((j == none && link.outer == none) ||
        (link.open_after == link.open.measure && wet.is_whole && !graph_.moves()))
      continue;
    // What a face between full volumes has lost by narrowing is wall. To sweep it would pump up their
    // pressure.
    const double share_beyond = j != none ? geometry.contents[j].share : graph_.outers[link.outer].fraction;
    if (graph_.volumes[i].obstacle != none && !data_.walls_move &&
        min(geometry.contents[i].share, share_beyond) == 1)
      continue;
    if (geometry.contents[i].is_new || (j != none && geometry.contents[j].is_new)) continue;
    const Part open =
        geometry.on_ring(i, link, {link.open.centroid, (link.open.measure + link.open_after) / 2});
    const auto flow_of = [&](int k, const Quad& shift) {
      const Quad v = velocity_at(k, open.centroid + shift);
      return inner(open.measure * v - wet.area * velocity_at(k, wet.offset + shift), link.normal) +
             (open.measure - wet.area) *
                 data_.drift_of(k, link.normal, half * (v - graph_.velocity_of_link(l)))[0] -
             open.measure * graph_.flow_of_mesh(l, v);
    };
    double weight = data_.volume(i);
    const double own_flow = weight > 0 ? flow_of(i, Quad{}) : 0;
    double flow = weight * own_flow;
    if (j != none && data_.volume(j) > 0) {
      flow += data_.volume(j) *
              flow_of(j, geometry.contents[i].centroid - geometry.contents[j].centroid - link.way);
      weight += data_.volume(j);
    } else if (j == none) {
      const Outer& outer = graph_.outers[link.outer];
      const double outer_flow = (open.measure - wet.area) * inner(outer.velocity, link.normal) -
                                open.measure * graph_.flow_of_mesh(l, outer.velocity);
      if (outer.is_wall()) flow = 0;
      if (outer.kind == Outer::Kind::state) {
        flow += outer.fraction * geometry.contents[i].whole * outer_flow;
        weight += outer.fraction * geometry.contents[i].whole;
      }
    }
    flow /= weight + tiny;
    if (j != none && data_.volume(i) > 0 && !wet.is_whole) {
      const double apart = geometry.on_ring(i, link, link.open).measure - wet.touching;
      flow += min(1., apart / (abs(open.measure - wet.area) + tiny)) * (own_flow - flow);
    }
    data_.swept[l] += flow;
  }
}

PANTA_KERNEL void LagrangianStep::find_strain() {
  if (scheme_.set.has_heat) conduction_.kick();
  for_each_batch(graph_.filled, [&](const Batch& batch) { kick(batch); });
  slopes_.fit(data_.velocity, data_.smoothness.data());
  slopes_.redistribute(data_.velocity);
  data_.swept.assign(graph_.links.size(), 0);
  for (int i = 0; i < graph_.filled; ++i) work_on_faces(i);
  for (Outer& outer : graph_.outers) {
    if (outer.area > 0) work_on_outer(outer);
  }
  strain_closures(0.5);
  const std::vector<Closure>& closures = data_.geometry.closures;
  for (std::size_t c = 0; c < closures.size(); ++c) {
    const Closure& closure = closures[c];
    const int i = closure.volume;
    const Quad displacement =
        data_.dt / 2 * (velocity_at(i, closure.surface_point) - graph_.velocity_of_volume(i));
    add_swelling(data_.strains[i], data_.drift_of(i, closure.surface[0], displacement)[0]);
    if (data_.loads.empty()) continue;
    const Linear<1>& v = data_.velocity.linear[i];
    double flow = inner(void_forces_[c][0], v.value[0]);
    for_each_direction(dimension_, [&](int d) { flow += inner(void_forces_[c][d + 1], v.slope[d][0]); });
    data_.supplies.add(i, -data_.dt * void_forces_[c][0], -data_.dt * flow);
  }
  if (scheme_.set.has_heat) conduction_.find_divergence(true);
}

/// The slopes of add_weight_of_films do not come from the means, so their work is paid for apart.
void LagrangianStep::work_of_films() {
  for (int i = 0; i < graph_.filled; ++i) {
    Linear<3>& load = data_.strains[i];
    double power = 0;
    for_each_direction(dimension_, [&](int d) { power -= film_slopes_[i][d] * trace(load.slope[d]); });
    for (const Face& face : slopes_.faces_of(i)) {
      const double change = 0.5 * face.tie * inner(film_slopes_[i] + film_slopes_[face.other], face.way);
      if (change == 0) continue;
      power += change * (trace(load.value) / data_.volume(i) + 0.5 * trace(tie_strain(i, face)));
    }
    add_power(load, power);
  }
}

PANTA_KERNEL void LagrangianStep::sweep() {
  if (!film_slopes_.empty()) work_of_films();
  slopes_.spread(
      data_.strains, data_.smoothness.data(), [&](int i, const Face& face) { return tie_strain(i, face); },
      [&](const Face& face, const Columns& outflow) {
        data_.swept[face.link] += trace(outflow) + outflow[0][spare];
      });
  if (!data_.shared_volumes.empty()) data_.swept_by_apertures = data_.swept;
  for (int i = 0; i < graph_.own; ++i) sweep_dry_parts(i);
  for (double& volume : data_.swept) volume *= data_.dt;
  for (double& volume : data_.swept_by_apertures) volume *= data_.dt;
}

PANTA_KERNEL void LagrangianStep::drift(const Batch& batch) {
  const Apertures& geometry = data_.geometry;
  Pack* state = data_.materials[batch];
  const Pack scale = batch.gather([&](int i) { return data_.dt / data_.volume(i); });
  state[scheme_.set.energy()] += scale * batch.gather([&](int i) {
    const Columns& strain = data_.strains[i].value;
    return strain[1][spare] - contraction(data_.traction.means[i], strain) -
           inner(data_.velocity.means[i][0], data_.forces[i].value[0]);
  });
  // A sheet has no slope across it. Each of its surfaces gains the velocity t/ρc of one against the void,
  // lessened as in an implicit step, and the work stays in it as heat.
  for (int l = 0; l < batch.count; ++l) {
    const int i = batch[l], c = geometry.contents[i].closure;
    for (int d = 0; c != none && d < dimension_; ++d) {
      const double detachment = geometry.closures[c].detachment[d] * (1 - data_.covers[i]);
      if (detachment == 0) continue;
      const Waves& waves = data_.waves[i];
      const double excess = data_.traction.means[i][d][d] - (data_.loads.empty() ? 0 : data_.loads[i]);
      data_.strains[i].value[d][d] +=
          data_.volume(i) * detachment * excess /
          (waves.impedance * (graph_.volumes[i].reach[d] + data_.dt * waves.impedance / waves.density));
    }
  }
  const auto strain = model::Deformation::from([&](int k, int d) {
    return scale * batch.gather([&](int i) { return data_.strains[i].value[d][k]; });
  });
  const Pack swelling = scale * batch.gather([&](int i) { return data_.strains[i].value[0][spare]; });
  const Pack share = batch.gather([&](int i) { return geometry.contents[i].share; });
  const Pack growth = deform_material(scheme_, strain, share, swelling, data_.dt, state);
  for (int l = 0; l < batch.count; ++l)
    data_.contents_after[batch[l]] = data_.volume(batch[l]) * lane(growth, l);
}

void LagrangianStep::drift() {
  sweep();
  if (scheme_.set.has_heat) conduction_.conduct();
  for_each_batch(graph_.filled, [&](const Batch& batch) { drift(batch); });
  open_sides_.hold();
}

}  // namespace panta::band
