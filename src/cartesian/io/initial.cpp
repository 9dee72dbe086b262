#include "panta/cartesian/io/initial.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "panta/cartesian/io/initial_search.hpp"
#include "panta/cartesian/io/region_quadrature.hpp"
#include "panta/cartesian/io/walls.hpp"

namespace panta::cartesian {

namespace {

/// Points in each direction of a cell, for the averages of data with a jump, in 1D, 2D and 3D.
constexpr std::array fine_points{840, 64, 16};

using Portion = RegionQuadrature::Portion;
using Sample = initial::InitialData::Sample;

class Initialiser {
 public:
  /// `cells` is the number that all ranks set.
  Initialiser(Body& body, const initial::RegionFinder& finder, std::int64_t cells,
              initial::RegionTally& tally)
      : scheme_(body.scheme()),
        grid_(body.grid()),
        solution_(body.solution()),
        data_(scheme_.setup),
        finder_(finder),
        search_(scheme_, grid_.geometry(), finder, cells, fine_points[scheme_.dimension - 1]),
        tally_(tally),
        // Just inside the corners, so that a jump on a face belongs to neither cell.
        corners_(basis::box_rule({{1e-6, 1 - 1e-6}, {0.5, 0.5}}, scheme_.dimension)),
        to_mean_(scheme_, scheme_.nodes),
        values_(scheme_.polynomial_width()),
        void_state_(scheme_.state_width()) {
    for (int k = 0; k < scheme_.state_width(); ++k)
      void_state_[k] = scheme_.void_state[k % scheme_.variables];
  }

  /// Adds the cells that this does not suit to `rough`.
  void interpolate(std::span<const int> slots, std::vector<int>& rough) {
    std::vector<int> near;
    for (const int slot : slots) {
      if (meets(slot)) near.push_back(slot);
      if (!meets(slot)) put_cell(grid_, slot, void_state_.data(), 0, solution_.state);
    }
    for_each_selection(near, [&](const Selection& cells) { interpolate(cells, rough); });
  }

  /// Whether the body may be in a cell.
  bool meets(int slot) const {
    const Geometry& geometry = grid_.geometry();
    return scheme_.setup.bounds.meets(
        {geometry.position(grid_.index(slot), {0, 0, 0}), geometry.position(grid_.index(slot), {1, 1, 1})});
  }

  void take_samples(std::span<const Portion> portions) {
    samples_.clear();
    for (const Portion& portion : portions) samples_.push_back(data_.at(portion.position, portion.region));
  }

  /// Whether the data jump within a region. In a cell of one region it is their fault that it is rough.
  bool needs_fine_samples() {
    std::set<int> varying;
    for (const Sample& sample : samples_) {
      if (!data_.is_uniform(sample.source)) varying.insert(sample.source);
    }
    for (const int region : varying) {
      own_samples_.clear();
      std::ranges::copy_if(samples_, std::back_inserter(own_samples_),
                           [&](const Sample& sample) { return sample.source == region; });
      if (own_samples_.size() == samples_.size() || data_.has_jump(own_samples_)) return true;
    }
    return false;
  }

  /// Gives a cell the averages of its subcells, from the samples of these portions.
  void average(std::span<const Portion> portions, int slot) {
    for (const Sample& sample : samples_) tally_.note(sample);
    for (std::size_t first = 0, end = 0; first < portions.size(); first = end) {
      while (end < portions.size() && portions[end].subcell == portions[first].subcell) ++end;
      const State mean =
          mean_of(portions.subspan(first, end - first), std::span(samples_).subspan(first, end - first));
      std::copy_n(mean.begin(), scheme_.variables, &subcells_[portions[first].subcell * scheme_.variables]);
    }
    if (!scheme_.is_dg) put_cell(grid_, slot, subcells_.data(), 0, solution_.state);
    // A finite volume has its state now, and counts as troubled only to be refined.
    if (!scheme_.is_dg && scheme_.refinement().levels == 0) return;
    solution_.subcells.put(slot, subcells_.data(), 0);
    solution_.methods[slot] = Method::second_order;
  }

 private:
  using State = std::array<Pack, model::max_variables>;

  void find_regions(int slot, const basis::BoxRule& rule) {
    positions_.clear();
    for (const Vec3& offset : rule.points)
      positions_.push_back(grid_.geometry().position(grid_.index(slot), offset));
    finder_.find(positions_, regions_);
  }

  /// samples_ holds the data at the cell's nodes.
  bool is_rough(int slot) {
    if (scheme_.is_dg && !scheme_.setup.scheme.limiter) {
      for (const auto& sample : samples_) tally_.note(sample);
      return false;
    }
    find_regions(slot, corners_);
    for (std::size_t i = 0; i < positions_.size(); ++i) {
      const bool is_known = regions_[i] == samples_.front().source && data_.is_uniform(regions_[i]);
      if (auto sample = is_known ? std::nullopt : data_.try_at(positions_[i])) samples_.push_back(*sample);
    }
    return data_.has_jump(samples_) || search_.finds_feature(grid_.index(slot), samples_.front().source);
  }

  void interpolate(const Selection& cells, std::vector<int>& rough) {
    PerLane<bool> is_void{};
    for (int l = 0; l < cells.count; ++l) {
      samples_.clear();
      find_regions(cells.items[l], scheme_.cell_rule);
      data_.sample(positions_, regions_, samples_);
      for (std::size_t i = 0; i < samples_.size(); ++i)
        scheme_.physics->set_primitive(samples_[i].state, &values_[i * scheme_.variables], l);
      is_void[l] = scheme_.surface().is_sharp() && samples_.front().region < 0;
      if (is_rough(cells.items[l])) {
        rough.push_back(cells.items[l]);
      } else {
        tally_.note(samples_.front());
      }
    }
    scheme_.physics->to_conserved(values_.data(), scheme_.in_cell(scheme_.nodes), values_.data());
    State mean;
    if (!scheme_.is_dg) {
      to_mean_.apply(Rings(grid_, cells.items), values_.data(), mean.data());
      // Without the mean's round-off, the void takes no memory.
      copy_where(lanes_where([&](int l) { return is_void[l]; }), scheme_.void_state.data(), scheme_.variables,
                 mean.data());
    }
    scatter(grid_, cells, scheme_.is_dg ? values_.data() : mean.data(), solution_.state);
  }

  /// α is first the share of what the obstacles leave.
  bool is_cut_away(const Portion& portion) const {
    return portion.region >= 0 &&
           scheme_.setup.bodies[scheme_.setup.initial[portion.region].state.body].is_obstacle;
  }

  /// The mean of the conserved variables, in all lanes. With a free surface the void does not count in them:
  /// a partly covered subcell has its true α, and the mean ρ, v, p, A and J of the body in it.
  State mean_of(std::span<const Portion> portions, std::span<const Sample> samples) const {
    const int n = scheme_.variables, count = static_cast<int>(portions.size());
    const bool has_surface = scheme_.surface().exists();
    const double void_alpha = data_.void_state().alpha;
    State mean{}, values{};
    double weights = 0, volume = 0;
    for (int first = 0; first < count; first += lane_count) {
      for (int l = 0; l < lane_count; ++l)
        scheme_.physics->set_primitive(samples[std::min(first + l, count - 1)].state, values.data(), l);
      if (!has_surface) scheme_.physics->to_conserved(values.data(), 1, values.data());
      for (int l = 0, i = first; l < lane_count && i < count; ++l, ++i) {
        const double weight =
            portions[i].weight * (has_surface ? samples[i].state.alpha - void_alpha + 1e-100 : 1);
        for (int k = 0; k < n; ++k) mean[k] += weight * lane(values[k], l);
        weights += weight;
        volume += is_cut_away(portions[i]) ? 0 : portions[i].weight;
      }
    }
    for (int k = 0; k < n; ++k) mean[k] /= weights;
    if (!has_surface) return mean;
    mean[scheme_.set.alpha()] = Pack(void_alpha + (volume > 0 ? weights / volume : 0));
    scheme_.physics->to_conserved(mean.data(), 1, mean.data());
    return mean;
  }

  const Scheme& scheme_;
  const Grid& grid_;

  Solution& solution_;
  initial::InitialData data_;
  const initial::RegionFinder& finder_;
  InitialSearch search_;
  initial::RegionTally& tally_;
  basis::BoxRule corners_;
  CellMean to_mean_;
  std::vector<Pack> values_, void_state_;
  std::vector<Vec3> positions_;
  std::vector<int> regions_;
  std::vector<Sample> samples_, own_samples_;
  std::vector<Pack> subcells_ = std::vector<Pack>(scheme_.subcell_width());
};

void average_rough_cells(const Body& any_body, const initial::RegionFinder& finder,
                         std::span<const int> rough, std::deque<Initialiser>& bodies) {
  if (rough.empty()) return;
  const Scheme& scheme = any_body.scheme();
  const int voxels = std::max(2, fine_points[scheme.dimension - 1] / scheme.subcells / 2 * 2);
  RegionQuadrature quadrature(scheme.setup, any_body.grid().geometry(), finder, scheme.subcells, voxels);
  for (const int slot : rough) {
    quadrature.cover(any_body.grid().index(slot));
    bool is_fine = false;
    for (Initialiser& body : bodies) {
      if (!body.meets(slot)) continue;
      body.take_samples(quadrature.coarse());
      is_fine = is_fine || body.needs_fine_samples();
    }
    for (Initialiser& body : bodies) {
      if (!body.meets(slot)) continue;
      if (is_fine) body.take_samples(quadrature.fine());
      body.average(is_fine ? quadrature.fine() : quadrature.coarse(), slot);
    }
  }
}

}  // namespace

// All bodies average the same cells at the same points, so that their fractions add up.
void set_initial_state(Level& level, const parallel::Communicator& ranks, std::span<const int> slots,
                       initial::RegionTally& tally) {
  const std::int64_t cells = ranks.sum(std::ssize(slots));
  ranks.together([&] {
    const initial::RegionFinder finder(level.bodies().front().scheme().setup);
    std::deque<Initialiser> bodies;
    std::vector<int> rough;
    for (Body& body : level.bodies())
      bodies.emplace_back(body, finder, cells, tally).interpolate(slots, rough);
    std::ranges::sort(rough);
    rough.erase(std::unique(rough.begin(), rough.end()), rough.end());
    average_rough_cells(level.bodies().front(), finder, rough, bodies);
    fit_to_obstacles(level, slots, StoredFraction::of_open_part);
  });
  for (Body& body : level.bodies()) {
    if (const auto failure = body.summarise_members())
      throw refuse_state(body.scheme().setup.initial_origin, *failure, body.scheme().dimension);
  }
}

Error refuse_state(const std::string& source, const solver::Failure& failure, int dimension) {
  return input_error(fmt::format(
      "{}: at [{:.6g}], {}", source,
      fmt::join(failure.position.begin(), failure.position.begin() + dimension, ", "), failure.description));
}

}  // namespace panta::cartesian
