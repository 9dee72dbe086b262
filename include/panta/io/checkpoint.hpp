// Checkpoint files: named tables of rows, in a global order that the partition does not affect.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "panta/parallel/communicator.hpp"

namespace panta::io {

/// Every call is collective. T is double or std::int64_t.
class CheckpointWriter {
 public:
  CheckpointWriter(const parallel::Communicator& ranks, const std::filesystem::path& path);
  ~CheckpointWriter();

  void write_text(const std::string& name, const std::string& text);
  /// A table of all ranks' rows, in rank order. A rank may have none, and so may the table.
  template <class T>
  void write_rows(const std::string& name, std::span<const T> values, std::int64_t columns);
  /// Flushes the file and gives it its name. Until then no file of that name appears.
  void commit();

 private:
  struct Implementation;
  std::unique_ptr<Implementation> implementation_;
};

/// Every call is collective. The constructor verifies the format version and every checksum.
class CheckpointReader {
 public:
  CheckpointReader(const parallel::Communicator& ranks, const std::filesystem::path& path);
  ~CheckpointReader();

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
