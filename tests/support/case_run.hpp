// A case run through the solver interface, with no files.
#pragma once

#include <gtest/gtest.h>

#include "panta/config/reader.hpp"
#include "panta/solver/solver.hpp"

namespace panta::solver {

inline bool operator==(Sample a, Sample b) { return std::ranges::equal(a.numbers(), b.numbers()); }

}  // namespace panta::solver

namespace panta::test {

using Overrides = std::vector<std::string>;

inline Overrides operator+(Overrides first, const Overrides& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

inline const std::string unit_box = R"(
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [5, 4]}
scheme: {degree: 2}
material: {density: 1, eos: {type: stiffened_gas, gamma: 2, stiffness: 0.2}}
initial:
  - density: 1 + 0.1 * sin(2*pi*(x + y))
    pressure: 1 + 0.1 * cos(2*pi*x)
    velocity: [0.3 * sin(2*pi*y), 0.2 * cos(2*pi*x)]
boundaries: {all: periodic}
time: {end: 0.1}
)";

class CaseRun {
 public:
  /// `make_solver` takes the case and the ranks.
  template <class MakeSolver>
  CaseRun(const Overrides& overrides, MakeSolver make_solver)
      : CaseRun(config::parse_case(unit_box, "box.yaml", overrides), make_solver) {}
  template <class MakeSolver>
  CaseRun(config::Case setup, MakeSolver make_solver)
      : setup_(std::move(setup)), solver_(make_solver(setup_, ranks_)) {
    solver_->initialise();
  }

  solver::Solver* operator->() const { return solver_.get(); }

  /// To the end, halving a step that fails.
  CaseRun& run() {
    while (time_ < setup_.time.end) {
      double dt = std::min(solver_->stable_time_step(), setup_.time.end - time_);
      for (int retries = 0; const auto failure = solver_->step(time_, dt); ++retries, dt /= 2) {
        if (retries == 4) throw std::runtime_error(failure->description);
      }
      time_ += dt;
      troubled_ += solver_->census().troubled;
    }
    return *this;
  }

  /// On every rank.
  solver::Sample at(const Vec3& point) const {
    solver::Sample values;
    solver_->sample({&point, 1}, {&values, 1});
    MPI_Bcast(values.numbers().data(), static_cast<int>(values.numbers().size()), MPI_DOUBLE, 0,
              ranks_.handle());
    return values;
  }
  double at(const Vec3& point, std::string_view field) const { return at(point)[*model::find_field(field)]; }
  /// Of the first exact field.
  solver::ErrorNorms error() const { return solver_->errors(time_).at(0); }
  std::int64_t troubled() const { return troubled_; }

 private:
  parallel::Communicator ranks_;
  config::Case setup_;
  std::unique_ptr<solver::Solver> solver_;
  double time_ = 0;
  std::int64_t troubled_ = 0;
};

}  // namespace panta::test
