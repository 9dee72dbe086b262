// The ranks of a run and what they do together.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include <mpi.h>

#include "panta/core/error.hpp"
#include "panta/parallel/exact_sum.hpp"

namespace panta::parallel {

/// Starts MPI and ends it.
class Environment {
 public:
  Environment(int& argc, char**& argv);
  ~Environment();
  Environment(const Environment&) = delete;
  Environment& operator=(const Environment&) = delete;

  /// For a rank that has failed: waits until all others call this too, but no longer than `seconds`.
  /// If they do not, they are waiting for this rank somewhere else, and only abort() ends the run.
  bool all_ranks_arrive(double seconds) const;
  [[noreturn]] static void abort(ExitStatus status);

 private:
  MPI_Comm emergency_ = MPI_COMM_NULL;  ///< apart from whatever the other ranks are in the middle of
};

/// The exception being handled, as an Error with a fitting exit status.
Error current_error();

/// All but the accessors are collective.
class Communicator {
 public:
  explicit Communicator(MPI_Comm handle = MPI_COMM_WORLD);

  MPI_Comm handle() const { return handle_; }
  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_root() const { return rank_ == 0; }

  /// Each replaces the values by their reduction over all ranks. For max, NaN is greatest and −0 < +0.
  void max(std::span<double> values) const;
  void sum(std::span<std::int64_t> values) const;
  void sum(std::span<ExactSum> values) const;

  double max(double value) const;
  std::int64_t min(std::int64_t value) const;
  std::int64_t sum(std::int64_t value) const;
  /// Modulo 2⁶⁴.
  std::uint64_t wrapping_sum(std::uint64_t value) const;
  /// The sum over the ranks before this one.
  std::int64_t sum_before(std::int64_t value) const;
  /// Entries that at most one rank has set, and the others left at +0, reach the root with their bits.
  void merge_on_root(std::span<double> values) const;
  /// Each rank's value, by rank.
  std::vector<std::int64_t> gather_all(std::int64_t value) const;
  /// The lists of all ranks, one after another.
  template <class Item>
  std::vector<Item> join(std::span<const Item> own) const {
    std::vector<Item> all;
    join_bytes(std::as_bytes(own), [&](std::size_t bytes) {
      all.resize(bytes / sizeof(Item));
      return static_cast<void*>(all.data());
    });
    return all;
  }
  void broadcast(std::string& text, int from = 0) const;
  void barrier() const;
  /// The number of ranks, this one included, that share its node's memory.
  int ranks_on_node() const;

  /// Runs an action that does not communicate. If it throws on any rank, every rank throws the Error of
  /// the lowest such rank, so none is left waiting.
  void together(const std::function<void()>& action) const;
  /// The same for an action that only the root runs.
  void on_root(const std::function<void()>& action) const;

 private:
  void join_bytes(std::span<const std::byte> own,
                  const std::function<void*(std::size_t bytes)>& make_room) const;

  MPI_Comm handle_;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace panta::parallel
