#include "panta/cartesian/amr/memory.hpp"

#include "panta/cartesian/state/solution.hpp"
#include "panta/solver/solver.hpp"

namespace panta::cartesian {
namespace {

/// While a level is rebuilt its old copy lives on, as do the backup for a failed step and the virtual cells.
constexpr double copies_when_refined = 3;
/// A troubled cell has its subcells before and after the step, and so have its neighbours before it. The
/// arrays grow by doubling.
constexpr double subcell_copies = 8;

/// With implicit acoustics every leaf is a volume of the band. These numbers for each are as measured.
double numbers_of_implicit_step(const config::Case& setup, const CellCounts& counts) {
  constexpr double of_leaf = 700, of_fluid = 300, of_curvature = 500;
  const double shared = of_leaf + (setup.surface_tension ? of_curvature : 0);
  return of_fluid * counts.filled + (setup.number == 0 ? shared * counts.cells : 0);
}

/// The share of the domain in which a condition holds at the start, from Roberts' evenly spread sequence of
/// points. It has no alignment with the mesh, so a thin zone counts no more than it should.
double share_of_domain(const config::Formula& where, const config::Domain& domain) {
  if (where.is_constant()) return where.is_zero() ? 0 : 1;
  constexpr int points = 1 << 14, least_hits = 16;
  constexpr Vec3 strides{0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
  int hits = 0;
  for (int i = 1; i <= points; ++i) {
    Vec3 position{};
    for (int d = 0; d < domain.dimension; ++d)
      position[d] = std::lerp(domain.lower[d], domain.upper[d], std::fmod(i * strides[d], 1.));
    hits += where(position, 0) > 0 ? 1 : 0;
  }
  return hits < least_hits ? 0 : 1. * hits / points;
}

}  // namespace

double memory_for(const Scheme& scheme, const CellCounts& counts) {
  const int sides = 2 * scheme.dimension;
  // The share of the cells whose traces are kept at once, as measured on one rank.
  const double front = std::min(1., 20 / std::pow(counts.filled, 1. / scheme.dimension));
  // Two states, the traces and the summaries; and for any cell its index and links.
  const double in_body =
      2 * scheme.state_width() + front * sides * scheme.trace_width() + 3 * SummaryLayout(scheme).width();
  double numbers = in_body * counts.filled + (16 + sides) * counts.cells;
  if (scheme.refinement().levels > 0) numbers *= copies_when_refined;
  if (scheme.setup.time.has_implicit_acoustics) numbers += numbers_of_implicit_step(scheme.setup, counts);
  if (scheme.setup.output.snapshots && scheme.setup.number == 0) {
    // The largest of its parts: the fields, or the corners, offset and labels of each sub-cell with the
    // points.
    const int parts = scheme.in_cell(scheme.stored);
    numbers +=
        counts.cells * std::max(solver::snapshot_part * parts,
                                (scheme.in_cell(2) + 4) * parts + 3 * scheme.in_cell(scheme.stored + 1));
  }
  return (numbers + subcell_copies * scheme.subcell_width() * counts.troubled) * sizeof(double);
}

CellCounts cells_at_start(const config::Case& setup) {
  const config::Refinement& refinement = setup.mesh.refinement;
  const double base = 1. * setup.mesh.cells[0] * setup.mesh.cells[1] * setup.mesh.cells[2];
  const double in_zone = refinement.levels > 0 ? base * share_of_domain(refinement.where, setup.domain) : 0;
  double finer = 0, share_of_body = setup.material.surface.is_sharp() ? 0 : 1;
  for (int level = 1; level <= refinement.levels; ++level)
    finer += in_zone * std::pow(refinement.factor, level * setup.domain.dimension);
  for (std::size_t i = 0; share_of_body < 1 && i < setup.initial.size(); ++i) {
    if (setup.initial[i].state.body == setup.body)
      share_of_body += share_of_domain(setup.initial[i].where, setup.domain);
  }
  return {base + finer, base * std::min(share_of_body, 1.) + finer};
}

}  // namespace panta::cartesian
