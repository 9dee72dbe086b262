#include "panta/voronoi/cut/band_graph.hpp"

namespace panta::voronoi {

namespace {

using band::none;
using band::Quad;
using Beyond = SubcellLayout::Beyond;

Quad as_quad(const Vec2& vector) { return Quad{vector.x, vector.y, 0, 0}; }

/// The outward normal times the length.
Vec2 area_between(const Vec2& start, const Vec2& end) { return {end.y - start.y, start.x - end.x}; }

}  // namespace

BandGraph::BandGraph(const Scheme& scheme, Mesh& mesh, const Reconstruction& reconstruction,
                     const SpaceTimeMesh& sweep)
    : scheme_(scheme), mesh_(mesh), reconstruction_(reconstruction), sweep_(sweep), maps_(scheme) {
  graph_.dimension = 2;
  graph_.has_boxes = false;
  graph_.degree = scheme.is_dg ? 3 : most_neighbours;
}

const double* BandGraph::state_of(const Solution& solution, const Place& place) const {
  return scheme_.is_dg ? solution.subcells(place.slot, place.index) : solution.state[place.slot];
}

Vec2 BandGraph::centroid_of(int slot, int index) const {
  const Polygon& polygon = reconstruction_.polygons[slot];
  return scheme_.is_dg ? layout().centroid(polygon, index) : polygon.centroid;
}

BandGraph::Outline BandGraph::outline_of(const Polygon& polygon, int index) const {
  Outline outline{polygon.size, {}, polygon.centroid, polygon.area};
  if (scheme_.is_dg) outline = {3, {}, layout().centroid(polygon, index), layout().area(polygon, index)};
  for (int k = 0; k < outline.size; ++k) {
    outline.corners[k] = scheme_.is_dg ? layout().point(polygon, index, layout().triangle(index).corners[k])
                                       : polygon.start(k);
  }
  outline.corners[outline.size] = outline.corners[0];
  return outline;
}

Polygon BandGraph::moved_polygon(int slot) const {
  if (slot < mesh_.near() && !sweep_.change(slot)) return sweep_.new_polygons[slot];
  Polygon polygon;
  draw_polygon(mesh_.box, moved_cells_, slot, polygon);
  return polygon;
}

int BandGraph::volume_on(int slot, const Strip& strip) const {
  if (!scheme_.is_dg) return volume_of(slot, 0);
  return volume_of(slot, slot < mesh_.owned() ? layout().on_edge(strip.edge, strip.part)
                                              : strip.edge * scheme_.parts + strip.part);
}

int BandGraph::link_on(int slot, const Strip& strip) const {
  const auto& sides = layout().triangle(layout().on_edge(0, strip.part)).sides;
  const auto face =
      std::ranges::find(sides, Beyond::other_cell, &SubcellLayout::Side::beyond) - sides.begin();
  return graph_.first_link(volume_on(slot, strip)) + (scheme_.is_dg ? static_cast<int>(face) : strip.edge);
}

BandGraph::Strip BandGraph::strip_of(const band::Outer& outer) const {
  const int index = places_[outer.volume].index;
  if (!scheme_.is_dg) return {outer.link, 0};
  return {layout().wedge(index), layout().triangle(index).sides[outer.link].part};
}

void BandGraph::provide_subcells(Solution& solution) {
  uncut_.clear();
  std::ranges::copy_if(cells_, std::back_inserter(uncut_),
                       [&](int slot) { return !solution.subcells.has(slot); });
  for_each_batch(uncut_, [&](const Batch& batch) { maps_.cut(batch, reconstruction_.polygons, solution); });
}

void BandGraph::number_volumes(std::span<const Method> methods, const Solution& solution) {
  constexpr double negligible = model::FreeSurface::negligible;
  const auto count_of = [&](int slot) {
    return slot < mesh_.owned() ? volume_count(reconstruction_.polygons[slot]) : strips();
  };
  firsts_.assign(mesh_.size(), none);
  numbers_.clear();
  for (int slot = 0; slot < mesh_.size(); ++slot) {
    if (methods[slot] != Method::band) continue;
    firsts_[slot] = static_cast<int>(numbers_.size());
    numbers_.resize(numbers_.size() + count_of(slot));
  }
  graph_.volumes.clear();
  places_.clear();
  const auto add = [&](int slot, int index, double fraction) {
    numbers_[firsts_[slot] + index] = graph_.size();
    places_.push_back({slot, index});
    graph_.volumes.push_back(
        {.fraction = fraction, .key = std::int64_t{slot} * most_neighbours * square(scheme_.parts) + index});
  };
  for (const bool is_filled : {true, false}) {
    graph_.filled = graph_.size();
    for (const int slot : cells_) {
      for (int index = 0; index < count_of(slot); ++index) {
        const double alpha = state_of(solution, {slot, index})[scheme_.set.alpha()];
        if ((alpha > negligible) == is_filled)
          add(slot, index, !is_filled ? 0 : alpha > 1 - negligible ? 1 : alpha);
      }
    }
  }
  graph_.own = graph_.size();
  for (int slot = mesh_.owned(); slot < mesh_.size(); ++slot) {
    for (int index = 0; has(slot) && index < strips(); ++index) add(slot, index, 0);
  }
}

/// All that needs no neighbour.
void BandGraph::shape(int i, const Outline& outline) {
  const double unit = mesh_.box.unit;
  const auto corner = [&](int k) { return unit * as_quad(outline.corners[k] - outline.centroid); };
  band::Volume& volume = graph_.volumes[i];
  volume.centre = band::quad_of(mesh_.box.position(mesh_.cells[places_[i].slot].generator, outline.centroid));
  volume.size = volume.open.measure = volume.open_after.measure = outline.area * square(unit);
  volume.faces = outline.size;
  Quad lowest{}, highest{};
  double longest = 0;
  for (int k = 0; k < outline.size; ++k) {
    const Vec2 area = unit * area_between(outline.corners[k], outline.corners[k + 1]);
    const double size = length(area);
    graph_.links[graph_.first_link(i) + k] = {.normal = as_quad(area) / size,
                                              .open = {0.5 * (corner(k) + corner(k + 1)), size},
                                              .open_after = size,
                                              .whole = size};
    lowest = band::lesser(lowest, corner(k));
    highest = band::greater(highest, corner(k));
    longest = max(longest, size);
  }
  volume.reach = 0.5 * (highest - lowest);
  volume.width = volume.size / longest;
  if (volume.fraction == 1 || (volume.fraction == 0 && !scheme_.setup.has_joints())) return;

  if (shapes_used_ == shapes_.size()) shapes_.emplace_back();
  geometry::Polytope& polytope = shapes_[shapes_used_++];
  const auto point = [&](int k) { return band::vector_of(corner(k)); };
  polytope.dimension = 2;
  polytope.parts.clear();
  polytope.faces.resize(outline.size);
  for (int k = 0; k < outline.size; ++k) {
    polytope.faces[k].assign(1, {point(k), point(k + 1)});
    if (!scheme_.is_dg) polytope.parts.push_back({point(k), point(k + 1)});
  }
  if (scheme_.is_dg) polytope.parts.push_back({point(0), point(1), point(2)});
  volume.cell = &polytope;
}

void BandGraph::link(int i, int face, std::span<const Method> methods) {
  const auto [slot, index] = places_[i];
  const Polygon& polygon = reconstruction_.polygons[slot];
  band::Link& link = graph_.links[graph_.first_link(i) + face];
  const auto way_to = [&](const Vec2& centroid) {
    return mesh_.box.unit * as_quad(centroid - centroid_of(places_[i].slot, places_[i].index));
  };
  if (const SubcellLayout::Side& side = layout().triangle(index).sides[scheme_.is_dg ? face : 0];
      scheme_.is_dg && side.beyond != Beyond::other_cell) {
    const int across = layout().across(polygon, index, side);
    link.other = volume_of(slot, across);
    link.twin = side.side;
    link.way = way_to(centroid_of(slot, across));
    return;
  }
  band::Outer outer{.volume = i, .link = face, .normal = link.normal};
  const auto [edge, part] = strip_of(outer);
  const int other = mesh_.cells[slot].ring[edge];
  if (other >= 0 && has(other)) {
    const Strip beyond{mesh_.cells[other].place_of(slot), scheme_.parts - 1 - part};
    link.other = volume_on(other, beyond);
    link.twin = link_on(other, beyond) - graph_.first_link(link.other);
    link.way = way_to(polygon.spokes[edge] + centroid_of(other, layout().on_edge(beyond.edge, beyond.part)));
  } else if (other < 0 || methods[other] != Method::empty) {
    outer.is_seam = other >= 0;
    outer.kind = outer.is_seam ? band::Outer::Kind::state
                               : band::Outer::kind_of(scheme_.boundary_type(side_of(other)));
    link.outer = static_cast<int>(graph_.outers.size());
    graph_.outers.push_back(outer);
  }
}

void BandGraph::move(int i, const Outline& before, const Outline& after, double dt) {
  const double unit = mesh_.box.unit;
  const auto velocity_of = [&](const Vec2& shift) {
    return unit / dt * as_quad(sweep_.moves[places_[i].slot] + shift);
  };
  graph_.volumes[i].open_after.measure = after.area * square(unit);
  graph_.volume_motions[i] = {velocity_of(after.centroid - before.centroid), after.area * square(unit)};
  for (int k = 0, l = graph_.first_link(i); k < before.size; ++k, ++l) {
    const Vec2 start = after.corners[k] - before.corners[k],
               end = after.corners[k + 1] - before.corners[k + 1];
    graph_.link_motions[l] = {velocity_of(between(start, end, 0.5)),
                              0.5 * unit / graph_.links[l].whole * as_quad(area_between(start, end))};
  }
}

void BandGraph::exchange(double* records, int width, parallel::Meanwhile meanwhile) {
  const auto record_of = [&](int slot, int strip) {
    return records + std::ptrdiff_t{width} * volume_on(slot, {strip / scheme_.parts, strip % scheme_.parts});
  };
  halo_.start(width * strips(), [&](int slot, std::span<double> values) {
    const int count = std::min(strips(), mesh_.cells[slot].valence * scheme_.parts);
    for (int strip = 0; strip < count; ++strip)
      std::copy_n(record_of(slot, strip), width, &values[strip * width]);
    std::ranges::fill(values.subspan(count * width), 0.);
  });
  meanwhile();
  halo_.finish(
      [&](int slot, std::span<const double> values) { std::ranges::copy(values, record_of(slot, 0)); });
}

void BandGraph::build(std::span<const Method> methods, Solution& solution, double dt) {
  cells_.clear();
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    if (methods[slot] == Method::band) cells_.push_back(slot);
  }
  if (scheme_.is_dg) provide_subcells(solution);
  number_volumes(methods, solution);
  const bool moves = dt > 0 && !scheme_.setup.mesh.is_fixed();
  if (moves && !sweep_.slivers.empty()) {
    moved_cells_ = mesh_.cells;
    for (int slot = 0; slot < mesh_.size(); ++slot)
      moved_cells_[slot].generator = sweep_.moved[slot].generator;
  }
  graph_.links.resize(graph_.first_link(graph_.size()));
  graph_.volume_motions.resize(moves ? graph_.own : 0);
  graph_.link_motions.resize(moves ? graph_.first_link(graph_.own) : 0);
  graph_.outers.clear();
  shapes_used_ = 0;
  for (const int slot : cells_) {
    const Polygon &before = reconstruction_.polygons[slot], after = moves ? moved_polygon(slot) : before;
    for (int index = 0; index < volume_count(before); ++index) {
      const int i = volume_of(slot, index);
      const Outline outline = outline_of(before, index);
      shape(i, outline);
      for (int face = 0; face < outline.size; ++face) link(i, face, methods);
      if (moves) move(i, outline, outline_of(after, index), dt);
    }
  }

  graph_.exchange = {};
  if (mesh_.ranks.size() == 1 || graph_.size() == 0) return;
  halo_.choose_from(mesh_.halo(), [&](int slot) { return has(slot); });
  graph_.exchange = std::bind_front(&BandGraph::exchange, this);
}

void BandGraph::load_materials(const Solution& solution, band::Materials& materials) const {
  materials.resize(graph_.filled);
  band::for_each_batch(graph_.filled, [&](const band::Batch& batch) {
    State state;
    gather(per_lane([&](int l) { return state_of(solution, places_[batch[l]]); }), scheme_.variables,
           state.data());
    band::take_material(scheme_, state.data(), materials[batch]);
  });
}

}  // namespace panta::voronoi
