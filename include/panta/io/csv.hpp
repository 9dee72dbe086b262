// CSV with one header line and the shortest numbers that read back to the same bits, in any locale.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "panta/io/files.hpp"

namespace panta::io {

/// A file that is written row by row, and appears whole at commit().
class CsvFile {
 public:
  CsvFile(std::filesystem::path path, const std::vector<std::string>& columns);

  void append(std::span<const double> row);
  void commit();

 private:
  PartialFile file_;
  std::string buffer_;
};

struct CsvTable {
  std::vector<std::string> columns;
  std::vector<std::vector<double>> rows;  ///< each with a number for every column
};

/// Of a file that Panta wrote.
CsvTable read_csv(const std::filesystem::path& path);

/// A file that grows by a row each step, with the time in its first column. It is open only while rows
/// are written, so there may be more logs than a process can have open files.
class CsvLog {
 public:
  /// Continues the file, without its rows after `time` or a torn last row; or begins it if it is missing.
  /// Rows that were written with other columns are rearranged, with nan for what they lack.
  CsvLog(std::filesystem::path path, const std::vector<std::string>& columns, double time);

  /// Keeps the row in memory. A row no later than the last one is ignored, so a restart repeats none.
  void append(std::span<const double> row) { append_rows(row, row.size()); }
  /// The same for several rows of one time.
  void append_rows(std::span<const double> rows, std::size_t columns);
  /// Hands the rows to the operating system.
  void flush();
  /// Returns when the rows are on the disk.
  void sync();

 private:
  std::filesystem::path path_;
  std::string buffer_;
  std::optional<double> last_time_;
};

/// Removes the rows after `time`, and a torn last row. Returns the time of the last row that stays.
std::optional<double> truncate_log(const std::filesystem::path& path, double time);

}  // namespace panta::io
