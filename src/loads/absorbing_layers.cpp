#include "panta/loads/absorbing_layers.hpp"

#include <bit>

#include "panta/core/error.hpp"

namespace panta::loads {

namespace {

/// σ_max width/c. A wave that goes in and out keeps exp(−⅔ of this) = 1e-4 of its amplitude.
constexpr double layer_strength = 13.8;
/// The largest σ Δt. Degree 0 steps by forward Euler, where the fluxes leave little room.
constexpr double most_decay = 0.5, most_decay_of_degree_0 = 0.1;
constexpr int hash_bits = 10;
/// With these weights a signal rate is a speed that prefers no axis.
constexpr Vec3 every_way{1. / 3, 1. / 3, 1. / 3};

}  // namespace

AbsorbingLayers::AbsorbingLayers(const config::Case& setup, const model::Physics& physics,
                                 const Vec3& spacing)
    : setup_(setup), physics_(physics) {
  for (int side = 0; side < 2 * setup.domain.dimension; ++side) {
    if (setup.boundaries[side].layer_width > 0) sides_.push_back(side);
  }
  for (int d = 0; d < setup.domain.dimension; ++d)
    most_damping_ += (setup.scheme.degree == 0 ? most_decay_of_degree_0 : most_decay) / spacing[d];
  const Pack nowhere(std::numeric_limits<double>::quiet_NaN());
  if (exist()) recent_.assign(1 << hash_bits, {{nowhere, nowhere, nowhere}, {}, {}});
}

/// A cell may reach beyond the domain, where a formula need not hold.
std::optional<model::PointState> AbsorbingLayers::initial_state(const Vec3& position) const {
  try {
    const model::PointState state = setup_.initial_state_near(position);
    return state.alpha > model::FreeSurface::negligible ? std::optional(state) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

const AbsorbingLayers::Target& AbsorbingLayers::target_at(const model::Position& position) {
  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  std::uint64_t hash = 0;
  for (const Pack& x : position)
    hash = (std::rotl(hash, 32) ^ std::bit_cast<std::uint64_t>(lane(x, 0))) * golden_ratio;
  Target& target = recent_[hash >> (64 - hash_bits)];
  if (all(target.position[0] == position[0] && target.position[1] == position[1] &&
          target.position[2] == position[2]))
    return target;

  target.position = position;
  PerLane<bool> has_material{};
  for (int l = 0; l < lane_count; ++l) {
    const auto state = initial_state({lane(position[0], l), lane(position[1], l), lane(position[2], l)});
    has_material[l] = state.has_value();
    physics_.set_primitive(state.value_or(model::PointState{.density = 1}), target.primitive.data(), l);
  }
  std::array<Pack, model::max_variables> conserved;
  physics_.to_conserved(target.primitive.data(), 1, conserved.data());
  target.signal_speed = select(lanes_where([&](int l) { return has_material[l]; }),
                               physics_.signal_rate(conserved.data(), 1, every_way), Pack(0.));
  return target;
}

Pack AbsorbingLayers::distance_from(int side, const model::Position& position) const {
  const int d = side / 2;
  return side % 2 == 0 ? position[d] - setup_.domain.lower[d] : setup_.domain.upper[d] - position[d];
}

Mask AbsorbingLayers::reach(const model::Position& centre, const Vec3& half_widths) const {
  Mask lanes(false);
  for (const int side : sides_)
    lanes = lanes ||
            distance_from(side, centre) < Pack(setup_.boundaries[side].layer_width + half_widths[side / 2]);
  return lanes;
}

void AbsorbingLayers::add(const model::Position& position, double dt, const Pack* state, Pack* change) {
  Pack damping(0.);  // σ/c
  for (const int side : sides_) {
    const double width = setup_.boundaries[side].layer_width;
    damping = max(damping, (layer_strength / width) *
                               square(max(Pack(0.), 1. - distance_from(side, position) / width)));
  }
  if (!any(damping > Pack(0.))) return;

  const model::VariableSet& set = physics_.variables();
  const Target& target = target_at(position);
  // The step is as long as the present speeds allow.
  const Pack rate = min(damping * target.signal_speed,
                        most_damping_ * min(target.signal_speed, physics_.signal_rate(state, 1, every_way)));
  const Mask acts = rate > Pack(0.) && isfinite(rate);
  std::array<Pack, model::max_variables> wanted = target.primitive;
  if (set.has_alpha) wanted[set.alpha()] = state[set.alpha()];
  physics_.to_conserved(wanted.data(), 1, wanted.data());
  for (int k = 0; k < set.count(); ++k)
    change[k] = select(acts, change[k] + (dt * rate) * (wanted[k] - state[k]), change[k]);
}

}  // namespace panta::loads
