#include "panta/solver/inflow_check.hpp"

#include <fmt/format.h>

namespace panta::solver {
namespace {

using SideType = config::Boundary::Type;

/// A speed that differs by this share of it is not the given one.
constexpr double inflow_tolerance = 0.2;

std::string name_of_side(int side) {
  return fmt::format("boundaries.{}_{}", "xyz"[side / 2], side % 2 == 0 ? "lower" : "upper");
}

constexpr const char* advice_on_inlets =
    "Make it an inlet, which delivers a velocity, a mass_flux, or the flow from a total_pressure";

}  // namespace

InflowCheck::InflowCheck(const config::Case& setup, const parallel::Communicator& ranks)
    : setup_(setup), ranks_(ranks) {
  for (int side = 0; side < 2 * setup.domain.dimension; ++side) {
    const config::Boundary& boundary = setup.boundaries[side];
    const bool is_loaded = boundary.type == SideType::traction && setup.domain.dimension > 1;
    const bool is_steady_state =
        boundary.gives_material() && !boundary.flow && !setup.side_has(side, &config::Formula::uses_time);
    if (is_loaded || is_steady_state) lattices_.emplace_back(setup, side, 0);
  }
}

std::vector<InflowCheck::Inflow> InflowCheck::lasting_inflows(const Solver& solver, SideType type,
                                                              double time) {
  std::vector<Inflow> found;
  std::vector<SideLattice::Point> points;
  for (SideLattice& lattice : lattices_) {
    const int side = lattice.side(), d = side / 2;
    if (setup_.boundaries[side].type != type) continue;
    lattice.sample(solver, points);
    for (std::size_t i = 0; ranks_.is_root() && i < points.size(); ++i) {
      const Vec3& position = lattice.positions()[i];
      const int region = points[i].body < 0 ? -1 : setup_.region_near(position);
      if (points[i].body < 0 || (type == SideType::traction && region < 0)) continue;
      const config::StateFormulas& state =
          type == SideType::traction ? setup_.initial[region].state : setup_.boundaries[side].state;
      const double speed = -points[i].outflow,
                   given = (side % 2 == 0 ? 1 : -1) * state.velocity[d](position, 0);
      if (2 * std::max(speed, given) * time <= setup_.domain.upper[d] - setup_.domain.lower[d]) continue;
      // What enters may also grow ever hotter, and so stay subsonic.
      const model::Material& material = setup_.bodies[state.body].material;
      const double density = state.at(position, 0, material).density;
      const double sound_speed = std::sqrt(material.sound_speed_squared(density, points[i].pressure));
      found.push_back({side, speed, speed / std::min(points[i].sound_speed, sound_speed), given});
    }
  }
  return found;
}

void InflowCheck::refuse_runaway(const Solver& solver, double time) {
  const std::vector<Inflow> inflows = lasting_inflows(solver, SideType::traction, time);
  const auto has_run_away = [](const Inflow& inflow) {
    return inflow.mach > 1 && inflow.speed > (1 + inflow_tolerance) * inflow.given;
  };
  if (!setup_.has_surface_loads()) return;
  ranks_.on_root([&] {
    if (const auto found = std::ranges::find_if(inflows, has_run_away); found != inflows.end()) {
      throw input_error(fmt::format(
          "{}: at t = {:.6g} the fluid rushes in at Mach {:.3g}, which a given traction cannot pose. {}",
          name_of_side(found->side), time, found->mach, advice_on_inlets));
    }
  });
}

std::string InflowCheck::warning(const Solver& solver, double time) {
  const std::vector<Inflow> inflows = lasting_inflows(solver, SideType::state, time);
  for (int side = 0; side < 2 * setup_.domain.dimension; ++side) {
    double speed = 0, given = 0, points = 0;
    for (const Inflow& inflow : inflows) {
      if (inflow.side == side) speed += inflow.speed, given += inflow.given, ++points;
    }
    if (std::abs(speed - given) <= inflow_tolerance * std::max(speed, given)) continue;
    return fmt::format(
        "{}: the fluid enters at {:.3g} where the side gives {:.3g}, since a state outside holds neither the "
        "flow nor the total pressure. {}",
        name_of_side(side), speed / points, given / points, advice_on_inlets);
  }
  return {};
}

}  // namespace panta::solver
