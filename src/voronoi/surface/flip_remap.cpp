#include "panta/voronoi/surface/flip_remap.hpp"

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
void FlipRemap::Donor::place_surface(double material_area, const Vec2& gradient) {
  constexpr int halvings = 52;
  constexpr double reach = 10;  // in mesh units, beyond any corner of a flip
  fraction = 1, trust = 0;
  const double area = material();
  fraction = material_area / area;
  const double lesser = min(fraction, 1 - fraction);
  if (lesser < model::FreeSurface::negligible || length(gradient) == 0) return;
  trust = trust_in_direction(fraction, length(gradient) * sqrt(area));
  normal = (1 / length(gradient)) * gradient;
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
  const SubcellLayout& layout = band_.layout;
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

void FlipRemap::run(int slot, const Rows& amounts, const Rows& gradients, double* result) {
  list_triangles(sweep_.new_polygons[slot], {}, new_triangles_);
  for (const int cell : sweep_.sliver_of(slot).cells) {
    const Vec2 origin = mesh_.box.separation(sweep_.moved[slot].generator, sweep_.moved[cell].generator);
    list_triangles(band_.moved_polygon(cell), origin, old_triangles_);
    for (int index = 0; index < band_.node_count(cell); ++index) {
      const int node = band_.first_node(cell) + index;
      const double material_area = amounts[node][scheme_.set.alpha()];
      if (material_area <= 0) continue;
      donor_.triangles = scheme_.is_dg ? std::vector{old_triangles_[index]} : old_triangles_;
      donor_.place_surface(material_area, {gradients[node][0], gradients[node][1]});
      give(amounts[node], result);
    }
  }
}

}  // namespace panta::voronoi
