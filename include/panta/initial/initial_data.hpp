// The case's initial regions as a function of position, on any mesh.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "panta/config/case.hpp"
#include "panta/initial/region_finder.hpp"
#include "panta/initial/state_on_packs.hpp"
#include "panta/parallel/communicator.hpp"

namespace panta::initial {

class InitialData {
 public:
  struct Sample {
    Vec3 position;
    int region;  ///< −1 in the void
    int source;  ///< the same, but a hole keeps the region that carves it
    model::PointState state;
  };

  /// ρ, p, the components of v, J and A, and α.
  using Quantities = std::array<double, 18>;

  explicit InitialData(const config::Case& setup);

  /// Throws an input error where the data are missing or not physical.
  Sample at(const Vec3& position) const;
  /// The same where RegionFinder has found that region.
  Sample at(const Vec3& position, int region) const;
  /// The same for many points, which is faster. Appends to `samples`.
  void sample(std::span<const Vec3> positions, std::span<const int> regions,
              std::vector<Sample>& samples) const;
  std::optional<Sample> try_at(const Vec3& position) const;

  const model::PointState& void_state() const { return void_state_; }
  /// Whether the body's state is the same all over a region, or the void.
  bool is_uniform(int region) const { return region < 0 || is_uniform_[region]; }
  /// Whether one region covers all. If not, a small one may hide between the points of a cell.
  bool has_one_region() const {
    return setup_.initial.back().where.is_constant() && !setup_.initial.back().where.is_zero();
  }
  /// The region at a position, at a fraction of the cost of a sample; −1 in the void, or where none is valid.
  int region_at(const Vec3& position) const;

  static Quantities quantities(const model::PointState& state);
  /// The sizes against which their changes are judged: ρ, ρc², c, c/c_h and 1.
  Quantities scales(const model::PointState& state) const;

  /// Whether the data jump between these samples of one cell, or change within a hundredth of their distance.
  /// Within a region, a change by less than the share `least` of its scale does not count.
  bool has_jump(std::span<const Sample> samples, double least = 1e-5) const;

 private:
  const RegionFinder& finder() const { return finder_ ? *finder_ : finder_.emplace(setup_); }
  Sample sample_of(const Vec3& position, int region, const model::PointState& state) const;
  std::optional<Sample> try_at(const Vec3& position, int region) const;
  bool jumps_between(Sample low, Sample high, int quantity) const;

  const config::Case& setup_;
  model::PointState void_state_;
  std::vector<bool> is_uniform_;
  mutable std::optional<RegionFinder> finder_;                         ///< built when first needed
  mutable std::vector<std::optional<model::PointState>> last_states_;  ///< by region
  mutable std::vector<std::optional<StateOnPacks>> on_packs_;          ///< the same
};

/// The points along each direction of a cell at which to search for small features: `needed` to see what the
/// finest (sub)cell can hold, more if the mesh is so small that they cost nothing, and fewer if it would take
/// more than some seconds. `most` is the resolution of the averages in a cell with a jump.
int search_points(int dimension, double cells, double needed, int most);

/// Which regions have given something to the initial state.
class RegionTally {
 public:
  explicit RegionTally(const config::Case& setup) : hits_(setup.initial.size()) {}
  void note(const InitialData::Sample& sample) {
    if (sample.source >= 0) hits_[sample.source] = 1;
  }
  /// Those that have not, on any rank. Collective.
  std::vector<int> missed(const parallel::Communicator& ranks) const;

 private:
  std::vector<std::int64_t> hits_;
};

}  // namespace panta::initial
