#include "panta/cartesian/limiter/subcell_step.hpp"

#include "panta/band/cut_volume.hpp"

namespace panta::cartesian {

SubcellStep::SubcellStep(const Scheme& scheme, const Grid& grid, const SubcellMaps& maps,
                         Boundaries& boundaries, RepairLog& repairs, Ledger& ledger)
    : scheme_(scheme),
      grid_(grid),
      maps_(maps),
      subcell_scheme_(scheme, grid, boundaries),
      offered_{{grid.slots() * grid.sides(), scheme.on_face(scheme.subcells) * scheme.variables},
               Marks(grid.slots() * grid.sides())},
      repairs_(repairs),
      ledger_(ledger) {
  imposed_.fill(std::vector<Pack>(offered_.on_subcells.width()));
}

Surroundings SubcellStep::find_surroundings(const Selection& cells, const Input& input,
                                            const Solution& next) {
  const auto is_first_order = [&](int slot) {
    return slot >= 0 && next.methods[slot] == Method::first_order;
  };
  Surroundings around{};
  around.first_order = lanes_where([&](int l) { return is_first_order(cells.items[l]); });
  for (int side = 0; side < grid_.sides(); ++side) {
    around.first_order_beyond[side] =
        lanes_where([&](int l) { return is_first_order(grid_.neighbour(cells.items[l], side)); });
    around.rusanov_within[side / 2] =
        max(input.shocks.share_within(cells.items, side / 2), Pack(scheme_.subcell_rusanov_share));
    around.rusanov_on_side[side] = input.shocks.share_on_side(cells.items, side);
    const Slots faces = grid_.faces(cells.items, side);
    around.is_imposed[side] = input.imposed.on_subcells.has(faces);
    if (!any(around.is_imposed[side])) continue;
    input.imposed.on_subcells.gather(faces, imposed_[side].data());
    around.imposed[side] = imposed_[side].data();
  }
  return around;
}

void SubcellStep::offer_fluxes(const Selection& cells, const Step& step) {
  for (int side = 0; side < grid_.sides(); ++side) {
    for (int l = 0; l < cells.count; ++l) {
      const int slot = cells.items[l], neighbour = grid_.neighbour(slot, side);
      const bool takes_it =
          grid_.neighbour_is(Grid::Kind::leaf, slot, side) && !step.next.is_troubled(neighbour);
      if (takes_it) offered_.fresh.add(grid_.face(slot, side));
      if (takes_it || grid_.neighbour_is(Grid::Kind::is_virtual, slot, side))
        offered_.on_subcells.put(grid_.face(slot, side), subcell_scheme_.outer_flux(side), l);
    }
  }
}

void SubcellStep::enter_supplies(const Selection& cells, double dt) {
  Amounts sum{};
  for_each_index({}, uniform_index(scheme_.dimension, scheme_.subcells - 1), [&](const Index& point) {
    ledger_.add_in_subcell(cells.items, point,
                           subcell_scheme_.source_gains()[flatten(point, scheme_.subcells)], sum);
  });
  for (int side = 0; side < grid_.sides(); ++side) {
    if (any(ledger_.on_side(cells.items, side)))
      ledger_.add_inflow(cells.items, side, Ledger::Book::of_subcells, subcell_scheme_.outer_flux(side), dt,
                         sum);
  }
  ledger_.enter(Ledger::Book::of_subcells, cells, sum);
}

void SubcellStep::advance(const Selection& cells, const Input& input, const Step& step) {
  Pack* subcells = step.next.subcells.add_batch(cells);
  const Surroundings around = find_surroundings(cells, input, step.next);
  subcell_scheme_.advance(cells.items, input.old_averages, around, step.time, step.dt, subcells);
  Repairs repairs{subcell_scheme_.flattened(), {}};
  if (any(around.first_order)) {
    const Rings rings(grid_, cells.items);
    for_each_index({}, uniform_index(scheme_.dimension, scheme_.subcells - 1), [&](const Index& point) {
      Repairs own{};
      Pack* state = subcells + flatten(point, scheme_.subcells) * scheme_.variables;
      const Mask mended = band::mend_stretched(scheme_, around.first_order, state, own.added.data());
      own.flattened = select(mended, Pack(1.), Pack(0.));
      repairs.add(rings.part(point, scheme_.subcells), own);
    });
  }
  maps_.adopt(cells, subcells, step.next);
  offer_fluxes(cells, step);
  repairs_.enter(cells, repairs);
  if (ledger_.is_kept()) enter_supplies(cells, step.dt);
}

std::span<const int> SubcellStep::run(std::span<const int> cells, const Input& input, const Step& step) {
  offered_.fresh.clear();
  for_each_selection(cells, [&](const Selection& some) { advance(some, input, step); });
  grid_.face_halo().send_some(
      offered_.on_subcells.width(), [&](int face) { return offered_.fresh.has(face); },
      [&](int face, std::span<double> values) { offered_.on_subcells.read(face, values); },
      [&](int face, std::span<const double> values) {
        offered_.on_subcells.write(face, values);
        offered_.fresh.add(face);
      });
  return offered_.fresh.sorted();
}

}  // namespace panta::cartesian
