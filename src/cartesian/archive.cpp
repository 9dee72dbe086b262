#include "panta/cartesian/archive.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace panta::cartesian {

namespace {

/// A row of `cells`: the index in x, y and z, and the Method.
constexpr int cell_columns = 4;

std::string variable_names(const Scheme& scheme) {
  std::string names;
  for (int k = 0; k < scheme.variables; ++k) names.append(k > 0 ? " " : "").append(scheme.set.name(k));
  return names;
}

}  // namespace

void save_level(const Level& level, io::CheckpointWriter& checkpoint) {
  const Solution& solution = level.solution();
  const std::size_t state_width = solution.state.width(), subcell_width = solution.subcells.width();
  std::vector<std::int64_t> cells;
  std::vector<double> states(level.grid().owned() * state_width), subcells;
  for (int slot = 0; slot < level.grid().owned(); ++slot) {
    const Index& index = level.grid().index(slot);
    cells.insert(cells.end(), {index[0], index[1], index[2], static_cast<int>(solution.methods[slot])});
    solution.state.read(slot, 0, std::span(states).subspan(slot * state_width, state_width));
    if (!solution.is_troubled(slot)) continue;
    subcells.resize(subcells.size() + subcell_width);
    solution.subcells.read(slot, std::span(subcells).last(subcell_width));
  }
  checkpoint.write_text("variables", variable_names(level.scheme()));
  checkpoint.write_rows<std::int64_t>("level_0_cells", cells, cell_columns);
  checkpoint.write_rows<double>("level_0_state", states, solution.state.width());
  checkpoint.write_rows<double>("level_0_subcells", subcells, solution.subcells.width());
}

void load_level(Level& level, const io::CheckpointReader& checkpoint, const parallel::Communicator& ranks) {
  const Grid& grid = level.grid();
  Solution& solution = level.solution();
  const std::string variables = checkpoint.read_text("variables");
  if (variables != variable_names(level.scheme()) ||
      checkpoint.rows("level_0_cells") != grid.geometry().cell_count()) {
    throw input_error(
        fmt::format("the checkpoint holds {} cells of [{}], but the case needs {} cells of [{}]",
                    checkpoint.rows("level_0_cells"), variables, grid.geometry().cell_count(),
                    variable_names(level.scheme())));
  }
  const std::size_t state_width = solution.state.width(), subcell_width = solution.subcells.width();
  const auto cells =
      checkpoint.read_rows<std::int64_t>("level_0_cells", grid.first_position(), grid.owned(), cell_columns);
  const auto states = checkpoint.read_rows<double>("level_0_state", grid.first_position(), grid.owned(),
                                                   solution.state.width());
  std::vector<int> troubled;
  for (int slot = 0; slot < grid.batches() * lane_count; ++slot) {
    solution.state.write(
        slot, 0, std::span(states).subspan(std::min(slot, grid.owned() - 1) * state_width, state_width));
    if (slot >= grid.owned()) continue;
    solution.methods[slot] = static_cast<Method>(cells[slot * cell_columns + 3]);
    if (solution.is_troubled(slot)) troubled.push_back(slot);
  }
  const auto subcells =
      checkpoint.read_rows<double>("level_0_subcells", ranks.sum_before(std::ssize(troubled)),
                                   std::ssize(troubled), solution.subcells.width());
  for (std::size_t i = 0; i < troubled.size(); ++i)
    solution.subcells.write(troubled[i], std::span(subcells).subspan(i * subcell_width, subcell_width));
}

}  // namespace panta::cartesian
