// When a solid that is about to touch itself is divided, and into which parts; see initial/division.hpp.
//
// This is rare, so every rank takes all cells of the body and finds the same parts.
#pragma once

#include <deque>

#include "panta/band/slits.hpp"
#include "panta/initial/division.hpp"
#include "panta/io/checkpoint.hpp"

namespace panta::band {

/// A body on any mesh. Its nodes are cells, and in the band volumes.
struct Nodes {
  static constexpr std::int64_t most = 1 << 22;

  struct Way {
    int from, to;
    double length;    ///< in widths of a volume
    double aperture;  ///< the share of the face over which they touch
  };

  std::vector<double> fractions;
  std::vector<Way> ways;
};

/// For each node; empty if all slits are mere corners. `node_at` may give `none`.
std::vector<initial::Part> find_parts(const Nodes& nodes, std::vector<Slit> slits,
                                      FunctionRef<int(const Vec3&)> node_at, int dimension);

/// What has come of looking at a body.
enum class Division { not_needed, impossible, postponed, done };

/// All calls that take arguments are collective.
class SelfContact {
 public:
  /// `prefix` is that of its tables in a checkpoint.
  SelfContact(const std::deque<config::Case>& views, const parallel::Communicator& ranks, std::string prefix)
      : views_(views), ranks_(ranks), prefix_(std::move(prefix)) {}

  /// After a step in which a slit has closed by this share of a volume. Returns whether the mesh has changed.
  bool divide_if_due(double closing, FunctionRef<Division(int body, bool is_allowed)> divide);
  /// A material that was due in the last step, and cannot be divided.
  std::optional<int> welding() const { return welding_; }

  void save(io::CheckpointWriter& checkpoint) const;
  /// Returns the bodies that have been divided, in their order.
  const std::vector<std::int64_t>& load(const io::CheckpointReader& checkpoint);

 private:
  bool may_divide(int body) const;

  const std::deque<config::Case>& views_;
  const parallel::Communicator& ranks_;
  std::string prefix_;
  std::vector<std::int64_t> divided_;
  double closing_ = 0;  ///< since the last false alarm
  int steps_to_wait_ = 0;
  std::optional<int> welding_;
};

}  // namespace panta::band
