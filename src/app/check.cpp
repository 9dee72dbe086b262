#include "panta/app/check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "panta/app/logs.hpp"
#include "panta/app/memory.hpp"
#include "panta/app/outputs.hpp"
#include "panta/app/progress.hpp"
#include "panta/app/stepping.hpp"
#include "panta/diagnostics/readings.hpp"
#include "panta/diagnostics/resolution.hpp"
#include "panta/solver/time_step.hpp"

namespace panta::app {
namespace {

/// The speeds of one body at one point.
struct Speeds {
  double body = -1, sound = 0, flow = 0, shear = 0, heat = 0;

  double fastest() const {
    return body < 0 ? -1 : flow + std::sqrt(square(sound) + 4. / 3 * square(shear) + square(heat));
  }
};

Speeds speeds_in(const config::Case& own, const diagnostics::Fields& fields, int l) {
  const auto value = [&](const model::FieldGroup& field, int component = 0) {
    return lane(fields[field.first + component], l);
  };
  const model::Material& material = own.material;
  const double density = value(model::field::density);
  return {1. * own.body, std::sqrt(material.sound_speed_squared(density, value(model::field::pressure))),
          std::hypot(value(model::field::velocity, 0), value(model::field::velocity, 1),
                     value(model::field::velocity, 2)),
          material.shear_speed,
          material.heat_speed *
              std::sqrt(std::abs(value(model::field::temperature)) / material.reference.heat_capacity) /
              density};
}

/// The fastest within a base cell's width of a position.
Speeds speeds_near(const Job& job, const solver::Solver& solver, const Vec3& position) {
  const config::Domain& domain = job.setup.domain;
  Speeds own;
  solver.visit_points(solver::Detail::stored, [&](const diagnostics::Points& points) {
    Mask is_near = points.volume > Pack(0.);
    for (int d = 0; d < domain.dimension; ++d)
      is_near = is_near && abs(points.position[d] - position[d]) <
                               Pack((domain.upper[d] - domain.lower[d]) / job.setup.mesh.cells[d]);
    if (!any(is_near)) return;
    diagnostics::Fields fields;
    is_near = is_near && diagnostics::fields_within(points.scheme, points.state, nullptr, fields) > Pack(0.);
    for (int l = 0; l < lane_count; ++l) {
      if (const Speeds here = speeds_in(points.scheme.setup, fields, l);
          is_near.get(l) && here.fastest() > own.fastest())
        own = here;
    }
  });
  const Vec3 first = solver::position_of_greatest(job.ranks, own.fastest(), {own.body, own.sound, own.flow});
  const Vec3 rest = solver::position_of_greatest(job.ranks, own.fastest(), {own.shear, own.heat, 0});
  return {first[0], first[1], first[2], rest[0], rest[1]};
}

std::string describe_time_step(const Job& job, solver::Solver& solver) {
  const config::Case& setup = job.setup;
  if (setup.time.has_implicit_acoustics)
    return "it is set by the flow, shear, heat, gravity or surface tension; a first step from rest is that "
           "of sound";
  if (solver.stable_time_step() == setup.time.max_step) return "it is set by time.max_step";
  const Vec3 position = solver.limiting_position();
  const Speeds speeds = speeds_near(job, solver, position);
  std::string text = fmt::format("it is set at [{:.4g}]",
                                 fmt::join(std::span(position).first(setup.domain.dimension), ", "));
  if (speeds.body >= 0) {
    text += fmt::format(
        ", where {} has sound at {:.4g}",
        setup.names_bodies ? setup.bodies[static_cast<int>(speeds.body)].name : "the material", speeds.sound);
    for (const auto& [name, speed] :
         {std::pair{"pressure waves",
                    speeds.shear > 0 ? std::sqrt(square(speeds.sound) + 4. / 3 * square(speeds.shear)) : 0},
          {"shear waves", speeds.shear},
          {"heat waves", speeds.heat},
          {"flow", speeds.flow}}) {
      if (speed > 0) text += fmt::format(", {} at {:.4g}", name, speed);
    }
  }
  for (int side = 0; side < 2 * setup.domain.dimension; ++side) {
    if (position[side / 2] == (side % 2 == 0 ? setup.domain.lower : setup.domain.upper)[side / 2])
      text += fmt::format("; the side {}_{} brings faster waves", "xyz"[side / 2],
                          side % 2 == 0 ? "lower" : "upper");
  }
  if (std::ranges::any_of(setup.bodies, &config::Body::moves)) text += "; moving obstacles shorten it";
  return text;
}

/// In bytes, for a mesh that stays as large as it is.
double estimate_files(const Job& job, const solver::Census& census, const RunState& state, double steps) {
  constexpr double in_binary = 8, in_text = 12, labels_and_offset = 4, numbers_of_polygon = 13;
  const config::Case& setup = job.setup;
  const config::Output& output = setup.output;
  const double remaining = setup.time.end - state.time, cells = static_cast<double>(census.cells),
               dof = static_cast<double>(census.dof);
  const double times = 1 + std::ceil(remaining / output.every.value_or(INFINITY)) + (output.every ? 0 : 1) +
                       static_cast<double>(output.times.size());
  const double rows =
      1 + std::min(steps, output.history_every ? times + remaining / *output.history_every : steps);

  std::vector<config::Field> scalars;
  double in_cell = labels_and_offset + output.place_count() - model::first_derived_field;
  for (const model::FieldGroup& group : solver_arrays(setup, scalars)) in_cell += group.size;
  const double snapshot = setup.mesh.type == config::Mesh::Type::voronoi
                              ? cells * (in_cell + numbers_of_polygon)
                              : dof * (in_cell + 3 + power(2, setup.domain.dimension));
  double variables = 0;
  for (int body = 0; body < setup.material_count(); ++body)
    variables += setup.variables_of(setup.bodies[body].material).count();
  const double checkpoints = setup.checkpoint.every ? std::min(1. * setup.checkpoint.keep,
                                                               std::ceil(remaining / *setup.checkpoint.every))
                                                    : 1;

  double samples = rows * static_cast<double>(output.probes.size() + state.tracers.size());
  for (const config::Line& line : output.lines) samples += times * line.points;
  const double texts = rows * static_cast<double>(history_columns(setup).size()) +
                       samples * static_cast<double>(setup.fields().size() + 3);
  return in_binary * ((output.snapshots ? times * snapshot : 0) + checkpoints * dof * variables) +
         in_text * texts;
}

/// Of the quickest of the first few steps, unless one fails.
struct Pace {
  double seconds = 0;
  std::optional<std::string> failure;
};

Pace take_first_steps(const Job& job, solver::Solver& solver, RunState state, double steps) {
  constexpr int most_steps = 3;
  constexpr double enough_seconds = 0.05;
  const double end = job.setup.time.end;
  Pace pace;
  double spent = 0;
  for (int step = 0; step < std::min<double>(most_steps, steps) && spent < enough_seconds && state.time < end;
       ++step) {
    double seconds = 0;
    pace.failure = advance(solver, state, end, end, seconds, job.setup.has_loads());
    if (pace.failure) break;
    seconds = job.ranks.max(seconds);
    pace.seconds = step == 0 ? seconds : std::min(pace.seconds, seconds);
    spent += seconds;
  }
  return pace;
}

std::string describe_run_time(const Pace& pace, double steps) {
  if (pace.failure) return "unknown, since " + *pace.failure;
  return format_duration(steps * pace.seconds) + " at the pace of the first steps, without the outputs";
}

double count_steps(const config::Case& setup, const RunState& state, double dt) {
  const double steps =
      std::ceil((setup.time.end - state.time) / std::min(dt, setup.output.every.value_or(dt)));
  if (!setup.time.max_steps) return steps;
  return std::clamp(static_cast<double>(*setup.time.max_steps - state.step), 0., steps);
}

void say_case(const Job& job) {
  job.console.say(job.setup.resolved);
  for (const std::string& choice : job.setup.choices) job.console.say("# " + choice);
}

}  // namespace

std::string describe_size(const Job& job, const solver::Solver& solver) {
  const solver::Census census = solver.census();
  return fmt::format("{} cells and {} degrees of freedom on {} rank{}", census.cells, census.dof,
                     job.ranks.size(), job.ranks.size() == 1 ? "" : "s");
}

void report_check(const Job& job, solver::Solver& solver, const RunState& state) {
  const double dt = solver.stable_time_step();
  say_case(job);
  job.console.say("# " + solver.description());
  job.console.say("# " + describe_size(job, solver));
  job.console.say(fmt::format("# first time step: {:.6g}", dt));
  job.console.say("# " + describe_time_step(job, solver));
  const solver::Census census = solver.census();
  double steps = count_steps(job.setup, state, dt);
  const Pace pace = take_first_steps(job, solver, state, steps);
  if (job.setup.time.has_implicit_acoustics && !pace.failure)  // the first may be that of sound
    steps = count_steps(job.setup, state, solver.stable_time_step());
  job.console.say(fmt::format("# estimated steps: {:.0f}", steps));
  job.console.say("# estimated memory: " + format_bytes(std::max(job.memory, solver.memory_needed())));
  job.console.say("# estimated files: " + format_bytes(estimate_files(job, census, state, steps)));
  job.console.say("# estimated run time: " + describe_run_time(pace, steps));
  job.ranks.on_root([&] {
    for (const std::string& part : diagnostics::find_thin_parts(job.setup))
      job.console.say("# too thin for the mesh: " + part);
  });
}

void report_estimate(const Job& job, int ranks) {
  say_case(job);
  job.console.say(fmt::format("# for {} rank{}, without setting up the state", ranks, ranks == 1 ? "" : "s"));
  job.console.say("# estimated memory: " + format_bytes(job.memory));
  job.console.say("# estimated memory per rank: " + format_bytes(job.memory / ranks));
}

}  // namespace panta::app
