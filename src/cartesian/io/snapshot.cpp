#include "panta/cartesian/io/snapshot.hpp"

#include "panta/cartesian/io/gradient_reader.hpp"
#include "panta/cartesian/io/walls.hpp"
#include "panta/diagnostics/readings.hpp"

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

/// Equal parts of a batch of cells.
struct Parts {
  Parts(int count, int dimension)
      : centres(basis::box_rule(basis::midpoints(count), dimension).points), fields(centres.size()) {}

  void add_body(const Scheme& scheme, const Pack* states, GradientReader* gradients, bool is_alone) {
    for (std::size_t i = 0; i < fields.size(); ++i, states += scheme.variables) {
      if (is_alone) diagnostics::clear_fields(scheme.setup, fields[i]);
      diagnostics::add_fields(scheme.setup, *scheme.physics, states, fields[i],
                              gradients != nullptr ? gradients->at(centres[i]) : nullptr);
    }
  }

  std::vector<Vec3> centres;
  std::vector<diagnostics::Fields> fields;
};

/// The body's subcells in a batch of cells, whether or not they are troubled. `room` is as large.
void find_subcells(const Body& body, int batch, Pack* room, Pack* subcells) {
  const Slots cells = body.grid().batch(batch).items;
  const Mask troubled = lanes_where([&](int l) { return body.solution().is_troubled(cells[l]); });
  body.maps().project(Rings(body.grid(), cells), body.solution().state.batch(batch), subcells);
  if (!any(troubled)) return;
  body.solution().subcells.gather(cells, room);
  copy_where(troubled, room, body.scheme().subcell_width(), subcells);
}

void append_lane(std::span<const model::FieldGroup> groups, std::span<const diagnostics::Fields> parts,
                 int index, io::Piece& piece) {
  for (std::size_t g = 0; g < groups.size(); ++g) {
    for (const diagnostics::Fields& fields : parts) {
      for (int c = 0; c < groups[g].size; ++c)
        piece.fields[g].values.push_back(lane(fields[groups[g].first + c], index));
    }
  }
}

/// Exact sizes keep the vectors from growing to twice what they need.
std::size_t count_in_leaves(const Level& level, int more_per_direction) {
  const Scheme& scheme = level.bodies().front().scheme();
  std::size_t count = 0;
  for (int slot = 0; slot < level.grid().leaves(); ++slot)
    count += scheme.in_cell((level.is_troubled(slot) ? scheme.subcells : scheme.stored) + more_per_direction);
  return count;
}

}  // namespace

io::Piece draw_grid(const Level& level, int depth, int rank) {
  const Scheme& scheme = level.bodies().front().scheme();
  const std::size_t parts = count_in_leaves(level, 0);
  io::Piece piece;
  piece.shape =
      std::array{io::CellShape::line, io::CellShape::quad, io::CellShape::hexahedron}[scheme.dimension - 1];
  piece.points.reserve(3 * count_in_leaves(level, 1));
  piece.connectivity.reserve(parts * scheme.in_cell(2));
  piece.offsets.reserve(parts + 1);
  piece.labels = {{"troubled", 1, {}}, {"level", 1, {}}, {"rank", 1, {}}};
  piece.labels[0].values.reserve(parts);
  piece.labels[1].values.assign(parts, depth);
  piece.labels[2].values.assign(parts, rank);
  for (int b = 0; b < level.grid().batches(); ++b) {
    const Selection cells = level.grid().batch(b);
    for (int l = 0; l < cells.count; ++l) {
      const bool troubled = level.is_troubled(cells.items[l]);
      add_lattice(level.grid().geometry(), level.grid().index(cells.items[l]),
                  troubled ? scheme.subcells : scheme.stored, piece);
      piece.labels[0].values.resize(piece.offsets.size() - 1, troubled ? 1 : 0);
    }
  }
  return piece;
}

io::Piece draw_fields(Level& level, double time, std::span<const model::FieldGroup> groups,
                      std::optional<int> only) {
  const Scheme& scheme = level.bodies().front().scheme();
  const std::size_t count = count_in_leaves(level, 0);
  io::Piece piece;
  for (const model::FieldGroup& group : groups) {
    piece.fields.push_back({std::string(group.name), group.size, {}});
    piece.fields.back().values.reserve(count * group.size);
  }
  const bool needs_gradients = diagnostics::needs_gradients(groups);
  const CutBand* band = needs_gradients ? whole_band(level, time) : nullptr;
  std::deque<basis::TensorMap> to_parts;
  std::deque<GradientReader> readers;
  for (const Body& body : level.bodies()) {
    to_parts.emplace_back(basis::part_averages(scheme.stored, scheme.stored), scheme.dimension,
                          body.scheme().variables);
    readers.emplace_back(body, band);
  }
  Parts parts(scheme.stored, scheme.dimension), subcells(scheme.subcells, scheme.dimension);
  std::vector<Pack> states(subcells.fields.size() * model::max_variables), room(states.size()),
      polynomial(needs_gradients ? scheme.in_cell(scheme.nodes) * model::max_variables : 0);
  ObstacleFields in_parts(level, scheme.stored), in_subcells(level, scheme.subcells);
  for (int b = 0; b < level.grid().batches(); ++b) {
    const Selection cells = level.grid().batch(b);
    const bool has_subcells =
        std::ranges::any_of(cells.items, [&](int slot) { return level.is_troubled(slot); });
    for (int k = 0; k < std::ssize(to_parts); ++k) {
      const Body& body = level.bodies()[k];
      const bool is_first = k == only.value_or(0);
      if (!is_first && (!body.solution().state.has(b) || (only && *only != body.scheme().setup.body)))
        continue;
      GradientReader* gradients = needs_gradients ? &readers[k] : nullptr;
      if (needs_gradients) body.polynomials(cells.items, polynomial.data());
      readers[k].load(cells.items, polynomial.data());
      to_parts[k].apply(body.solution().state.batch(b), states.data());
      parts.add_body(body.scheme(), states.data(), gradients, only && is_first);
      if (!has_subcells) continue;
      find_subcells(body, b, room.data(), states.data());
      subcells.add_body(body.scheme(), states.data(), gradients, only && is_first);
    }
    for (int i = 0; i < std::ssize(parts.fields); ++i)
      in_parts.add(
          cells.items, [&](int /*l*/) { return i; }, parts.fields[i]);
    for (int i = 0; has_subcells && i < std::ssize(subcells.fields); ++i)
      in_subcells.add(
          cells.items, [&](int /*l*/) { return i; }, subcells.fields[i]);
    for (int l = 0; l < cells.count; ++l)
      append_lane(groups, level.is_troubled(cells.items[l]) ? subcells.fields : parts.fields, l, piece);
  }
  return piece;
}

}  // namespace panta::cartesian
