#include "panta/voronoi/io/snapshot.hpp"

#include <bit>

namespace panta::voronoi {

namespace {

/// Takes the rows of the own cells, and returns those of this rank's block of ids.
Rows sorted_by_id(const Mesh& mesh, const Rows& own) {
  const IdBlocks blocks{mesh.box.cell_count(), mesh.ranks.size()};
  parallel::Mail outgoing;
  for (int slot = 0; slot < mesh.owned(); ++slot) {
    std::vector<std::int64_t>& letter = outgoing[blocks.owner(mesh.cells[slot].id)];
    letter.push_back(mesh.cells[slot].id);
    for (int k = 0; k < own.width(); ++k) letter.push_back(std::bit_cast<std::int64_t>(own[slot][k]));
  }
  const std::int64_t first = blocks.begin(mesh.ranks.rank());
  Rows sorted(own.width());
  sorted.resize(static_cast<int>(blocks.begin(mesh.ranks.rank() + 1) - first));
  for (const auto& [rank, letter] : parallel::deliver(mesh.ranks, outgoing)) {
    for (auto word = letter.begin(); word != letter.end();) {
      double* row = sorted[static_cast<int>(*word++ - first)];
      for (int k = 0; k < own.width(); ++k) row[k] = std::bit_cast<double>(*word++);
    }
  }
  return sorted;
}

/// A row of an outline has the labels, the count of corners, and the corners.
constexpr int label_count = 4, outline_width = label_count + 1 + 2 * most_neighbours;

/// A polygon that straddles a periodic side is drawn whole, around its generator.
void describe_cell(const Mesh& mesh, const Bodies& bodies, int slot, double* row) {
  const Cell& cell = mesh.cells[slot];
  const Polygon& polygon = bodies.front().reconstruction.polygons[slot];
  const bool troubled = std::ranges::any_of(bodies, [&](const Body& body) {
    return body.scheme.degree > 0 && is_troubled(body.solution.methods[slot]);
  });
  const std::array<std::int64_t, label_count + 1> numbers{troubled ? 1 : 0, 0, cell.owner, cell.id,
                                                          polygon.size};
  for (const std::int64_t number : numbers) *row++ = static_cast<double>(number);
  const Vec3 centre = mesh.box.position(cell.generator, {});
  for (int k = 0; k < polygon.size; ++k) {
    *row++ = centre[0] + mesh.box.unit * polygon.vertices[k].x;
    *row++ = centre[1] + mesh.box.unit * polygon.vertices[k].y;
  }
}

}  // namespace

io::Piece draw_grid(const Mesh& mesh, const Bodies& bodies) {
  Rows outlines(outline_width);
  outlines.resize(mesh.owned());
  for (int slot = 0; slot < mesh.owned(); ++slot) describe_cell(mesh, bodies, slot, outlines[slot]);
  const Rows sorted = sorted_by_id(mesh, outlines);
  io::Piece piece;
  piece.shape = io::CellShape::polygon;
  piece.labels = {{"troubled", 1, {}}, {"level", 1, {}}, {"rank", 1, {}}, {"id", 1, {}}};
  for (int i = 0; i < sorted.size(); ++i) {
    const double* row = sorted[i];
    for (auto& label : piece.labels) label.values.push_back(static_cast<std::int64_t>(*row++));
    for (int corners = static_cast<int>(*row++); corners > 0; --corners, row += 2) {
      piece.connectivity.push_back(std::ssize(piece.connectivity));
      piece.points.insert(piece.points.end(), {row[0], row[1], 0});
    }
    piece.offsets.push_back(std::ssize(piece.connectivity));
  }
  return piece;
}

io::Piece draw_fields(const Mesh& mesh, std::span<const model::FieldGroup> groups, const Rows& values) {
  const Rows sorted = sorted_by_id(mesh, values);
  io::Piece piece;
  int first = 0;
  for (const model::FieldGroup& group : groups) {
    piece.fields.push_back({std::string(group.name), group.size, {}});
    std::vector<double>& field = piece.fields.back().values;
    for (int i = 0; i < sorted.size(); ++i)
      field.insert(field.end(), sorted[i] + first, sorted[i] + first + group.size);
    first += group.size;
  }
  return piece;
}

}  // namespace panta::voronoi
