#include "hdf5.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "panta/core/error.hpp"

namespace panta::io::hdf5 {
namespace {

herr_t note_deepest_cause(unsigned depth, const H5E_error2_t* error, void* cause) {
  if (depth == 0) *static_cast<hid_t*>(cause) = error->min_num;
  return 0;
}

/// Calls `transfer(memory space, file space, bytes so far)` on pieces that fit the int of an MPI count.
template <class Transfer>
void in_pieces(hid_t dataset, hid_t type, std::int64_t first, std::int64_t count, const Transfer& transfer) {
  const std::int64_t columns = shape_of(dataset).columns;
  const auto row_bytes = static_cast<std::int64_t>(H5Tget_size(type)) * columns;
  if (row_bytes == 0) return;
  const std::int64_t longest = std::max<std::int64_t>(1, (1 << 30) / row_bytes);
  const Handle file_space(H5Dget_space(dataset));
  for (std::int64_t done = 0; done < count; done += longest) {
    const std::array<hsize_t, 2> start{static_cast<hsize_t>(first + done), 0};
    const std::array size{static_cast<hsize_t>(std::min(longest, count - done)),
                          static_cast<hsize_t>(columns)};
    check(H5Sselect_hyperslab(file_space, H5S_SELECT_SET, start.data(), nullptr, size.data(), nullptr));
    const Handle memory_space(H5Screate_simple(H5Sget_simple_extent_ndims(file_space), size.data(), nullptr));
    errno = 0;
    check(transfer(memory_space, file_space, done * row_bytes));
  }
}

}  // namespace

void fail() {
  // The library says only "Write failed" where the system can tell why.
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO)
    throw io_error(std::strerror(errno));
  hid_t cause = H5I_INVALID_HID;
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_deepest_cause, &cause);
  std::array<char, 256> words{};
  H5Eget_msg(cause, nullptr, words.data(), words.size());
  throw io_error(std::string("HDF5 reports \"") + words.data() + '"');
}

Handle string_type(std::size_t length, H5T_cset_t characters) {
  Handle type(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type, length));
  check(H5Tset_strpad(type, H5T_STR_NULLPAD));
  check(H5Tset_cset(type, characters));
  return type;
}

Handle file_access() {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  errno = 0;
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
  // The format of HDF5 1.8 is the first with checksums on its metadata, and every reader knows it.
  check(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERSION_GE(1, 10, 7))
  // Locking fails on Lustre, and is needless: a file gets its name only when it is closed for good.
  check(H5Pset_file_locking(access, false, true));
#endif
  return access;
}

Shape shape_of(hid_t dataset) {
  const Handle space(H5Dget_space(dataset));
  if (check(H5Sget_simple_extent_ndims(space)) > 2) throw io_error("a table has more than two dimensions");
  std::array<hsize_t, 2> size{1, 1};
  check(H5Sget_simple_extent_dims(space, size.data(), nullptr));
  return {static_cast<std::int64_t>(size[0]), static_cast<std::int64_t>(size[1])};
}

void write_rows(hid_t dataset, hid_t type, std::int64_t first, std::int64_t count, const void* values) {
  in_pieces(dataset, type, first, count, [&](hid_t memory_space, hid_t file_space, std::int64_t offset) {
    return H5Dwrite(dataset, type, memory_space, file_space, H5P_DEFAULT,
                    static_cast<const char*>(values) + offset);
  });
}

void read_rows(hid_t dataset, hid_t type, std::int64_t first, std::int64_t count, void* values) {
  in_pieces(dataset, type, first, count, [&](hid_t memory_space, hid_t file_space, std::int64_t offset) {
    return H5Dread(dataset, type, memory_space, file_space, H5P_DEFAULT, static_cast<char*>(values) + offset);
  });
}

}  // namespace panta::io::hdf5
