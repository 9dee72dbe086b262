// The state behind a shock, by the Rankine-Hugoniot conditions. With the shock's speed S against the fluid
// ahead, and the compression η = 1 − ρ1/ρ2:
//   p2 = p1 + ρ1 S² η,   e2 = e1 + ½ (p1 + p2) η/ρ1,   v2 = v1 + S η n.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "case/build.hpp"
#include "panta/core/vectors.hpp"
#include "text/words.hpp"

namespace panta::config {
namespace {

/// The one region among the earlier ones that lies under a region.
const StateFormulas& state_ahead(const Node& shock, int region, const Case& result) {
  const SearchLattice lattice(result.domain);
  std::optional<int> ahead;
  for (int i = 0; i < lattice.size; ++i) {
    const Vec3 point = lattice.point(i);
    if (result.initial[region].where(point, 0) == 0) continue;
    int under = region - 1;
    while (under >= 0 && result.initial[under].where(point, 0) == 0) --under;
    if (under < 0)
      shock.fail("needs an earlier region that covers this one, with the fluid that the shock runs into");
    if (ahead.value_or(under) != under)
      shock.fail(
          fmt::format("must run into one uniform fluid, but the regions {} and {} both lie under this one",
                      *ahead, under));
    ahead = under;
  }
  if (!ahead) shock.fail("its region lies outside the domain, or is too thin to find what lies under it");
  const StateFormulas& state = result.initial[*ahead].state;
  if (!state.is_constant())
    shock.fail(fmt::format("must run into a uniform fluid, but region {} varies", *ahead));
  if (state.body != result.initial[region].state.body)
    shock.fail(
        fmt::format("runs into {}, so the region must have that material", result.bodies[state.body].name));
  if (result.bodies[state.body].material.scalars > 0 &&
      result.bodies[state.body].material.general_law() != nullptr)
    shock.fail("is not supported with porosity or eos.type mixture; drive it by an impact or a load");
  if (result.is_solid(result.bodies[state.body].material))
    shock.fail("is not supported in a solid; drive it by an impact or a load");
  return state;
}

/// Where the Hugoniot first rises above the Rayleigh line; NaN if it never does.
double compression_of(const model::Material& material, const model::PointState& ahead, double speed) {
  constexpr int intervals = 1000, halvings = 60;
  const double energy = material.energy(ahead.density, ahead.pressure);
  const auto is_beyond = [&](double eta) {
    const double pressure = ahead.pressure + ahead.density * square(speed) * eta;
    return material.pressure(ahead.density / (1 - eta),
                             energy + (ahead.pressure + pressure) * eta / (2 * ahead.density)) > pressure;
  };
  int k = 1;
  while (k < intervals && !is_beyond(1. * k / intervals)) ++k;
  if (k == intervals) return NAN;
  double low = (k - 1.) / intervals, high = 1. * k / intervals;
  for (int halving = 0; halving < halvings; ++halving)
    (is_beyond((low + high) / 2) ? high : low) = (low + high) / 2;
  return high;
}

void set_shocked_state(const Node& node, int region, Case& result) {
  const Node& shock = node["shock"];
  for (const Node& item : node.items) {
    if (!item.is_default && !is_among(item.key, {"shock", "where", "material", "alpha"}))
      item.fail("does not go with a shock, which sets the whole state");
  }
  if (std::ssize(shock["direction"].items) != result.domain.dimension)
    refuse_length(shock["direction"], result.domain.dimension);
  const Vec3 normal = direction_of(numbers(shock["direction"]));
  if (normal == Vec3{}) shock["direction"].fail("must not be 0");
  StateFormulas& state = result.initial[region].state;
  const model::Material& material = result.bodies[state.body].material;
  const model::PointState ahead = state_ahead(shock, region, result).at({}, 0, material);
  const double speed =
      shock["mach"].number() * std::sqrt(material.sound_speed_squared(ahead.density, ahead.pressure));
  const double eta = compression_of(material, ahead, speed);
  if (std::isnan(eta)) shock["mach"].fail("is beyond the range of the equation of state");
  state.density = Formula(ahead.density / (1 - eta));
  state.pressure = Formula(ahead.pressure + ahead.density * square(speed) * eta);
  state.temperature.reset();
  state.derives_density = false;
  for (int d = 0; d < 3; ++d) state.velocity[d] = Formula(ahead.velocity[d] + speed * eta * normal[d]);
}

}  // namespace

void set_shocked_states(const Node& root, Case& result) {
  const std::vector<Node>& nodes = root["initial"].items;
  for (int region = 0; region < std::ssize(nodes); ++region) {
    if (nodes[region].find("shock") != nullptr) set_shocked_state(nodes[region], region, result);
  }
}

void report_shocked_states(const Node& root, Case& result) {
  const std::vector<Node>& nodes = root["initial"].items;
  for (int region = 0; region < std::ssize(nodes); ++region) {
    if (nodes[region].find("shock") == nullptr) continue;
    const StateFormulas& state = result.initial[region].state;
    const model::PointState behind = state.at({}, 0, result.bodies[state.body].material);
    result.choices.push_back(
        fmt::format("{} has the density {:.9g}, the pressure {:.9g} and the velocity [{:.9g}]",
                    nodes[region].path, behind.density, behind.pressure,
                    fmt::join(std::span(behind.velocity).first(result.domain.dimension), ", ")));
  }
}

}  // namespace panta::config
