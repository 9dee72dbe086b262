#include "panta/cartesian/step/level.hpp"

#include <algorithm>
#include <stdexcept>

#include "panta/core/current_step.hpp"

namespace panta::cartesian {

Level::Level(const Context& context, const Geometry& geometry, std::vector<Member> members)
    : ranks_(context.ranks),
      clock_(context.clock),
      grid_(geometry, context.ranks, context.scheme().reach, std::move(members)),
      leaf_count_(context.ranks.sum(std::int64_t{grid_.leaves()})),
      obstacles_(context.obstacles) {
  for (const Scheme& scheme : context.schemes) bodies_.emplace_back(scheme, grid_, context.ranks, clock_);
  if (!context.scheme().surface().is_sharp()) return;
  std::vector<BandParts> parts;
  parts.reserve(bodies_.size());
  for (Body& body : bodies_) parts.push_back(body.stepper().parts_for_band());
  cut_band_.emplace(parts, ranks_, *obstacles_);
}

Body& Level::fastest_body() {
  return *std::ranges::max_element(bodies_, {}, [](const Body& body) { return body.status().signal_rate; });
}

double Level::signal_rate() const {
  double rate = 0;
  for (const Body& body : bodies_) rate = std::max(rate, body.status().signal_rate);
  return rate;
}

void Level::share(double time) {
  for (Body& body : bodies_) body.share(time);
  if (cut_band_) cut_band_->forget_profiles();
}

void Level::classify() {
  for (Body& body : bodies_) body.classify();
}

const CutBand* Level::band_for_reading(double time, FunctionRef<bool(const Coverage&)> is_wanted) {
  if (!cut_band_) return nullptr;
  if (cut_band_->has_profiles()) return &*cut_band_;
  classify();
  const auto is_wanted_in = [&](const Body& body) { return is_wanted(body.coverage()); };
  if (ranks_.max(std::ranges::any_of(bodies_, is_wanted_in) ? 1. : 0.) == 0) return nullptr;
  cut_band_->find_profiles([&](int body) -> const Solution& { return bodies_[body].solution(); }, time);
  return &*cut_band_;
}

std::optional<solver::Failure> Level::step(double time, double dt, Interventions& interventions) {
  const CurrentStep current(time, dt);
  // 1. The cells near a sharp surface go first, since the bulk takes their fluxes.
  classify();
  tasks_.clear();
  for (Body& body : bodies_) {
    if (cut_band_) body.add_to_band(cut_band_->entered_leaves(body.scheme().setup.number, time + dt));
    const Step own = body.step_from(time, dt);
    tasks_.push_back({own, body.stepper().begin(own)});
  }
  const auto predict = [&](int body, const Slots& cells, int side, Pack* traces) {
    bodies_[body].stepper().ader_pass().predict_traces(cells, side, tasks_[body].step, traces);
  };
  if (cut_band_) cut_band_->run(tasks_, predict, std::exchange(may_crack_, false));
  clock_.lap(solver::Phase::limiter);
  // 2. All others try the high-order scheme.
  for (std::size_t k = 0; k < bodies_.size(); ++k) bodies_[k].stepper().run_high_order(tasks_[k].step);

  if (cut_band_) cut_band_->store(tasks_);
  clock_.lap(solver::Phase::limiter);

  // 3. The limiter, until no rank has a cell left to repeat.
  std::optional<solver::Failure> failure;
  for (std::size_t k = 0; k < bodies_.size(); ++k) {
    auto own = bodies_[k].limit(tasks_[k].step);
    if (!failure) failure = std::move(own);
  }
  if (failure) return failure;
  for (Body& body : bodies_) body.accept_step(interventions);

  if (cut_band_) cut_band_->band().add_impulses(obstacles_->at(time), interventions.impulses);
  if (cut_band_) interventions.closing += dt * cut_band_->band().closing_rate();
  clock_.lap(solver::Phase::limiter);
  return std::nullopt;
}

}  // namespace panta::cartesian
