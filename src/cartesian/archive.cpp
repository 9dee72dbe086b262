#include "panta/cartesian/archive.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "panta/cartesian/initial.hpp"

namespace panta::cartesian {

namespace {

/// A row of `cells`: the index in x, y and z, the Method, and 1 if a finer level covers the cell.
constexpr int cell_columns = 5;

std::string table(int level, const char* name) { return fmt::format("level_{}/{}", level, name); }

std::string variable_names(const Scheme& scheme) {
  std::string names;
  for (int k = 0; k < scheme.variables; ++k) names.append(k > 0 ? " " : "").append(scheme.set.name(k));
  return names;
}

void save_level(const Level& level, int depth, io::CheckpointWriter& checkpoint) {
  const Solution& solution = level.solution();
  const Grid& grid = level.grid();
  const std::size_t state_width = solution.state.width(), subcell_width = solution.subcells.width();
  std::vector<std::int64_t> cells;
  const std::span<double> states = level.scratch();
  std::vector<double> subcells;
  for (std::size_t i = 0; i < grid.members().size(); ++i) {
    const int slot = grid.member_slots()[i];
    const Index& index = grid.index(slot);
    cells.insert(cells.end(), {index[0], index[1], index[2], static_cast<int>(solution.methods[slot]),
                               grid.members()[i].is_covered ? 1 : 0});
    solution.state.read(slot, 0, states.subspan(i * state_width, state_width));
    if (!solution.is_troubled(slot)) continue;
    subcells.resize(subcells.size() + subcell_width);
    solution.subcells.read(slot, std::span(subcells).last(subcell_width));
  }
  checkpoint.write_rows<std::int64_t>(table(depth, "cells"), cells, cell_columns);
  checkpoint.write_rows<double>(table(depth, "state"), states, solution.state.width());
  checkpoint.write_rows<double>(table(depth, "subcells"), subcells, solution.subcells.width());
}

/// In pieces, so that memory holds no second copy of the state.
void load_states(const io::CheckpointReader& checkpoint, const std::string& name, std::int64_t first_row,
                 Level& level) {
  constexpr int pieces = 8;
  const Grid& grid = level.grid();
  CellField& field = level.solution().state;
  std::vector<Pack> state(field.width());
  for (int piece = 0; piece < pieces; ++piece) {
    const std::int64_t begin = std::ssize(grid.members()) * piece / pieces,
                       end = std::ssize(grid.members()) * (piece + 1) / pieces;
    const auto rows = checkpoint.read_rows<double>(name, first_row + begin, end - begin, field.width());
    for (std::int64_t i = begin; i < end; ++i) {
      write_lane(std::span(rows).subspan((i - begin) * state.size(), state.size()), state.data(), 0);
      put_cell(grid, grid.member_slots()[i], state.data(), 0, field);
    }
  }
}

std::unique_ptr<Level> load_level(const Tree& tree, const io::CheckpointReader& checkpoint) {
  const parallel::Communicator& ranks = tree.context().ranks;
  const int depth = tree.depth();
  const Geometry geometry = tree.geometry(depth);
  const auto [first, count] = equal_share(checkpoint.rows(table(depth, "cells")), ranks);
  const auto cells = checkpoint.read_rows<std::int64_t>(table(depth, "cells"), first, count, cell_columns);
  const auto entry = [&](int row, int column) {
    return static_cast<int>(cells[std::size_t{cell_columns} * row + column]);
  };
  std::vector<Member> members(count);
  for (int i = 0; i < count; ++i)
    members[i] = {geometry.key({entry(i, 0), entry(i, 1), entry(i, 2)}), entry(i, 4) != 0};
  auto level = std::make_unique<Level>(tree.context(), geometry, std::move(members));

  const Grid& grid = level->grid();
  Solution& solution = level->solution();
  const std::size_t subcell_width = solution.subcells.width();
  load_states(checkpoint, table(depth, "state"), first, *level);
  std::vector<int> troubled;
  for (int i = 0; i < count; ++i) {
    const int slot = grid.member_slots()[i];
    solution.methods[slot] = static_cast<Method>(entry(i, 3));
    if (solution.is_troubled(slot)) troubled.push_back(slot);
  }
  const auto subcells =
      checkpoint.read_rows<double>(table(depth, "subcells"), ranks.sum_before(std::ssize(troubled)),
                                   std::ssize(troubled), solution.subcells.width());
  for (std::size_t i = 0; i < troubled.size(); ++i)
    solution.subcells.write(troubled[i], std::span(subcells).subspan(i * subcell_width, subcell_width));
  if (const auto failure = level->summarise_members())
    throw refuse_state("the checkpoint", *failure, geometry.dimension);
  return level;
}

}  // namespace

void save_tree(const Tree& tree, io::CheckpointWriter& checkpoint) {
  checkpoint.write_text("variables", variable_names(tree.context().scheme));
  for (int l = 0; l < tree.depth(); ++l) save_level(tree.level(l), l, checkpoint);
}

void load_tree(Tree& tree, const io::CheckpointReader& checkpoint, double time) {
  const std::string stored = checkpoint.read_text("variables"),
                    needed = variable_names(tree.context().scheme);
  const std::int64_t cells = checkpoint.rows(table(0, "cells"));
  if (stored != needed || cells != tree.geometry(0).cell_count()) {
    throw input_error(
        fmt::format("the checkpoint holds {} cells of [{}], but the case needs {} cells of [{}]", cells,
                    stored, tree.geometry(0).cell_count(), needed));
  }
  while (checkpoint.has(table(tree.depth(), "cells"))) tree.append(load_level(tree, checkpoint), time);
}

}  // namespace panta::cartesian
