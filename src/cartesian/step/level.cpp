#include "panta/cartesian/step/level.hpp"

#include <algorithm>
#include <stdexcept>

namespace panta::cartesian {

Level::Level(const Context& context, const Geometry& geometry, std::vector<Member> members)
    : clock_(context.clock),
      grid_(geometry, context.ranks, context.scheme().reach, std::move(members)),
      leaf_count_(context.ranks.sum(std::int64_t{grid_.leaves()})) {
  for (const Scheme& scheme : context.schemes) bodies_.emplace_back(scheme, grid_, context.ranks, clock_);
}

void Level::require_one_body() const {
  if (bodies_.size() != 1) throw std::logic_error("this part of the solver knows of one body only");
}

const Body& Level::only_body() const {
  require_one_body();
  return bodies_.front();
}

Body& Level::only_body() {
  require_one_body();
  return bodies_.front();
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
}

std::optional<solver::Failure> Level::step(double time, double dt, Interventions& interventions) {
  for (Body& body : bodies_) {
    if (auto failure = body.attempt_step(time, dt)) return failure;
  }
  for (Body& body : bodies_) body.accept_step(interventions);
  clock_.lap(solver::Phase::limiter);
  return std::nullopt;
}

}  // namespace panta::cartesian
