// Regions whose pressure is in balance with gravity: dp/ds = ρ |g| along the depth s = x·g/|g|.
//
// Each region has one profile p(s), which begins at its highest point with the pressure of what lies above
// that. So layers add up, while the water under a bubble, or beside a floating body, keeps the pressure of
// its depth.
#include <fmt/format.h>

#include <algorithm>

#include "case/build.hpp"
#include "formula/scope.hpp"
#include "panta/core/vectors.hpp"

namespace panta::config {
namespace {

struct Top {
  int region = -1;
  double depth = INFINITY;
  Vec3 point{};
  Vec3 above{};  ///< just beyond the region, or outside the domain
};

class Hydrostatics {
 public:
  Hydrostatics(const Node& root, Case& result) : root_(root), result_(result), domain_(result.domain) {
    for (int d = 0; d < domain_.dimension; ++d) down_[d] = result.gravity[d];
    gravity_ = length_of(down_);
    down_ = direction_of(down_);
    for (int d = 0; d < domain_.dimension; ++d) {
      bottom_ += std::max(down_[d] * domain_.lower[d], down_[d] * domain_.upper[d]);
      spacing_ += std::abs(down_[d]) * (domain_.upper[d] - domain_.lower[d]) / lattice_.across;
    }
  }

  void run() {
    std::vector<Top> tops = find_tops();
    std::ranges::stable_sort(tops, {}, &Top::depth);
    for (const Top& top : tops) set_pressure(top.region, profile_from(top));
  }

 private:
  const Node& node_of(int region) const { return root_["initial"].items[region]; }

  bool is_in(int region, const Vec3& point) const {
    return domain_.nearest_to(point) == point && result_.region_near(point) == region;
  }

  /// From a point of a region that has none of it a lattice's spacing further up.
  Top rise(int region, const Vec3& start) const {
    constexpr int halvings = 50;
    Vec3 inside = start, outside = start - spacing_ * down_;
    for (int k = 0; k < halvings; ++k) {
      const Vec3 middle = between(inside, outside, 0.5);
      (is_in(region, middle) ? inside : outside) = middle;
    }
    return {region, dot(inside, down_), inside, outside};
  }

  std::vector<Top> find_tops() const {
    std::vector<Top> tops(root_["initial"].items.size());
    for (int i = 0; i < lattice_.size; ++i) {
      const Vec3 point = lattice_.point(i);
      const int region = result_.region_near(point);
      if (region < 0 || !is_hydrostatic(node_of(region)) ||
          dot(point, down_) - spacing_ >= tops[region].depth || is_in(region, point - spacing_ * down_))
        continue;
      if (const Top top = rise(region, point); top.depth < tops[region].depth) tops[region] = top;
    }
    for (int region = 0; region < std::ssize(tops); ++region) {
      if (is_hydrostatic(node_of(region))) check(node_of(region)["pressure"], tops[region]);
    }
    std::erase_if(tops, [](const Top& top) { return top.region < 0; });
    return tops;
  }

  void check(const Node& pressure, const Top& top) const {
    if (top.region < 0)
      pressure.fail("the region is too thin or hidden to find its highest point; give a formula");
    for (int d = 0; d < domain_.dimension; ++d) {
      if (down_[d] != 0 && !is_on_axis(2 * d, domain_) &&
          condition_of(root_["boundaries"], 2 * d)["type"].text == "periodic")
        pressure.fail("hydrostatic is not supported with periodic sides along gravity");
    }
  }

  double pressure_above(const Top& top) const {
    const double ambient = optional_number(root_, "ambient_pressure").value_or(0);
    if (domain_.nearest_to(top.above) != top.above) return ambient;
    const int region = result_.region_near(top.above);
    if (region < 0 || result_.initial[region].state.alpha(top.above, 0) == 0)
      return result_.surface_pressure.value_or(Formula(ambient))(top.above, 0);
    const StateFormulas& state = result_.initial[region].state;
    return state.at(top.above, 0, result_.bodies[state.body].material).pressure;
  }

  void set_pressure(int region, const Formula& pressure) {
    StateFormulas& state = result_.initial[region].state;
    const model::Material& material = result_.bodies[state.body].material;
    ThermalState given = given_thermal_state(root_, node_of(region));
    given.pressure = pressure;
    if (!given.density && !given.temperature && result_.is_solid(material) && !material.is_gas() &&
        material.dense_scalars == 0)
      given.temperature = Formula(material.temperature(material.reference.density, 0));
    set_thermal_state(root_, given, result_, state);
  }

  /// By the midpoint rule, as a table that is linear between its rows.
  Formula profile_from(const Top& top) {
    constexpr int intervals = 1 << 13;
    set_pressure(top.region, Formula(1.));  // which settles how the density follows
    const StateFormulas& state = result_.initial[top.region].state;
    const model::Material& material = result_.bodies[state.body].material;
    const auto weight_at = [&](double below_top, double pressure) {
      const Vec3 point = top.point + below_top * down_;
      const auto value_of = [&](const Formula& formula) {
        return &formula == &state.pressure ? pressure : formula(point, 0);
      };
      return gravity_ * state.at(point, 0, material, value_of).density;
    };
    double pressure = pressure_above(top);
    if (material.is_gas() && pressure <= 0)
      node_of(top.region)["pressure"].fail("a gas needs a pressure at its top; give an ambient_pressure");
    const double step = (bottom_ - top.depth) / intervals;
    std::string rows = fmt::format("{},{}\n", top.depth, pressure);
    for (int k = 0; k < intervals; ++k) {
      const double below_top = k * step;
      pressure +=
          step * weight_at(below_top + step / 2, pressure + step / 2 * weight_at(below_top, pressure));
      rows += fmt::format("{},{}\n", top.depth + (k + 1) * step, pressure);
    }
    return along_depth(rows, node_of(top.region)["pressure"]);
  }

  Formula along_depth(const std::string& rows, Node node) const {
    Scope scope;
    node.key = "profile";
    scope.define_table(node, std::make_shared<Table>(rows, node.origin(), Words{}));
    node.text = "profile(0";
    for (int d = 0; d < domain_.dimension; ++d) {
      if (down_[d] != 0) node.text += fmt::format(" + ({}) * {}", down_[d], "xyz"[d]);
    }
    node.text += ")";
    scope.compile(node);
    return node.formula;
  }

  const Node& root_;
  Case& result_;
  const Domain& domain_;
  SearchLattice lattice_{domain_};
  Vec3 down_{};
  double gravity_ = 0, bottom_ = 0, spacing_ = 0;
};

}  // namespace

bool is_hydrostatic(const Node& region) {
  const Node* pressure = region.find("pressure");
  return pressure != nullptr && pressure->text == "hydrostatic" && pressure->formula.is_zero();
}

void set_hydrostatic_states(const Node& root, Case& result) {
  const auto first = std::ranges::find_if(root["initial"].items, is_hydrostatic);
  if (first == root["initial"].items.end()) return;
  if (std::ranges::count(std::span(result.gravity).first(result.domain.dimension), 0.) ==
      result.domain.dimension)
    (*first)["pressure"].fail("hydrostatic needs gravity");
  Hydrostatics(root, result).run();
}

}  // namespace panta::config
