#include "panta/cartesian/surface/band_body.hpp"

#include "panta/solver/cut_volume.hpp"

namespace panta::cartesian {

BandBody::BandBody(const Parts& parts, const BandMesh& mesh)
    : nodes(mesh, parts.grid.sides(), parts.scheme.has_contacts || parts.scheme.setup.has_surface_loads(),
            parts.scheme.has_loads),
      apertures(parts.scheme, nodes),
      lagrangian_step(parts.scheme, parts.grid, parts.boundaries, nodes),
      surface_loads(parts.scheme, parts.grid, parts.boundaries, nodes, lagrangian_step),
      remap(parts.scheme, nodes),
      parts_(parts),
      scheme_(parts.scheme),
      grid_(parts.grid),
      mesh_(mesh),
      lattice_(grid_.geometry().refined(scheme_.subcells)),
      to_face_nodes_(FaceMap::To::nodes, grid_, scheme_.stored, scheme_.subcells, scheme_.variables),
      polynomial_(scheme_.state_width()),
      subcells_(scheme_.subcell_width()),
      stored_subcells_(scheme_.subcell_width()) {}

void BandBody::load_node(int batch, const Pack* state) {
  bool is_void = all(state[scheme_.set.alpha()] <= Pack(model::FreeSurface::negligible));
  for (int side = 0; side < grid_.sides(); ++side)
    is_void = is_void && (mesh_.is_plain(batch, side) || !any(mesh_.side(batch, side).is_given));
  if (is_void) return;
  BandNode& node = nodes.add(batch);
  node.fraction = solver::take_material(scheme_, state, node.state.data());
  node.void_fraction = 1. - node.fraction;
  node.is_bulk = Pack(batch >= mesh_.first_of_skirt() && batch < mesh_.first_given() ? 1. : 0.);
}

void BandBody::load_cells(const BandMesh::Group& group, const Solution& old) {
  const Slots& cells = group.cells.items;
  const Mask troubled = lanes_where([&](int l) { return scheme_.is_dg && old.is_troubled(cells[l]); });
  if (!scheme_.is_dg) {
    old.state.gather(cells, subcells_.data());
  } else if (all(troubled)) {
    old.subcells.gather(cells, subcells_.data());
  } else {
    old.state.gather(cells, polynomial_.data());
    parts_.maps.project(Rings(grid_, cells), polynomial_.data(), subcells_.data());
    if (any(troubled)) {
      old.subcells.gather(cells, stored_subcells_.data());
      copy_where(troubled, stored_subcells_.data(), scheme_.subcell_width(), subcells_.data());
    }
  }
  for_each_index({}, uniform_index(scheme_.dimension, scheme_.subcells - 1), [&](const Index& point) {
    const int batch = mesh_.batch_of(group, point);
    if (batch < 0) return;
    load_node(batch, &subcells_[flatten(point, scheme_.subcells) * scheme_.variables]);
    for (int side = 0; side < grid_.sides() && nodes.skirt_face(batch, side) != nullptr; ++side) {
      const bool is_outer =
          !group.is_band && scheme_.is_dg && point[side / 2] == side % 2 * (scheme_.subcells - 1);
      nodes.skirt_face(batch, side)->is_polynomial = !troubled && Mask(is_outer);
    }
  });
}

void BandBody::load_given(const BandMesh::Given& given, double time) {
  const Mask lanes = mesh_.side(given.inner_batch, given.side).is_given;
  BoundarySite site = mesh_.site(lattice_, given.inner_batch, given.side, lanes);
  for (Index& cell : site.cells) cell[given.side / 2] += given.side % 2 == 0 ? -1 : 1;
  BandState state;
  parts_.boundaries.given_state(site, time, state.data());
  copy_where(!lanes, scheme_.void_state.data(), scheme_.variables, state.data());
  load_node(given.batch, state.data());
}

/// The numerical flux of a node of the skirt, in the frame of the side. That of A has its share of the
/// non-conservative product:   v_d (A_upwind − A_own) + δ_kd A_own,ij v_j.
void BandBody::find_bulk_flux(int batch, int side, double dt, Pack* flux) {
  const model::VariableSet& set = scheme_.set;
  const int d = side / 2, mass = model::VariableSet::mass();
  const SkirtFace& face = *nodes.skirt_face(batch, side);
  BandState carried, sum;
  remap.find_net_outflow(batch, side, carried.data());
  const double scale = outward(side % 2) * lattice_.spacing[d] / dt;
  for (int k = 0; k < scheme_.variables; ++k) {
    const bool is_pushed = (k > mass && k <= set.energy()) || (set.has_heat && k == set.impulse(d));
    sum[k] = scale * carried[k] + (is_pushed ? face.flux[k] : Pack(0.));
  }
  const Pack velocity = std::exchange(sum[set.alpha()], Pack(0.));
  const Mask enters = carried[mass] < Pack(0.);
  for (int k = set.distortion(); k < set.impulse(); ++k)
    sum[k] = select(enters, velocity * (carried[k] / carried[mass] - face.carried[k]), Pack(0.));
  for (int i = 0; set.has_distortion && i < set.components(); ++i) {
    for (int j = 0; j < set.components(); ++j)
      sum[set.distortion(i, d)] +=
          face.distortion[set.distortion(i, j)] * (j == d ? velocity : face.velocity[j]);
  }
  for (int k = 0; k < scheme_.variables; ++k) flux[scheme_.frames[d][k]] = sum[k];
}

void BandBody::impose_fluxes(const BandMesh::Group& skirt, double dt) {
  const Selection& cells = skirt.cells;
  for (int side = 0; side < grid_.sides(); ++side) {
    const auto takes_it = [&](int slot) {
      return coverage().is_bulk(slot) && mesh_.is_in_band(grid_.neighbour(slot, side));
    };
    if (std::ranges::none_of(cells.items, takes_it)) continue;
    Pack* flux = subcells_.data();
    mesh_.for_each_on_side(side, [&](const Index& point) {
      find_bulk_flux(mesh_.batch_of(skirt, point), side, dt, flux);
      flux += scheme_.variables;
    });
    to_face_nodes_.apply(cells.items, side, subcells_.data(), polynomial_.data());
    for (int l = 0; l < cells.count; ++l) {
      if (!takes_it(cells.items[l])) continue;
      parts_.imposed.on_subcells.put(grid_.face(cells.items[l], side), subcells_.data(), l);
      parts_.imposed.at_nodes.put(grid_.face(cells.items[l], side), polynomial_.data(), l);
    }
  }
}

void BandBody::continue_beyond_sides() {
  for (const BandMesh::Given& given : mesh_.given()) {
    if (nodes.places[given.inner_batch] == 0) continue;
    const BandNode inner = nodes[given.inner_batch];
    nodes.add(given.batch) = inner;
  }
}

void BandBody::load(const Step& step) {
  nodes.begin_step();
  for (const BandMesh::Group& group : mesh_.own_groups()) {
    const auto is_void = [&](int slot) { return coverage().is_void(slot); };
    if (!std::ranges::all_of(group.cells.items, is_void)) load_cells(group, step.old);
  }
  if (scheme_.is_obstacle()) return continue_beyond_sides();
  for (const BandMesh::Given& given : mesh_.given()) load_given(given, step.time + step.dt / 2);
}

void BandBody::apply_sources(const Step& step, int half) {
  if (scheme_.source.is_uniform()) return;
  for (const int batch : nodes.filled) {
    if (batch >= mesh_.first_given()) continue;
    const auto position = [&](int /*point*/) {
      const auto& [group, point] = mesh_.batch(batch);
      return position_in(grid_, mesh_.group(group).cells.items, scheme_.subcell_centre(point));
    };
    BandNode& node = nodes[batch];
    const BandState gain = solver::apply_half_source(scheme_, {position, step.time}, step.dt, half,
                                                     node.volume, node.state.data());
    for (int k = 0; k < scheme_.conserved; ++k) nodes.supply(batch, k, node.fraction * gain[k]);
  }
}

/// Those between two materials cancel in the sum over the bodies, which leaves walls, obstacles and the loads
/// on surfaces. On a side of the domain the work is a part of the face's flux.
void BandBody::supply_contact_loads(int batch, double dt) {
  const ContactLoads* loads = nodes.loads(batch);
  for (int side = 0; loads != nullptr && side < grid_.sides(); ++side) {
    const ContactLoads::Along& along = loads->along[side / 2];
    const int end = side % 2;
    const Pack ratio = select(nodes[batch].fraction > Pack(0.),
                              Pack(-outward(end) * dt / lattice_.spacing[side / 2]), Pack(0.));
    for (int i = 0; i < scheme_.set.components(); ++i)
      nodes.supply(batch, model::VariableSet::momentum(i), ratio * along.forces[i][end]);
    nodes.supply(batch, scheme_.set.energy(),
                 select(mesh_.side(batch, side).is_boundary(), Pack(0.), ratio * along.power[end]));
  }
}

void BandBody::enter_supplies(const BandMesh::Group& group, double dt) {
  Amounts sum{};
  for_each_index({}, uniform_index(scheme_.dimension, scheme_.subcells - 1), [&](const Index& point) {
    const int batch = mesh_.batch_of(group, point);
    if (nodes.places[batch] == 0) return;
    supply_contact_loads(batch, dt);
    parts_.ledger.add_in_subcell(group.cells.items, point, nodes.supplies(batch), sum);
    for (int side = 0; side < grid_.sides(); ++side) {
      if (!any(mesh_.side(batch, side).is_boundary())) continue;
      BandState flux;
      find_bulk_flux(batch, side, dt, flux.data());
      parts_.ledger.add_inflow(group.cells.items, side, point, flux.data(), dt, sum);
    }
  });
  parts_.ledger.enter(Ledger::Book::of_subcells, group.cells, sum);
}

void BandBody::impose_fluxes(double dt) {
  for (const BandMesh::Group& group : mesh_.own_groups()) {
    if (!group.is_band) impose_fluxes(group, dt);
    if (group.is_band && parts_.ledger.is_kept()) enter_supplies(group, dt);
  }
}

Pack* BandBody::begin_storing(const BandMesh::Group& group, Solution& next) {
  const auto count =
      std::ranges::count_if(group.cells.items, [&](int slot) { return coverage().is_surface(slot); });
  if (count == lane_count) return next.subcells.add_batch(group.cells);
  return count > 0 ? subcells_.data() : nullptr;
}

void BandBody::store(const BandMesh::Group& group, Pack* subcells, Repairs repairs, Solution& next) {
  Selection cells = group.cells;
  if (subcells == subcells_.data()) {  // its lanes move to the front
    cells.count = 0;
    for (int l = 0; l < group.cells.count; ++l) {
      if (!coverage().is_surface(group.cells.items[l])) continue;
      copy_lane(subcells, l, scheme_.subcell_width(), subcells, cells.count);
      copy_lane(&repairs.flattened, l, 1, &repairs.flattened, cells.count);
      copy_lane(repairs.added.data(), l, solver::Resets::size, repairs.added.data(), cells.count);
      cells.items[cells.count++] = group.cells.items[l];
    }
    copy_packs(subcells, scheme_.subcell_width(), next.subcells.add_batch(cells));
  }
  parts_.maps.adopt(cells, subcells, next);
  parts_.repairs.enter(cells, repairs);
}

}  // namespace panta::cartesian
