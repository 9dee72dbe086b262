#include "panta/band/body.hpp"

#include "panta/band/fracture.hpp"
#include "panta/band/rotation.hpp"

namespace panta::band {

using model::VariableSet;

Body::Body(const solver::SchemeBase& scheme, Graph& graph, solver::BoundaryValues& values)
    : data(scheme, graph),
      scheme_(scheme),
      graph_(graph),
      values_(values),
      start_(scheme.variables),
      results_(scheme.variables) {}

void Body::describe_sides(double time, double dt, FindOccupant find_occupant) {
  band::describe_sides(scheme_, values_, start_, time, dt, find_occupant, graph_);
}

void Body::find_profiles() {
  data.materials = start_;
  lagrangian_step.begin({}, false);
  graph_.share(data.smoothness);
  profiles.find(true);
  surface_tension.find_tensions();
}

/// An empty volume looks to its neighbours, whose surface may lie on their face. So does one that a surface
/// has left but for a trace.
std::optional<int> Body::holder_of(int volume, Quad& position) const {
  constexpr double on_surface = 0.05;  // in widths of a volume; a plane misses a curved surface by less
  const Content& content = data.geometry.contents[volume];
  const std::optional<int> itself = volume < graph_.filled ? std::optional(volume) : std::nullopt;
  if (content.share > widest_pore || content.others > 0) return itself;
  double least = on_surface * graph_.volumes[volume].width;
  const Link* nearest = nullptr;
  for (const Link& link : graph_.links_of(volume)) {
    if (link.other == none || data.geometry.contents[link.other].share <= content.share) continue;
    const Facet& facet = data.geometry.facets[link.other];
    double height = inner(link.normal, link.open.centroid - position);
    if (facet.trust > 0) height = max(height, inner(facet.normal, position - link.way) - facet.offset);
    if (height < least) least = height, nearest = &link;
  }
  if (nearest == nullptr) return itself;
  position -= nearest->way;
  return nearest->other;
}

std::optional<State> Body::state_at(int volume, Quad position) const {
  const std::optional<int> holder = holder_of(volume, position);
  if (!holder) return {};
  const Content& content = data.geometry.contents[*holder];
  State state = profiles.material_at(*holder, position - content.centroid);
  for (int k = 0; k < scheme_.variables; ++k) {
    if (k < scheme_.set.distortion() || k >= scheme_.set.impulse())
      state.numbers()[k] *= content.volume / content.whole;
  }
  return state;
}

void Body::describe_wall(const Closure& closure, geometry::Poses poses) {
  const config::Case& setup = scheme_.setup;
  const Volume& volume = graph_.volumes[closure.volume];
  const config::Body& obstacle = setup.bodies[setup.material_count() + volume.obstacle];
  Outer& wall = graph_.outers[closure.wall];
  wall.law = setup.contacts[setup.body][setup.material_count() + volume.obstacle];
  wall.kind = wall.law.is_bonded ? Outer::Kind::no_slip : Outer::Kind::wall;
  if (!obstacle.moves()) return;
  const auto velocity_at = [&](const Quad& position, double time) {
    return quad_of(geometry::velocity_at(setup, obstacle, poses[volume.obstacle], vector_of(position), time));
  };
  const Quad position = volume.centre + data.geometry.contents[closure.volume].centroid + wall.offset;
  wall.old_velocity = velocity_at(position, data.time);
  const Quad turning = wall.old_velocity - quad_of(obstacle.velocity_at(data.time));
  wall.velocity = velocity_at(position + data.dt / 2 * turning, data.time + data.dt / 2);
}

void Body::describe_step(double time, double dt, geometry::Poses poses) {
  const config::Case& setup = scheme_.setup;
  const double middle = time + dt / 2;
  data.time = time;
  data.dt = dt;
  failed_.clear();
  data.loads.assign(setup.surface_pressure ? graph_.size() : 0, 0);
  data.ambient_pressure = setup.has_void ? 0 : setup.ambient_pressure;
  if (setup.surface_pressure) {
    const double pressure = (*setup.surface_pressure)(
        vector_of(0.5 * (quad_of(setup.domain.lower) + quad_of(setup.domain.upper))), middle);
    data.ambient_pressure = std::isfinite(pressure) ? pressure : 0;
  }
  for (const Closure& closure : data.geometry.closures) {
    const int i = closure.volume;
    const Quad point = graph_.volumes[i].centre + data.geometry.contents[i].centroid + closure.surface_point;
    if (setup.surface_pressure) data.loads[i] = values_.surface_pressure(vector_of(point), middle);
    if (closure.wall != none) describe_wall(closure, poses);
  }
  if (setup.surface_pressure && setup.has_interfaces) graph_.share(data.loads);
}

/// Strang's splitting of the sources beside gravity: half 0 goes before the Lagrangian step, and half 1
/// after. The implicit step has them in its kicks.
void Body::apply_sources(int half) {
  if (scheme_.source.is_uniform() || scheme_.setup.time.has_implicit_acoustics) return;
  for_each_batch(graph_.filled, [&](const Batch& batch) {
    const auto position = [&](int /*point*/) {
      return batch.gather_vector(
          [&](int i) { return graph_.volumes[i].centre + data.geometry.contents[i].centroid; });
    };
    Pack* state = data.materials[batch];
    const Pack growth =
        half == 0 ? Pack(1.) : batch.gather([&](int i) { return data.contents_after[i] / data.volume(i); });
    if (half == 1) scheme_.physics->to_primitive(state, 1, state);
    const PackState gain = apply_half_source(scheme_, {position, data.time}, data.dt, half, growth, state);
    if (half == 1) scheme_.physics->to_conserved(state, 1, state);
    for (int l = 0; l < batch.count; ++l) {
      for (int k = 0; k < scheme_.conserved; ++k)
        data.supplies.add(batch[l], k, data.volume(batch[l]) * lane(gain[k], l));
    }
  });
}

/// The remap carries the state at the end of the Lagrangian step, and an outer face has that of the middle.
void Body::note_changes() {
  for (Outer& outer : graph_.outers) {
    const int i = outer.volume;
    if (outer.kind != Outer::Kind::state) continue;
    outer.change = {};
    for (int k = 0; outer.area > 0 && k < scheme_.variables; ++k)
      outer.change.numbers()[k] = 0.5 * data.smoothness[i] * (data.materials.at(i, k) - start_.at(i, k));
  }
}

void Body::begin() {
  data.materials = start_;
  data.supplies.clear(graph_.own);
  data.contents_after.assign(graph_.size(), 0);
  data.covers.assign(graph_.own, 0);
  data.gaps_at_walls.assign(graph_.own, 0);
  for (Outer& outer : graph_.outers) outer.outflow = {};
  apply_sources(0);
  lagrangian_step.begin(failed_, true);
}

/// It acts as a pressure of the void. With the curvature of the start, an oscillation would gain.
void Body::add_surface_tension() {
  if (!surface_tension.acts()) return;
  surface_tension.find_jumps(data.dt / 2);
  data.loads.resize(graph_.size());
  for (int i = 0; i < graph_.size(); ++i) data.loads[i] += surface_tension.jump(i).pressure;
  data.pulls.clear();
  if (!surface_tension.varies()) return;
  for (const Closure& closure : data.geometry.closures)
    data.pulls.push_back(surface_tension.pull_on(closure));
}

void Body::run_remap() {
  apply_sources(1);
  if (!scheme_.setup.time.has_implicit_acoustics) note_changes();
  remap.run();
}

Pack Body::room_after(const Batch& batch) const {
  return batch.gather(
      [&](int i) { return data.geometry.contents[i].room_after / data.geometry.contents[i].whole_after; });
}

void Body::find_results() {
  constexpr double round_off = 1e-13;
  const VariableSet& set = scheme_.set;
  for (const Outer& outer : graph_.outers) {
    for (int k = 0; scheme_.has_loads && !outer.is_seam && k < scheme_.conserved; ++k)
      data.supplies.add(outer.volume, k, -outer.outflow.numbers()[k]);
  }
  results_.resize(graph_.own);
  for_each_batch(graph_.own, [&](const Batch& batch) {
    Pack* state = results_[batch];
    const Pack per_whole = 1. / batch.gather([&](int i) { return data.geometry.contents[i].whole_after; });
    for (int k = 0; k < scheme_.variables; ++k)
      state[k] = per_whole * batch.gather([&](int i) { return remap.total(i).numbers()[k]; });
    model::scale_distortion(set, 1. / (state[VariableSet::mass()] + tiny), state);
    if (scheme_.is_solid())
      turn_distortion(set, batch.gather_vector([&](int i) { return profiles.turn(i); }), state);
    // More than fits is compressed.
    const Pack room = room_after(batch);
    Pack& alpha = state[set.alpha()];
    alpha = select(alpha > (data.geometry.has_void() ? room - round_off : Pack(0.)), room, alpha);
  });
}

void Body::keep_in_place() {
  results_.resize(graph_.own);
  repairs_.assign(graph_.own, {});
  for_each_batch(graph_.own, [&](const Batch& batch) {
    Pack* state = results_[batch];
    copy_packs(scheme_.void_state.data(), scheme_.variables, state);
    if (batch.first >= graph_.filled) return;
    const Pack fraction = batch.gather([&](int i) { return graph_.volumes[i].fraction; });
    for (int k = 0; k < scheme_.variables; ++k) {
      const bool is_density = k < scheme_.set.distortion() || k >= scheme_.set.impulse();
      state[k] = select(fraction > Pack(0.), data.materials[batch][k] * (is_density ? fraction : Pack(1.)),
                        state[k]);
    }
    // The kick's error in the kinetic energy of a speck may exceed its heat.
    const Mask is_speck = fraction > Pack(0.) && fraction < Pack(speck_share);
    if (!any(is_speck) || !any(is_speck && !scheme_.physics->admissible(state, 1))) return;
    std::array<Pack, solver::Resets::size> added{};
    const Mask is_reset = tidy_volume(scheme_, state, added.data());
    for (int l = 0; l < batch.count; ++l) {
      const double weight = data.geometry.contents[batch[l]].whole / graph_.volumes[batch[l]].size;
      for (int k = 0; k < scheme_.conserved; ++k) repairs_[batch[l]].added[k] = weight * lane(added[k], l);
      repairs_[batch[l]].flattened = is_reset.get(l) ? 1 : 0;
    }
  });
}

/// A fragment is left to the resets.
bool Body::flatten_failures() {
  failures_.assign(graph_.size(), 0);
  for_each_batch(graph_.own, [&](const Batch& batch) {
    const Pack *state = results_[batch], room = room_after(batch);
    const Mask has_failed =
        state[scheme_.set.alpha()] > 0.5 * room && room > Pack(0.) && !scheme_.physics->admissible(state, 1);
    for (int l = 0; any(has_failed) && l < batch.count; ++l) failures_[batch[l]] = has_failed.get(l) ? 1 : 0;
  });
  graph_.share(failures_);
  const std::size_t known = failed_.size();
  for (int i = 0; i < graph_.filled; ++i) {
    const auto has_failed = [&](const Link& link) { return link.other != none && failures_[link.other] > 0; };
    if (data.smoothness[i] > 0 && (failures_[i] > 0 || std::ranges::any_of(graph_.links_of(i), has_failed)))
      failed_.push_back(i);
  }
  return failed_.size() > known;
}

void Body::tidy() {
  repairs_.resize(graph_.own);
  totals_.assign(graph_.own, 0);
  for_each_batch(graph_.own, [&](const Batch& batch) {
    Pack* state = results_[batch];
    std::array<Pack, solver::Resets::size> added{};
    // What an obstacle has trapped and covered is lost.
    if (const Mask is_covered = room_after(batch) == Pack(0.); any(is_covered)) {
      for (int k = 0; k < scheme_.conserved; ++k) added[k] -= select(is_covered, state[k], Pack(0.));
      copy_where(is_covered, PackState{}.data(), scheme_.variables, state);
    }
    const Mask is_reset = tidy_volume(scheme_, state, added.data());
    for (int l = 0; l < batch.count; ++l) {
      Repair& repair = repairs_[batch[l]];
      const double whole = data.geometry.contents[batch[l]].whole_after;
      repair.added = remap.refill(batch[l]);
      for (int k = 0; k < scheme_.conserved; ++k)
        repair.added[k] = (repair.added[k] + whole * lane(added[k], l)) / graph_.size_after(batch[l]);
      repair.flattened = is_reset.get(l) ? 1 : 0;
    }
  });
  for (const int i : failed_) repairs_[i].flattened = 1;
  drop_traces_of_gas();
}

/// A wisp of gas in the void has hardly any mass, so its errors make it fast enough to set the time step.
void Body::drop_traces_of_gas() {
  const double least_mass = least_trace * scheme_.setup.material.reference.density;
  for (int i = 0; scheme_.is_gas && i < graph_.filled; ++i) {
    const Content& content = data.geometry.contents[i];
    const bool has_void = content.share + content.others < 1 - model::FreeSurface::negligible;
    if (has_void && max(content.share, fraction_after(i)) < widest_pore &&
        results_.at(i, VariableSet::mass()) < least_mass)
      drop_result(i);
  }
}

void Body::scale_result(int volume, double factor) {
  if (fraction_after(volume) <= model::FreeSurface::negligible) return;
  const double weight = data.geometry.contents[volume].whole_after / graph_.size_after(volume);
  for (int k = 0; k < scheme_.variables; ++k) {
    double& value = results_.at(volume, k);
    if (k < scheme_.conserved) repairs_[volume].added[k] += weight * (factor - 1) * value;
    if (k < scheme_.set.distortion() || k >= scheme_.set.impulse()) value *= factor;
  }
}

double Body::drop_result(int volume) {
  const double fraction = fraction_after(volume);
  const double weight = data.geometry.contents[volume].whole_after / graph_.size_after(volume);
  for (int k = 0; k < scheme_.variables; ++k) {
    const double value = std::exchange(results_.at(volume, k), lane(scheme_.void_state[k], 0));
    if (k < scheme_.conserved) repairs_[volume].added[k] -= weight * value;
  }
  return fraction;
}

/// The bodies of a volume share its void by their fractions, so that their order does not matter.
void Body::fracture(FunctionRef<bool(int)> may_open) {
  for_each_batch(scheme_.setup.material.can_fail() ? graph_.own : 0, [&](const Batch& batch) {
    Pack* state = results_[batch];
    const Pack alpha = state[scheme_.set.alpha()];
    const Pack total = max(alpha, batch.gather([&](int i) { return totals_[i]; })),
               rest = room_after(batch) - total;
    band::fracture(scheme_, lanes_where([&](int l) { return may_open(batch[l]); }),
                   select(rest > Pack(model::FreeSurface::negligible), rest * (alpha / total), Pack(0.)),
                   state);
  });
}

}  // namespace panta::band
