#include "panta/voronoi/cut/band.hpp"

namespace panta::voronoi {

Band::Band(const Scheme& scheme, Mesh& mesh, Solution& solution, const Reconstruction& reconstruction,
           const SpaceTimeMesh& sweep)
    : scheme_(scheme),
      mesh_(mesh),
      solution_(solution),
      reconstruction_(reconstruction),
      sweep_(sweep),
      boundary_values_(scheme),
      graph_(scheme, mesh, reconstruction, sweep),
      seam_(scheme, mesh, solution, reconstruction, sweep, graph_),
      band_(mesh.ranks),
      body_(band_.add(scheme, graph_.graph(), boundary_values_)),
      flip_remap_(scheme, mesh, sweep, graph_),
      maps_(scheme) {}

void Band::take_in_flips(std::vector<Method>& methods) {
  for (const Sliver& sliver : sweep_.slivers) {
    if (std::ranges::none_of(sliver.cells, [&](int slot) { return methods[slot] == Method::band; })) continue;
    for (const int slot : sliver.cells) methods[slot] = Method::band;
  }
  mesh_.share(methods);
}

void Band::prepare(std::span<const Method> methods, double time, double dt) {
  graph_.build(methods, solution_, dt);
  graph_.load_materials(solution_, body_.materials());
  band_.prepare(time, dt, true);
}

void Band::keep_account() {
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

void Band::list_results(Solution& next) {
  const int n = scheme_.variables;
  for (const int slot : graph_.cells()) {
    if (scheme_.is_dg) next.subcells.add(slot, graph_.volume_count(sweep_.new_polygons[slot]));
  }
  results_.clear();
  flipped_.clear();
  for (const int slot : graph_.cells()) {
    const Polygon& polygon = sweep_.new_polygons[slot];
    double* state = scheme_.is_dg ? next.subcells(slot, 0) : next.state[slot];
    if (sweep_.change(slot)) flip_remap_.run(slot, state);
    for (int index = 0; index < graph_.volume_count(polygon); ++index, state += n) {
      if (sweep_.change(slot)) flipped_.push_back(static_cast<int>(results_.size()));
      for (int k = 0; !sweep_.change(slot) && k < n; ++k)
        state[k] = body_.results().at(graph_.volume_of(slot, index), k);
      results_.push_back({slot, scheme_.is_dg ? graph_.layout().area(polygon, index) : polygon.area, state});
    }
  }
}

/// From amounts to states.
void Band::finish_flipped(const Batch& batch) {
  const int n = scheme_.variables;
  const Pack area = pack_of([&](int l) { return results_[batch[l]].area; }), per_area = 1. / area;
  State state;
  std::array<Pack, solver::Resets::size> added{};
  gather(per_lane([&](int l) -> const double* { return results_[batch[l]].state; }), n, state.data());
  for (int k = 0; k < n; ++k) state[k] *= per_area;
  model::scale_distortion(scheme_.set, 1. / (state[mass] + model::tiny), state.data());
  const Mask is_reset = solver::tidy_volume(scheme_, state.data(), added.data());
  scatter(state.data(), n, per_lane([&](int l) { return results_[batch[l]].state; }));
  for (int l = 0; l < batch.count; ++l) {
    account_.flattened += is_reset.get(l) ? 1 : 0;
    for (int k = 0; k < scheme_.conserved; ++k) account_.added[k].add(lane(added[k], l) * lane(area, l));
  }
}

void Band::find_faults(const Batch& batch) {
  State state;
  gather(per_lane([&](int l) -> const double* { return results_[batch[l]].state; }), scheme_.variables,
         state.data());
  const Mask fails = !isfinite(scheme_.physics->signal_rate(state.data(), 1, {0, 0, 1}));
  for (int l = 0; any(fails) && l < batch.count; ++l) {
    if (fails.get(l)) faults_.emplace_back(results_[batch[l]].slot, results_[batch[l]].state);
  }
}

void Band::run(std::span<const Method> methods, const Rows& predictions, double time, double dt,
               Solution& next) {
  account_ = {};
  prepare(methods, time, dt);
  seam_.take_states(methods, predictions);
  band_.step(time, dt, {}, [](int /*body*/, int /*volume*/) { return false; });
  seam_.find_fluxes(dt, body_.data.ambient_pressure, account_.supplied);
  keep_account();
  flip_remap_.collect(body_);
  list_results(next);
  for_each_batch(flipped_, [&](const Batch& batch) { finish_flipped(batch); });
  faults_.clear();
  for_each_batch(Range{static_cast<int>(results_.size())}, [&](const Batch& batch) { find_faults(batch); });
  if (scheme_.is_dg)
    for_each_batch(graph_.cells(), [&](const Batch& batch) { maps_.fit(batch, sweep_.new_polygons, next); });
}

void Band::find_profiles(double time) {
  prepare(reconstruction_.first_methods, time, 0);
  band_.find_profiles();
}

std::pair<int, band::Quad> Band::locate(int slot, const Vec2& point) const {
  const int index =
      scheme_.is_dg ? graph_.layout().locate(reconstruction_.polygons[slot], point).value_or(0) : 0;
  const Vec2 offset = mesh_.box.unit * (point - graph_.centroid_of(slot, index));
  return {graph_.volume_of(slot, index), band::Quad{offset.x, offset.y, 0, 0}};
}

void Band::read_state(int slot, const Vec2& point, double* state) const {
  if (!graph_.has(slot)) return;
  const auto [volume, offset] = locate(slot, point);
  if (const auto found = body_.state_at(volume, offset))
    std::copy_n(found->numbers(), scheme_.variables, state);
}

void Band::read_gradients(int slot, const Vec2& point, solver::Gradients& gradients, int l) const {
  if (!graph_.has(slot)) return;
  const auto [volume, offset] = locate(slot, point);
  body_.read_gradients(volume, offset, gradients, l);
}

}  // namespace panta::voronoi
