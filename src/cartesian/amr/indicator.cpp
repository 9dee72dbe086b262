#include "panta/cartesian/amr/indicator.hpp"

#include <algorithm>

#include "panta/cartesian/step/point_sources.hpp"
#include "panta/diagnostics/mixture.hpp"
#include "panta/initial/initial_data.hpp"

namespace panta::cartesian {

namespace {

/// Löhner's filter: ripples below this share of the value do not count.
constexpr double filter = 0.01;
/// Nor do those below this share of the level's largest value, where the field passes through zero.
constexpr double noise = 1e-4;
/// A diffuse surface lies where α differs by this much between neighbours.
constexpr double alpha_step = 0.05;

/// For each slot: the indicator field of the mean state, and α.
CellField mean_values(const Body& body) {
  const Scheme& scheme = body.scheme();
  const Grid& grid = body.grid();
  const basis::TensorMap to_mean(basis::part_averages(scheme.stored, 1), scheme.dimension, scheme.variables);
  CellField values(grid.slots(), 2);
  std::array<Pack, model::max_variables> mean;
  diagnostics::Fields fields;
  for (int b = 0; b < batches_for(grid.local_slots()); ++b) {
    to_mean.apply(body.solution().state.batch(b), mean.data());
    fields.fill(Pack(0.));  // as if it were alone
    diagnostics::add_fields(scheme.setup, *scheme.physics, mean.data(), fields);
    values.batch(b)[0] = fields[scheme.refinement().indicator];
    values.batch(b)[1] = fields[model::field::alpha.first];
  }
  grid.cell_halo().start(2, [&](int slot, std::span<double> record) { values.read(slot, 0, record); });
  grid.cell_halo().finish([&](int slot, std::span<const double> record) { values.write(slot, 0, record); });
  return values;
}

double beside(const Grid& grid, const CellField& values, int slot, int side, int which) {
  return values.at(grid.neighbour(slot, side) < 0 ? slot : grid.neighbour(slot, side), which);
}

/// Second differences over first differences: near 1 at a jump or a kink, near 0 where the field is resolved.
double loehner(const Grid& grid, const CellField& values, int slot, double floor) {
  const double u = values.at(slot, 0);
  double curvature = 0, slope = 0;
  for (int d = 0; d < grid.geometry().dimension; ++d) {
    // Across a boundary any slope would look like a kink; the buffer of the next cell reaches there.
    if (grid.neighbour(slot, 2 * d) < 0 || grid.neighbour(slot, 2 * d + 1) < 0) continue;
    const double below = beside(grid, values, slot, 2 * d, 0),
                 above = beside(grid, values, slot, 2 * d + 1, 0);
    curvature += square(above - 2 * u + below);
    slope +=
        square(abs(above - u) + abs(u - below) + filter * (abs(above) + 2 * abs(u) + abs(below)) + floor);
  }
  return slope > 0 ? std::sqrt(curvature / slope) : 0;
}

bool is_on_diffuse_surface(const Grid& grid, const CellField& values, int slot) {
  for (int side = 0; side < grid.sides(); ++side) {
    if (abs(beside(grid, values, slot, side, 1) - values.at(slot, 1)) > alpha_step) return true;
  }
  return false;
}

/// Such a jump troubles no cell before the first step, and need not show in the indicator.
bool starts_with_jump_on_face(const initial::InitialData& data, const Grid& grid, int slot) {
  for (int side = 0; side < grid.sides(); ++side) {
    if (grid.neighbour(slot, side) < 0) continue;
    Vec3 inside{0.5, 0.5, 0.5}, beyond = inside;
    inside[side / 2] = side % 2 == 0 ? 0.01 : 0.99;
    beyond[side / 2] = 1 - inside[side / 2];
    const auto own = data.try_at(grid.geometry().position(grid.index(slot), inside));
    const auto other = data.try_at(grid.geometry().position(grid.index(grid.neighbour(slot, side)), beyond));
    if (own && other && data.has_jump(std::array{*own, *other})) return true;
  }
  return false;
}

/// Tries a lattice of points from just inside one corner to the opposite one.
bool is_in_zone(const config::Formula& where, const Geometry& geometry, const Index& cell, int intervals,
                double time) {
  if (where.is_constant()) return !where.is_zero();
  bool found = false;
  for_each_index({}, uniform_index(geometry.dimension, intervals), [&](const Index& point) {
    const auto offset = [&](int d) { return 0.001 + 0.998 * point[d] / intervals; };
    found = found || where(geometry.position(cell, {offset(0), offset(1), offset(2)}), time) > 0;
  });
  return found;
}

/// As fine as the finest level, within reason. What the thorough search at the start finds, the finer levels
/// keep.
int zone_intervals(const Body& body, int depth, const parallel::Communicator& ranks, double time) {
  const config::Refinement& refinement = body.scheme().refinement();
  const int dimension = body.scheme().dimension, needed = power(refinement.factor, refinement.levels - depth);
  const int usual = std::min(needed, std::array{256, 16, 8}[dimension - 1]);
  if (time > 0) return usual;
  const auto cells = static_cast<double>(ranks.sum(std::ssize(body.grid().members())));
  return std::max(usual, initial::search_points(dimension, cells, needed, 1));
}

}  // namespace

Flags flag_cells(Body& body, int depth, const parallel::Communicator& ranks, double time) {
  const Grid& grid = body.grid();
  const config::Refinement& refinement = body.scheme().refinement();
  const CellField values = mean_values(body);
  double largest = 0;
  for (const int slot : grid.member_slots()) largest = std::max(largest, abs(values.at(slot, 0)));
  const double floor = noise * ranks.max(largest);
  body.classify();

  const int intervals = zone_intervals(body, depth, ranks, time);
  const initial::InitialData data(body.scheme().setup);
  Flags flags;
  for (std::size_t i = 0; i < grid.members().size(); ++i) {
    const auto [key, is_covered] = grid.members()[i];
    const int slot = grid.member_slots()[i];
    const double measure = loehner(grid, values, slot, floor);
    const bool is_rough = (body.solution().is_troubled(slot) || body.coverage().is_surface(slot)) &&
                          !body.coverage().could_be_bulk(slot);
    // The mean of children that are turned against each other may be no state that a leaf could have.
    const bool is_inadmissible = !std::isfinite(body.solution().summary.at(slot, SummaryLayout::rate()));
    if (measure > refinement.refine_above || is_rough || is_inadmissible ||
        (time == 0 && starts_with_jump_on_face(data, grid, slot)) ||
        (body.scheme().surface().is_diffuse() && is_on_diffuse_surface(grid, values, slot))) {
      flags.features.push_back(key);
    } else if ((is_covered && (time == 0 || measure > refinement.coarsen_below)) ||
               is_near_point_source(body.scheme(), grid.geometry(), grid.index(slot)) ||
               is_in_zone(refinement.where, grid.geometry(), grid.index(slot), intervals, time)) {
      flags.others.push_back(key);
    }
  }
  return flags;
}

}  // namespace panta::cartesian
