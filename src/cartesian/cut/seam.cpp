#include "panta/cartesian/cut/seam.hpp"

#include "panta/band/sides.hpp"

namespace panta::cartesian {

Seam::Seam(const Scheme& scheme, const Grid& grid, const SubcellMaps& maps, const Coverage& coverage,
           BandGraph& band)
    : scheme_(scheme),
      grid_(grid),
      maps_(maps),
      coverage_(coverage),
      band_(band),
      to_subcells_(FaceMap::To::subcells, grid, scheme.stored, scheme.subcells, scheme.variables),
      to_nodes_(FaceMap::To::nodes, grid, scheme.stored, scheme.subcells, scheme.variables),
      states_(grid.slots() * grid.sides(), scheme.on_face(scheme.subcells) * scheme.variables),
      fluxes_(grid.slots() * grid.sides(), states_.width()),
      traces_(scheme.trace_width()),
      nodal_(scheme.trace_width() / 2),
      subcells_(2 * scheme.subcell_width()),
      polynomial_(scheme.state_width()),
      row_(states_.width()) {}

void Seam::share(SparseField& by_face) const {
  grid_.face_halo().send_some(
      by_face.width(), [&](int face) { return by_face.has(face); },
      [&](int face, std::span<double> values) { by_face.read(face, values); },
      [&](int face, std::span<const double> values) { by_face.write(face, values); });
}

void Seam::lean_on_subcells(const Solution& old, const Slots& cells, int side, Pack* states) {
  const int n = scheme_.variables;
  const Mask is_troubled = lanes_where([&](int l) { return scheme_.is_dg && old.is_troubled(cells[l]); });
  const Mask is_sound = scheme_.physics->admissible(states, scheme_.on_face(scheme_.subcells));
  if (!any(is_troubled || !is_sound)) return;
  Pack* stored = subcells_.data() + scheme_.subcell_width();
  old.state.gather(cells, polynomial_.data());
  maps_.project(Rings(grid_, cells), polynomial_.data(), subcells_.data());
  if (any(is_troubled)) {
    old.subcells.gather(cells, stored);
    copy_where(is_troubled, stored, scheme_.subcell_width(), subcells_.data());
  }
  for (const int subcell : band_.on_side(side)) {
    band::lean_on_mean(scheme_, is_troubled, is_sound, &subcells_[subcell * n], states);
    states += n;
  }
}

void Seam::find_states(const Solution& old, const Selection& cells, int side, Predict predict) {
  const int n = scheme_.variables;
  predict(cells.items, side, traces_.data());
  for (int node = 0; node < scheme_.on_face(scheme_.stored); ++node) {
    for (int k = 0; k < n; ++k) nodal_[node * n + k] = traces_[2 * node * n + scheme_.frames[side / 2][k]];
  }
  Pack* states = states_.add_batch({grid_.faces(cells.items, side), cells.count});
  to_subcells_.apply(cells.items, side, nodal_.data(), states);
  for (int i = scheme_.set.alpha(); i < states_.width(); i += n) states[i] = Pack(1.);
  lean_on_subcells(old, cells.items, side, states);
}

void Seam::take_states(const Solution& old, std::span<const int> band_cells, Predict predict) {
  states_.clear();
  for (int side = 0; side < grid_.sides(); ++side) {
    std::vector<int>& cells = bulk_cells_[side];
    cells.clear();
    for (const int slot : band_cells) {
      const int other = grid_.neighbour(slot, side ^ 1);
      if (other >= 0 && other < grid_.leaves() && coverage_.is_bulk(other)) cells.push_back(other);
    }
    for_each_selection(cells, [&](const Selection& some) { find_states(old, some, side, predict); });
  }
  share(states_);
  for (band::Outer& outer : band_.graph().outers) {
    if (!outer.is_seam) continue;
    const int point = band_.place_on_side(band_.place_of(outer.volume).subcell, outer.link);
    const LaneRef states = states_.ref(grid_.face(grid_.beyond(face_of(outer)), outer.link ^ 1));
    read_lane(states.packs + point * scheme_.variables, states.lane,
              {outer.material.numbers(), std::size_t(scheme_.variables)});
  }
}

/// The bulk's numerical flux, in the frame of the face. That of A has its share of the non-conservative
/// product:   v_d (A_upwind − A_own) + δ_kd A_own,ij v_j.
void Seam::find_flux(const band::Outer& outer, double dt, std::span<double> flux) const {
  const model::VariableSet& set = scheme_.set;
  const int d = outer.link / 2;
  const double scale = outer.area > 0 ? outer.normal[d] / (outer.area * dt) : 0,
               *own = outer.material.numbers();
  band::State sum = outer.outflow;
  double* values = sum.numbers();
  for (int k = 0; k < scheme_.variables; ++k) values[k] *= scale;
  const double velocity = std::exchange(values[set.alpha()], 0);
  for (int k = set.distortion(); k < set.impulse(); ++k)
    values[k] = velocity * (outer.carried.numbers()[k] - own[k]);
  for (int i = 0; set.has_distortion && i < set.components(); ++i) {
    for (int j = 0; j < set.components(); ++j)
      values[set.distortion(i, d)] += own[set.distortion(i, j)] * outer.star_velocity[j];
  }
  if (set.has_heat) values[set.impulse(d)] += outer.star_temperature;
  for (int k = 0; k < scheme_.variables; ++k) flux[scheme_.frames[d][k]] = values[k];
}

void Seam::impose_fluxes(double dt, ImposedFluxes& imposed) {
  const int n = scheme_.variables;
  fluxes_.clear();
  for (const band::Outer& outer : band_.graph().outers) {
    if (!outer.is_seam) continue;
    if (!fluxes_.has(face_of(outer))) fluxes_.write(face_of(outer), row_);
    find_flux(outer, dt, std::span(row_).first(n));
    fluxes_.write_part(face_of(outer),
                       n * band_.place_on_side(band_.place_of(outer.volume).subcell, outer.link),
                       std::span(row_).first(n));
  }
  share(fluxes_);
  for (int side = 0; side < grid_.sides(); ++side) {
    for_each_selection(bulk_cells_[side], [&](const Selection& cells) {
      const Selection faces{grid_.faces(cells.items, side), cells.count};
      Pack* fluxes = imposed.on_subcells.add_batch(faces);
      fluxes_.gather(grid_.faces(grid_.neighbours_or_selves(cells.items, side), side ^ 1), fluxes);
      to_nodes_.apply(cells.items, side, fluxes, imposed.at_nodes.add_batch(faces));
    });
  }
}

}  // namespace panta::cartesian
