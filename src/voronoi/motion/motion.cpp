#include "panta/voronoi/motion/motion.hpp"

#include <fmt/format.h>

#include "panta/core/error.hpp"
#include "panta/voronoi/motion/quality.hpp"

namespace panta::voronoi {

namespace {

/// Above this fraction a cell has a velocity of its own; below, its little mass would jerk the mesh about.
constexpr double fraction_for_own_velocity = 0.5;
/// Over this range of the material in and around a cell, its generator comes to follow it.
constexpr Ramp material_around{1e-3, 0.05};
/// Below this fraction a generator only keeps its cell in shape, and so gives way to the body.
constexpr double void_fraction = 0.02;

/// From poor cells to the worst, the whole mesh slows down to rest.
constexpr Ramp braking{1, 2};
/// A generator is drawn to its centre at this multiple of the strain rate, once it is this many radii away.
/// Stronger smoothing keeps the time step longer, and smears contacts more.
constexpr double smoothing_gain = 4;
constexpr Ramp off_centre{0.05, 0.35};

/// A triangle loses at most one part in this many of its area in a step, so that a flip can come in time.
constexpr double steps_to_collapse = 3;
/// The inradius of a cell's thinnest wedge counts this much larger in the time step: one thin wedge among
/// others bears more than the limit of a whole mesh of them.
constexpr double thin_wedge_allowance = 1.4;
/// A vertex moves with a third of its two neighbours' slip, and the middle of an edge with half of that.
constexpr double slips_per_face_speed = 6;

}  // namespace

Motion::Motion(const Bodies& bodies, Mesh& mesh)
    : bodies_(bodies),
      scheme_(bodies.front().scheme),
      polygons_(bodies.front().reconstruction.polygons),
      mesh_(mesh) {
  for (const Body& body : bodies) boundary_waves_.emplace_back(body.scheme.setup, *body.scheme.physics);
}

/// That of all bodies.
double Motion::fraction(int slot) const {
  double sum = 0;
  for (const Body& body : bodies_) sum += body.reconstruction.fraction(slot);
  return sum;
}

/// In and next to the void, that of the material around, which fades where there is hardly any.
Vec2 Motion::material_velocity(int slot) const {
  Vec2 sum{};
  double weight = 0, material = 0;
  const auto add = [&](int cell) {
    for (const Body& body : bodies_) {
      const double* state = body.solution.state[cell];
      sum += Vec2{state[momentum], state[momentum + 1]};
      weight += state[mass];
    }
    material += fraction(cell);
  };
  add(slot);
  if (material > fraction_for_own_velocity) return (1 / weight) * sum;
  for (const int other : mesh_.cells[slot].neighbours()) {
    if (other >= 0) add(other);
  }
  return (material_around(material) / weight) * sum;
}

Vec2 Motion::wanted_velocity(int slot, double time) const {
  const config::Mesh& setup = scheme_.setup.mesh;
  if (!setup.velocity) return material_velocity(slot);
  const Vec3 position = mesh_.box.position(mesh_.cells[slot].generator, {});
  const Vec2 velocity{(*setup.velocity)[0](position, time), (*setup.velocity)[1](position, time)};
  if (std::isfinite(velocity.x + velocity.y)) return velocity;
  throw input_error(fmt::format("{}: is [{}, {}] at x = {:.6g}, y = {:.6g}, t = {:.6g}", setup.motion_origin,
                                velocity.x, velocity.y, position[0], position[1], time));
}

/// The fastest relative change in the length of a spoke, which a rigid motion leaves at 0.
double Motion::strain_rate(int slot, std::span<const Vec2> velocities) const {
  const Cell& cell = mesh_.cells[slot];
  double rate = 0;
  for (int k = 0; k < cell.valence; ++k) {
    if (cell.ring[k] < 0) continue;
    const Vec2 spoke = polygons_[slot].spokes[k];
    rate = max(rate, abs(dot(velocities[cell.ring[k]] - velocities[slot], spoke)) / dot(spoke, spoke));
  }
  return rate;
}

/// The largest mesh unit / Δt that the waves in a cell and the motion of its triangles demand.
double Motion::signal_rate(int slot) const {
  const Cell& cell = mesh_.cells[slot];
  const Polygon& polygon = polygons_[slot];
  const auto slip_of = [&](int k) {
    return cell.ring[k] < 0 ? Vec2{} : velocities_[cell.ring[k]] - velocities_[slot];
  };
  double vertex_slip = 0, collapse = 0, thinnest = polygon.radius;
  for (int k = 0; k < cell.valence; ++k) {
    const int next = cell.next(k);
    vertex_slip = max(vertex_slip, dot(slip_of(k) + slip_of(next), slip_of(k) + slip_of(next)));
    if (cell.ring[k] >= 0 && cell.ring[next] >= 0) {
      const double growth = cross(slip_of(k), polygon.spokes[next]) + cross(polygon.spokes[k], slip_of(next));
      collapse = max(collapse, -growth / cross(polygon.spokes[k], polygon.spokes[next]));
    }
    if (scheme_.is_dg && scheme_.setup.scheme.limiter) {
      const Vec2 start = polygon.start(k) - polygon.centroid, end = polygon.vertices[k] - polygon.centroid;
      thinnest = min(thinnest, cross(start, end) / (length(start) + length(end) + length(end - start)));
    }
  }
  const double mesh_rate = steps_to_collapse * max(collapse, strain_rate(slot, velocities_));
  double speed = 0;
  for (const Body& body : bodies_) {
    const Summary<double>& summary = body.reconstruction.summaries[slot];
    if (summary.signal_speed == 0) continue;  // void
    const double* state = body.solution.state[slot];
    const Vec2 flow = (1 / state[mass]) * Vec2{state[momentum], state[momentum + 1]} - velocities_[slot];
    speed = max(
        speed, summary.signal_speed + summary.slip + length(flow) + sqrt(vertex_slip) / slips_per_face_speed);
  }
  return max(mesh_rate, speed / min(scheme_.stability_limit * polygon.radius,
                                    thin_wedge_allowance * thinnest / scheme_.parts));
}

void Motion::remember_velocities() {
  for (int slot = 0; slot < mesh_.owned(); ++slot) mesh_.cells[slot].last_velocity = present_[slot];
}

void Motion::update(double time) {
  const int owned = mesh_.owned();
  present_.resize(owned);
  wanted_.resize(owned);
  distortions_.resize(owned);
  std::array<double, 2> worst{};  // distortion, and squared speed
  mesh_.ranks.together([&] {
    for (int slot = 0; slot < owned; ++slot) {
      const Cell& cell = mesh_.cells[slot];
      present_[slot] = along_sides(cell, wanted_velocity(slot, time));
      // Extrapolated to the middle of the step, or generators would spiral out of every vortex.
      wanted_[slot] = time > 0 ? between(cell.last_velocity, present_[slot], 1.5) : present_[slot];
      const double crowding = crowding_of(cell, polygons_[slot]);
      wanted_[slot] = (1 - crowding) * wanted_[slot];
      distortions_[slot] = max(crowding, distortion_of(cell, polygons_[slot]));
      worst = {max(worst[0], distortions_[slot]), max(worst[1], dot(wanted_[slot], wanted_[slot]))};
    }
  });
  mesh_.ranks.max(worst);
  mesh_.share(wanted_);

  // No generator enters or leaves the domain, so under a steady inflow the whole mesh has to slow down.
  const double brake = braking(worst[0]), pace = sqrt(worst[1]);
  is_braked_ = brake > 0 && pace > 0;
  double rate = 2 * pace / min(mesh_.box.size.x, mesh_.box.size.y);  // no more than half a period in a step
  velocities_.resize(owned);
  for (int slot = 0; slot < owned; ++slot) {
    const Vec2 way = way_to_centre(mesh_.cells[slot], polygons_, slot);
    const bool is_void = fraction(slot) < void_fraction && !scheme_.setup.mesh.velocity;
    const double urgency = is_void ? 1 : min(1., max(distortions_[slot], 2 * brake));
    const double distance = length(way) / polygons_[slot].radius;
    const double smoothing =
        smoothing_gain * off_centre(distance) * strain_rate(slot, wanted_) + urgency * pace;
    velocities_[slot] = (1 - brake) * wanted_[slot] + smoothing * way;
    rate = max(rate, smoothing);
  }
  mesh_.share(velocities_);
  find_time_step(time, rate);
}

void Motion::visit_boundary(int side, solver::BoundaryWaves::Visit visit) const {
  for (const int slot : boundary_cells_[side]) {
    const Polygon& polygon = polygons_[slot];
    const int edge = mesh_.cells[slot].place_of(ring_entry_of(side));
    const double weight = 1 / (scheme_.stability_limit * polygon.radius * mesh_.box.unit);
    for (const double along : scheme_.edge_rule.nodes) {
      const Vec2 point = between(polygon.start(edge), polygon.vertices[edge], along);
      visit(
          {scheme_.position_on_side(side, mesh_.cells[slot].generator, point), weight, {weight, weight, 0}});
    }
  }
}

void Motion::find_time_step(double time, double mesh_rate) {
  fastest_rate_ = 0;
  for (std::vector<int>& cells : boundary_cells_) cells.clear();
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    for (const int entry : mesh_.cells[slot].neighbours()) {
      if (entry < 0) boundary_cells_[side_of(entry)].push_back(slot);
    }
    const double rate = signal_rate(slot);
    if (!(rate > fastest_rate_)) continue;
    fastest_rate_ = rate;
    fastest_position_ = mesh_.box.position(mesh_.cells[slot].generator, {});
  }
  const double rate = mesh_.ranks.max(max(mesh_rate, fastest_rate_)), cfl = scheme_.setup.time.cfl;
  const double growth = std::hypot(scheme_.source.acceleration()[0], scheme_.source.acceleration()[1]) /
                        (scheme_.stability_limit * usual_radius * mesh_.box.unit);
  time_step_ = solver::step_under_acceleration(
      cfl, (rate > 0 ? rate : scheme_.rate_at_rest()) / mesh_.box.unit, growth);
  const double width = usual_radius * mesh_.box.unit / (scheme_.is_dg ? scheme_.parts : 0.5);
  time_step_ = min(time_step_, solver::longest_step(scheme_.setup, width, 1));
  const auto sites = [&](int side, solver::BoundaryWaves::Visit visit) { visit_boundary(side, visit); };
  for (solver::BoundaryWaves& waves : boundary_waves_)
    time_step_ = waves.limit_step(mesh_.ranks, sites, cfl, time, time_step_);
}

Vec3 Motion::limiting_position() const {
  for (auto waves = boundary_waves_.rbegin(); waves != boundary_waves_.rend(); ++waves) {
    if (const auto position = waves->limiting_position(mesh_.ranks)) return *position;
  }
  return solver::position_of_greatest(mesh_.ranks, fastest_rate_, fastest_position_);
}

}  // namespace panta::voronoi
