#include "panta/io/snapshot.hpp"

#include <array>

#include "panta/io/json.hpp"
#include "shared_file.hpp"

namespace panta::io {
namespace {

template <class T>
void write_array(SharedFile& file, const std::string& name, const std::vector<T>& values,
                 int components = 1) {
  file.write_rows("VTKHDF/" + name, hdf5::native_type<T>(), values.data(), std::ssize(values) / components,
                  components > 1 ? std::optional<std::int64_t>(components) : std::nullopt);
}

void write_header(SharedFile& file, double time) {
  for (const char* group : {"VTKHDF/PointData", "VTKHDF/CellData"}) file.create_group(group);
  const std::array<std::int64_t, 2> version{1, 0};
  file.write_attribute("VTKHDF", "Version", H5T_NATIVE_INT64, version.data(), version.size());
  const std::string_view type = "UnstructuredGrid";
  file.write_attribute("VTKHDF", "Type", hdf5::string_type(type.size(), H5T_CSET_ASCII), type.data());
  file.write_attribute("/", "time", H5T_NATIVE_DOUBLE, &time);
}

void write_grid(SharedFile& file, const parallel::Communicator& ranks, Piece& piece) {
  const std::int64_t points = std::ssize(piece.points) / 3;
  const std::int64_t cells = std::ssize(piece.offsets) - 1;
  const std::int64_t corners = std::ssize(piece.connectivity);
  const auto write_total = [&](const std::string& name, std::int64_t count) {
    write_array(file, name, std::vector<std::int64_t>(ranks.is_root() ? 1 : 0, ranks.sum(count)));
  };
  write_total("NumberOfPoints", points);
  write_total("NumberOfCells", cells);
  write_total("NumberOfConnectivityIds", corners);

  const std::int64_t points_before = ranks.sum_before(points);
  const std::int64_t corners_before = ranks.sum_before(corners);
  for (std::int64_t& point : piece.connectivity) point += points_before;
  for (std::int64_t& offset : piece.offsets) offset += corners_before;
  // A piece's first offset is the last of the piece before it.
  if (!ranks.is_root()) piece.offsets.erase(piece.offsets.begin());

  write_array(file, "Points", piece.points, 3);
  write_array(file, "Connectivity", piece.connectivity);
  write_array(file, "Offsets", piece.offsets);
  write_array(file, "Types", std::vector(cells, static_cast<std::uint8_t>(piece.shape)));
}

}  // namespace

void write_snapshot(const parallel::Communicator& ranks, const std::filesystem::path& path, Piece piece,
                    double time) {
  SharedFile file(ranks, path);
  write_header(file, time);
  write_grid(file, ranks, piece);
  for (const auto& array : piece.fields)
    write_array(file, "CellData/" + array.name, array.values, array.components);
  for (const auto& array : piece.labels)
    write_array(file, "CellData/" + array.name, array.values, array.components);
  file.commit();
}

void write_series(const std::filesystem::path& path, const std::vector<SeriesEntry>& entries) {
  std::vector<JsonEntry> json{{"/file-series-version", "1.0"}};
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const std::string item = "/files/" + std::to_string(i);
    json.push_back({item + "/name", entries[i].name});
    json.push_back({item + "/time", entries[i].time});
  }
  write_json(path, json);
}

}  // namespace panta::io
