#include "panta/parallel/communicator.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <new>
#include <numeric>
#include <optional>
#include <system_error>

#include "panta/parallel/traffic.hpp"

namespace panta::parallel {
namespace {

/// Calls `send(first, count)` on pieces that are short enough for the int of an MPI count.
template <class T, class Send>
void in_pieces(std::span<T> values, const Send& send) {
  constexpr std::size_t longest = (std::size_t{1} << 30) / sizeof(T);
  for (std::size_t first = 0; first < values.size(); first += longest) {
    ++traffic().collectives;
    send(&values[first], static_cast<int>(std::min(longest, values.size() - first)));
  }
}

/// Reduces the 64-bit words that the values consist of, as signed integers.
template <class T>
void reduce_words(std::span<T> values, MPI_Op operation, MPI_Comm handle) {
  constexpr int bytes = sizeof(T);
  static_assert(bytes % 8 == 0);
  in_pieces(values, [&](T* first, int count) {
    MPI_Allreduce(MPI_IN_PLACE, first, count * (bytes / 8), MPI_INT64_T, operation, handle);
  });
}

/// Turns the bits of a double into an integer that sorts as the double does, and back again.
void flip_if_negative(double& value) {
  std::int64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  if (bits < 0) bits ^= std::numeric_limits<std::int64_t>::max();
  std::memcpy(&value, &bits, sizeof bits);
}

}  // namespace

Error current_error() {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return input_error("out of memory: use fewer cells or more nodes");
  } catch (const std::system_error& error) {
    return io_error(error.what());
  } catch (const std::exception& error) {
    return numerical_error(std::string("internal error: ") + error.what());
  } catch (...) {
    return numerical_error("internal error of an unknown kind");
  }
}

Communicator::Communicator(MPI_Comm handle) : handle_(handle) {
  MPI_Comm_rank(handle_, &rank_);
  MPI_Comm_size(handle_, &size_);
}

void Communicator::max(std::span<double> values) const {
  // MPI_MAX on doubles would treat NaN and ±0 according to the order of the ranks.
  for (double& value : values) {
    if (std::isnan(value)) value = std::numeric_limits<double>::quiet_NaN();
    flip_if_negative(value);
  }
  reduce_words(values, MPI_MAX, handle_);
  for (double& value : values) flip_if_negative(value);
}

void Communicator::sum(std::span<std::int64_t> values) const { reduce_words(values, MPI_SUM, handle_); }

void Communicator::sum(std::span<ExactSum> values) const {
  for (ExactSum& value : values) value.carry();
  reduce_words(values, MPI_SUM, handle_);
  for (ExactSum& value : values) value.carry();
}

double Communicator::max(double value) const {
  max(std::span(&value, 1));
  return value;
}

std::int64_t Communicator::min(std::int64_t value) const {
  reduce_words(std::span(&value, 1), MPI_MIN, handle_);
  return value;
}

std::int64_t Communicator::sum(std::int64_t value) const {
  sum(std::span(&value, 1));
  return value;
}

std::uint64_t Communicator::wrapping_sum(std::uint64_t value) const {
  ++traffic().collectives;
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_UINT64_T, MPI_SUM, handle_);
  return value;
}

std::int64_t Communicator::sum_before(std::int64_t value) const {
  std::int64_t before = 0;
  ++traffic().collectives;
  MPI_Exscan(&value, &before, 1, MPI_INT64_T, MPI_SUM, handle_);
  return is_root() ? 0 : before;
}

void Communicator::merge_on_root(std::span<double> values) const {
  in_pieces(values, [&](double* first, int count) {
    MPI_Reduce(is_root() ? MPI_IN_PLACE : first, is_root() ? first : nullptr, count, MPI_UINT64_T, MPI_BOR, 0,
               handle_);
  });
}

std::vector<std::int64_t> Communicator::gather_all(std::int64_t value) const {
  std::vector<std::int64_t> values(size_);
  ++traffic().collectives;
  MPI_Allgather(&value, 1, MPI_INT64_T, values.data(), 1, MPI_INT64_T, handle_);
  return values;
}

void Communicator::join_bytes(std::span<const std::byte> own,
                              const std::function<void*(std::size_t)>& make_room) const {
  const std::vector<std::int64_t> sizes = gather_all(std::ssize(own));
  const std::vector<int> counts(sizes.begin(), sizes.end());
  std::vector<int> starts(size_);
  std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
  ++traffic().collectives;
  MPI_Allgatherv(own.data(), counts[rank_], MPI_BYTE, make_room(starts.back() + counts.back()), counts.data(),
                 starts.data(), MPI_BYTE, handle_);
}

void Communicator::broadcast(std::string& text, int from) const {
  std::uint64_t length = text.size();
  ++traffic().collectives;
  MPI_Bcast(&length, 1, MPI_UINT64_T, from, handle_);
  text.resize(length);
  in_pieces(std::span(text),
            [&](char* first, int count) { MPI_Bcast(first, count, MPI_CHAR, from, handle_); });
}

void Communicator::barrier() const {
  ++traffic().collectives;
  MPI_Barrier(handle_);
}

int Communicator::ranks_on_node() const {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(handle_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  const int count = Communicator(node).size();
  MPI_Comm_free(&node);
  return count;
}

void Communicator::together(const std::function<void()>& action) const {
  std::optional<Error> error;
  try {
    action();
  } catch (...) {
    error = current_error();
  }
  const auto culprit = static_cast<int>(min(error ? rank_ : size_));
  if (culprit == size_) return;

  int status = error ? static_cast<int>(error->status()) : 0;
  std::string message = error ? error->what() : "";
  ++traffic().collectives;
  MPI_Bcast(&status, 1, MPI_INT, culprit, handle_);
  broadcast(message, culprit);
  throw Error(static_cast<ExitStatus>(status), message);
}

void Communicator::on_root(const std::function<void()>& action) const {
  together([&] {
    if (is_root()) action();
  });
}

}  // namespace panta::parallel
