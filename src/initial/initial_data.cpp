#include "panta/initial/initial_data.hpp"

#include <algorithm>

#include "panta/core/error.hpp"

namespace panta::initial {

namespace {

constexpr int quantity_count = std::tuple_size_v<InitialData::Quantities>;

double quantity_of(const model::PointState& state, int which) {
  if (which == 17) return state.alpha;
  if (which < 2) return which == 0 ? state.density : state.pressure;
  if (which < 8) return which < 5 ? state.velocity[which - 2] : state.thermal_impulse[which - 5];
  return state.distortion[(which - 8) / 3][(which - 8) % 3];
}

double scale_of(const model::PointState& state, int which, const model::Material& material) {
  if (which == 0) return state.density;
  if (which >= 8) return 1;
  const double c2 = material.sound_speed_squared(state.density, state.pressure, state.scalars.data());
  return which == 1 ? state.density * c2
                    : std::sqrt(c2) / (which < 5 ? 1 : std::max(material.heat_speed, 1e-100));
}

}  // namespace

InitialData::InitialData(const config::Case& setup)
    : setup_(setup),
      void_state_{.alpha = setup.material.surface.stored_alpha(0),
                  .density = setup.material.reference.density,
                  .pressure = setup.material.void_pressure()},
      last_states_(setup.initial.size()),
      on_packs_(setup.initial.size()) {
  for (const config::Region& region : setup.initial)
    is_uniform_.push_back(region.state.body != setup.body || region.state.is_constant());
}

InitialData::Sample InitialData::at(const Vec3& position) const {
  return at(position, finder().region_at(position));
}

InitialData::Sample InitialData::at(const Vec3& position, int region) const {
  if (region == RegionFinder::invalid) return at(position, setup_.region_at(position));  // which says why
  if (region < 0) return {position, region, region, void_state_};
  std::optional<model::PointState>& state = last_states_[region];
  if (!state || !is_uniform_[region]) state = setup_.initial[region].state.at(position, 0, setup_.material);
  return sample_of(position, region, *state);
}

InitialData::Sample InitialData::sample_of(const Vec3& position, int region,
                                           const model::PointState& state) const {
  if (state.alpha == void_state_.alpha || setup_.leaves_out(region, position))
    return {position, -1, region, void_state_};
  return {position, region, region, state};
}

void InitialData::sample(std::span<const Vec3> positions, std::span<const int> regions,
                         std::vector<Sample>& samples) const {
  for (std::size_t first = 0; first < positions.size();) {
    const int region = regions[first];
    if (is_uniform(region)) {
      samples.push_back(at(positions[first++], region));
      continue;
    }
    int count = 1;
    while (count < lane_count && first + count < positions.size() && regions[first + count] == region)
      ++count;
    std::optional<StateOnPacks>& state = on_packs_[region];
    if (!state) state.emplace(setup_.initial[region].state);
    state->evaluate(positions.subspan(first, count));
    for (int l = 0; l < count; ++l)
      samples.push_back(sample_of(positions[first++], region, state->at(l, setup_.material)));
  }
}

std::optional<InitialData::Sample> InitialData::try_at(const Vec3& position) const {
  try {
    return at(position);
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::optional<InitialData::Sample> InitialData::try_at(const Vec3& position, int region) const {
  try {
    return at(position, region);
  } catch (const Error&) {
    return std::nullopt;
  }
}

InitialData::Quantities InitialData::quantities(const model::PointState& state) {
  Quantities values;
  for (int k = 0; k < quantity_count; ++k) values[k] = quantity_of(state, k);
  return values;
}

InitialData::Quantities InitialData::scales(const model::PointState& state) const {
  Quantities values;
  for (int k = 0; k < quantity_count; ++k) values[k] = scale_of(state, k, setup_.material);
  return values;
}

int InitialData::region_at(const Vec3& position) const {
  return std::max(finder().region_at(position), RegionFinder::in_void);
}

// Bisection follows the larger half of the difference, which a jump keeps and smooth data lose. It keeps to
// the samples' region, whatever else lies between them.
bool InitialData::jumps_between(Sample low, Sample high, int quantity) const {
  const auto value = [&](const Sample& sample) { return quantity_of(sample.state, quantity); };
  const double range = value(high) - value(low);
  for (int halving = 0; halving < 7; ++halving) {
    Vec3 position{};
    for (int d = 0; d < 3; ++d) position[d] = (low.position[d] + high.position[d]) / 2;
    const std::optional<Sample> middle = try_at(position, low.source);
    if (!middle) return true;
    (value(*middle) - value(low) > value(high) - value(*middle) ? high : low) = *middle;
    if (value(high) - value(low) < 0.2 * range) return false;
  }
  return true;
}

bool InitialData::has_jump(std::span<const Sample> samples, double least) const {
  // A sharp surface has no polynomial for a fraction between 0 and 1.
  if (setup_.material.surface.is_sharp() &&
      std::any_of(samples.begin(), samples.end(),
                  [](const Sample& sample) { return sample.region >= 0 && sample.state.alpha < 1; }))
    return true;
  const auto other_region = std::find_if(samples.begin(), samples.end(), [&](const Sample& sample) {
    return sample.region != samples[0].region;
  });
  if (other_region != samples.end()) return true;
  if (std::ranges::all_of(samples, [&](const Sample& sample) { return is_uniform(sample.source); }))
    return false;
  for (int quantity = 0; quantity < quantity_count; ++quantity) {
    const auto value = [&](const Sample& sample) { return quantity_of(sample.state, quantity); };
    const auto [low, high] =
        std::minmax_element(samples.begin(), samples.end(),
                            [&](const Sample& a, const Sample& b) { return value(a) < value(b); });
    const bool matters =
        value(*high) - value(*low) > least * scale_of(high->state, quantity, setup_.material);
    if (matters && jumps_between(*low, *high, quantity)) return true;
  }
  return false;
}

int search_points(int dimension, double cells, double needed, int most) {
  constexpr double free_points = 1 << 17, affordable_points = 1 << 24, always_affordable = 8;
  const auto along = [&](double total) { return std::floor(std::pow(total / cells, 1. / dimension)); };
  const double wanted = std::max(needed, std::min<double>(along(free_points), most));
  return static_cast<int>(std::min(wanted, std::max(along(affordable_points), always_affordable)));
}

std::vector<int> RegionTally::missed(const parallel::Communicator& ranks) const {
  std::vector<std::int64_t> hits = hits_;
  ranks.sum(hits);
  std::vector<int> regions;
  for (int region = 0; region < std::ssize(hits); ++region) {
    if (hits[region] == 0) regions.push_back(region);
  }
  return regions;
}

}  // namespace panta::initial
