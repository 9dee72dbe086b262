// Checkpoint files: named tables of rows, in a global order that the partition does not affect.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "panta/core/function_ref.hpp"
#include "panta/parallel/communicator.hpp"

namespace panta::io {

/// The format that is written, and the newest that can be read. docs/reference/outputs.md describes each.
inline constexpr std::int64_t checkpoint_version = 4;
inline constexpr std::int64_t first_format_with_cut_cells = 4;

/// Every call is collective. T is double or std::int64_t. A name may hold slashes, which make groups.
class CheckpointWriter {
 public:
  CheckpointWriter(const parallel::Communicator& ranks, const std::filesystem::path& path);
  ~CheckpointWriter();

  /// The root's text.
  void write_text(const std::string& name, const std::string& text);
  /// A table of all ranks' rows, in rank order. A rank may have none, and so may the table.
  template <class T>
  void write_rows(const std::string& name, std::span<const T> values, std::int64_t columns);
  /// The same for a table that is not in memory: fill(row, values) gives each of this rank's `rows` in turn.
  void write_rows(const std::string& name, std::int64_t rows, std::int64_t columns,
                  FunctionRef<void(std::int64_t, std::span<double>)> fill);
  /// Flushes the file and gives it its name. Until then no file of that name appears.
  void commit();

 private:
  struct Implementation;
  std::unique_ptr<Implementation> implementation_;
};

/// Every call is collective. The constructor verifies the format version and every checksum.
/// A damaged file is an I/O error; a sound one of a newer format, or without what is asked for, an input
/// error.
class CheckpointReader {
 public:
  CheckpointReader(const parallel::Communicator& ranks, const std::filesystem::path& path);
  ~CheckpointReader();

  std::int64_t version() const;
  bool has(const std::string& name) const;
  std::string read_text(const std::string& name) const;
  std::int64_t rows(const std::string& name) const;
  /// This rank's choice of rows. Throws if the table has another number of columns.
  template <class T>
  std::vector<T> read_rows(const std::string& name, std::int64_t first, std::int64_t count,
                           std::int64_t columns) const;

 private:
  struct Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace panta::io
