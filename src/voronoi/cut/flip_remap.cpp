#include "panta/voronoi/cut/flip_remap.hpp"

namespace panta::voronoi {

namespace {

using Piece = FlipRemap::Piece;

/// The part in which normal·x > offset (Sutherland and Hodgman).
Piece clipped(const Piece& piece, const Vec2& normal, double offset) {
  Piece part;
  const auto add = [&](const Vec2& corner) { part.corners.at(part.size++) = corner; };
  std::array<double, Piece::most_corners> heights{};  // each found once, so that its two edges agree
  for (int k = 0; k < piece.size; ++k) heights[k] = dot(normal, piece.corners[k]) - offset;
  for (int k = 0; k < piece.size; ++k) {
    const Vec2 from = piece.corners[k], to = piece.corners[(k + 1) % piece.size];
    const double start = heights[k], end = heights[(k + 1) % piece.size];
    if (start > 0) add(from);
    if ((start > 0) != (end > 0)) add(between(from, to, start / (start - end)));
  }
  return part;
}

Piece overlap_of(Piece piece, const Piece& triangle) {
  for (int k = 0; k < 3 && piece.size > 0; ++k) {
    const Vec2 along = triangle.corners[(k + 1) % 3] - triangle.corners[k], inward{-along.y, along.x};
    piece = clipped(piece, inward, dot(inward, triangle.corners[k]));
  }
  return piece;
}

double area_of(const Piece& piece) {
  double area = 0;
  for (int k = 2; k < piece.size; ++k)
    area += 0.5 * cross(piece.corners[k - 1] - piece.corners[0], piece.corners[k] - piece.corners[0]);
  return area;
}

double area_of(std::span<const Piece> pieces) {
  double area = 0;
  for (const Piece& piece : pieces) area += area_of(piece);
  return area;
}

/// Of the line normal·x = offset that has an area of the pieces beyond it. By bisection.
double offset_for(std::span<const Piece> pieces, const Vec2& normal, double area) {
  constexpr int halvings = 52;
  constexpr double reach = 10;  // in mesh units, beyond any corner of a flip
  double offset = 0, step = reach;
  for (int halving = 0; halving < halvings; ++halving) {
    double beyond = 0;
    for (const Piece& piece : pieces) beyond += area_of(clipped(piece, normal, offset));
    step /= 2;
    offset += beyond > area ? step : -step;
  }
  return offset;
}

/// Its subcells, or for finite volumes its wedges.
void list_triangles(const SubcellLayout& layout, const Polygon& polygon, const Vec2& origin,
                    std::vector<Piece>& triangles) {
  triangles.assign(layout.count(polygon), {.size = 3});
  for (int index = 0; index < layout.count(polygon); ++index) {
    for (int k = 0; k < 3; ++k)
      triangles[index].corners[k] = origin + layout.point(polygon, index, layout.triangle(index).corners[k]);
  }
}

}  // namespace

void FlipRemap::collect(Source& source) {
  const band::Body& step = source.step;
  const solver::SchemeBase& scheme = step.data.scheme;
  const model::VariableSet& set = scheme.set;
  const int n = scheme.variables, per_wedge = source.graph.layout().per_wedge();
  const auto count_of = [&](int slot) { return scheme.is_dg ? mesh_.cells[slot].valence * per_wedge : 1; };
  PartRows& rows = source.rows;
  rows.clear(mesh_.size());
  for (const int slot : source.graph.cells()) {
    if (!sweep_.change(slot)) continue;
    rows.add(slot, count_of(slot));
    for (int index = 0; index < count_of(slot); ++index) {
      const int i = source.graph.volume_of(slot, index);
      const bool is_void = step.results().at(i, set.alpha()) <= model::FreeSurface::negligible;
      const double area = is_void ? 0 : source.graph.graph().size_after(i) / square(mesh_.box.unit);
      double* row = rows(slot, index);
      for (int k = 0; k < n; ++k) row[k] = area * step.results().at(i, k);
      for (int k = set.distortion(); k < set.impulse(); ++k) row[k] = row[mass] * step.results().at(i, k);
      const band::Facet& facet = step.facet(i);
      std::ranges::copy(std::array{-facet.normal[0], -facet.normal[1], facet.trust}, row + n);
    }
  }
  mesh_.halo().send_some((scheme.is_dg ? most_neighbours * per_wedge : 1) * (n + 3),
                         [&](int slot) { return rows.has(slot); },
                         [&](int slot, std::span<double> out) {
                           std::copy_n(rows(slot, 0), count_of(slot) * (n + 3), out.begin());
                         },
                         [&](int slot, std::span<const double> in) {
                           if (slot >= mesh_.drawn()) return;
                           rows.add(slot, count_of(slot));
                           std::copy_n(in.begin(), count_of(slot) * (n + 3), rows(slot, 0));
                         });
}

void FlipRemap::collect() {
  for (Source& source : bodies_) collect(source);
}

/// The largest first.
void FlipRemap::list_occupants(int cell, int index) {
  occupants_.clear();
  double trusted = 0, areas = 0;
  for (int body = 0; body < std::ssize(bodies_); ++body) {
    if (!bodies_[body].rows.has(cell)) continue;
    const solver::SchemeBase& scheme = bodies_[body].step.data.scheme;
    const double *row = bodies_[body].rows(cell, index), *line = row + scheme.variables;
    const double area = row[scheme.set.alpha()];
    if (area <= 0) continue;
    occupants_.push_back({body, area, line[2], {line[0], line[1]}});
    trusted += area * line[2];
    areas += area;
  }
  std::ranges::stable_sort(occupants_, std::greater(), &Occupant::area);
  trust_ = trusted / areas;
}

/// A body without a line is spread over what is left.
void FlipRemap::find_region(int body, std::span<const Piece> volume) {
  region_.assign(volume.begin(), volume.end());
  const double least = model::FreeSurface::negligible * area_of(volume);
  for (const Occupant& occupant : occupants_) {
    const bool is_last = occupant.body == body;
    if (occupant.trust > 0 && min(occupant.area, area_of(region_) - occupant.area) >= least) {
      const double offset = offset_for(region_, occupant.normal, occupant.area), sign = is_last ? 1 : -1;
      for (Piece& piece : region_) piece = clipped(piece, sign * occupant.normal, sign * offset);
    }
    if (is_last) return;
  }
}

void FlipRemap::give(int body, std::span<const Piece> volume, const double* amounts, double* result) const {
  const solver::SchemeBase& scheme = bodies_[body].step.data.scheme;
  const auto share_in = [](std::span<const Piece> pieces, const Piece& triangle) {
    double overlap = 0;
    for (const Piece& piece : pieces) overlap += area_of(overlap_of(piece, triangle));
    return overlap / area_of(pieces);
  };
  for (int index = 0; index < std::ssize(new_triangles_); ++index) {
    const double share = (trust_ > 0 ? trust_ * share_in(region_, new_triangles_[index]) : 0) +
                         (trust_ < 1 ? (1 - trust_) * share_in(volume, new_triangles_[index]) : 0);
    double* sum = result + (scheme.is_dg ? index * scheme.variables : 0);
    for (int k = 0; share != 0 && k < scheme.variables; ++k) sum[k] += share * amounts[k];
  }
}

void FlipRemap::run(int body, int slot, double* result) {
  const Source& source = bodies_[body];
  const solver::SchemeBase& scheme = source.step.data.scheme;
  list_triangles(source.graph.layout(), sweep_.new_polygons[slot], {}, new_triangles_);
  std::fill_n(result, source.graph.volume_count(sweep_.new_polygons[slot]) * scheme.variables, 0.);
  for (const int cell : sweep_.sliver_of(slot).cells) {
    const Vec2 origin = mesh_.box.separation(sweep_.moved[slot].generator, sweep_.moved[cell].generator);
    const Polygon polygon = source.graph.moved_polygon(cell);
    list_triangles(source.graph.layout(), polygon, origin, old_triangles_);
    for (int index = 0; index < source.graph.volume_count(polygon); ++index) {
      const double* row = source.rows(cell, index);
      if (row[scheme.set.alpha()] <= 0) continue;
      const std::span volume = scheme.is_dg ? std::span(old_triangles_).subspan(index, 1) : old_triangles_;
      list_occupants(cell, index);
      if (trust_ > 0) find_region(body, volume);
      give(body, volume, row, result);
    }
  }
}

}  // namespace panta::voronoi
