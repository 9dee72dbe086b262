#include "panta/cartesian/amr/tree.hpp"

#include <algorithm>

#include "panta/cartesian/step/point_sources.hpp"

namespace panta::cartesian {

using solver::Phase;

Tree::Link::Link(Body& coarse, Body& fine, const parallel::Communicator& ranks)
    : virtual_cells(coarse, fine, ranks, fine.grid().virtual_slots()),
      covered_cells(coarse, fine, ranks),
      fluxes(coarse, fine, ranks) {}

Tree::Tree(const Context& context) : context_(context) {
  if (context.scheme().setup.time.has_implicit_acoustics)
    implicit_stepper_ = std::make_unique<ImplicitStepper>(context_);
}

Geometry Tree::geometry(int index) const {
  return Geometry(context_.scheme().setup).refined(power(context_.scheme().refinement().factor, index));
}

std::vector<std::unique_ptr<Level>> Tree::release() {
  links_.clear();
  return std::exchange(levels_, {});
}

void Tree::append(std::unique_ptr<Level> level, double time) {
  level->share(time);
  levels_.push_back(std::move(level));
  if (depth() == 1) return;
  std::list<Link>& links = links_.emplace_back();
  for (std::size_t b = 0; b < context_.schemes.size(); ++b)
    links.emplace_back(levels_[depth() - 2]->bodies()[b], levels_.back()->bodies()[b], context_.ranks);
  fill_virtual_cells(depth() - 1);
}

void Tree::restrict_all(double time) {
  for (int l = depth() - 2; l >= 0; --l) {
    for (Link& link : links_[l]) link.covered_cells.run();
    levels_[l]->share(time);
  }
  fill_virtual_cells(1);
}

void Tree::fill_virtual_cells(int first_level) {
  for (int l = first_level; l < depth(); ++l) {
    for (Link& link : links_[l - 1]) link.virtual_cells.run();
    for (Body& body : levels_[l]->bodies()) body.summarise(body.grid().virtual_slots());
  }
}

int Tree::substeps() const {
  const config::Refinement& refinement = context_.scheme().refinement();
  return refinement.local_time_stepping ? refinement.factor : 1;
}

double Tree::signal_rate_of(int index) const {
  return levels_[index]->signal_rate() / power(substeps(), index);
}

int Tree::fastest_level() const {
  int fastest = 0;
  for (int l = 1; l < depth(); ++l) fastest = signal_rate_of(l) > signal_rate_of(fastest) ? l : fastest;
  return fastest;
}

std::optional<solver::Failure> Tree::advance(int index, double time, double dt,
                                             Interventions& interventions) {
  Level& level = *levels_[index];
  const Scheme& scheme = context_.scheme();
  // The step was chosen when the base level's began, and the waves may have sped up since.
  constexpr double tolerated_excess = 1.1;
  if (level.signal_rate() * dt >
      tolerated_excess * std::max(1., scheme.setup.time.cfl) * scheme.stability_limit)
    return level.fastest_body().describe_fastest();

  const bool has_finer = index + 1 < depth();
  std::list<Link> none;
  std::list<Link>& to_finer = has_finer ? links_[index] : none;
  for (int k = 0, steps = substeps(); has_finer && k < steps; ++k) {
    if (k > 0) fill_virtual_cells(index + 2);
    context_.clock.lap(Phase::levels);
    if (auto failure = advance(index + 1, time + k * (dt / steps), dt / steps, interventions)) return failure;
    for (Link& link : to_finer) link.fluxes.record(time + k * (dt / steps), dt / steps, k, steps);
  }
  for (Link& link : to_finer) link.fluxes.deliver();
  context_.clock.lap(Phase::levels);
  if (!has_finer) fit_point_sources(level, context_.ranks);
  if (auto failure = level.step(time, dt, interventions)) return failure;
  for (Link& link : to_finer) link.covered_cells.run();
  context_.clock.lap(Phase::levels);
  level.share(time + dt);
  context_.clock.lap(Phase::communication);
  return std::nullopt;
}

std::optional<solver::Failure> Tree::step_implicitly(double time, double dt, Interventions& interventions) {
  if (auto failure = implicit_stepper_->step(levels_, time, dt, interventions)) return failure;
  if (context_.scheme().setup.surface_tension) surface_energy_ = implicit_stepper_->surface_energy();
  levels_.back()->share(time + dt);
  restrict_all(time + dt);
  context_.clock.lap(Phase::levels);
  return {};
}

std::optional<solver::Failure> Tree::step(double time, double dt, Interventions& interventions) {
  if (implicit_stepper_) return step_implicitly(time, dt, interventions);
  // The base level goes last, so it needs no backup.
  for (int l = 1; l < depth(); ++l) {
    for (Body& body : levels_[l]->bodies()) body.back_up();
  }
  std::optional<solver::Failure> failure = advance(0, time, dt, interventions);
  for (int l = 1; l < depth(); ++l) {
    for (Body& body : levels_[l]->bodies()) {
      if (failure) {
        body.restore();
        body.share(time);
      } else {
        body.set_time(time +
                      dt);  // the substeps' times add up with round-off, which a restart would not repeat
      }
    }
  }
  fill_virtual_cells(1);
  context_.clock.lap(Phase::levels);
  return failure;
}

}  // namespace panta::cartesian
