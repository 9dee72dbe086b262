#include "panta/cartesian/surface/band.hpp"

#include "panta/solver/cut_volume.hpp"

namespace panta::cartesian {

Band::Band(const Scheme& scheme, const Grid& grid, const SubcellMaps& maps, const Coverage& coverage,
           Boundaries& boundaries)
    : scheme_(scheme),
      grid_(grid),
      lattice_(grid.geometry().refined(scheme.subcells)),
      maps_(maps),
      coverage_(coverage),
      boundaries_(boundaries),
      mesh_(scheme, grid),
      nodes_(mesh_, grid.sides()),
      apertures_(scheme, nodes_),
      lagrangian_step_(scheme, grid, boundaries, nodes_),
      remap_(scheme, nodes_),
      to_face_nodes_(basis::fit_to_averages(scheme.stored, scheme.subcells), scheme.dimension - 1,
                     scheme.variables),
      polynomial_(scheme.state_width()),
      subcells_(scheme.subcell_width()),
      stored_subcells_(scheme.subcell_width()) {}

void Band::load_node(int batch, const Pack* state) {
  bool is_void = all(state[scheme_.set.alpha()] <= Pack(model::FreeSurface::negligible));
  for (int side = 0; side < grid_.sides(); ++side)
    is_void = is_void && (mesh_.is_plain(batch, side) || !any(mesh_.side(batch, side).is_given));
  if (is_void) return;
  BandNode& node = nodes_.add(batch);
  node.fraction = solver::take_material(scheme_, state, node.state.data());
}

void Band::load_cells(const BandMesh::Group& group, const Solution& old) {
  const Slots& cells = group.cells.items;
  const Mask troubled = lanes_where([&](int l) { return scheme_.is_dg && old.is_troubled(cells[l]); });
  if (!scheme_.is_dg) {
    old.state.gather(cells, subcells_.data());
  } else if (all(troubled)) {
    old.subcells.gather(cells, subcells_.data());
  } else {
    old.state.gather(cells, polynomial_.data());
    maps_.project(polynomial_.data(), subcells_.data());
    if (any(troubled)) {
      old.subcells.gather(cells, stored_subcells_.data());
      copy_where(troubled, stored_subcells_.data(), scheme_.subcell_width(), subcells_.data());
    }
  }
  for_each_index({}, uniform_index(scheme_.dimension, scheme_.subcells - 1), [&](const Index& point) {
    const int batch = mesh_.batch_of(group, point);
    if (batch < 0) return;
    load_node(batch, &subcells_[flatten(point, scheme_.subcells) * scheme_.variables]);
    for (int side = 0; !group.is_band && side < grid_.sides(); ++side) {
      const bool is_outer = scheme_.is_dg && point[side / 2] == side % 2 * (scheme_.subcells - 1);
      nodes_.skirt_face(batch, side)->is_polynomial = !troubled && Mask(is_outer);
    }
  });
}

void Band::load_given(const BandMesh::Given& given, double time) {
  const Mask lanes = mesh_.side(given.inner_batch, given.side).is_given;
  BoundarySite site = mesh_.site(lattice_, given.inner_batch, given.side, lanes);
  for (Index& cell : site.cells) cell[given.side / 2] += given.side % 2 == 0 ? -1 : 1;
  BandState state;
  boundaries_.given_state(site, time, state.data());
  copy_where(!lanes, scheme_.void_state.data(), scheme_.variables, state.data());
  load_node(given.batch, state.data());
}

/// The numerical flux of a node of the skirt, in the frame of the side. That of A has its share of the
/// non-conservative product:   v_d (A_upwind − A_own) + δ_kd A_own,ij v_j.
void Band::find_bulk_flux(int batch, int side, double dt, Pack* flux) {
  const model::VariableSet& set = scheme_.set;
  const int d = side / 2, mass = model::VariableSet::mass();
  const SkirtFace& face = *nodes_.skirt_face(batch, side);
  BandState carried, sum;
  remap_.find_net_outflow(batch, side, carried.data());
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

void Band::impose_fluxes(const BandMesh::Group& skirt, double dt, ImposedFluxes& imposed) {
  const Selection& cells = skirt.cells;
  for (int side = 0; side < grid_.sides(); ++side) {
    const auto takes_it = [&](int slot) { return mesh_.is_in_band(grid_.neighbour(slot, side)); };
    if (std::ranges::none_of(cells.items, takes_it)) continue;
    Pack* flux = subcells_.data();
    mesh_.for_each_on_side(side, [&](const Index& point) {
      find_bulk_flux(mesh_.batch_of(skirt, point), side, dt, flux);
      flux += scheme_.variables;
    });
    to_face_nodes_.apply(subcells_.data(), polynomial_.data());
    for (int l = 0; l < cells.count; ++l) {
      if (!takes_it(cells.items[l])) continue;
      imposed.on_subcells.put(grid_.face(cells.items[l], side), subcells_.data(), l);
      imposed.at_nodes.put(grid_.face(cells.items[l], side), polynomial_.data(), l);
    }
  }
}

void Band::run(const Step& step, std::span<const int> cells, ImposedFluxes& imposed) {
  mesh_.update(coverage_, step.old, cells);
  nodes_.begin_step();
  for (const BandMesh::Group& group : mesh_.own_groups()) load_cells(group, step.old);
  for (const BandMesh::Given& given : mesh_.given()) load_given(given, step.time + step.dt / 2);

  apertures_.run();
  lagrangian_step_.run(step.time, step.dt);
  remap_.run();
  for (const BandMesh::Group& group : mesh_.own_groups()) {
    if (!group.is_band) impose_fluxes(group, step.dt, imposed);
  }
}

void Band::store(Solution& next, RepairLog& log) {
  for (const BandMesh::Group& group : mesh_.own_groups()) {
    if (!group.is_band) break;
    Pack* subcells = next.subcells.add_batch(group.cells);
    Repairs repairs{};
    for (int i = 0, first = mesh_.batch_of(group, {}); i < scheme_.in_cell(scheme_.subcells); ++i) {
      remap_.find_result(first + i, subcells + i * scheme_.variables);
      const Mask broken =
          solver::tidy_volume(scheme_, subcells + i * scheme_.variables, repairs.added.data());
      repairs.flattened += select(broken, Pack(1.), Pack(0.));
    }
    maps_.adopt(group.cells, subcells, next);
    log.enter(group.cells, repairs);
  }
}

}  // namespace panta::cartesian
