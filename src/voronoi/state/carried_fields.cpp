#include "panta/voronoi/state/carried_fields.hpp"

#include "panta/diagnostics/carried_fields.hpp"

namespace panta::voronoi {

namespace {

/// Each row begins with a state. What its peaks gain, a polynomial of so many modes gains all over its cell.
void raise_peaks_of(const Scheme& scheme, std::span<double* const> rows, int modes) {
  const int n = scheme.variables, first = scheme.set.scalar(scheme.setup.material.peak_scalar);
  for_each_batch(Range{static_cast<int>(rows.size())}, [&](const Batch& batch) {
    State state;
    gather(per_lane([&](int l) -> const double* { return rows[batch[l]]; }), n, state.data());
    diagnostics::raise_peaks(scheme, state.data(), 1);
    for (int l = 0; l < batch.count; ++l) {
      double* row = rows[batch[l]];
      for (int k = first; k < first + std::ssize(scheme.setup.output.peaks); ++k) {
        const double gain = (lane(state[k], l) - row[k]) / row[mass];
        for (int mode = 0; mode < modes; ++mode) row[mode * n + k] += gain * row[mode * n + mass];
      }
    }
  });
}

}  // namespace

bool update_carried_fields(const Scheme& scheme, const Mesh& mesh, double duration, bool raises_peaks,
                           Solution& solution) {
  raises_peaks = raises_peaks && !scheme.setup.output.peaks.empty();
  if (!raises_peaks && scheme.setup.material.displacement_scalar < 0) return false;
  std::vector<double*> cells, subcells;
  for (int slot = 0; slot < mesh.owned(); ++slot) {
    cells.push_back(solution.state[slot]);
    for (int s = 0; solution.lives_on_subcells(slot) && s < solution.subcell_count(mesh.cells[slot]); ++s)
      subcells.push_back(solution.subcells(slot, s));
  }
  for (const auto& [rows, modes] :
       {std::pair(std::span(cells), scheme.stored_modes), std::pair(std::span(subcells), 1)}) {
    for (double* row : rows) {
      for (int mode = 0; mode < modes; ++mode)
        diagnostics::add_displacement(scheme, duration, row + mode * scheme.variables);
    }
    if (raises_peaks) raise_peaks_of(scheme, rows, modes);
  }
  return true;
}

}  // namespace panta::voronoi
