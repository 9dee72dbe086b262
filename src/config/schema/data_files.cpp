#include "schema/data_files.hpp"
#include <fmt/format.h>
#include <numbers>
#include "data/eos_table.hpp"
#include "data/input_file.hpp"
#include "panta/core/error.hpp"
#include "text/limits.hpp"

namespace panta::config {
namespace {

std::size_t joint_fingerprint(const Node& node) {
  std::size_t sum = node.fingerprint;
  for (const Node& item : node.items) sum = 31 * sum + joint_fingerprint(item);
  return sum;
}

void note_checksum(Node& entry, const std::string& checksum) {
  if (const Node* given = entry.find("checksum")) {
    if (given->text != checksum)
      given->fail(
          "the file has changed since this case was written; to take it as it is, remove the checksum");
    return;
  }
  Node& item = entry.items.emplace_back(entry.child("checksum"));
  item.kind = Node::Kind::scalar;
  item.text = checksum;
  item.quoted = true;
  item.fingerprint = std::hash<std::string>{}(checksum);
}

/// Only the file system can resolve "..", since the folder before it may be a link.
std::string full_path(const std::filesystem::path& path) {
  const std::filesystem::path folder = std::filesystem::absolute(path).parent_path();
  return (std::filesystem::weakly_canonical(folder) / path.filename()).string();
}

/// Calls parse(bytes, path), unless there is no folder.
template <class Parse>
void load_file(Node& entry, const DataFolder& folder, std::size_t most_bytes, const char* what, Parse parse) {
  Node& file = *std::ranges::find(entry.items, "file", &Node::key);
  file.fingerprint = 0;
  if (folder) {
    std::string checksum;
    try {
      file.text = full_path(*folder / file.text);
      const std::string bytes = read_input_file(file.text, most_bytes, what);
      checksum = checksum_of(bytes);
      parse(bytes, file.text);
    } catch (const Error& error) {
      entry.fail(error.what());
    } catch (const std::filesystem::filesystem_error& error) {
      entry.fail(fmt::format("{}: cannot read the {} file: {}", file.text, what, error.code().message()));
    }
    note_checksum(entry, checksum);
  }
  entry.fingerprint = joint_fingerprint(entry);
}

/// Scales, turns about x, y and z in turn, and then moves. A single angle is about z.
void place_triangles(const Node& entry, std::vector<Triangle>& triangles) {
  const auto &scale = entry["scale"].items, &angles = entry["rotate"].items,
             &shift = entry["translate"].items;
  if (angles.size() == 2) entry["rotate"].fail("needs one angle about z, or three about x, y and z");
  Vec3 factors, cosines, sines, offset;
  for (std::size_t d = 0; d < 3; ++d) {
    const double degrees = angles.size() == 3 ? angles[d].number() : d == 2 ? angles[0].number() : 0;
    factors[d] = d < scale.size() ? scale[d].number() : scale[0].number();
    cosines[d] = std::cos(degrees * std::numbers::pi / 180),
    sines[d] = std::sin(degrees * std::numbers::pi / 180);
    offset[d] = d < shift.size() ? shift[d].number() : 0;
    if (factors[d] == 0) entry["scale"].fail("must not be 0");
  }
  for (Triangle& triangle : triangles) {
    for (Vec3& point : triangle.corners) {
      for (int d = 0; d < 3; ++d) point[d] *= factors[d];
      for (int d = 0; d < 3; ++d) {
        double &u = point[(d + 1) % 3], &v = point[(d + 2) % 3];
        v = sines[d] * std::exchange(u, cosines[d] * u - sines[d] * v) + cosines[d] * v;
      }
      for (int d = 0; d < 3; ++d) point[d] += offset[d];
    }
  }
}

}  // namespace

void load_table(Node& entry, const DataFolder& folder, Scope& scope) {
  Words columns;
  if (const Node* given = entry.find("columns")) {
    for (const Node& item : given->items) columns.push_back(item.text);
  }
  std::shared_ptr<const Table> table;
  load_file(entry, folder, limit::table_bytes, "table",
            [&](const std::string& bytes, const std::string& path) {
              table = std::make_shared<Table>(bytes, path, columns);
            });
  scope.define_table(entry, table);
}

void load_eos_table(Node& entry, const DataFolder& folder) {
  load_file(entry, folder, limit::eos_bytes, "table", [&](const std::string& bytes, const std::string& path) {
    entry.eos_table = std::make_shared<model::EosTable>(read_eos_table(bytes, path));
  });
}

void load_shape(Node& entry, const DataFolder& folder, Scope& scope) {
  std::shared_ptr<const Shape> shape;
  std::vector<Triangle> triangles;
  load_file(entry, folder, limit::shape_bytes, "shape",
            [&](const std::string& bytes, const std::string& path) { triangles = read_stl(bytes, path); });
  if (folder) {
    place_triangles(entry, triangles);
    shape = std::make_shared<Shape>(std::move(triangles));
    if (const std::optional<Vec3>& hole = shape->hole()) {
      entry.fail(
          fmt::format("{} is an open surface, so it has no inside: there is an inner wall or a hole at "
                      "({:.6g}, {:.6g}, {:.6g})",
                      entry["file"].text, (*hole)[0], (*hole)[1], (*hole)[2]));
    }
    entry.corners = {shape->box().lower, shape->box().upper};
  }
  scope.define_shape(entry, shape);
}

}  // namespace panta::config
