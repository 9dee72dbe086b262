// Snapshots in VTKHDF 1.0, and the list of them that ParaView opens as one series in time.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "panta/io/piece.hpp"
#include "panta/parallel/communicator.hpp"

namespace panta::io {

/// Joins the pieces into one grid, in rank order, so the file does not show how it was cut. Collective.
void write_snapshot(const parallel::Communicator& ranks, const std::filesystem::path& path, Piece piece,
                    double time);

struct SeriesEntry {
  std::string name;  ///< of a file beside the series
  double time = 0;
};

/// Not collective.
void write_series(const std::filesystem::path& path, const std::vector<SeriesEntry>& entries);

}  // namespace panta::io
