#include "panta/solver/initial_data.hpp"

#include <algorithm>

#include "panta/core/error.hpp"

namespace panta::solver {

namespace {

constexpr int quantity_count = 18;

/// ρ, p, the components of v, J and A, and α.
double quantity_of(const model::PointState& state, int which) {
  if (which == 17) return state.alpha;
  if (which < 2) return which == 0 ? state.density : state.pressure;
  if (which < 8) return which < 5 ? state.velocity[which - 2] : state.thermal_impulse[which - 5];
  return state.distortion[(which - 8) / 3][(which - 8) % 3];
}

/// The size against which a change of that quantity is judged.
double scale_of(const model::PointState& state, int which, const model::Material& material) {
  if (which == 0) return state.density;
  if (which >= 8) return 1;
  const auto sound = [&](const auto& eos) {
    return eos.sound_speed_squared(material.reference,
                                   model::Density<double>{state.density, 1 / state.density}, state.pressure);
  };
  const double c2 = std::visit(sound, material.eos);
  return which == 1 ? state.density * c2
                    : std::sqrt(c2) / (which < 5 ? 1 : std::max(material.heat_speed, 1e-100));
}

}  // namespace

model::PointState InitialData::void_state() const {
  return {.alpha = setup_.material.surface.stored_alpha(0), .density = setup_.material.reference.density};
}

InitialData::Sample InitialData::at(const Vec3& position) const {
  const int region = setup_.region_at(position);
  if (region < 0) return {position, region, void_state()};
  const model::PointState state = setup_.initial[region].state.at(position, 0, setup_.material);
  if (state.alpha == void_state().alpha) return {position, -1, void_state()};
  return {position, region, state};
}

std::optional<InitialData::Sample> InitialData::try_at(const Vec3& position) const {
  try {
    return at(position);
  } catch (const Error&) {
    return std::nullopt;
  }
}

// Bisection follows the larger half of the difference, which a jump keeps and smooth data lose.
bool InitialData::jumps_between(Sample low, Sample high, int quantity) const {
  const auto value = [&](const Sample& sample) { return quantity_of(sample.state, quantity); };
  const double range = value(high) - value(low);
  for (int halving = 0; halving < 7; ++halving) {
    Vec3 position{};
    for (int d = 0; d < 3; ++d) position[d] = (low.position[d] + high.position[d]) / 2;
    const std::optional<Sample> middle = try_at(position);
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

}  // namespace panta::solver
