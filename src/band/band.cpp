#include "panta/band/band.hpp"

#include "panta/band/rotation.hpp"
#include "panta/solver/fracture.hpp"

namespace panta::band {

using model::VariableSet;

StepData::StepData(const solver::SchemeBase& of_case, Graph& of_mesh)
    : scheme(of_case),
      graph(of_mesh),
      geometry(graph, scheme.setup.has_void || scheme.setup.material.can_fail(),
               scheme.setup.bodies.size() > 1, !scheme.is_solid()),
      slopes(graph, geometry),
      materials(scheme.variables),
      supplies(scheme) {}

Band::Band(const solver::SchemeBase& scheme, const parallel::Communicator& ranks, Graph& graph)
    : scheme_(scheme),
      ranks_(ranks),
      graph_(graph),
      data_(scheme, graph),
      lagrangian_step_(data_),
      profiles_(data_),
      remap_(data_, profiles_),
      start_(scheme.variables),
      results_(scheme.variables) {}

void Band::find_geometry() {
  data_.geometry.find();
  data_.slopes.prepare();
}

void Band::find_profiles() {
  data_.materials = start_;
  lagrangian_step_.begin({}, false);
  profiles_.find(true);
}

/// An empty volume looks to its neighbours, whose surface may lie on their face.
std::optional<int> Band::holder_of(int volume, Quad& position) const {
  constexpr double on_surface = 0.05;  // in widths of a volume; a plane misses a curved surface by less
  if (volume < graph_.filled) return volume;
  double least = on_surface * graph_.volumes[volume].width;
  const Link* nearest = nullptr;
  for (const Link& link : graph_.links_of(volume)) {
    if (link.other == none || data_.volume(link.other) == 0) continue;
    const Facet& facet = data_.geometry.facets[link.other];
    double height = inner(link.normal, link.open.centroid - position);
    if (facet.trust > 0) height = max(height, inner(facet.normal, position - link.way) - facet.offset);
    if (height < least) least = height, nearest = &link;
  }
  if (nearest == nullptr) return {};
  position -= nearest->way;
  return nearest->other;
}

std::optional<State> Band::state_at(int volume, Quad position) const {
  const std::optional<int> holder = holder_of(volume, position);
  if (!holder) return {};
  const Content& content = data_.geometry.contents[*holder];
  State state = profiles_.material_at(*holder, position - content.centroid);
  for (int k = 0; k < scheme_.variables; ++k) {
    if (k < scheme_.set.distortion() || k >= scheme_.set.impulse())
      state.numbers()[k] *= content.volume / content.whole;
  }
  return state;
}

void Band::describe_closures(const Setting& setting) {
  const config::Case& setup = scheme_.setup;
  const double middle = setting.time + setting.dt / 2;
  loads_.clear();
  if (setup.surface_pressure) {
    ambient_ = (*setup.surface_pressure)(
        vector_of(0.5 * (quad_of(setup.domain.lower) + quad_of(setup.domain.upper))), middle);
    if (!std::isfinite(ambient_)) ambient_ = 0;
  }
  for (const Closure& closure : data_.geometry.closures) {
    const Volume& volume = graph_.volumes[closure.volume];
    const Quad centroid = volume.centre + data_.geometry.contents[closure.volume].centroid;
    if (setup.surface_pressure)
      loads_.push_back(setting.surface_pressure(vector_of(centroid + closure.surface_point), middle));
    if (closure.wall == none) continue;
    Outer& wall = graph_.outers[closure.wall];
    const int body = setup.material_count() + volume.obstacle;
    wall.kind = setup.contacts[setup.body][body].is_bonded ? Outer::Kind::no_slip : Outer::Kind::wall;
    if (!setup.bodies[body].moves()) continue;
    const auto velocity_at = [&](const Quad& position, double time) {
      return quad_of(geometry::velocity_at(setup, setup.bodies[body], setting.poses[volume.obstacle],
                                           vector_of(position), time));
    };
    wall.old_velocity = velocity_at(centroid + wall.offset, setting.time);
    const Quad turning = wall.old_velocity - quad_of(setup.bodies[body].velocity_at(setting.time));
    wall.velocity = velocity_at(centroid + wall.offset + setting.dt / 2 * turning, middle);
  }
}

/// Strang's splitting of the sources beside gravity: half 0 goes before the Lagrangian step, and half 1
/// after.
void Band::apply_sources(int half) {
  if (scheme_.source.is_uniform()) return;
  for_each_batch(graph_.filled, [&](const Batch& batch) {
    const auto position = [&](int /*point*/) {
      return batch.gather_vector(
          [&](int i) { return graph_.volumes[i].centre + data_.geometry.contents[i].centroid; });
    };
    Pack* state = data_.materials[batch];
    const Pack growth =
        half == 0 ? Pack(1.) : batch.gather([&](int i) { return data_.contents_after[i] / data_.volume(i); });
    if (half == 1) scheme_.physics->to_primitive(state, 1, state);
    const PackState gain =
        solver::apply_half_source(scheme_, {position, data_.time}, data_.dt, half, growth, state);
    if (half == 1) scheme_.physics->to_conserved(state, 1, state);
    for (int l = 0; l < batch.count; ++l) {
      for (int k = 0; k < scheme_.conserved; ++k)
        data_.supplies.add(batch[l], k, data_.volume(batch[l]) * lane(gain[k], l));
    }
  });
}

/// The remap carries the state at the end of the Lagrangian step, and an outer face has that of the middle.
void Band::note_changes() {
  for (Outer& outer : graph_.outers) {
    const int i = outer.volume;
    if (outer.kind != Outer::Kind::state) continue;
    outer.change = {};
    for (int k = 0; outer.area > 0 && k < scheme_.variables; ++k)
      outer.change.numbers()[k] = 0.5 * data_.smoothness[i] * (data_.materials.at(i, k) - start_.at(i, k));
  }
}

void Band::advance() {
  data_.materials = start_;
  data_.supplies.clear(graph_.own);
  data_.contents_after.assign(graph_.size(), 0);
  for (Outer& outer : graph_.outers) outer.outflow = {};
  apply_sources(0);
  lagrangian_step_.begin(failed_, true);
  lagrangian_step_.run(loads_, ambient_);
  apply_sources(1);
  note_changes();
  remap_.run();
  for (const Outer& outer : graph_.outers) {
    for (int k = 0; scheme_.has_loads && !outer.is_seam && k < scheme_.conserved; ++k)
      data_.supplies.add(outer.volume, k, -outer.outflow.numbers()[k]);
  }
}

/// Returns whether a volume that was not at first order has failed. A fragment is left to the resets.
bool Band::find_results() {
  constexpr double round_off = 1e-13;
  const VariableSet& set = scheme_.set;
  const bool has_void = data_.geometry.has_void();
  bool can_retry = false;
  results_.resize(graph_.own);
  failures_.assign(graph_.size(), 0);
  for_each_batch(graph_.own, [&](const Batch& batch) {
    Pack* state = results_[batch];
    const Pack per_whole = 1. / batch.gather([&](int i) { return data_.geometry.contents[i].whole_after; });
    for (int k = 0; k < scheme_.variables; ++k)
      state[k] = per_whole * batch.gather([&](int i) { return remap_.total(i).numbers()[k]; });
    model::scale_distortion(set, 1. / (state[VariableSet::mass()] + tiny), state);
    if (scheme_.is_solid())
      turn_distortion(set, batch.gather_vector([&](int i) { return profiles_.turn(i); }), state);
    // More than fits is compressed.
    const Pack room = batch.gather([&](int i) {
      return data_.geometry.contents[i].room_after / data_.geometry.contents[i].whole_after;
    });
    Pack& alpha = state[set.alpha()];
    alpha = select(alpha > (has_void ? room - round_off : Pack(0.)), room, alpha);
    const Mask has_failed = alpha > 0.5 * room && room > Pack(0.) && !scheme_.physics->admissible(state, 1);
    for (int l = 0; any(has_failed) && l < batch.count; ++l) failures_[batch[l]] = has_failed.get(l) ? 1 : 0;
  });
  graph_.share(failures_);
  for (int i = 0; i < graph_.filled; ++i) {
    const auto has_failed = [&](const Link& link) { return link.other != none && failures_[link.other] > 0; };
    if (data_.smoothness[i] == 0 ||
        (failures_[i] == 0 && std::ranges::none_of(graph_.links_of(i), has_failed)))
      continue;
    failed_.push_back(i);
    can_retry = true;
  }
  return can_retry;
}

void Band::tidy(const Batch& batch, FunctionRef<bool(int)> may_open) {
  const VariableSet& set = scheme_.set;
  Pack* state = results_[batch];
  std::array<Pack, solver::Resets::size> added{};
  const Pack room = batch.gather(
      [&](int i) { return data_.geometry.contents[i].room_after / data_.geometry.contents[i].whole_after; });
  // What an obstacle has trapped and covered is lost.
  if (const Mask is_covered = room == Pack(0.); any(is_covered)) {
    for (int k = 0; k < scheme_.conserved; ++k) added[k] -= select(is_covered, state[k], Pack(0.));
    copy_where(is_covered, PackState{}.data(), scheme_.variables, state);
  }
  const Mask is_reset = solver::tidy_volume(scheme_, state, added.data());
  if (scheme_.setup.material.can_fail()) {
    const Pack void_volume = room - state[set.alpha()];
    solver::fracture(scheme_, lanes_where([&](int l) { return may_open(batch[l]); }),
                     select(void_volume > Pack(model::FreeSurface::negligible), void_volume, Pack(0.)),
                     state);
  }
  for (int l = 0; l < batch.count; ++l) {
    Repair& repair = repairs_[batch[l]];
    const double whole = data_.geometry.contents[batch[l]].whole_after;
    repair.added = remap_.refill(batch[l]);
    for (int k = 0; k < scheme_.conserved; ++k)
      repair.added[k] = (repair.added[k] + whole * lane(added[k], l)) / graph_.size_after(batch[l]);
    repair.flattened = is_reset.get(l) ? 1 : 0;
  }
}

void Band::step(const Setting& setting, FunctionRef<bool(int)> may_open) {
  constexpr int most_retries = 2;
  data_.time = setting.time;
  data_.dt = setting.dt;
  describe_closures(setting);
  failed_.clear();
  for (int retry = 0;; ++retry) {
    const std::size_t at_first_order = failed_.size();
    advance();
    const bool can_retry = find_results();
    if (retry < most_retries && ranks_.max(can_retry ? 1. : 0.) > 0) continue;
    failed_.resize(at_first_order);
    break;
  }
  repairs_.resize(graph_.own);
  for_each_batch(graph_.own, [&](const Batch& batch) { tidy(batch, may_open); });
  for (const int i : failed_) repairs_[i].flattened = 1;
}

void Band::for_each_force(FunctionRef<void(int, const Vec3&)> visit) const {
  const std::vector<Closure>& closures = data_.geometry.closures;
  for (int c = 0; c < std::ssize(closures); ++c) {
    if (closures[c].wall != none)
      visit(graph_.volumes[closures[c].volume].obstacle, vector_of(lagrangian_step_.force_on_wall(c)));
  }
}

}  // namespace panta::band
