#include "panta/cartesian/io/archive.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "panta/cartesian/io/initial.hpp"
#include "panta/solver/bodies.hpp"

namespace panta::cartesian {

namespace {

/// A row of `cells`: the index in x, y and z, the Method, and 1 if a finer level covers the cell.
constexpr int cell_columns = 5;

std::string table(const Scheme& scheme, int level, const char* name) {
  return solver::table_of(scheme.setup, fmt::format("level_{}/{}", level, name));
}

/// A further grain, or one of many materials, is stored only in the cells where it is. The last column of
/// its `cells` is then their row among those of the first body.
bool is_sparse(const Scheme& scheme) {
  constexpr int dense_bodies = 8;
  return scheme.setup.grain > 0 || scheme.setup.body >= dense_bodies;
}

bool is_void(const Body& body, int slot) {
  const BodyField& state = body.solution().state;
  if (body.solution().is_troubled(slot)) return false;
  for (int k = 0; state.has(slot / lane_count) && k < state.width(); ++k) {
    if (state.at(slot, k) != lane(body.scheme().void_state[k % body.scheme().variables], 0)) return false;
  }
  return true;
}

std::string variable_names(const Scheme& scheme) {
  std::string names;
  for (int k = 0; k < scheme.variables; ++k) names.append(k > 0 ? " " : "").append(scheme.set.name(k));
  return names;
}

/// `first` is the row of this rank's first cell.
void save_level(const Body& body, int depth, std::int64_t first, io::CheckpointWriter& checkpoint) {
  const Solution& solution = body.solution();
  const Scheme& scheme = body.scheme();
  const Grid& grid = body.grid();
  std::vector<std::int64_t> cells;
  std::vector<int> slots, troubled;
  for (int i = 0; i < std::ssize(grid.members()); ++i) {
    const int slot = grid.member_slots()[i];
    if (is_sparse(scheme) && is_void(body, slot)) continue;
    const Index& index = grid.index(slot);
    const std::int64_t covered = grid.members()[i].is_covered ? 1 : 0;
    cells.insert(cells.end(), {index[0], index[1], index[2], static_cast<int>(solution.methods[slot]),
                               is_sparse(scheme) ? first + i : covered});
    slots.push_back(slot);
    if (solution.is_troubled(slot)) troubled.push_back(slot);
  }
  checkpoint.write_rows<std::int64_t>(table(scheme, depth, "cells"), cells, cell_columns);
  checkpoint.write_rows(
      table(scheme, depth, "state"), std::ssize(slots), solution.state.width(),
      [&](std::int64_t i, std::span<double> row) { solution.state.read(slots[i], 0, row); });
  checkpoint.write_rows(
      table(scheme, depth, "subcells"), std::ssize(troubled), solution.subcells.width(),
      [&](std::int64_t i, std::span<double> row) { solution.subcells.read(troubled[i], row); });
}

/// In pieces, so that memory holds no second copy of the state, and none of the void.
void load_states(const io::CheckpointReader& checkpoint, const std::string& name, std::span<const int> slots,
                 const parallel::Communicator& ranks, Body& body) {
  constexpr std::int64_t values_in_piece = 1 << 20;
  BodyField& field = body.solution().state;
  const std::int64_t first_row = ranks.sum_before(std::ssize(slots));
  const std::int64_t pieces = 1 + checkpoint.rows(name) / ranks.size() * field.width() / values_in_piece;
  std::vector<Pack> state(field.width());
  for (std::int64_t piece = 0; piece < pieces; ++piece) {
    const std::int64_t begin = std::ssize(slots) * piece / pieces,
                       end = std::ssize(slots) * (piece + 1) / pieces;
    const auto rows = checkpoint.read_rows<double>(name, first_row + begin, end - begin, field.width());
    for (std::int64_t i = begin; i < end; ++i) {
      write_lane(std::span(rows).subspan((i - begin) * state.size(), state.size()), state.data(), 0);
      put_cell(body.grid(), slots[i], state.data(), 0, field);
    }
  }
}

void load_body(const io::CheckpointReader& checkpoint, int depth, std::int64_t first,
               const parallel::Communicator& ranks, Body& body) {
  const Grid& grid = body.grid();
  const Scheme& scheme = body.scheme();
  Solution& solution = body.solution();
  const std::string name = table(scheme, depth, "cells");
  const std::int64_t count = std::ssize(grid.members()),
                     rows = is_sparse(scheme) ? checkpoint.rows(name) : count;
  const auto cells =
      checkpoint.read_rows<std::int64_t>(name, is_sparse(scheme) ? 0 : first, rows, cell_columns);
  std::vector<int> slots, troubled;
  for (std::int64_t row = 0; row < rows; ++row) {
    const std::int64_t member = is_sparse(scheme) ? cells[cell_columns * row + 4] - first : row;
    if (member < 0 || member >= count) continue;
    const int slot = slots.emplace_back(grid.member_slots()[member]);
    solution.methods[slot] = static_cast<Method>(cells[cell_columns * row + 3]);
    if (solution.is_troubled(slot)) troubled.push_back(slot);
  }
  load_states(checkpoint, table(scheme, depth, "state"), slots, ranks, body);
  const std::size_t width = solution.subcells.width();
  const auto subcells =
      checkpoint.read_rows<double>(table(scheme, depth, "subcells"), ranks.sum_before(std::ssize(troubled)),
                                   std::ssize(troubled), solution.subcells.width());
  for (std::size_t i = 0; i < troubled.size(); ++i)
    solution.subcells.write(troubled[i], std::span(subcells).subspan(i * width, width));
  if (const auto failure = body.summarise_members())
    throw refuse_state("the checkpoint", *failure, grid.geometry().dimension);
}

std::unique_ptr<Level> load_level(const Tree& tree, const io::CheckpointReader& checkpoint) {
  const parallel::Communicator& ranks = tree.context().ranks;
  const int depth = tree.depth();
  const Geometry geometry = tree.geometry(depth);
  const auto [first, count] =
      equal_share(checkpoint.rows(table(tree.context().scheme(), depth, "cells")), ranks);
  const auto cells = checkpoint.read_rows<std::int64_t>(table(tree.context().scheme(), depth, "cells"), first,
                                                        count, cell_columns);
  const auto entry = [&](int row, int column) {
    return static_cast<int>(cells[std::size_t{cell_columns} * row + column]);
  };
  std::vector<Member> members(count);
  for (int i = 0; i < count; ++i)
    members[i] = {geometry.key({entry(i, 0), entry(i, 1), entry(i, 2)}), entry(i, 4) != 0};
  auto level = std::make_unique<Level>(tree.context(), geometry, std::move(members));
  for (Body& body : level->bodies()) load_body(checkpoint, depth, first, ranks, body);
  return level;
}

}  // namespace

void save_tree(const Tree& tree, io::CheckpointWriter& checkpoint) {
  for (const Scheme& scheme : tree.context().schemes)
    checkpoint.write_text(solver::table_of(scheme.setup, "variables"), variable_names(scheme));
  for (int l = 0; l < tree.depth(); ++l) {
    const std::int64_t first = tree.context().ranks.sum_before(std::ssize(tree.level(l).grid().members()));
    for (const Body& body : tree.level(l).bodies()) save_level(body, l, first, checkpoint);
  }
}

void load_tree(Tree& tree, const io::CheckpointReader& checkpoint, double time) {
  const std::int64_t cells = checkpoint.rows(table(tree.context().scheme(), 0, "cells"));
  for (const Scheme& scheme : tree.context().schemes) {
    const std::string stored = checkpoint.read_text(solver::table_of(scheme.setup, "variables")),
                      needed = variable_names(scheme);
    if (stored == needed && cells == tree.geometry(0).cell_count()) continue;
    throw input_error(
        fmt::format("the checkpoint holds {} cells of [{}], but the case needs {} cells of [{}]", cells,
                    stored, tree.geometry(0).cell_count(), needed));
  }
  while (checkpoint.has(table(tree.context().scheme(), tree.depth(), "cells")))
    tree.append(load_level(tree, checkpoint), time);
}

}  // namespace panta::cartesian
