#include "panta/cartesian/implicit/implicit_stepper.hpp"

#include "panta/core/current_step.hpp"
#include "panta/loads/sources.hpp"
#include "panta/solver/time_step.hpp"

namespace panta::cartesian {

ImplicitStepper::Part::Part(const Scheme& of_body, LeafGraph& leaves, band::Band& band)
    : scheme(of_body),
      values(scheme),
      graph(scheme, leaves),
      in_band(band.add(scheme, graph.graph(), values)) {}

LaneRef ImplicitStepper::Part::result_of(int leaf) const {
  const int volume = graph.volume_of(leaf);
  return volume == band::none ? LaneRef{scheme.void_state.data(), 0} : in_band.results().ref(volume);
}

ImplicitStepper::ImplicitStepper(const Context& context)
    : context_(context), leaves_(context), band_(context.ranks) {
  for (const Scheme& scheme : context.schemes) parts_.emplace_back(scheme, leaves_, band_);
  band_.make_acoustics_implicit(leaves_.graph());
}

std::optional<solver::Failure> ImplicitStepper::find_fault(Part& part) {
  const parallel::Communicator& ranks = context_.ranks;
  const Scheme& scheme = part.scheme;
  const band::Graph& graph = part.graph.graph();
  std::optional<solver::Failure> fault;
  band::for_each_batch(graph.own, [&](const band::Batch& batch) {
    const Pack* state = part.in_band.results()[batch];
    const Mask is_sound = scheme.physics->admissible(state, 1);
    for (int l = 0; !fault && !all(is_sound) && l < batch.count; ++l) {
      if (!is_sound.get(l))
        fault = {band::vector_of(graph.volumes[batch[l]].centre), scheme.physics->describe_fault(state, l)};
    }
  });
  const auto reporter = static_cast<int>(ranks.min(std::int64_t{fault ? ranks.rank() : ranks.size()}));
  if (reporter == ranks.size()) return {};
  solver::Failure failure = fault.value_or(solver::Failure{});
  failure.position = solver::position_of_greatest(ranks, ranks.rank() == reporter ? 1 : 0, failure.position);
  ranks.broadcast(failure.description, reporter);
  if (scheme.setup.names_bodies) failure.description += " in " + scheme.setup.bodies[scheme.setup.body].name;
  return failure;
}

void ImplicitStepper::book(Part& part, Interventions& interventions) const {
  constexpr int size = solver::Resets::size;
  const Scheme& scheme = part.scheme;
  const band::Graph& graph = part.graph.graph();
  band::Amounts added{}, supplied{};
  double flattened = 0;
  for (int i = 0; i < graph.own; ++i) {
    flattened += part.in_band.repair(i).flattened;
    for (int k = 0; k < scheme.conserved; ++k) {
      added[k] += graph.volumes[i].size * part.in_band.repair(i).added[k];
      supplied[k] += part.in_band.supplied(i)[k];
    }
  }
  std::array<parallel::ExactSum, 2 * size + 1> sums;
  for (int k = 0; k < size; ++k) {
    sums[k].add(scheme.symmetry().full_angle() * added[k]);
    sums[size + k].add(scheme.symmetry().full_angle() * supplied[k]);
  }
  sums.back().add(flattened);
  context_.ranks.sum(sums);
  for (int k = 0; k < size; ++k) {
    interventions.resets[scheme.setup.body].added[k] += sums[k].value();
    interventions.supplied[scheme.setup.body].added[k] += sums[size + k].value();
  }
  interventions.flattened += std::llround(sums.back().value());
}

/// The second kick changes no fraction, so the next step keeps its geometry.
std::optional<solver::Failure> ImplicitStepper::run(band::Pass pass, double time, double dt,
                                                    bool has_new_leaves, Interventions& interventions) {
  bool is_new = has_new_leaves;
  for (Part& part : parts_) {
    const int alpha = part.scheme.set.alpha();
    is_new = part.graph.take_fractions([&](int leaf) {
      return lane(part.states[leaf].packs[alpha], part.states[leaf].lane);
    }) || is_new;
  }
  is_new = context_.ranks.max(is_new ? 1. : 0.) > 0;
  for (Part& part : parts_) {
    if (is_new) part.graph.build();
    const band::Graph& graph = part.graph.graph();
    band::Materials& materials = part.in_band.materials();
    materials.resize(graph.filled);
    band::for_each_batch(graph.filled, [&](const band::Batch& batch) {
      band::PackState state;
      LaneGather([&](int l) {
        return part.states[graph.volumes[batch[l]].key];
      }).copy(0, part.scheme.variables, state.data());
      band::take_material(part.scheme, state.data(), materials[batch]);
    });
  }
  band_.prepare(time, pass == band::Pass::kick ? 0 : dt, is_new);
  std::optional<solver::Failure> failure = band_.step_implicitly(pass, time, dt);
  for (Part& part : parts_) {
    if (!failure) failure = find_fault(part);
  }
  if (failure) {
    context_.ranks.together([&] {
      for (Part& part : parts_) {
        part.values.report_bad_formula();
        part.scheme.sources->report_bad_formula();
      }
    });
    return failure;
  }
  for (Part& part : parts_) book(part, interventions);
  band_.add_impulses(context_.obstacles->now(), interventions.impulses);
  return {};
}

/// The cells that a surface cuts count as troubled.
void ImplicitStepper::store(const Part& part, int level, Body& body) const {
  const Grid& grid = body.grid();
  const int variables = part.scheme.variables;
  Solution& solution = body.solution();
  solution.subcells.clear();
  std::ranges::fill(solution.methods, Method::high_order);
  for (int b = 0; b < grid.batches(); ++b) {
    const Selection cells = grid.batch(b);
    band::PackState state;
    LaneGather([&](int l) {
      return part.result_of(leaves_.volume_of(level, cells.items[l]));
    }).copy(0, variables, state.data());
    const Pack alpha = state[part.scheme.set.alpha()];
    if (all(alpha <= Pack(model::FreeSurface::empty))) {
      solution.state.release(b);
      continue;
    }
    copy_packs(state.data(), variables, solution.state.writable(b));
    const Mask is_cut = alpha > Pack(model::FreeSurface::empty) && alpha < Pack(1.);
    for (int l = 0; any(is_cut) && l < cells.count; ++l) {
      if (!is_cut.get(l)) continue;
      solution.methods[cells.items[l]] = Method::second_order;
      solution.subcells.put(cells.items[l], state.data(), l);
    }
  }
  body.summarise_members();
}

std::optional<solver::Failure> ImplicitStepper::step(Levels levels, double time, double dt,
                                                     Interventions& interventions) {
  const CurrentStep current(time, dt);
  const bool has_new_leaves = leaves_.update(levels);
  const int count = leaves_.graph().own;
  for (std::size_t k = 0; k < parts_.size(); ++k) {
    parts_[k].states.resize(count);
    for (int leaf = 0; leaf < count; ++leaf) {
      const auto [level, slot] = leaves_.place_of(leaf);
      parts_[k].states[leaf] = levels[level]->bodies()[k].solution().state.ref(slot);
    }
  }
  if (auto failure = run(band::Pass::kick_and_drift, time, dt, has_new_leaves, interventions)) return failure;
  for (Part& part : parts_) {
    for (int leaf = 0; leaf < count; ++leaf) part.states[leaf] = part.result_of(leaf);
  }
  if (auto failure = run(band::Pass::kick, time + dt, dt, false, interventions)) return failure;
  for (int level = 0; level < std::ssize(levels); ++level) {
    for (std::size_t k = 0; k < parts_.size(); ++k) store(parts_[k], level, levels[level]->bodies()[k]);
  }
  context_.clock.lap(solver::Phase::limiter);
  return {};
}

}  // namespace panta::cartesian
