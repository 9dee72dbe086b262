// The HDF5 library behind RAII and exceptions.
#pragma once

#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>

#include <hdf5.h>

namespace panta::io::hdf5 {

/// Throws an I/O error with the cause of the library's last failure.
[[noreturn]] void fail();

template <class Result>
Result check(Result result) {
  if (result < 0) fail();
  return result;
}

/// Owns an identifier of any kind.
class Handle {
 public:
  explicit Handle(hid_t id) : id_(check(id)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&&) = delete;
  ~Handle() {
    if (id_ != H5I_INVALID_HID) H5Idec_ref(id_);
  }
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

template <class T>
hid_t native_type() {
  if constexpr (std::is_same_v<T, double>) return H5T_NATIVE_DOUBLE;
  if constexpr (std::is_same_v<T, std::int64_t>) return H5T_NATIVE_INT64;
  if constexpr (std::is_same_v<T, std::uint64_t>) return H5T_NATIVE_UINT64;
  if constexpr (std::is_same_v<T, std::uint8_t>) return H5T_NATIVE_UINT8;
}

Handle string_type(std::size_t length, H5T_cset_t characters);

/// The settings with which every file is opened. It also stops the library from printing its errors.
Handle file_access();

/// Transfer rows of a dataset of one or two dimensions, independently of other ranks.
void write_rows(hid_t dataset, hid_t type, std::int64_t first, std::int64_t count, const void* values);
void read_rows(hid_t dataset, hid_t type, std::int64_t first, std::int64_t count, void* values);

struct Shape {
  std::int64_t rows = 1;
  std::int64_t columns = 1;
};
Shape shape_of(hid_t dataset);

}  // namespace panta::io::hdf5
