#include "panta/voronoi/io/archive.hpp"

#include "panta/voronoi/motion/migration.hpp"

namespace panta::voronoi {

namespace {

/// A row of voronoi/cells: the method, the number of neighbours, and their ids.
constexpr int cell_columns = 2 + most_neighbours;

}  // namespace

void save_cells(const Scheme& scheme, const Mesh& mesh, const Solution& solution,
                io::CheckpointWriter& checkpoint) {
  const IdBlocks blocks{mesh.box.cell_count(), mesh.ranks.size()};
  std::vector<int> owners(mesh.size());
  for (int slot = 0; slot < mesh.size(); ++slot) owners[slot] = blocks.owner(mesh.cells[slot].id);
  Cargo cargo = send_cells(mesh, solution, owners);
  std::ranges::sort(cargo.cells, {}, [](const Cargo::Entry& cell) { return cell.record.id; });

  std::vector<std::int64_t> cells;
  std::vector<double> generators, states, subcells;
  for (const Cargo::Entry& cell : cargo.cells) {
    const double *values = &cargo.values[cell.first], *state_end = values + 1 + scheme.state_width();
    cells.insert(cells.end(), {static_cast<std::int64_t>(values[0]), cell.record.valence});
    for (const Name& name : cell.record.ring) cells.push_back(name.id);
    generators.insert(generators.end(), {cell.record.generator.x, cell.record.generator.y,
                                         cell.record.last_velocity.x, cell.record.last_velocity.y});
    states.insert(states.end(), values + 1, state_end);
    subcells.insert(subcells.end(), state_end, values + cell.count);
  }
  checkpoint.write_rows<std::int64_t>("voronoi/cells", cells, cell_columns);
  checkpoint.write_rows<double>("voronoi/generators", generators, 4);
  checkpoint.write_rows<double>("voronoi/state", states, scheme.state_width());
  checkpoint.write_rows<double>("voronoi/subcells", subcells, scheme.variables);
}

void load_cells(const Scheme& scheme, const io::CheckpointReader& checkpoint, Mesh& mesh,
                Solution& solution) {
  const IdBlocks blocks{mesh.box.cell_count(), mesh.ranks.size()};
  const std::int64_t first = blocks.begin(mesh.ranks.rank()),
                     count = blocks.begin(mesh.ranks.rank() + 1) - first;
  const int width = scheme.state_width(), n = scheme.variables;
  const auto cells = checkpoint.read_rows<std::int64_t>("voronoi/cells", first, count, cell_columns);
  const auto generators = checkpoint.read_rows<double>("voronoi/generators", first, count, 4);
  const auto states = checkpoint.read_rows<double>("voronoi/state", first, count, width);
  const auto subcells_of = [&](std::int64_t i) {
    const std::int64_t* row = &cells[i * cell_columns];
    return scheme.is_dg && is_troubled(static_cast<Method>(row[0])) ? row[1] * square(scheme.parts) : 0;
  };
  std::int64_t subcell_count = 0;
  for (std::int64_t i = 0; i < count; ++i) subcell_count += subcells_of(i);
  const auto subcells = checkpoint.read_rows<double>("voronoi/subcells", mesh.ranks.sum_before(subcell_count),
                                                     subcell_count, n);

  Cargo cargo;
  const double* subcell = subcells.data();
  for (std::int64_t i = 0; i < count; subcell += subcells_of(i++) * n) {
    const std::int64_t* row = &cells[i * cell_columns];
    const double* generator = &generators[4 * i];
    Record record{first + i, {generator[0], generator[1]}, {generator[2], generator[3]}, row[1], {}};
    for (int k = 0; k < record.valence; ++k) record.ring[k] = {row[2 + k], blocks.owner(row[2 + k])};
    cargo.cells.push_back(
        {record, cargo.values.size(), static_cast<std::size_t>(1 + width + subcells_of(i) * n)});
    cargo.values.push_back(static_cast<double>(row[0]));
    cargo.values.insert(cargo.values.end(), &states[i * width], &states[i * width] + width);
    cargo.values.insert(cargo.values.end(), subcell, subcell + subcells_of(i) * n);
  }
  take_cells(cargo, mesh, solution);
}

}  // namespace panta::voronoi
