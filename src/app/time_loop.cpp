#include "panta/app/time_loop.hpp"

#include <fmt/format.h>

#include "panta/app/logs.hpp"
#include "panta/app/memory.hpp"
#include "panta/app/outputs.hpp"
#include "panta/app/progress.hpp"
#include "panta/app/restart.hpp"
#include "panta/app/schedule.hpp"
#include "panta/app/stepping.hpp"
#include "panta/app/summary.hpp"
#include "panta/app/supervisor.hpp"
#include "panta/app/tracers.hpp"
#include "panta/loads/load_history.hpp"
#include "panta/solver/inflow_check.hpp"

namespace panta::app {
namespace {

constexpr int steps_between_inflow_checks = 64;

class TimeLoop {
 public:
  TimeLoop(const Job& job, solver::Solver& solver, RunState state)
      : job_(job),
        setup_(job.setup),
        solver_(solver),
        state_(std::move(state)),
        first_step_(state_.step),
        earlier_dof_updates_(state_.dof_updates),
        tracer_motion_(job, solver, state_.tracers),
        logs_(job, state_.time),
        outputs_(job, state_),
        progress_(job.console, setup_.time, state_),
        supervisor_(job.ranks, job.since_launch, job.folder.stop_file(),
                    {job.options.wall_time, setup_.checkpoint.every_wall, job.memory}) {}

  void run(Start start) {
    begin(start);
    const parallel::Traffic before = parallel::traffic();
    while (!has_ended() && stop_ == StopReason::none) {
      const double previous_time = state_.time;
      const double output_time = upcoming_output();
      take_step(output_time);
      move_tracers();
      if (row_is_due() || state_.time == output_time) record_step();
      if (state_.step % steps_between_inflow_checks == 0) inflows_.refuse_runaway(solver_, state_.time);
      if (state_.time == output_time) write_output();
      const Orders orders = supervisor_.poll();
      if (orders.flush_logs) logs_.flush();
      if (orders.checkpoint || checkpoint_is_due(previous_time)) save(setup_.checkpoint.keep);
      stop_ = has_used_its_steps() ? StopReason::max_steps : orders.stop;
      traffic_ = parallel::traffic() - before;
      progress_.update(state_);
    }
    finish();
  }

  /// Saves what can be saved after an error. Not collective, since the error may be this rank's alone.
  void leave_word(const Error& error) {
    if (!job_.ranks.is_root()) return;
    try {
      Summary summary = summarise("failed");
      summary.error = error.what();
      write_summary(job_, state_, summary);
      logs_.sync_on_root();
    } catch (const Error&) {
      return;  // the user needs the first error, of which this is most likely an echo
    }
  }

 private:
  bool has_ended() const { return state_.time >= setup_.time.end; }
  bool has_used_its_steps() const { return setup_.time.max_steps && state_.step >= *setup_.time.max_steps; }

  double upcoming_output() const {
    return next_output_time(state_.time, state_.output_times.back(), setup_.output.every, setup_.time.end,
                            setup_.output.times);
  }

  bool checkpoint_is_due(double previous_time) const {
    return setup_.checkpoint.every && passes_multiple(previous_time, state_.time, *setup_.checkpoint.every);
  }

  /// From the state alone, so that a restart writes the rows of an undisturbed run.
  bool row_is_due() const {
    const std::optional<double> every = setup_.output.history_every;
    return !every || passes_multiple(state_.time - state_.dt, state_.time, *every);
  }

  void begin(Start start) {
    const bool is_output_time = start == Start::afresh || has_ended() || state_.has_output_now();
    is_output_time || row_is_due() ? record_step() : logs_.take_totals(solver_);
    logs_.flush();
    if (start == Start::afresh) state_.initial_totals = logs_.totals();
    if (start == Start::from_own_checkpoint) saved_step_ = state_.step;

    const bool is_written = start == Start::from_own_checkpoint && state_.has_output_now();
    if (is_output_time && !is_written) write_output();
    // Otherwise the next `--restart auto` could find none, or one of an earlier run.
    if (start == Start::from_other_checkpoint) save(std::nullopt);
    if (has_used_its_steps()) stop_ = StopReason::max_steps;
  }

  /// The target, unless a load changes too abruptly before it.
  double stop_for_loads(double target) {
    const double dt = std::min(target - state_.time, solver_.stable_time_step());
    const double resolved = loads_.limit_step(state_.time, dt);
    return resolved < dt ? std::min(target, state_.time + resolved) : target;
  }

  void take_step(double target) {
    if (solver_.memory_needed() > job_.available_memory) {
      give_up(
          ExitStatus::bad_input,
          fmt::format("the mesh has outgrown the memory at time {}, step {}: {}", state_.time, state_.step,
                      describe_shortage(setup_, solver_.memory_needed(), job_.available_memory)));
    }
    const bool had_tensile_limit = state_.at_tensile_limit > 0, was_braked = state_.braked_steps > 0;
    if (const auto failure = advance(solver_, state_, stop_for_loads(target), setup_.time.end,
                                     stepping_seconds_, setup_.has_loads()))
      give_up(ExitStatus::numerical_failure, *failure);
    if (!had_tensile_limit && state_.at_tensile_limit > 0) {
      job_.console.warn(
          fmt::format("at t = {:.6g} the material has reached its tensile limit, and thins without bearing "
                      "much more. A real one would have torn or boiled; at_tensile_limit in the summary "
                      "counts such cells",
                      state_.time));
    }
    if (const std::optional<int> body = solver_.census().welding; body && !std::exchange(has_welded_, true)) {
      job_.console.warn(fmt::format(
          "at t = {:.6g} two surfaces of {} are about to meet, and will weld up to a cell early. To keep "
          "them apart in this case, pose it as bonded parts of which those two are not neighbours",
          state_.time, setup_.bodies[*body].name));
    }
    if (!was_braked && state_.braked_steps > 0) {
      job_.console.warn(
          fmt::format("at t = {:.6g} poor cells have slowed the moving mesh, so it lags behind mesh.motion "
                      "and keeps contacts less sharp; braked_steps in the summary counts such steps",
                      state_.time));
    }
  }

  [[noreturn]] void give_up(ExitStatus status, const std::string& reason) {
    if (setup_.output.history_every) logs_.take_totals(solver_);
    try {
      save(std::nullopt);  // the state may be spoilt already, so all older checkpoints stay
    } catch (const Error& error) {
      throw Error(error.status(), fmt::format("{}\nThe last good state is lost: {}", reason, error.what()));
    }
    throw Error(status, fmt::format("{}\nThe last good state is in {}", reason,
                                    job_.folder.checkpoint(state_.step).string()));
  }

  void move_tracers() {
    const Stopwatch stopwatch;
    tracer_motion_.advance(state_.tracers, state_.dt);
    output_seconds_ += stopwatch.seconds();
  }

  void record_step() {
    const Stopwatch stopwatch;
    state_.means.advance(setup_, solver_, job_.ranks, state_.time);
    logs_.record(state_, solver_, tracer_motion_.samples());
    output_seconds_ += stopwatch.seconds();
  }

  void write_output() {
    const Stopwatch stopwatch;
    if (!state_.has_output_now()) state_.output_times.push_back(state_.time);
    saved_step_.reset();  // a checkpoint lists the outputs
    outputs_.write(state_, solver_);
    output_seconds_ += stopwatch.seconds();
  }

  /// The order matters: a restart relies on the logs up to its checkpoint, and on there being one.
  void save(std::optional<int> keep) {
    const Stopwatch stopwatch;
    job_.ranks.on_root([&] { logs_.sync_on_root(); });
    if (saved_step_ != state_.step) write_checkpoint(job_, state_, solver_);
    job_.ranks.on_root([&] { job_.folder.note_checkpoint(keep); });
    saved_step_ = state_.step;
    supervisor_.note_checkpoint(stopwatch.seconds());
    checkpoint_seconds_ += stopwatch.seconds();
  }

  void finish() {
    progress_.update(state_, true);
    if (setup_.output.history_every) logs_.take_totals(solver_);
    save(setup_.checkpoint.keep);
    if (const std::string warning = inflows_.warning(solver_, state_.time); !warning.empty())
      job_.console.warn(warning);
    Summary summary = summarise(has_ended() ? "finished" : "stopped");
    if (!has_ended()) summary.stop_reason = name_of(stop_);
    average_over_ranks(summary.seconds);
    summary.errors = solver_.errors(state_.time);
    summary.extents = solver_.extents();
    summary.imbalance = solver_.imbalance();
    for (std::int64_t* count : {&summary.traffic.messages, &summary.traffic.bytes, &summary.peak_memory})
      *count = -job_.ranks.min(-*count);
    job_.ranks.on_root([&] {
      write_summary(job_, state_, summary);
      if (has_ended() || stop_ == StopReason::stop_file) io::remove_file(job_.folder.stop_file());
    });
    report(summary);
  }

  /// With this rank's seconds, and no errors. Not collective.
  Summary summarise(const std::string& status) const {
    Summary summary;
    summary.status = status;
    summary.census = solver_.census();
    summary.totals = logs_.totals();
    summary.seconds = solver_.phase_seconds();
    summary.seconds.insert(summary.seconds.begin(), {"stepping", stepping_seconds_});
    summary.seconds.emplace_back("output", output_seconds_);
    summary.seconds.emplace_back("checkpoint", checkpoint_seconds_);
    summary.first_step = first_step_;
    summary.traffic = traffic_;
    summary.peak_memory = peak_memory();
    summary.dof_updates = state_.dof_updates - earlier_dof_updates_;
    return summary;
  }

  void average_over_ranks(std::vector<std::pair<std::string, double>>& seconds) const {
    std::vector<parallel::ExactSum> sums(seconds.size());
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i].add(seconds[i].second);
    job_.ranks.sum(sums);
    for (std::size_t i = 0; i < sums.size(); ++i) seconds[i].second = sums[i].value() / job_.ranks.size();
  }

  void report(const Summary& summary) const {
    const std::string outcome = has_ended() ? "Finished" : "Stopped by " + summary.stop_reason;
    job_.console.say(fmt::format("{} at t = {:.6g}, step {}, after {}. Results are in {}", outcome,
                                 state_.time, state_.step, format_duration(job_.since_launch.seconds()),
                                 job_.folder.path().string()));
    for (std::size_t i = 0; i < summary.errors.size(); ++i) {
      const auto [l1, l2, linf] = summary.errors[i];
      job_.console.say(fmt::format("Deviation from the exact {}: L1 {:.4e}  L2 {:.4e}  Linf {:.4e}",
                                   setup_.exact[i].name, l1, l2, linf));
    }
    if (stop_ == StopReason::max_steps && !has_ended()) {
      job_.console.say("To continue, raise time.max_steps and give --restart auto.");
    } else if (!has_ended()) {
      job_.console.say("To continue, give --restart auto.");
    }
  }

  const Job& job_;
  const config::Case& setup_;
  solver::Solver& solver_;
  RunState state_;
  std::int64_t first_step_;
  std::int64_t earlier_dof_updates_;
  TracerMotion tracer_motion_;
  Logs logs_;
  Outputs outputs_;
  Progress progress_;
  Supervisor supervisor_;
  loads::LoadHistory loads_{setup_};
  solver::InflowCheck inflows_{setup_, job_.ranks};
  StopReason stop_ = StopReason::none;
  std::optional<std::int64_t> saved_step_;
  parallel::Traffic traffic_;
  bool has_welded_ = false;
  double stepping_seconds_ = 0;
  double output_seconds_ = 0;
  double checkpoint_seconds_ = 0;
};

}  // namespace

void run_time_loop(const Job& job, solver::Solver& solver, RunState state, Start start) {
  TimeLoop loop(job, solver, std::move(state));
  try {
    loop.run(start);
  } catch (...) {
    loop.leave_word(parallel::current_error());
    throw;
  }
}

}  // namespace panta::app
