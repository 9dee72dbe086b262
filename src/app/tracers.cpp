#include "panta/app/tracers.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "panta/diagnostics/mixture.hpp"

namespace panta::app {
namespace {

using Samples = std::vector<solver::Sample>;
using SideType = config::Boundary::Type;

/// Where a body fills less than this, its state is not to be relied on.
constexpr double least_fraction = 0.1;

double fraction_of(const solver::Sample& sample, int body) { return sample[model::field_count + body]; }

/// On the base grid.
double cell_width(const config::Case& setup, int d) {
  return (setup.domain.upper[d] - setup.domain.lower[d]) / setup.mesh.cells[d];
}

/// Through periodic sides, and not through walls.
Vec3 within_sides(const config::Case& setup, Vec3 point) {
  const auto is_wall = [&](int side) {
    return setup.boundaries[side].type == SideType::wall || setup.boundaries[side].type == SideType::no_slip;
  };
  for (int d = 0; d < setup.domain.dimension; ++d) {
    const double lower = setup.domain.lower[d], upper = setup.domain.upper[d];
    if (setup.boundaries[2 * d].type == SideType::periodic && (point[d] < lower || point[d] > upper))
      point[d] -= (upper - lower) * std::floor((point[d] - lower) / (upper - lower));
    if (is_wall(2 * d)) point[d] = std::max(point[d], lower);
    if (is_wall(2 * d + 1)) point[d] = std::min(point[d], upper);
  }
  return point;
}

/// A cell's width is allowed, so that a tracer can ride on a side that vibrates.
bool is_beyond_domain(const config::Case& setup, const Vec3& point) {
  const Vec3 nearest = setup.domain.nearest_to(point);
  for (int d = 0; d < setup.domain.dimension; ++d) {
    if (std::abs(point[d] - nearest[d]) > cell_width(setup, d)) return true;
  }
  return false;
}

/// On every rank.
Samples sample_at(const Job& job, const solver::Solver& solver, std::vector<Vec3> points,
                  const std::vector<int>& bodies) {
  Samples samples(points.size());
  if (points.empty()) return samples;
  for (Vec3& point : points) point = job.setup.domain.nearest_to(within_sides(job.setup, point));
  solver.sample_bodies(points, bodies, samples);
  diagnostics::combine_samples(samples, [&](std::span<double> values) {
    if (!job.ranks.is_root()) std::ranges::fill(values, -std::numeric_limits<double>::infinity());
    job.ranks.max(values);
  });
  return samples;
}

/// Where to look for a body, the nearest first: at distances that double from half the finest subcell to a
/// cell.
std::vector<Vec3> search_offsets(const config::Case& setup) {
  const config::Refinement& refinement = setup.mesh.refinement;
  const int subcells = setup.scheme.method == config::Scheme::Method::dg ? 2 * setup.scheme.degree + 1 : 1;
  const int dimension = setup.domain.dimension;
  const int halvings =
      1 + static_cast<int>(std::ceil(std::log2(subcells * std::pow(refinement.factor, refinement.levels))));
  std::vector<Vec3> offsets;
  for (int halving = halvings; halving >= 0; --halving) {
    for (int direction = 0; direction < power(3, dimension); ++direction) {
      Vec3 offset{};
      for (int d = 0, rest = direction; d < dimension; ++d, rest /= 3)
        offset[d] = std::ldexp((rest % 3 - 1) * cell_width(setup, d), -halving);
      if (offset != Vec3{}) offsets.push_back(offset);
    }
  }
  std::ranges::stable_sort(offsets, {}, [](const Vec3& offset) { return dot(offset, offset); });
  return offsets;
}

/// Gives some tracers the samples of the nearest points that have their bodies.
void search_around(const Job& job, const solver::Solver& solver, const std::vector<Tracer>& tracers,
                   std::span<const std::size_t> outside, Samples& samples, std::span<Vec3> ways) {
  const std::vector<Vec3> offsets = search_offsets(job.setup);
  std::vector<Vec3> points;
  std::vector<int> bodies;
  for (const std::size_t i : outside) {
    const Vec3& at = tracers[i].position;
    for (const Vec3& offset : offsets)
      points.push_back({at[0] + offset[0], at[1] + offset[1], at[2] + offset[2]});
    bodies.resize(points.size(), tracers[i].body);
  }
  const Samples nearby = sample_at(job, solver, points, bodies);
  for (std::size_t k = 0; k < nearby.size(); ++k) {
    solver::Sample& best = samples[outside[k / offsets.size()]];
    const double fraction = fraction_of(best, bodies[k]);
    if (fraction >= least_fraction || fraction_of(nearby[k], bodies[k]) <= fraction) continue;
    best = nearby[k];
    if (!ways.empty()) ways[outside[k / offsets.size()]] = offsets[k % offsets.size()];
  }
}

/// The fields of each tracer's body. One that rides on a surface may lie just outside, and then takes the
/// nearest point inside. `ways` then lead to those points.
Samples sample_tracers(const Job& job, const solver::Solver& solver, const std::vector<Tracer>& tracers,
                       std::span<Vec3> ways = {}) {
  std::vector<Vec3> points;
  std::vector<int> bodies;
  for (const Tracer& tracer : tracers) {
    points.push_back(tracer.position);
    bodies.push_back(tracer.body);
  }
  Samples samples = sample_at(job, solver, points, bodies);

  std::vector<std::size_t> outside;
  for (std::size_t i = 0; i < tracers.size(); ++i) {
    if (!tracers[i].has_left && fraction_of(samples[i], tracers[i].body) < least_fraction)
      outside.push_back(i);
  }
  constexpr std::size_t most_at_once = 256;  // since each has many samples
  for (std::size_t first = 0; first < outside.size(); first += most_at_once)
    search_around(job, solver, tracers,
                  std::span(outside).subspan(first, std::min(most_at_once, outside.size() - first)), samples,
                  ways);
  return samples;
}

/// As a body breaks up, a tracer may fall into a crack. One that is more than half a cell from its body goes
/// half the way there, so that it is not lost. Returns whether any has.
bool draw_to_bodies(const config::Case& setup, std::span<const Vec3> ways, std::vector<Tracer>& tracers) {
  bool has_drawn = false;
  for (std::size_t i = 0; i < tracers.size(); ++i) {
    for (int d = 0; d < setup.domain.dimension; ++d) {
      if (std::abs(ways[i][d]) < 0.75 * cell_width(setup, d)) continue;
      tracers[i].position[d] += ways[i][d] / 2;
      has_drawn = true;
    }
    tracers[i].position = within_sides(setup, tracers[i].position);
  }
  return has_drawn;
}

/// Where nothing is left of its body, a tracer rests.
double velocity_of(const Tracer& tracer, const solver::Sample& sample, int d) {
  return fraction_of(sample, tracer.body) > 0 ? sample[model::field::velocity.first + d] : 0;
}

/// The material of the initial region at the point; or else, as on a surface, the one that is most there.
/// `near` has the fields that the tracer would have in each material, and `here` those at its very point.
int body_at(const config::Case& setup, const Tracer& tracer, std::span<const solver::Sample> near,
            const solver::Sample& here, bool is_initial) {
  const int region = is_initial ? setup.region_at(tracer.position) : -1;
  const auto claim = [&](int body) {
    const double fraction = fraction_of(near[body], body);
    return std::tuple(fraction > 0 && region >= 0 && setup.initial[region].state.body == body,
                      fraction_of(here, body), fraction);
  };
  int body = 0;
  for (int other = 1; other < setup.material_count(); ++other)
    body = claim(other) > claim(body) ? other : body;
  if (fraction_of(near[body], body) > 0) return body;
  throw input_error(fmt::format(
      "output.tracers.{}: there is no material within a cell of ({:.6g}, {:.6g}, {:.6g}); for a fixed point, "
      "give output.probes",
      tracer.name, tracer.position[0], tracer.position[1], tracer.position[2]));
}

/// Those of a line or a grid that begin outside the materials count as having left.
void leave_out_empty_points(const Job& job, const solver::Solver& solver, const config::Tracers& given,
                            std::span<Tracer> tracers) {
  if (given.counts.empty() || tracers.front().body >= 0) return;
  const Samples samples = sample_at(job, solver, given.points, std::vector<int>(tracers.size()));
  for (std::size_t i = 0; i < tracers.size(); ++i) {
    double largest = 0;
    for (int body = 0; body < job.setup.material_count(); ++body)
      largest = std::max(largest, fraction_of(samples[i], body));
    if (largest >= least_fraction) continue;
    tracers[i].has_left = true;
    tracers[i].body = 0;
  }
  if (std::ranges::all_of(tracers, &Tracer::has_left))
    throw input_error(
        fmt::format("output.tracers.{}: there is no material at any of its points", given.name));
}

}  // namespace

void attach_tracers(const Job& job, const solver::Solver& solver, RunState& state) {
  std::span<Tracer> rest = state.tracers;
  for (const config::Tracers& given : job.setup.output.tracers)
    leave_out_empty_points(job, solver, given,
                           std::exchange(rest, rest.subspan(given.points.size())).first(given.points.size()));
  const std::size_t materials = job.setup.material_count();
  std::vector<Tracer*> unattached;
  std::vector<Vec3> points;
  std::vector<Tracer> candidates;
  for (Tracer& tracer : state.tracers) {
    if (tracer.body >= 0) continue;
    unattached.push_back(&tracer);
    points.push_back(tracer.position);
    for (int body = 0; body < job.setup.material_count(); ++body) candidates.emplace_back(tracer).body = body;
  }
  const Samples near = sample_tracers(job, solver, candidates);
  const Samples here = sample_at(job, solver, points, std::vector<int>(points.size()));
  for (std::size_t i = 0; i < unattached.size(); ++i) {
    unattached[i]->body =
        body_at(job.setup, *unattached[i], std::span(near).subspan(i * materials, materials), here[i],
                state.step == 0);
  }
}

TracerMotion::TracerMotion(const Job& job, const solver::Solver& solver, const std::vector<Tracer>& tracers)
    : job_(job), solver_(solver), samples_(sample_tracers(job, solver, tracers)) {}

// x* = x + Δt v(x, t), and then x + Δt (v(x, t) + v(x*, t + Δt)) / 2.
void TracerMotion::advance(std::vector<Tracer>& tracers, double dt) {
  const config::Case& setup = job_.setup;
  const auto move = [&](std::vector<Tracer>& moved, const Samples& later) {
    for (std::size_t i = 0; i < moved.size(); ++i) {
      Tracer& tracer = moved[i];
      if (tracer.has_left) continue;
      for (int d = 0; d < setup.domain.dimension; ++d) {
        if (d == setup.domain.symmetry.radial && tracer.position[d] == 0) continue;  // it stays on the axis
        tracer.position[d] +=
            dt * (velocity_of(tracer, samples_[i], d) + velocity_of(tracer, later[i], d)) / 2;
      }
      tracer.position = within_sides(setup, tracer.position);
    }
  };
  std::vector<Tracer> predicted = tracers;
  move(predicted, samples_);
  move(tracers, sample_tracers(job_, solver_, predicted));
  for (Tracer& tracer : tracers)
    tracer.has_left = tracer.has_left || is_beyond_domain(setup, tracer.position);
  std::vector<Vec3> ways(tracers.size());
  samples_ = sample_tracers(job_, solver_, tracers, ways);
  if (draw_to_bodies(setup, ways, tracers)) samples_ = sample_tracers(job_, solver_, tracers);
}

}  // namespace panta::app
