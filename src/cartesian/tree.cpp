#include "panta/cartesian/tree.hpp"

#include <algorithm>

namespace panta::cartesian {

using solver::Phase;

Tree::Link::Link(Level& coarse, Level& fine, const parallel::Communicator& ranks)
    : virtual_cells(coarse, fine, ranks, fine.grid().virtual_slots()),
      covered_cells(coarse, fine, ranks),
      fluxes(coarse, fine, ranks) {}

Tree::Tree(const Context& context) : context_(context) {}

Geometry Tree::geometry(int index) const {
  return Geometry(context_.scheme.setup).refined(power(context_.scheme.refinement().factor, index));
}

std::vector<std::unique_ptr<Level>> Tree::release() {
  links_.clear();
  return std::exchange(levels_, {});
}

void Tree::append(std::unique_ptr<Level> level, double time) {
  level->share(time);
  levels_.push_back(std::move(level));
  if (depth() == 1) return;
  links_.push_back(std::make_unique<Link>(*levels_[depth() - 2], *levels_.back(), context_.ranks));
  fill_virtual_cells(depth() - 1);
}

void Tree::restrict_all(double time) {
  for (int l = depth() - 2; l >= 0; --l) {
    links_[l]->covered_cells.run();
    levels_[l]->share(time);
  }
  fill_virtual_cells(1);
}

void Tree::fill_virtual_cells(int first_level) {
  for (int l = first_level; l < depth(); ++l) {
    links_[l - 1]->virtual_cells.run();
    levels_[l]->summarise(levels_[l]->grid().virtual_slots());
  }
}

int Tree::substeps() const {
  const config::Refinement& refinement = context_.scheme.refinement();
  return refinement.local_time_stepping ? refinement.factor : 1;
}

double Tree::signal_rate_of(int index) const {
  return levels_[index]->status().signal_rate / power(substeps(), index);
}

int Tree::fastest_level() const {
  int fastest = 0;
  for (int l = 1; l < depth(); ++l) fastest = signal_rate_of(l) > signal_rate_of(fastest) ? l : fastest;
  return fastest;
}

std::optional<solver::Failure> Tree::advance(int index, double time, double dt,
                                             Interventions& interventions) {
  Level& level = *levels_[index];
  const Scheme& scheme = context_.scheme;
  // The step was chosen when the base level's began, and the waves may have sped up since.
  if (level.status().signal_rate * dt > 1.1 * std::max(1., scheme.setup.time.cfl) * scheme.stability_limit)
    return level.describe_fastest();

  const bool has_finer = index + 1 < depth();
  for (int k = 0, steps = substeps(); has_finer && k < steps; ++k) {
    if (k > 0) fill_virtual_cells(index + 2);
    context_.clock.lap(Phase::levels);
    if (auto failure = advance(index + 1, time + k * (dt / steps), dt / steps, interventions)) return failure;
    links_[index]->fluxes.record(time + k * (dt / steps), dt / steps, k, steps);
  }
  if (has_finer) links_[index]->fluxes.deliver();
  context_.clock.lap(Phase::levels);
  if (auto failure = level.step(time, dt, interventions)) return failure;
  if (has_finer) links_[index]->covered_cells.run();
  context_.clock.lap(Phase::levels);
  level.share(time + dt);
  context_.clock.lap(Phase::communication);
  return std::nullopt;
}

std::optional<solver::Failure> Tree::step(double time, double dt, Interventions& interventions) {
  // The base level goes last, so it needs no backup.
  for (int l = 1; l < depth(); ++l) {
    if (std::ssize(backups_) < l) backups_.emplace_back(levels_[l]->solution(), Level::Status{});
    backups_[l - 1].first = levels_[l]->solution();
    backups_[l - 1].second = levels_[l]->status();
  }
  std::optional<solver::Failure> failure = advance(0, time, dt, interventions);
  // The substeps' times add up with round-off, which a restart would not repeat.
  for (int l = 1; !failure && l < depth(); ++l) levels_[l]->set_time(time + dt);
  for (int l = 1; failure && l < depth(); ++l) {
    levels_[l]->restore(backups_[l - 1].first, backups_[l - 1].second);
    levels_[l]->share(time);
  }
  fill_virtual_cells(1);
  context_.clock.lap(Phase::levels);
  return failure;
}

}  // namespace panta::cartesian
