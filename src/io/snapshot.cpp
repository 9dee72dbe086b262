#include "panta/io/snapshot.hpp"

#include <array>

#include "panta/io/json.hpp"
#include "shared_file.hpp"

namespace panta::io {
namespace {

/// One array of the grid, from the part of it that each piece has.
template <class ArrayOf>
void write_array(SharedFile& file, const std::string& name, const std::vector<Piece>& pieces,
                 ArrayOf array_of, int components = 1) {
  std::vector<SharedFile::Run> runs;
  runs.reserve(pieces.size());
  for (const Piece& piece : pieces)
    runs.push_back(
        {std::invoke(array_of, piece).data(), std::ssize(std::invoke(array_of, piece)) / components});
  using Value = typename std::remove_cvref_t<std::invoke_result_t<ArrayOf, const Piece&>>::value_type;
  file.write_runs("VTKHDF/" + name, hdf5::native_type<Value>(), runs,
                  components > 1 ? std::optional<std::int64_t>(components) : std::nullopt);
}

template <class T>
void write_cell_data(SharedFile& file, const std::vector<Piece>& pieces,
                     std::vector<CellArray<T>> Piece::*arrays) {
  for (std::size_t i = 0; i < (pieces[0].*arrays).size(); ++i) {
    const CellArray<T>& first = (pieces[0].*arrays)[i];
    write_array(
        file, "CellData/" + first.name, pieces,
        [&](const Piece& piece) { return std::span((piece.*arrays)[i].values); }, first.components);
  }
}

void write_header(SharedFile& file, double time) {
  for (const char* group : {"VTKHDF/PointData", "VTKHDF/CellData"}) file.create_group(group);
  const std::array<std::int64_t, 2> version{1, 0};
  file.write_attribute("VTKHDF", "Version", H5T_NATIVE_INT64, version.data(), version.size());
  const std::string_view type = "UnstructuredGrid";
  file.write_attribute("VTKHDF", "Type", hdf5::string_type(type.size(), H5T_CSET_ASCII), type.data());
  file.write_attribute("/", "time", H5T_NATIVE_DOUBLE, &time);
}

void write_grid(SharedFile& file, const parallel::Communicator& ranks, std::vector<Piece>& pieces) {
  std::int64_t points = 0, cells = 0, corners = 0;
  std::vector<std::vector<std::uint8_t>> types;
  for (Piece& piece : pieces) {
    const std::int64_t points_before = points + ranks.sum_before(std::ssize(piece.points) / 3);
    const std::int64_t corners_before = corners + ranks.sum_before(std::ssize(piece.connectivity));
    points += ranks.sum(std::ssize(piece.points) / 3);
    cells += ranks.sum(std::ssize(piece.offsets) - 1);
    corners += ranks.sum(std::ssize(piece.connectivity));
    for (std::int64_t& point : piece.connectivity) point += points_before;
    for (std::int64_t& offset : piece.offsets) offset += corners_before;
    types.emplace_back(piece.offsets.size() - 1, static_cast<std::uint8_t>(piece.shape));
    // A piece's first offset is the last of the piece before it.
    if (!ranks.is_root() || types.size() > 1) piece.offsets.erase(piece.offsets.begin());
  }
  const auto write_total = [&](const std::string& name, std::int64_t count) {
    file.write_rows("VTKHDF/" + name, H5T_NATIVE_INT64, &count, ranks.is_root() ? 1 : 0, std::nullopt);
  };
  write_total("NumberOfPoints", points);
  write_total("NumberOfCells", cells);
  write_total("NumberOfConnectivityIds", corners);
  write_array(file, "Points", pieces, &Piece::points, 3);
  write_array(file, "Connectivity", pieces, &Piece::connectivity);
  write_array(file, "Offsets", pieces, &Piece::offsets);
  write_array(file, "Types", pieces,
              [&](const Piece& piece) { return std::span(types[&piece - pieces.data()]); });
}

}  // namespace

void write_snapshot(const parallel::Communicator& ranks, const std::filesystem::path& path,
                    std::vector<Piece> pieces, double time,
                    const std::function<std::vector<Piece>()>& more_fields) {
  SharedFile file(ranks, path);
  write_header(file, time);
  write_grid(file, ranks, pieces);
  write_cell_data(file, pieces, &Piece::labels);
  while (!pieces.empty()) {
    write_cell_data(file, pieces, &Piece::fields);
    pieces.clear();
    if (more_fields) pieces = more_fields();
  }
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
