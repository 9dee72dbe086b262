#include "panta/cartesian/io/snapshot.hpp"

namespace panta::cartesian {

namespace {

/// The corners of a line, a quad and a hexahedron, in VTK's order.
constexpr std::array<Index, 8> corners{
    {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}};

void add_lattice(const Geometry& geometry, const Index& cell, int parts, io::Piece& piece) {
  const int dimension = geometry.dimension;
  const auto first_point = static_cast<std::int64_t>(piece.points.size() / 3);
  for_each_index({}, uniform_index(dimension, parts), [&](const Index& point) {
    const double count = parts;
    const Vec3 position = geometry.position(cell, {point[0] / count, point[1] / count, point[2] / count});
    piece.points.insert(piece.points.end(), position.begin(), position.end());
  });
  for_each_index({}, uniform_index(dimension, parts - 1), [&](const Index& part) {
    for (int c = 0; c < 1 << dimension; ++c) {
      piece.connectivity.push_back(first_point + flatten(part, parts + 1) + flatten(corners[c], parts + 1));
    }
    piece.offsets.push_back(static_cast<std::int64_t>(piece.connectivity.size()));
  });
}

void find_fields(const Scheme& scheme, const Pack* states, int count, std::vector<Pack>& fields) {
  fields.resize(count * model::field_count);
  for (int i = 0; i < count; ++i) {
    scheme.physics->fields(
        states + i * scheme.variables,
        std::span<Pack, model::field_count>(&fields[i * model::field_count], model::field_count));
  }
}

void add_fields(std::span<const model::FieldGroup> groups, const std::vector<Pack>& fields, int index,
                io::Piece& piece) {
  for (std::size_t g = 0; g < groups.size(); ++g) {
    for (std::size_t point = 0; point < fields.size(); point += model::field_count) {
      for (int c = 0; c < groups[g].size; ++c)
        piece.fields[g].values.push_back(lane(fields[point + groups[g].first + c], index));
    }
  }
}

/// Exact sizes keep the vectors from growing to twice what they need.
std::size_t count_in_leaves(const Body& body, int more_per_direction) {
  const Scheme& scheme = body.scheme();
  std::size_t count = 0;
  for (int slot = 0; slot < body.grid().leaves(); ++slot)
    count += scheme.in_cell((body.solution().is_troubled(slot) ? scheme.subcells : scheme.stored) +
                            more_per_direction);
  return count;
}

io::Piece draw_grid(const Body& body, int depth, int rank) {
  const Scheme& scheme = body.scheme();
  const std::size_t parts = count_in_leaves(body, 0);
  io::Piece piece;
  piece.shape =
      std::array{io::CellShape::line, io::CellShape::quad, io::CellShape::hexahedron}[scheme.dimension - 1];
  piece.points.reserve(3 * count_in_leaves(body, 1));
  piece.connectivity.reserve(parts * scheme.in_cell(2));
  piece.offsets.reserve(parts + 1);
  piece.labels = {{"troubled", 1, {}}, {"level", 1, {}}, {"rank", 1, {}}};
  piece.labels[0].values.reserve(parts);
  piece.labels[1].values.assign(parts, depth);
  piece.labels[2].values.assign(parts, rank);
  for (int b = 0; b < body.grid().batches(); ++b) {
    const Selection cells = body.grid().batch(b);
    for (int l = 0; l < cells.count; ++l) {
      const bool troubled = body.solution().is_troubled(cells.items[l]);
      add_lattice(body.grid().geometry(), body.grid().index(cells.items[l]),
                  troubled ? scheme.subcells : scheme.stored, piece);
      piece.labels[0].values.resize(piece.offsets.size() - 1, troubled ? 1 : 0);
    }
  }
  return piece;
}

io::Piece draw_fields(const Body& body, std::span<const model::FieldGroup> groups) {
  const Scheme& scheme = body.scheme();
  const Solution& solution = body.solution();
  const std::size_t parts = count_in_leaves(body, 0);
  io::Piece piece;
  for (const model::FieldGroup& group : groups) {
    piece.fields.push_back({std::string(group.name), group.size, {}});
    piece.fields.back().values.reserve(parts * group.size);
  }
  const basis::TensorMap to_parts(basis::part_averages(scheme.stored, scheme.stored), scheme.dimension,
                                  scheme.variables);
  std::vector<Pack> states(scheme.subcell_width()), part_fields, subcell_fields;
  for (int b = 0; b < body.grid().batches(); ++b) {
    const Selection cells = body.grid().batch(b);
    to_parts.apply(solution.state.batch(b), states.data());
    find_fields(scheme, states.data(), to_parts.output_points(), part_fields);
    if (any(lanes_where([&](int l) { return solution.is_troubled(cells.items[l]); }))) {
      solution.subcells.gather(cells.items, states.data());
      find_fields(scheme, states.data(), scheme.in_cell(scheme.subcells), subcell_fields);
    }
    for (int l = 0; l < cells.count; ++l)
      add_fields(groups, solution.is_troubled(cells.items[l]) ? subcell_fields : part_fields, l, piece);
  }
  return piece;
}

}  // namespace

io::Piece draw(const Body& body, int depth, int rank, std::span<const model::FieldGroup> groups) {
  return groups.empty() ? draw_grid(body, depth, rank) : draw_fields(body, groups);
}

}  // namespace panta::cartesian
