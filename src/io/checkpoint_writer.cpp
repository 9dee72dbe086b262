#include "checkpoint_format.hpp"
#include "panta/io/checkpoint.hpp"
#include "shared_file.hpp"

namespace panta::io {

using checkpoint_format::checksum;

struct CheckpointWriter::Implementation {
  Implementation(const parallel::Communicator& all, const std::filesystem::path& path)
      : ranks(all), file(all, path) {}

  void write_checksum(const std::string& name, std::uint64_t own_part) {
    const std::uint64_t sum = ranks.wrapping_sum(own_part);
    file.write_attribute(name, checkpoint_format::checksum_attribute, H5T_NATIVE_UINT64, &sum);
  }

  parallel::Communicator ranks;
  SharedFile file;
};

CheckpointWriter::CheckpointWriter(const parallel::Communicator& ranks, const std::filesystem::path& path)
    : implementation_(std::make_unique<Implementation>(ranks, path)) {
  implementation_->file.write_attribute("/", checkpoint_format::version_attribute, H5T_NATIVE_INT64,
                                        &checkpoint_version);
}

CheckpointWriter::~CheckpointWriter() = default;

void CheckpointWriter::write_text(const std::string& name, const std::string& text) {
  const parallel::Communicator& ranks = implementation_->ranks;
  std::string stored = text + '\0';  // HDF5 has no strings of length 0
  ranks.broadcast(stored);
  const hdf5::Handle type = hdf5::string_type(stored.size(), H5T_CSET_UTF8);
  implementation_->file.write_rows(name, type, stored.data(), ranks.is_root() ? 1 : 0, std::nullopt);
  implementation_->write_checksum(name, ranks.is_root() ? checksum<char>(stored, 0) : 0);
}

template <class T>
void CheckpointWriter::write_rows(const std::string& name, std::span<const T> values, std::int64_t columns) {
  implementation_->ranks.together([&] {
    if (columns < 1 || std::ssize(values) % columns != 0) throw std::logic_error(name + " has a partial row");
  });
  const std::int64_t first = implementation_->file.write_rows(name, hdf5::native_type<T>(), values.data(),
                                                              std::ssize(values) / columns, columns);
  implementation_->write_checksum(name, checksum(values, first * columns));
}

template void CheckpointWriter::write_rows(const std::string&, std::span<const double>, std::int64_t);
template void CheckpointWriter::write_rows(const std::string&, std::span<const std::int64_t>, std::int64_t);

void CheckpointWriter::write_rows(const std::string& name, std::int64_t rows, std::int64_t columns,
                                  FunctionRef<void(std::int64_t, std::span<double>)> fill) {
  constexpr std::int64_t values_in_piece = 1 << 17;
  std::vector<double> piece;
  std::uint64_t sum = 0;
  implementation_->file.write_pieces(
      name, hdf5::native_type<double>(), rows, columns, [&](std::int64_t own_row, std::int64_t row) {
        const std::int64_t count = std::min(rows - own_row, 1 + values_in_piece / columns);
        piece.resize(count * columns);
        for (std::int64_t i = 0; i < count; ++i)
          fill(own_row + i, std::span(piece).subspan(i * columns, columns));
        sum += checksum<double>(piece, row * columns);
        return SharedFile::Run{piece.data(), count};
      });
  implementation_->write_checksum(name, sum);
}

void CheckpointWriter::commit() { implementation_->file.commit(); }

}  // namespace panta::io
