#include "panta/voronoi/io/archive.hpp"

#include "panta/solver/bodies.hpp"
#include "panta/voronoi/motion/migration.hpp"

namespace panta::voronoi {

namespace {

/// A row of voronoi/cells: the method, the number of neighbours, and their ids.
constexpr int cell_columns = 2 + most_neighbours;

/// One body's tables, for a rank's block of cells.
struct Tables {
  explicit Tables(const Scheme& of_body) : scheme(of_body) {}

  std::string name(const std::string& table) const {
    return solver::table_of(scheme.setup, "voronoi/" + table);
  }
  /// Of a row of `cells`.
  std::int64_t subcell_count(const std::int64_t* row) const {
    return scheme.is_dg && is_troubled(static_cast<Method>(row[0])) ? row[1] * square(scheme.parts) : 0;
  }

  /// Takes what Solution::pack has listed, and returns its end.
  const double* append(const Record& record, const double* values) {
    cells.insert(cells.end(), {static_cast<std::int64_t>(*values++), record.valence});
    const double *state_end = values + scheme.state_width(),
                 *end = state_end + subcell_count(&cells.back() - 1) * scheme.variables;
    for (const Name& neighbour : record.ring) cells.push_back(neighbour.id);
    states.insert(states.end(), values, state_end);
    subcells.insert(subcells.end(), state_end, end);
    return end;
  }

  /// The reverse, for one cell after another.
  void list(std::int64_t i, std::vector<double>& values) {
    const std::int64_t *row = &cells[i * cell_columns], width = scheme.state_width();
    values.push_back(static_cast<double>(row[0]));
    values.insert(values.end(), states.begin() + i * width, states.begin() + (i + 1) * width);
    const auto first = subcells.begin() + listed;
    listed += subcell_count(row) * scheme.variables;
    values.insert(values.end(), first, subcells.begin() + listed);
  }

  void write(io::CheckpointWriter& checkpoint) const {
    checkpoint.write_rows<std::int64_t>(name("cells"), cells, cell_columns);
    checkpoint.write_rows<double>(name("state"), states, scheme.state_width());
    checkpoint.write_rows<double>(name("subcells"), subcells, scheme.variables);
  }

  void read(const io::CheckpointReader& checkpoint, const parallel::Communicator& ranks, std::int64_t first,
            std::int64_t count) {
    cells = checkpoint.read_rows<std::int64_t>(name("cells"), first, count, cell_columns);
    states = checkpoint.read_rows<double>(name("state"), first, count, scheme.state_width());
    std::int64_t parts = 0;
    for (std::int64_t i = 0; i < count; ++i) parts += subcell_count(&cells[i * cell_columns]);
    subcells =
        checkpoint.read_rows<double>(name("subcells"), ranks.sum_before(parts), parts, scheme.variables);
  }

  const Scheme& scheme;
  std::vector<std::int64_t> cells;
  std::vector<double> states, subcells;
  std::int64_t listed = 0;  ///< of the latter
};

std::vector<Tables> tables_of(const Bodies& bodies) {
  std::vector<Tables> tables;
  tables.reserve(bodies.size());
  for (const Body& body : bodies) tables.emplace_back(body.scheme);
  return tables;
}

}  // namespace

void save_cells(const Mesh& mesh, const Bodies& bodies, io::CheckpointWriter& checkpoint) {
  const IdBlocks blocks{mesh.box.cell_count(), mesh.ranks.size()};
  std::vector<int> owners(mesh.size());
  for (int slot = 0; slot < mesh.size(); ++slot) owners[slot] = blocks.owner(mesh.cells[slot].id);
  Cargo cargo = send_cells(mesh, bodies, owners);
  std::ranges::sort(cargo.cells, {}, [](const Cargo::Entry& cell) { return cell.record.id; });

  std::vector<Tables> tables = tables_of(bodies);
  std::vector<double> generators;
  for (const Cargo::Entry& cell : cargo.cells) {
    generators.insert(generators.end(), {cell.record.generator.x, cell.record.generator.y,
                                         cell.record.last_velocity.x, cell.record.last_velocity.y});
    const double* values = &cargo.values[cell.first];
    for (Tables& own : tables) values = own.append(cell.record, values);
  }
  checkpoint.write_rows<double>("voronoi/generators", generators, 4);
  for (const Tables& own : tables) own.write(checkpoint);
}

void load_cells(const io::CheckpointReader& checkpoint, Mesh& mesh, Bodies& bodies) {
  const IdBlocks blocks{mesh.box.cell_count(), mesh.ranks.size()};
  const std::int64_t first = blocks.begin(mesh.ranks.rank()),
                     count = blocks.begin(mesh.ranks.rank() + 1) - first;
  const auto generators = checkpoint.read_rows<double>("voronoi/generators", first, count, 4);
  std::vector<Tables> tables = tables_of(bodies);
  for (Tables& own : tables) own.read(checkpoint, mesh.ranks, first, count);

  Cargo cargo;
  for (std::int64_t i = 0; i < count; ++i) {
    const std::int64_t* row = &tables.front().cells[i * cell_columns];
    const double* generator = &generators[4 * i];
    Record record{first + i, {generator[0], generator[1]}, {generator[2], generator[3]}, row[1], {}};
    for (int k = 0; k < record.valence; ++k) record.ring[k] = {row[2 + k], blocks.owner(row[2 + k])};
    cargo.cells.push_back({record, cargo.values.size()});
    for (Tables& own : tables) own.list(i, cargo.values);
  }
  take_cells(cargo, mesh, bodies);
}

}  // namespace panta::voronoi
