#include "panta/voronoi/limiter/limiter.hpp"

#include "panta/band/cut_volume.hpp"
#include "panta/model/void_repairs.hpp"

namespace panta::voronoi {

using Beyond = SubcellLayout::Beyond;

Limiter::Limiter(const Scheme& scheme, const Mesh& mesh, Solution& solution,
                 const Reconstruction& reconstruction, const SpaceTimeMesh& sweep, FaceFluxes& fluxes)
    : scheme_(scheme),
      mesh_(mesh),
      solution_(solution),
      reconstruction_(reconstruction),
      sweep_(sweep),
      fluxes_(fluxes),
      maps_(scheme),
      profiles_(profile_width(scheme)),
      inner_results_(3 * scheme.variables) {}

void Limiter::begin_step(double time, double dt) {
  time_ = time;
  dt_ = dt;
  profiles_.clear(mesh_.near());
  inner_results_.clear(mesh_.owned());
  outcomes_.resize(mesh_.drawn());
}

void Limiter::list_volumes(std::span<const int> cells) {
  volumes_.clear();
  for (const int slot : cells) {
    for (int index = 0; index < volume_count(slot); ++index) volumes_.push_back({slot, index});
  }
}

void Limiter::provide_subcells(std::span<const int> cells) {
  uncut_.clear();
  for (const int slot : cells) {
    if (slot < 0 || solution_.subcells.has(slot)) continue;
    solution_.subcells.add(slot, maps_.layout.count(reconstruction_.polygons[slot]));
    uncut_.push_back(slot);
  }
  for_each_batch(uncut_, [&](const Batch& batch) {
    const Mask drawn_in = maps_.cut(batch, reconstruction_.polygons, solution_);
    for (int l = 0; l < batch.count; ++l) outcomes_[batch[l]].was_drawn_in = drawn_in.get(l);
  });
}

/// Those of the divided cells and their neighbours.
void Limiter::cut_polynomials(std::span<const int> cells) {
  list_.clear();
  for (const int slot : cells) {
    if (!is_divided(slot)) continue;
    list_.push_back(slot);
    std::ranges::copy(mesh_.cells[slot].neighbours(), std::back_inserter(list_));
  }
  provide_subcells(list_);
}

void Limiter::surround_cell(int slot, Surroundings& volume) const {
  const Polygon& polygon = reconstruction_.polygons[slot];
  volume.state = solution_.state[slot];
  volume.centroid = polygon.centroid;
  volume.radius = polygon.radius;
  volume.count = polygon.size;
  for (int k = 0; k < polygon.size; ++k) {
    const int other = mesh_.cells[slot].ring[k];
    const Vec2 way =
        other < 0 ? Vec2{} : polygon.spokes[k] + reconstruction_.polygons[other].centroid - polygon.centroid;
    volume.neighbours[k] = {solution_.state[other < 0 ? slot : other], way,
                            between(polygon.start(k), polygon.vertices[k], 0.5) - polygon.centroid};
  }
}

void Limiter::surround_subcell(const Volume& subcell, Surroundings& volume) const {
  const auto [slot, index] = subcell;
  const SubcellLayout& layout = maps_.layout;
  const SubcellLayout::Triangle& triangle = layout.triangle(index);
  const Polygon& polygon = reconstruction_.polygons[slot];
  volume.state = solution_.subcells(slot, index);
  volume.centroid = layout.centroid(polygon, index);
  volume.radius = polygon.radius / (3 * scheme_.parts);
  volume.count = 3;
  for (int s = 0; s < 3; ++s) {
    const SubcellLayout::Side& side = triangle.sides[s];
    Surroundings::Neighbour& neighbour = volume.neighbours[s];
    const Vec2 start = layout.point(polygon, index, triangle.corners[s]),
               end = layout.point(polygon, index, triangle.corners[(s + 1) % 3]);
    neighbour = {volume.state, {}, between(start, end, 0.5) - volume.centroid};
    if (side.beyond != Beyond::other_cell) {
      const int across = layout.across(polygon, index, side);
      neighbour.state = solution_.subcells(slot, across);
      neighbour.way = layout.centroid(polygon, across) - volume.centroid;
    } else if (const int other = mesh_.cells[slot].ring[layout.wedge(index)]; other >= 0) {
      const int across = mesh_.cells[other].place_of(slot) * layout.per_wedge() + side.triangle;
      neighbour.state = solution_.subcells(other, across);
      neighbour.way = polygon.spokes[layout.wedge(index)] +
                      layout.centroid(reconstruction_.polygons[other], across) - volume.centroid;
    }
  }
}

/// Slopes there would be extrapolated, and feed the waves that enter.
bool Limiter::is_at_open_side(const Volume& volume) const {
  const auto is_open = [&](int entry) { return scheme_.is_side(entry, config::Boundary::Type::open); };
  const Cell& cell = mesh_.cells[volume.slot];
  return is_divided(volume.slot) ? is_open(cell.ring[maps_.layout.wedge(volume.index)])
                                 : std::ranges::any_of(cell.neighbours(), is_open);
}

void Limiter::reconstruct(std::span<const int> cells, std::span<const Method> methods) {
  cut_polynomials(cells);
  for (const int slot : cells) {
    profiles_.add(slot, volume_count(slot));
    if (slot < mesh_.owned() && is_divided(slot)) inner_results_.add(slot, volume_count(slot));
    const bool was_cut = is_divided(slot) && !solution_.lives_on_subcells(slot);
    outcomes_[slot].is_last_try = methods[slot] == Method::isolated;
    outcomes_[slot].flattened = was_cut && outcomes_[slot].was_drawn_in ? 1 : 0;
  }
  list_volumes(cells);
  for_each_batch(Range{static_cast<int>(volumes_.size())}, [&](const Batch& batch) {
    PerLane<Surroundings> surroundings;
    for (int l = 0; l < lane_count; ++l) {
      const Volume& volume = volumes_[batch[l]];
      is_divided(volume.slot) ? surround_subcell(volume, surroundings[l])
                              : surround_cell(volume.slot, surroundings[l]);
      surroundings[l].generator = mesh_.cells[volume.slot].generator;
      surroundings[l].move = sweep_.moves[volume.slot];
      surroundings[l].is_first_order =
          methods[volume.slot] != Method::second_order || is_at_open_side(volume);
    }
    Profile profile;
    const Mask flattened = find_profiles(scheme_, surroundings, time_, dt_, profile.data());
    scatter(profile.data(), profile_width(scheme_),
            per_lane([&](int l) { return profiles_(volumes_[batch[l]].slot, volumes_[batch[l]].index); }));
    for (int l = 0; any(flattened) && l < batch.count; ++l)
      outcomes_[volumes_[batch[l]].slot].flattened += flattened.get(l) ? 1 : 0;
  });
  find_inner_fluxes();
}

FaceJob Limiter::inner_face(const Volume& subcell, int side) {
  const auto [slot, index] = subcell;
  const SubcellLayout& layout = maps_.layout;
  const SubcellLayout::Triangle& triangle = layout.triangle(index);
  const int across = layout.across(reconstruction_.polygons[slot], index, triangle.sides[side]),
            n = scheme_.variables;
  const Vec2 move = sweep_.moves[slot];
  FaceJob job{
      {{}, {}, {move, move}},
      {},
      {profiles_(slot, index), profiles_(slot, across)},
      {inner_results_(slot, index) + side * n, inner_results_(slot, across) + triangle.sides[side].side * n}};
  for (int end = 0; end < 2; ++end) {
    const Vec2 corner = triangle.corners[(side + end) % 3];
    job.shape.corners[0][end] = layout.point(reconstruction_.polygons[slot], index, corner);
    job.shape.corners[1][end] = move + layout.point(sweep_.new_polygons[slot], index, corner);
  }
  return job;
}

void Limiter::find_inner_fluxes() {
  list_.clear();  // 3 volume + side
  for (int v = 0; v < std::ssize(volumes_); ++v) {
    if (volumes_[v].slot >= mesh_.owned() || !is_divided(volumes_[v].slot)) continue;
    const int own = volumes_[v].index % maps_.layout.per_wedge();
    for (int s = 0; s < 3; ++s) {
      const SubcellLayout::Side& side = maps_.layout.triangle(own).sides[s];
      if (side.beyond == Beyond::next_wedge || (side.beyond == Beyond::same_wedge && side.triangle > own))
        list_.push_back(3 * v + s);
    }
  }
  for_each_batch(list_, [&](const Batch& batch) {
    fluxes_.run({}, per_lane([&](int l) { return inner_face(volumes_[batch[l] / 3], batch[l] % 3); }));
  });
}

/// Each side of a face has a result for each of its strips, in the order of the left cell's edge.
void Limiter::sum_faces(const Volume& volume, const Rows& results, double* sum) const {
  const int slot = volume.slot, n = scheme_.variables, parts = scheme_.parts;
  const auto add = [&](const double* result) { add_row(result, n, sum); };
  const auto add_whole = [&](int face_side) {
    for (int part = 0; part < parts; ++part) add(results[face_side] + part * n);
  };
  std::fill_n(sum, n, 0.);
  if (!is_divided(slot)) return sweep_.for_each_face_side(slot, add_whole, add_whole);
  for (int s = 0; s < 3; ++s) {
    const SubcellLayout::Side& side = maps_.layout.triangle(volume.index).sides[s];
    if (side.beyond != Beyond::other_cell) {
      add(inner_results_(slot, volume.index) + s * n);
      continue;
    }
    const int face_side = sweep_.face_side(slot, maps_.layout.wedge(volume.index));
    add(results[face_side] + (face_side % 2 == 0 ? side.part : parts - 1 - side.part) * n);
  }
}

/// At the share τ of the step.
model::Position Limiter::centroids_of(const PerLane<Volume>& volumes, double tau) const {
  const auto centroid_of = [&](int l) {
    const int slot = volumes[l].slot, index = volumes[l].index;
    const auto in = [&](const Polygon& polygon) {
      return is_divided(slot) ? maps_.layout.centroid(polygon, index) : polygon.centroid;
    };
    return between(in(reconstruction_.polygons[slot]), sweep_.moves[slot] + in(sweep_.new_polygons[slot]),
                   tau);
  };
  return scheme_.position_of(per_lane([&](int l) { return mesh_.cells[volumes[l].slot].generator; }),
                             vectors_of(centroid_of));
}

/// Turns the old state into the new, and adds the amounts that the source gives to `from_source`.
Mask Limiter::advance(const PerLane<Volume>& volumes, const Pack& old_area, const Pack& new_area,
                      const Pack* received, Pack* state, Pack* from_source) const {
  const model::VariableSet& set = scheme_.set;
  const Pack inverse_area = 1. / new_area;
  // Strang's splitting: half the source acts on the mass at the start and half on that at the end, so that
  // all of it falls alike.
  const auto apply_source = [&](double tau, const Pack& area) {
    if (!scheme_.source.exists()) return;
    const auto position = [&](int /*point*/) { return centroids_of(volumes, tau); };
    State before;
    copy_packs(state, scheme_.conserved, before.data());
    scheme_.source.advance({position, time_ + tau * dt_}, dt_ / 2, state);
    for (int k = 0; k < scheme_.conserved; ++k) from_source[k] += area * (state[k] - before[k]);
  };
  apply_source(0.25, old_area);
  for (int k = 0; k < scheme_.variables; ++k)
    state[k] += (received[k] - (new_area - old_area) * state[k]) * inverse_area;
  apply_source(0.75, new_area);

  if (scheme_.surface().is_sharp()) state[set.alpha()] = Pack(1.);
  const Mask broken = scheme_.surface().is_diffuse()
                          ? model::reset_drifted_void(set, scheme_.setup.material, state)
                          : Mask(false);
  scheme_.strength.complete_step(state, 1, dt_);
  return broken;
}

void Limiter::update_volumes(const Batch& batch, const Rows& results, Solution& next) {
  const int n = scheme_.variables;
  const PerLane<Volume> volumes = per_lane([&](int l) { return volumes_[batch[l]]; });
  const auto areas_of = [&](std::span<const Polygon> polygons) {
    return pack_of([&](int l) {
      const Polygon& polygon = polygons[volumes[l].slot];
      return is_divided(volumes[l].slot) ? maps_.layout.area(polygon, volumes[l].index) : polygon.area;
    });
  };
  PerLane<std::array<double, model::max_variables>> sums;
  for (int l = 0; l < lane_count; ++l) sum_faces(volumes[l], results, sums[l].data());
  State received, state;
  gather(per_lane([&](int l) -> const double* { return sums[l].data(); }), n, received.data());
  gather(per_lane([&](int l) -> const double* { return state_of(volumes[l], solution_); }), n, state.data());
  std::array<Pack, solver::Resets::size> from_source{};
  Mask broken = advance(volumes, areas_of(reconstruction_.polygons), areas_of(sweep_.new_polygons),
                        received.data(), state.data(), from_source.data());
  for (int l = 0; scheme_.has_loads && l < batch.count; ++l) {
    for (int k = 0; k < scheme_.conserved; ++k)
      outcomes_[volumes[l].slot].from_source[k] += lane(from_source[k], l);
  }
  if (!scheme_.surface().is_sharp()) {  // where the mended volume needs no more energy than it has
    const Mask is_last_try = lanes_where([&](int l) { return outcomes_[volumes[l].slot].is_last_try; });
    std::array<Pack, solver::Resets::size> added{};
    broken = broken || band::mend_stretched(scheme_, is_last_try, state.data(), added.data());
  }
  scatter(state.data(), n, per_lane([&](int l) { return state_of(volumes[l], next); }));
  if (scheme_.setup.material.can_fail()) {
    const band::FailureRisk<Pack> risk = band::failure_risk(scheme_, state.data(), 1);
    for (int l = 0; l < batch.count; ++l)
      outcomes_[volumes[l].slot].risk.widen_to({lane(risk.tension, l), lane(risk.damage, l)});
  }

  const Mask fails = !isfinite(scheme_.physics->signal_rate(state.data(), 1, {0, 0, 1}));
  for (int l = 0; any(broken || fails) && l < batch.count; ++l) {
    Outcome& outcome = outcomes_[volumes[l].slot];
    if (fails.get(l)) outcome.failed_volume = volumes[l].index;
    outcome.reset += broken.get(l) ? 1 : 0;
  }
}

void Limiter::update(std::span<const int> cells, const Rows& results, Solution& next) {
  for (const int slot : cells) {
    if (scheme_.is_dg) next.subcells.add(slot, maps_.layout.count(sweep_.new_polygons[slot]));
    outcomes_[slot].reset = 0;
    outcomes_[slot].failed_volume = -1;
    outcomes_[slot].risk = {};
    outcomes_[slot].from_source = {};
  }
  list_volumes(cells);
  for_each_batch(Range{static_cast<int>(volumes_.size())},
                 [&](const Batch& batch) { update_volumes(batch, results, next); });
}

/// The subcells of cells that were advanced whole: their new mean, and the slopes of their profile unless
/// these give an inadmissible state.
void Limiter::divide_again(const Batch& cells, Solution& next) {
  const int n = scheme_.variables;
  Profile profile;
  State mean, primitive;
  gather(per_lane([&](int l) -> const double* { return profiles_(cells[l], 0); }), profile_width(scheme_),
         profile.data());
  gather(per_lane([&](int l) -> const double* { return next.state[cells[l]]; }), n, mean.data());
  scheme_.physics->to_primitive(mean.data(), 1, primitive.data());
  Polynomial state;
  std::fill_n(state.begin(), scheme_.state_width(), Pack(0.));
  copy_packs(mean.data(), n, state.data());
  for (int d = 1; d <= 2; ++d) {
    std::array<Pack, 2 * model::max_variables> ends;
    for (int k = 0; k < n; ++k) {
      const Pack step = 0.25 * profile[d * n + k];
      ends[k] = primitive[k] - step;
      ends[n + k] = primitive[k] + step;
    }
    scheme_.physics->to_conserved(ends.data(), 2, ends.data());
    for (int k = 0; k < n; ++k) state[d * n + k] = 2. * (ends[n + k] - ends[k]);
  }
  scatter(state.data(), cells, next.state);
  maps_.cut(cells, sweep_.new_polygons, next);
}

void Limiter::finish(std::span<const int> cells, Solution& next) {
  if (!scheme_.is_dg) return;
  list_.clear();
  std::ranges::copy_if(cells, std::back_inserter(list_), [&](int slot) { return !is_divided(slot); });
  for_each_batch(list_, [&](const Batch& batch) { divide_again(batch, next); });
  for_each_batch(cells, [&](const Batch& batch) { maps_.fit(batch, sweep_.new_polygons, next); });
}

}  // namespace panta::voronoi
