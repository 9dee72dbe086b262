// What the time loop carries from step to step, and through a checkpoint.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "panta/diagnostics/means.hpp"
#include "panta/solver/solver.hpp"

namespace panta::app {

/// An entry of Totals. A new one needs only a line below to reach the history, summary and checkpoints.
struct TotalEntry {
  std::string_view name;
  std::string_view place_in_summary;
  double& (*in)(solver::Totals&);

  double of(solver::Totals totals) const { return in(totals); }
};

inline constexpr auto total_entries = std::to_array<TotalEntry>({
    {"mass", "mass", [](solver::Totals& t) -> double& { return t.mass; }},
    {"momentum_x", "momentum/0", [](solver::Totals& t) -> double& { return t.momentum[0]; }},
    {"momentum_y", "momentum/1", [](solver::Totals& t) -> double& { return t.momentum[1]; }},
    {"momentum_z", "momentum/2", [](solver::Totals& t) -> double& { return t.momentum[2]; }},
    {"energy", "energy", [](solver::Totals& t) -> double& { return t.energy; }},
    {"kinetic_energy", "kinetic_energy", [](solver::Totals& t) -> double& { return t.kinetic_energy; }},
    {"body_mass", "body_mass", [](solver::Totals& t) -> double& { return t.body_mass; }},
    {"void_mass", "void_mass", [](solver::Totals& t) -> double& { return t.void_mass; }},
    {"void_momentum_x", "void_momentum/0", [](solver::Totals& t) -> double& { return t.void_momentum[0]; }},
    {"void_momentum_y", "void_momentum/1", [](solver::Totals& t) -> double& { return t.void_momentum[1]; }},
    {"void_momentum_z", "void_momentum/2", [](solver::Totals& t) -> double& { return t.void_momentum[2]; }},
    {"void_energy", "void_energy", [](solver::Totals& t) -> double& { return t.void_energy; }},
});

/// A point that moves with a body.
struct Tracer {
  std::string name;  ///< within a line or a grid it goes on, after a #, with its index and their place
  Vec3 start{};      ///< as the case gives it
  Vec3 position{};
  int body = -1;                ///< until it is attached
  bool has_left = false;        ///< the domain
  std::int64_t first_step = 0;  ///< at which it was at `start`
};

/// The same on every rank. It holds nothing that depends on the rank count or on a clock.
struct RunState {
  double time = 0;
  std::int64_t step = 0;
  double dt = 0;             ///< of the last step
  std::int64_t retries = 0;  ///< of the last step
  double longest_dt = 0;

  // Sums over all steps.
  std::int64_t repeated_steps = 0;
  std::int64_t dof_updates = 0;
  std::int64_t first_order = 0;
  std::int64_t flattened = 0;
  double troubled_fractions = 0;
  std::int64_t at_tensile_limit = 0;
  std::int64_t braked_steps = 0;

  solver::Totals initial_totals;
  std::vector<double> output_times;  ///< the index of each is the number in its files' names
  std::vector<Tracer> tracers;       ///< in the order of the case's points
  diagnostics::Means means;

  void count_step(double new_time, double step_dt, int step_retries, const solver::Census& census);
  bool has_output_now() const { return !output_times.empty() && output_times.back() == time; }
};

/// The place of a line or a grid of tracers, such as "0,1_to_2,1_in_11".
std::string place_of(const config::Tracers& tracers);
/// Without the zeros at its end, so that a point in 1D is one number.
std::string text_of(const Vec3& point);

void save_run_state(const RunState& state, const config::Output& output, io::CheckpointWriter& checkpoint,
                    bool is_root);
RunState initial_run_state(const config::Output& output);
/// A tracer that is new, or that the case has moved, begins at its point.
RunState load_run_state(const io::CheckpointReader& checkpoint, const config::Output& output);

}  // namespace panta::app
