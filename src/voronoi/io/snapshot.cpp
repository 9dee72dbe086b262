#include "panta/voronoi/io/snapshot.hpp"

#include <bit>

namespace panta::voronoi {

namespace {

struct Tile {
  std::array<std::int64_t, 4> labels;  ///< troubled, level, rank, id
  std::int64_t size;
  std::array<Vec2, most_neighbours> corners;
  std::array<double, model::max_variables> mean;
  Diagnostics::Slopes slopes;
};
using TileWords = std::array<std::int64_t, sizeof(Tile) / sizeof(std::int64_t)>;

/// A polygon that straddles a periodic side is drawn whole, around its generator.
Tile tile_of(const Scheme& scheme, const Cell& cell, const Polygon& polygon, Method method,
             const double* mean, const Diagnostics::Slopes& slopes) {
  Tile tile{{scheme.degree > 0 && is_troubled(method) ? 1 : 0, 0, cell.owner, cell.id},
            polygon.size,
            {},
            {},
            slopes};
  const Vec3 centre = scheme.box.position(cell.generator, {});
  for (int k = 0; k < polygon.size; ++k)
    tile.corners[k] = Vec2{centre[0], centre[1]} + scheme.box.unit * polygon.vertices[k];
  std::copy_n(mean, scheme.variables, tile.mean.begin());
  return tile;
}

/// This rank's block of ids.
std::vector<Tile> collect_tiles(const Scheme& scheme, const Mesh& mesh, const Solution& solution,
                                std::span<const Polygon> polygons,
                                std::span<const Diagnostics::Slopes> slopes) {
  const IdBlocks blocks{mesh.box.cell_count(), mesh.ranks.size()};
  parallel::Mail outgoing;
  for (int slot = 0; slot < mesh.owned(); ++slot) {
    const auto words = std::bit_cast<TileWords>(
        tile_of(scheme, mesh.cells[slot], polygons[slot], solution.methods[slot], solution.state[slot],
                slopes.empty() ? Diagnostics::Slopes{} : slopes[slot]));
    std::vector<std::int64_t>& letter = outgoing[blocks.owner(mesh.cells[slot].id)];
    letter.insert(letter.end(), words.begin(), words.end());
  }
  const std::int64_t first = blocks.begin(mesh.ranks.rank());
  std::vector<Tile> tiles(blocks.begin(mesh.ranks.rank() + 1) - first);
  for (const auto& [rank, letter] : parallel::deliver(mesh.ranks, outgoing)) {
    TileWords words;
    for (std::size_t at = 0; at < letter.size(); at += words.size()) {
      std::copy_n(&letter[at], words.size(), words.begin());
      const auto tile = std::bit_cast<Tile>(words);
      tiles[tile.labels.back() - first] = tile;
    }
  }
  return tiles;
}

io::Piece draw_grid(std::span<const Tile> tiles) {
  io::Piece piece;
  piece.shape = io::CellShape::polygon;
  piece.labels = {{"troubled", 1, {}}, {"level", 1, {}}, {"rank", 1, {}}, {"id", 1, {}}};
  for (const Tile& tile : tiles) {
    for (const Vec2& corner : std::span(tile.corners).first(tile.size)) {
      piece.connectivity.push_back(std::ssize(piece.connectivity));
      piece.points.insert(piece.points.end(), {corner.x, corner.y, 0});
    }
    piece.offsets.push_back(std::ssize(piece.connectivity));
    for (std::size_t k = 0; k < tile.labels.size(); ++k) piece.labels[k].values.push_back(tile.labels[k]);
  }
  return piece;
}

io::Piece draw_fields(const Scheme& scheme, std::span<const Tile> tiles,
                      std::span<const model::FieldGroup> groups) {
  io::Piece piece;
  for (const model::FieldGroup& group : groups)
    piece.fields.push_back({std::string(group.name), group.size, {}});
  for_each_batch(Range{static_cast<int>(tiles.size())}, [&](const Batch& batch) {
    solver::Gradients gradients;
    for (int l = 0; l < lane_count; ++l) {
      for (int d = 0; d < 2; ++d) write_lane(tiles[batch[l]].slopes[d], gradients.along[d].data(), l);
    }
    const Fields fields =
        scheme.fields_of(per_lane([&](int l) { return tiles[batch[l]].mean.data(); }), &gradients);
    for (std::size_t g = 0; g < groups.size(); ++g) {
      for (int l = 0; l < batch.count; ++l) {
        for (int c = 0; c < groups[g].size; ++c)
          piece.fields[g].values.push_back(lane(fields[groups[g].first + c], l));
      }
    }
  });
  return piece;
}

}  // namespace

io::Piece draw(const Scheme& scheme, const Mesh& mesh, const Solution& solution,
               std::span<const Polygon> polygons, std::span<const model::FieldGroup> groups,
               std::span<const Diagnostics::Slopes> slopes) {
  const std::vector<Tile> tiles = collect_tiles(scheme, mesh, solution, polygons, slopes);
  return groups.empty() ? draw_grid(tiles) : draw_fields(scheme, tiles, groups);
}

}  // namespace panta::voronoi
