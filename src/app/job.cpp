// From the options to the start of the time loop. Nothing in the output folder is changed until the case
// has been read and its state set up, so a mistake in it cannot cost an earlier run's results.
#include "panta/app/job.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "panta/app/check.hpp"
#include "panta/app/logs.hpp"
#include "panta/app/memory.hpp"
#include "panta/app/restart.hpp"
#include "panta/app/schedule.hpp"
#include "panta/app/summary.hpp"
#include "panta/app/time_loop.hpp"
#include "panta/app/tracers.hpp"
#include "panta/cartesian/solver.hpp"
#include "panta/config/body_order.hpp"
#include "panta/config/reader.hpp"
#include "panta/solver/bodies.hpp"
#include "panta/voronoi/solver.hpp"

namespace panta::app {
namespace {

std::string read_case_text(const parallel::Communicator& ranks, const Options& options) {
  std::string text;
  ranks.on_root([&] { text = config::read_case_file(options.case_path); });
  ranks.broadcast(text);
  return text;
}

config::Case parse_case(const parallel::Communicator& ranks, const Options& options, const std::string& text,
                        const std::vector<std::string>& further_overrides = {}) {
  std::vector<std::string> overrides = options.overrides;
  overrides.insert(overrides.end(), further_overrides.begin(), further_overrides.end());
  config::Case setup;
  ranks.together([&] {
    setup = config::parse_case(text, options.case_path, overrides);
    history_columns(setup);  // which refuses a name that is taken
  });
  return setup;
}

/// The states, tracers and outputs so far go by the numbers of the bodies, so these must stay.
void keep_order_of_bodies(const Job& job, const Origin& origin, const std::string& text,
                          config::Case& setup) {
  const std::vector<std::string> overrides = config::overrides_for_order(setup.resolved, origin.resolved);
  if (overrides.empty()) return;
  setup = parse_case(job.ranks, job.options, text, overrides);
  job.console.warn(
      "the case lists its bodies in another order than the checkpoint, whose order the run keeps");
}

/// A run that began before solids had grains goes on with each as one body.
void keep_welded_pieces(const Origin& origin, config::Case& setup) {
  if (origin.reader->version() >= io::first_format_with_cut_cells) return;
  for (int k = 0; k < setup.material_count(); ++k) setup.contacts[k][k].is_bonded = true;
}

/// There is at most one output and one checkpoint for each step.
void refuse_too_many_writes(const config::Case& setup, const RunState& state) {
  if (setup.time.max_steps && static_cast<double>(*setup.time.max_steps - state.step) <= most_writes) return;
  const auto check = [&](const char* section, std::optional<double> every) {
    const double remaining = setup.time.end - state.time;
    if (!every || std::round(remaining / *every) <= most_writes) return;
    throw input_error(
        fmt::format("{0}.every: {1:g} asks for {2:.3g} {0}s until time.end = {3:g}; the limit is {4:g}",
                    section, *every, remaining / *every, setup.time.end, most_writes));
  };
  check("output", setup.output.every);
  check("checkpoint", setup.checkpoint.every);
}

/// Locks the folder and checks that it may be used. For the root alone.
void claim_folder(const Job& job, bool may_hold_results) {
  const std::string name = job.folder.path().string();
  if (!job.folder.has_results() && std::filesystem::exists(job.folder.case_file())) {
    throw input_error(
        name + " holds a case.yaml that Panta did not write, and would replace; choose another --output");
  }
  if (!job.folder.lock())
    job.console.warn(name + " cannot be locked, so nothing keeps a second run out of it");
  if (job.folder.has_results() && !may_hold_results) {
    throw input_error(name +
                      " holds the results of an earlier run; give --restart auto to continue it, "
                      "--overwrite to replace it, or another --output");
  }
}

/// Continuing the files of another case would mix two runs. For the root alone.
void refuse_other_results(const Job& job) {
  if (!std::filesystem::exists(job.folder.case_file())) return;
  const std::string other = io::read_file(job.folder.case_file());
  std::string keys = forbidden_changes(other, job.setup.resolved);
  if (keys.empty() && !config::overrides_for_order(job.setup.resolved, other).empty())
    keys = "the order of its materials or obstacles";
  if (keys.empty()) return;
  throw input_error(
      fmt::format("{} holds the results of a case that differs in {}; add --overwrite to replace them, "
                  "or give another --output",
                  job.folder.path().string(), keys));
}

/// A folder of checkpoint format 1 or 2 has the places only in its case. For the root alone.
void recover_places(const Job& job) {
  const std::filesystem::path path = job.folder.case_file();
  if (!job.folder.lacks_places() || !std::filesystem::exists(path)) return;
  const config::Output output = config::parse_case(io::read_file(path), path).output;
  job.folder.note_places(samplers_of(output, initial_run_state(output).tracers));
}

/// For the root alone.
void make_folder_ready(const Job& job, const std::optional<Origin>& origin, const RunState& state) {
  // It was not there when the job began, so any results in it are those of a rival.
  if (!job.folder.is_locked()) claim_folder(job, false);
  const bool continues = origin && (origin->is_own || !job.options.overwrite);
  if (continues && !origin->is_own) refuse_other_results(job);
  if (continues) recover_places(job);

  job.folder.refuse_foreign_inputs(job.setup.input_files);
  // Before anything is removed, this shows that the folder can be written.
  job.folder.prepare(job.setup);
  if (continues) {
    job.folder.rewind(origin->state, origin->state.step + (origin->is_own ? 1 : 0));
  } else {
    job.folder.clear();
    job.folder.prepare(job.setup);
  }
  for (const Sampler& old : job.folder.move_to(samplers_of(job.setup.output, state.tracers))) {
    job.console.warn(
        fmt::format("the {} {} begins anew at its place; what it has written so far is kept as {}", old.kind,
                    old.name, old.name_with_place()));
  }
  job.folder.copy_inputs(job.setup.input_files);
  io::write_file(job.folder.case_file(), job.setup.resolved_in_folder);
}

bool is_finished(const Job& job, const Origin& origin) {
  if (!origin.is_newest || origin.state.time < job.setup.time.end) return false;
  // A kill may have come between the last checkpoint and the summary.
  std::int64_t finished = 0;
  job.ranks.on_root([&] { finished = summary_says_finished(job.folder) ? 1 : 0; });
  return job.ranks.sum(finished) > 0;
}

bool is_voronoi(const config::Case& setup) { return setup.mesh.type == config::Mesh::Type::voronoi; }

void require_memory(const Job& job, double needed) {
  if (needed <= job.available_memory) return;
  throw input_error(describe_shortage(job.setup, needed, job.available_memory) +
                    (job.options.check ? ", or add --ranks N to estimate for a larger job" : ""));
}

std::unique_ptr<solver::Solver> set_up_solver(const Job& job, std::optional<Origin>& origin) {
  std::unique_ptr<solver::Solver> solver =
      is_voronoi(job.setup) ? voronoi::make_solver(job.setup, job.ranks)
                            : cartesian::make_solver(job.setup, job.ranks, job.available_memory);
  if (origin) {
    solver->load(*origin->reader);
    origin->reader.reset();  // or the file's space would stay taken after its removal
  } else {
    solver->initialise();
  }
  require_memory(job, solver->memory_needed());
  for (const int region : solver->missed_regions()) {
    job.console.warn(job.setup.initial[region].state.origin +
                     ": this region is not in the initial state; it lies outside the domain, under later "
                     "regions, or between the points of too coarse a mesh");
  }
  return solver;
}

RunState starting_state(const Job& job, const solver::Solver& solver, const std::optional<Origin>& origin) {
  RunState state = origin ? origin->state : initial_run_state(job.setup.output);
  attach_tracers(job, solver, state);
  return state;
}

void announce(const Job& job, const solver::Solver& solver, const std::optional<Origin>& origin) {
  job.console.say(version());
  job.console.say(job.setup.title.empty() ? job.setup.name : job.setup.title);
  job.console.say(solver.description());
  job.console.say(describe_size(job, solver));
  for (const std::string& choice : job.setup.choices) job.console.say(choice);
  if (!origin) return;
  job.console.say(fmt::format("Continuing from {} at t = {:.6g}, step {}", origin->path.string(),
                              origin->state.time, origin->state.step));
}

void check(const Job& job, std::optional<Origin>& origin) {
  const std::unique_ptr<solver::Solver> solver = set_up_solver(job, origin);
  report_check(job, *solver, starting_state(job, *solver, origin));
}

void run(const Job& job, std::optional<Origin>& origin) {
  if (origin && is_finished(job, *origin)) {
    job.console.say(fmt::format("The run in {} has already finished, at t = {:.6g}; there is nothing to do.",
                                job.folder.path().string(), origin->state.time));
    return;
  }
  const std::unique_ptr<solver::Solver> solver = set_up_solver(job, origin);
  const RunState state = starting_state(job, *solver, origin);
  job.ranks.on_root([&] { make_folder_ready(job, origin, state); });
  if (origin && origin->had_floor) {
    const solver::Totals totals = solver->totals();
    job.ranks.on_root([&] { remove_floor_from_history(job, state.time, totals); });
  }
  announce(job, *solver, origin);
  if (origin) {
    run_time_loop(job, *solver, state,
                  origin->is_own ? Start::from_own_checkpoint : Start::from_other_checkpoint);
  } else {
    run_time_loop(job, *solver, state, Start::afresh);
  }
}

}  // namespace

void run_job(const parallel::Communicator& ranks, const Options& options, Stopwatch since_launch) {
  Console console(ranks.is_root());
  const std::string text = read_case_text(ranks, options);
  config::Case setup = parse_case(ranks, options, text);
  for (const std::string& warning : setup.warnings) console.warn(warning);
  const double memory =
      is_voronoi(setup) ? voronoi::estimate_memory(setup) : cartesian::estimate_memory(setup);
  const double available = available_memory(ranks);
  if (setup.mesh.refinement.levels > 0) keep_freed_memory();

  OutputFolder folder(options.output.empty() ? "output/" + setup.name : options.output);
  const Job job{ranks, options, setup, folder, console, since_launch, memory, available};
  if (options.check_ranks) {
    if (options.restart.empty()) refuse_too_many_writes(setup, {});  // else it is not known what is left
    report_estimate(job, *options.check_ranks);
    return;
  }
  require_memory(job, memory);
  ranks.on_root([&] {
    if (!options.check && folder.exists()) claim_folder(job, options.overwrite || !options.restart.empty());
  });
  std::optional<Origin> origin = find_origin(job);
  refuse_too_many_writes(setup, origin ? origin->state : RunState{});
  if (origin) keep_order_of_bodies(job, *origin, text, setup);
  if (origin) keep_welded_pieces(*origin, setup);
  if (options.check) {
    check(job, origin);
  } else {
    run(job, origin);
  }
}

}  // namespace panta::app
