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
  if (obstacles_ != nullptr) {
    cut_band_.emplace(bodies_.front().stepper().parts_for_band(), ranks_, *obstacles_);
    return;
  }
  std::vector<BandBody::Parts> parts;
  parts.reserve(bodies_.size());
  for (Body& body : bodies_) parts.push_back(body.stepper().parts_for_band());
  band_.emplace(context.schemes, parts);
}

Body& Level::fastest_body() {
  return *std::ranges::max_element(bodies_, {}, [](const Body& body) { return body.status().signal_rate; });
}

double Level::signal_rate() const {
  double rate = 0;
  for (const Body& body : bodies_) {
    if (!body.scheme().is_obstacle()) rate = std::max(rate, body.status().signal_rate);
  }
  return rate;
}

void Level::share(double time) {
  for (Body& body : bodies_) body.share(time);
  if (cut_band_) cut_band_->forget_profiles();
}

void Level::classify() {
  for (Body& body : bodies_) body.classify();
  for (Body& body : bodies_) {
    for (const Body& other : bodies_) {
      if (&other != &body) body.join_band_of(other);
    }
  }
}

const CutBand* Level::band_for_reading(double time, FunctionRef<bool(const Coverage&)> is_wanted) {
  if (!cut_band_) return nullptr;
  if (cut_band_->has_profiles()) return &*cut_band_;
  classify();
  const Body& body = bodies_.front();
  if (ranks_.max(is_wanted(body.coverage()) ? 1. : 0.) == 0) return nullptr;
  cut_band_->find_profiles(body.solution(), time);
  return &*cut_band_;
}

std::optional<solver::Failure> Level::step(double time, double dt, Interventions& interventions) {
  const CurrentStep current(time, dt);
  // 1. The cells near a sharp surface go first, since the bulk takes their fluxes.
  classify();
  if (cut_band_) bodies_.front().add_to_band(cut_band_->entered_leaves(time + dt));
  tasks_.clear();
  for (Body& body : bodies_) {
    body.extend_band_to_axis();
    const Step own = body.step_from(time, dt);
    tasks_.push_back({own, body.stepper().begin(own)});
  }
  if (band_) band_->run(tasks_);
  if (cut_band_) {
    const auto& [step, cells] = tasks_.front();
    const auto predict = [&, &own = step](const Slots& some, int side, Pack* traces) {
      bodies_.front().stepper().ader_pass().predict_traces(some, side, own, traces);
    };
    cut_band_->run(step, cells, predict, std::exchange(may_crack_, false));
  }
  clock_.lap(solver::Phase::limiter);
  // 2. All others try the high-order scheme.
  for (std::size_t k = 0; k < bodies_.size(); ++k) bodies_[k].stepper().run_high_order(tasks_[k].step);
  if (band_) band_->store(tasks_, std::exchange(may_crack_, false));
  if (cut_band_) cut_band_->store(tasks_.front().step.next);
  clock_.lap(solver::Phase::limiter);

  // 3. The limiter, until no rank has a cell left to repeat.
  std::optional<solver::Failure> failure;
  for (std::size_t k = 0; k < bodies_.size(); ++k) {
    auto own = bodies_[k].limit(tasks_[k].step);
    if (!failure) failure = std::move(own);
  }
  if (failure) return failure;
  for (Body& body : bodies_) body.accept_step(interventions);
  if (band_) band_->add_impulses_on_obstacles(ranks_, interventions.impulses);
  if (cut_band_) cut_band_->add_impulses_on_obstacles(dt, interventions.impulses);
  clock_.lap(solver::Phase::limiter);
  return std::nullopt;
}

}  // namespace panta::cartesian
