#include "panta/voronoi/cut/band.hpp"

namespace panta::voronoi {

BandBody::BandBody(Body& body, Mesh& mesh, const SpaceTimeMesh& sweep, band::Band& band,
                   FlipRemap& flip_remap)
    : scheme_(body.scheme),
      mesh_(mesh),
      solution_(body.solution),
      reconstruction_(body.reconstruction),
      sweep_(sweep),
      boundary_values_(scheme_),
      graph_(scheme_, mesh, reconstruction_, sweep),
      seam_(scheme_, mesh, solution_, reconstruction_, sweep, graph_),
      body_(band.add(scheme_, graph_.graph(), boundary_values_)),
      flip_remap_(flip_remap),
      maps_(scheme_) {
  flip_remap.add(graph_, body_);
}

void BandBody::take_in_flips(std::vector<Method>& methods) {
  for (const Sliver& sliver : sweep_.slivers) {
    if (std::ranges::none_of(sliver.cells, [&](int slot) { return methods[slot] == Method::band; })) continue;
    for (const int slot : sliver.cells) methods[slot] = Method::band;
  }
  mesh_.share(methods);
}

void BandBody::load(std::span<const Method> methods, double dt) {
  graph_.build(methods, solution_, dt);
  graph_.load_materials(solution_, body_.materials());
}

void BandBody::keep_account(double dt) {
  account_ = {};
  // Without void nothing outside does that work, so it counts as a reset.
  seam_.find_fluxes(dt, body_.data.ambient_pressure,
                    scheme_.setup.has_void ? account_.supplied : account_.added);
  const band::Graph& graph = graph_.graph();
  const double scale = 1 / square(mesh_.box.unit);
  for (int i = 0; i < graph.own; ++i) {
    const band::Body::Repair& repair = body_.repair(i);
    account_.flattened += repair.flattened > 0 ? 1 : 0;
    for (int k = 0; k < scheme_.conserved; ++k) {
      if (repair.added[k] != 0) account_.added[k].add(scale * graph.size_after(i) * repair.added[k]);
      if (scheme_.has_loads) account_.supplied[k].add(scale * body_.supplied(i)[k]);
    }
  }
}

void BandBody::list_results(Solution& next) {
  const int n = scheme_.variables;
  for (const int slot : graph_.cells()) {
    if (scheme_.is_dg) next.subcells.add(slot, graph_.volume_count(sweep_.new_polygons[slot]));
  }
  results_.clear();
  flipped_.clear();
  for (const int slot : graph_.cells()) {
    const Polygon& polygon = sweep_.new_polygons[slot];
    double* state = scheme_.is_dg ? next.subcells(slot, 0) : next.state[slot];
    if (sweep_.change(slot)) flip_remap_.run(scheme_.setup.number, slot, state);
    for (int index = 0; index < graph_.volume_count(polygon); ++index, state += n) {
      if (sweep_.change(slot)) flipped_.push_back(static_cast<int>(results_.size()));
      for (int k = 0; !sweep_.change(slot) && k < n; ++k)
        state[k] = body_.results().at(graph_.volume_of(slot, index), k);
      results_.push_back({slot, scheme_.is_dg ? graph_.layout().area(polygon, index) : polygon.area, state});
    }
  }
}

/// From amounts to states.
void BandBody::finish_flipped(const Batch& batch) {
  const int n = scheme_.variables;
  const Pack area = pack_of([&](int l) { return results_[batch[l]].area; }), per_area = 1. / area;
  State state;
  std::array<Pack, solver::Resets::size> added{};
  gather(per_lane([&](int l) -> const double* { return results_[batch[l]].state; }), n, state.data());
  for (int k = 0; k < n; ++k) state[k] *= per_area;
  model::scale_distortion(scheme_.set, 1. / (state[mass] + model::tiny), state.data());
  const Mask is_reset = band::tidy_volume(scheme_, state.data(), added.data());
  scatter(state.data(), n, per_lane([&](int l) { return results_[batch[l]].state; }));
  for (int l = 0; l < batch.count; ++l) {
    account_.flattened += is_reset.get(l) ? 1 : 0;
    for (int k = 0; k < scheme_.conserved; ++k) account_.added[k].add(lane(added[k], l) * lane(area, l));
  }
}

void BandBody::find_faults(const Batch& batch) {
  State state;
  gather(per_lane([&](int l) -> const double* { return results_[batch[l]].state; }), scheme_.variables,
         state.data());
  const Mask fails = !isfinite(scheme_.physics->signal_rate(state.data(), 1, {0, 0, 1}));
  for (int l = 0; any(fails) && l < batch.count; ++l) {
    if (fails.get(l)) faults_.emplace_back(results_[batch[l]].slot, results_[batch[l]].state);
  }
}

void BandBody::store(Solution& next) {
  list_results(next);
  for_each_batch(flipped_, [&](const Batch& batch) { finish_flipped(batch); });
  faults_.clear();
  for_each_batch(Range{static_cast<int>(results_.size())}, [&](const Batch& batch) { find_faults(batch); });
  if (scheme_.is_dg)
    for_each_batch(graph_.cells(), [&](const Batch& batch) { maps_.fit(batch, sweep_.new_polygons, next); });
}

std::pair<int, band::Quad> BandBody::locate(int slot, const Vec2& point) const {
  const int index =
      scheme_.is_dg ? graph_.layout().locate(reconstruction_.polygons[slot], point).value_or(0) : 0;
  const Vec2 offset = mesh_.box.unit * (point - graph_.centroid_of(slot, index));
  return {graph_.volume_of(slot, index), band::Quad{offset.x, offset.y, 0, 0}};
}

void BandBody::read_state(int slot, const Vec2& point, double* state) const {
  if (!graph_.has(slot)) return;
  const auto [volume, offset] = locate(slot, point);
  if (const auto found = body_.state_at(volume, offset))
    std::copy_n(found->numbers(), scheme_.variables, state);
}

void BandBody::read_gradients(int slot, const Vec2& point, diagnostics::Gradients& gradients, int l) const {
  if (!graph_.has(slot)) return;
  const auto [volume, offset] = locate(slot, point);
  body_.read_gradients(volume, offset, gradients, l);
}

Band::Band(Bodies& bodies, Mesh& mesh, const SpaceTimeMesh& sweep)
    : band_(mesh.ranks), flip_remap_(mesh, sweep) {
  for (Body& body : bodies) bodies_.emplace_back(body, mesh, sweep, band_, flip_remap_);
}

void Band::run(std::span<const Task> tasks, double time, double dt) {
  for (std::size_t k = 0; k < tasks.size(); ++k) bodies_[k].load(tasks[k].methods, dt);
  band_.prepare(time, dt, true);
  for (std::size_t k = 0; k < tasks.size(); ++k)
    bodies_[k].seam_.take_states(tasks[k].methods, tasks[k].predictions);
  band_.step(time, dt, {}, [](int /*body*/, int /*volume*/) { return false; });
  for (BandBody& body : bodies_) body.keep_account(dt);
  flip_remap_.collect();
  for (std::size_t k = 0; k < tasks.size(); ++k) bodies_[k].store(tasks[k].next);
}

void Band::find_profiles(double time) {
  for (BandBody& body : bodies_) body.load(body.reconstruction_.first_methods, 0);
  band_.prepare(time, 0, true);
  band_.find_profiles();
}

}  // namespace panta::voronoi
