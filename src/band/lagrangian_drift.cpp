// The last stage of the Lagrangian step: the strain and the work of the whole step, and what the faces sweep.
//
// The spare lanes of the strain's loads hold what the faces add to the volume by turning, and the energy that
// a volume gains beside the work of its own traction and velocity. That is what the faces dissipate, and so
// the total is conserved.
#include "panta/band/lagrangian_step.hpp"

namespace panta::band {

namespace {

PANTA_INLINE void add_swelling(Linear<3>& load, double rate) { load.value[0][spare] += rate; }
PANTA_INLINE void add_power(Linear<3>& load, double rate) { load.value[1][spare] += rate; }

}  // namespace

PANTA_INLINE std::array<double, 2> LagrangianStep::drift_of(int i, const Quad& normal,
                                                            const Quad& displacement) const {
  const Linear<1>& v = data_.velocity.linear[i];
  const Columns& t = traction_.linear[i].value;
  double expansion = 0;
  Quad power{};
  for_each_direction(dimension_, [&](int d) {
    expansion += v.slope[d][0][d];
    power += t[d] * v.slope[d][0];
  });
  double work = power[0] + power[1] + power[2];
  if (const int r = graph_.symmetry.radial; r >= 0) {
    const double hoops = data_.smoothness[i] * data_.geometry.contents[i].curvature * v.value[0][r];
    expansion += hoops;
    work += hoops * t[r + 1][r + 1];
  }
  const Quad change = v.change(dimension_, displacement)[0];
  const double outward = inner(displacement, normal);
  return {outward * expansion - inner(change, normal),
          is_eulerian_ ? outward * work - inner(t * normal, change) : 0};
}

/// The strain that would take a share of J from the traction, over γ.
PANTA_INLINE Columns LagrangianStep::tie_strain(int i, const Face& face) const {
  const Waves &own = data_.waves[i], &other = data_.waves[face.other];
  const Columns jump = slopes_.jump(traction_, i, face);
  const auto bulk_compliance = [](const Waves& w) {
    return w.density / max(square(w.impedance) - 4. / 3 * square(w.shear_impedance), square(w.impedance) / 3);
  };
  const auto shear_compliance = [](const Waves& w) { return w.density * square(w.shear_compliance); };
  const double bulk = min(bulk_compliance(own), bulk_compliance(other)) / 3;
  const double shear = min(shear_compliance(own), shear_compliance(other)) / 2;
  const double roughness = 1 - min(data_.smoothness[i], data_.smoothness[face.other]);
  const double whole = min(data_.geometry.contents[i].whole, data_.geometry.contents[face.other].whole);
  const double least = max(roughness, min(1., least_tie * whole / face.tie));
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
    const Quad gain = coupling.share * (other - own) + coupling.creep, mean = 0.5 * (own + other);
    load.add(dimension_, face.offset, dyad(face.area * gain, face.normal));
    const auto drifts = [&](const Quad& mesh_velocity) {
      const Quad displacement = half * (mean - mesh_velocity);
      const std::array here = drift_of(i, face.normal, displacement),
                       there = drift_of(j, face.normal, displacement);
      return std::array{0.5 * (here[0] + there[0]), 0.5 * (here[1] + there[1])};
    };
    const auto [turning, drift_power] = drifts(graph_.velocity_of_link(face.link));
    data_.swept[face.link] = face.area * (inner(own + gain, face.normal) + turning);
    swelling += face.area * (graph_.moves() ? drifts(graph_.velocity_of_volume(i))[0] : turning);
    power += face.area * coupling.share * (coupling.creep_power - inner(coupling.damping, other - own));
    if (is_eulerian_)
      power -= face.area * (drift_power + inner(coupling.drift, mean - data_.velocity.linear[i].value[0]));
    if (face.tie == 0) continue;
    const double share = data_.volume(i) / (data_.volume(i) + data_.volume(j));
    power += share * face.tie *
             (inner(coupling.tie, slopes_.jump(data_.velocity, i, face)[0]) +
              contraction(tie_strain(i, face), slopes_.jump(traction_, i, face)));
  }
  add_swelling(load, swelling);
  add_power(load, power);
  strains_[i] = load;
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
  std::array<double, 2> drifts = drift_of(i, n, half * (v - mesh_velocity));
  double power = 0;
  if (outer.is_wall()) {
    const auto held = [&](const Quad& a) { return outer.kind == Outer::Kind::wall ? inner(a, n) * n : a; };
    const Quad wall = held(outer.velocity - mesh_velocity) + mesh_velocity,
               passing = linear.change(dimension_, half * (v - wall))[0];
    star += held(wall + passing - v);
    drifts = outer.link == none ? drift_of(i, n, half * wall) : std::array{0., 0.};
    drifts[0] -= inner(passing, n);
    power = inner(outer.star_traction + drift, wall) + drifts[1];
  } else {
    if (outer.kind == Outer::Kind::state) {
      const double share = outer.waves.impedance / (outer.waves.impedance + data_.waves[i].impedance);
      star += share * (outer.velocity + change - v) + outer.star_velocity;
    }
    power = inner(outer.star_traction, star) +
            (outer.kind == Outer::Kind::traction ? 0 : inner(drift, v) + drifts[1]);
  }
  outer.star_velocity = star - change;
  Linear<3>& load = strains_[i];
  load.add(dimension_, outer.offset, dyad(outer.area * (star - v), n));
  add_swelling(load, outer.area * drifts[0]);
  if (graph_.moves())
    add_swelling(load, outer.area * drift_of(i, n, half * (mesh_velocity - graph_.velocity_of_volume(i)))[0]);
  add_power(load, outer.area * (inner(t, star - v) + inner(v, outer.star_traction) +
                                inner(drift, linear.value[0]) - power));
  for (int d = 0; d < dimension_; ++d) add_power(load, inner(curl[d], linear.slope[d][0]));
  outer.outflow.numbers()[scheme_.set.energy()] += data_.dt * outer.area * power;
  if (outer.link != none)
    data_.swept[graph_.first_link(i) + outer.link] = outer.area * (inner(star, n) + drifts[0]);
}

/// What a face of a moving mesh takes from the flow through a unit of it.
PANTA_INLINE double LagrangianStep::flow_of_mesh(int link, const Quad& velocity) const {
  if (!graph_.moves()) return 0;
  const LinkMotion& motion = graph_.link_motions[link];
  return inner(motion.velocity, graph_.links[link].normal) - inner(velocity - motion.velocity, motion.turn);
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
    if (geometry.contents[i].is_new || (j != none && geometry.contents[j].is_new)) continue;
    const Part open =
        geometry.on_ring(i, link, {link.open.centroid, (link.open.measure + link.open_after) / 2});
    const auto flow_of = [&](int k, const Quad& shift) {
      const Quad v = velocity_at(k, open.centroid + shift);
      return inner(open.measure * v - wet.area * velocity_at(k, wet.offset + shift), link.normal) +
             (open.measure - wet.area) *
                 drift_of(k, link.normal, half * (v - graph_.velocity_of_link(l)))[0] -
             open.measure * flow_of_mesh(l, v);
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
                                open.measure * flow_of_mesh(l, outer.velocity);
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

PANTA_KERNEL void LagrangianStep::find_strain(std::span<const double> loads) {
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
    add_swelling(strains_[i], drift_of(i, closure.surface[0], displacement)[0]);
    if (loads.empty()) continue;
    const Linear<1>& v = data_.velocity.linear[i];
    double flow = inner(void_forces_[c][0], v.value[0]);
    for_each_direction(dimension_, [&](int d) { flow += inner(void_forces_[c][d + 1], v.slope[d][0]); });
    data_.supplies.add(i, -data_.dt * void_forces_[c][0], -data_.dt * flow);
  }
  slopes_.spread(
      strains_, data_.smoothness.data(), [&](int i, const Face& face) { return tie_strain(i, face); },
      [&](const Face& face, const Columns& outflow) {
        data_.swept[face.link] += trace(outflow) + outflow[0][spare];
      });
  for (int i = 0; i < graph_.own; ++i) sweep_dry_parts(i);
  for (double& volume : data_.swept) volume *= data_.dt;
}

PANTA_KERNEL void LagrangianStep::drift(const Batch& batch, std::span<const double> loads) {
  const Apertures& geometry = data_.geometry;
  Pack* state = data_.materials[batch];
  const Pack scale = batch.gather([&](int i) { return data_.dt / data_.volume(i); });
  state[scheme_.set.energy()] += scale * batch.gather([&](int i) {
    const Columns& strain = strains_[i].value;
    return strain[1][spare] - contraction(traction_.means[i], strain) -
           inner(data_.velocity.means[i][0], forces_[i].value[0]);
  });
  // A sheet has no slope across it. Each of its surfaces gains the velocity t/ρc of one against the void,
  // lessened as in an implicit step, and the work stays in it as heat.
  for (int l = 0; l < batch.count; ++l) {
    const int i = batch[l], c = geometry.contents[i].closure;
    for (int d = 0; c != none && d < dimension_; ++d) {
      const double looseness = geometry.closures[c].looseness[d];
      if (looseness == 0) continue;
      const Waves& waves = data_.waves[i];
      const double excess = traction_.means[i][d][d] - (loads.empty() ? 0 : loads[c]);
      strains_[i].value[d][d] +=
          data_.volume(i) * looseness * excess /
          (waves.impedance * (graph_.volumes[i].reach[d] + data_.dt * waves.impedance / waves.density));
    }
  }
  const auto strain = model::Deformation::from(
      [&](int k, int d) { return scale * batch.gather([&](int i) { return strains_[i].value[d][k]; }); });
  const Pack swelling = scale * batch.gather([&](int i) { return strains_[i].value[0][spare]; });
  const Pack share = batch.gather([&](int i) { return geometry.contents[i].share; });
  const Pack growth = solver::deform_material(scheme_, strain, share, swelling, data_.dt, state);
  for (int l = 0; l < batch.count; ++l)
    data_.contents_after[batch[l]] = data_.volume(batch[l]) * lane(growth, l);
}

}  // namespace panta::band
