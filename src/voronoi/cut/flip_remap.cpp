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

}  // namespace

double FlipRemap::Donor::material_in(const Piece& piece) const {
  const double spread = (1 - trust) * fraction * area_of(piece);
  return trust > 0 ? spread + trust * area_of(clipped(piece, normal, offset)) : spread;
}

double FlipRemap::Donor::material() const {
  double sum = 0;
  for (const Piece& triangle : triangles) sum += material_in(triangle);
  return sum;
}

/// By bisection.
void FlipRemap::Donor::place_surface(double material_area) {
  constexpr int halvings = 52;
  constexpr double reach = 10;  // in mesh units, beyond any corner of a flip
  double area = 0;
  for (const Piece& triangle : triangles) area += area_of(triangle);
  fraction = material_area / area;
  if (min(fraction, 1 - fraction) < model::FreeSurface::negligible) trust = 0;
  if (trust == 0) return;
  offset = 0;
  double step = reach;
  for (int halving = 0; halving < halvings; ++halving) {
    step /= 2;
    offset += material() > material_area ? step : -step;
  }
}

/// Its subcells, or for finite volumes its wedges.
void FlipRemap::list_triangles(const Polygon& polygon, const Vec2& origin,
                               std::vector<Piece>& triangles) const {
  const SubcellLayout& layout = band_.layout();
  triangles.assign(layout.count(polygon), {.size = 3});
  for (int index = 0; index < layout.count(polygon); ++index) {
    for (int k = 0; k < 3; ++k)
      triangles[index].corners[k] = origin + layout.point(polygon, index, layout.triangle(index).corners[k]);
  }
}

void FlipRemap::give(const double* amounts, double* result) const {
  const int n = scheme_.variables;
  const double whole = donor_.material();
  for (int index = 0; index < std::ssize(new_triangles_); ++index) {
    double taken = 0;
    for (const Piece& triangle : donor_.triangles)
      taken += donor_.material_in(overlap_of(triangle, new_triangles_[index]));
    double* sum = result + (scheme_.is_dg ? index * n : 0);
    for (int k = 0; taken != 0 && k < n; ++k) sum[k] += taken / whole * amounts[k];
  }
}

void FlipRemap::collect(const band::Body& step) {
  const model::VariableSet& set = scheme_.set;
  const int n = scheme_.variables;
  const auto count_of = [&](int slot) {
    return scheme_.is_dg ? mesh_.cells[slot].valence * band_.layout().per_wedge() : 1;
  };
  donors_.clear(mesh_.size());
  for (const int slot : band_.cells()) {
    if (!sweep_.change(slot)) continue;
    donors_.add(slot, count_of(slot));
    for (int index = 0; index < count_of(slot); ++index) {
      const int i = band_.volume_of(slot, index);
      const bool is_void = step.results().at(i, set.alpha()) <= model::FreeSurface::negligible;
      const double area = is_void ? 0 : band_.graph().size_after(i) / square(mesh_.box.unit);
      double* row = donors_(slot, index);
      for (int k = 0; k < n; ++k) row[k] = area * step.results().at(i, k);
      for (int k = set.distortion(); k < set.impulse(); ++k) row[k] = row[mass] * step.results().at(i, k);
      const band::Facet& facet = step.facet(i);
      std::ranges::copy(std::array{-facet.normal[0], -facet.normal[1], facet.trust}, row + n);
    }
  }
  mesh_.halo().send_some((scheme_.is_dg ? most_neighbours * band_.layout().per_wedge() : 1) * (n + 3),
                         [&](int slot) { return donors_.has(slot); },
                         [&](int slot, std::span<double> out) {
                           std::copy_n(donors_(slot, 0), count_of(slot) * (n + 3), out.begin());
                         },
                         [&](int slot, std::span<const double> in) {
                           if (slot >= mesh_.drawn()) return;
                           donors_.add(slot, count_of(slot));
                           std::copy_n(in.begin(), count_of(slot) * (n + 3), donors_(slot, 0));
                         });
}

void FlipRemap::run(int slot, double* result) {
  const int n = scheme_.variables;
  list_triangles(sweep_.new_polygons[slot], {}, new_triangles_);
  std::fill_n(result, band_.volume_count(sweep_.new_polygons[slot]) * n, 0.);
  for (const int cell : sweep_.sliver_of(slot).cells) {
    const Vec2 origin = mesh_.box.separation(sweep_.moved[slot].generator, sweep_.moved[cell].generator);
    const Polygon polygon = band_.moved_polygon(cell);
    list_triangles(polygon, origin, old_triangles_);
    for (int index = 0; index < band_.volume_count(polygon); ++index) {
      const double* row = donors_(cell, index);
      if (row[scheme_.set.alpha()] <= 0) continue;
      donor_.triangles = scheme_.is_dg ? std::vector{old_triangles_[index]} : old_triangles_;
      donor_.normal = {row[n], row[n + 1]};
      donor_.trust = row[n + 2];
      donor_.place_surface(row[scheme_.set.alpha()]);
      give(row, result);
    }
  }
}

}  // namespace panta::voronoi
