#include "panta/voronoi/motion/sweep.hpp"

namespace panta::voronoi {

std::optional<int> Sweep::build(std::span<const Polygon> polygons, std::span<const Vec2> velocities,
                                double span) {
  moves.resize(mesh_.size());
  moved = mesh_.cells;
  for (int slot = 0; slot < mesh_.size(); ++slot) {
    moves[slot] = mesh_.box.rounded(span * velocities[slot]);
    moved[slot].generator = mesh_.box.moved(moved[slot].generator, moves[slot]);
  }
  own_flips = flips_.apply(mesh_, moved, is_fixed_, changes_);
  new_polygons.resize(mesh_.drawn());
  for (int slot = 0; slot < mesh_.near(); ++slot) draw_polygon(mesh_.box, moved, slot, new_polygons[slot]);

  faces.clear();
  slivers.clear();
  face_sides_.resize(mesh_.near());
  sliver_of_.assign(mesh_.near(), -1);
  std::optional<int> unsound;
  for (int slot = 0; slot < mesh_.near(); ++slot) {
    add_surviving_faces(polygons, slot);
    if (change(slot).kind == Change::Kind::loses) add_sliver(polygons, slot);
    if (slot < mesh_.owned() && !is_sound(slot) && (!unsound || moved[slot].id < moved[*unsound].id))
      unsound = slot;
  }
  return unsound;
}

/// Whether all its new triangles and wedges have an area.
bool Sweep::is_sound(int slot) const {
  const Cell& cell = moved[slot];
  const Polygon& polygon = new_polygons[slot];
  for (int k = 0; k < cell.valence; ++k) {
    const bool is_triangle = cell.ring[k] >= 0 && cell.ring[cell.next(k)] >= 0;
    if (!(polygon.wedge_area(k) > 0)) return false;
    if (is_triangle && !(cross(polygon.spokes[k], polygon.spokes[cell.next(k)]) > 0)) return false;
  }
  return true;
}

/// `after` is measured from the generator's new place.
int Sweep::add_face(int left, int edge, int right, int sliver, const std::array<Vec2, 2>& before,
                    const std::array<Vec2, 2>& after) {
  const Vec2 move = moves[left];
  faces.push_back(
      {{left, right}, {edge, 0}, sliver, {{before, {move + after[0], move + after[1]}}, {}, {move, move}}});
  face_sides_[left][edge] = 2 * (static_cast<int>(faces.size()) - 1);
  return static_cast<int>(faces.size()) - 1;
}

/// The cell of lower id is the left one, whichever rank asks.
void Sweep::add_surviving_faces(std::span<const Polygon> polygons, int slot) {
  const Cell& cell = mesh_.cells[slot];
  const Polygon &before = polygons[slot], &after = new_polygons[slot];
  for (int k = 0; k < cell.valence; ++k) {
    const int other = cell.ring[k], place = change(slot).new_place(k);
    const bool is_needed = slot < mesh_.owned() || (other >= 0 && other < mesh_.owned());
    const bool vanishes = change(slot).kind == Change::Kind::loses && change(slot).place == k;
    if (!is_needed || vanishes || (other >= 0 && mesh_.cells[other].id < cell.id)) continue;
    const int index = add_face(slot, k, other, -1, {before.start(k), before.vertices[k]},
                               {after.start(place), after.vertices[place]});
    if (other < 0) continue;
    Face& face = faces[index];
    face.edges[1] = mesh_.cells[other].place_of(slot);
    face.shape.right_generator = before.spokes[k];
    face.shape.moves[1] = moves[other];
    face_sides_[other][face.edges[1]] = 2 * index + 1;
  }
}

/// A triangle: an edge that shrinks to a vertex, or a vertex that opens into an edge.
int Sweep::add_sliver_face(const Polygon& polygon, int slot, int sliver) {
  const Polygon& after = new_polygons[slot];
  const int place = change(slot).place;
  sliver_of_[slot] = sliver;
  if (change(slot).kind == Change::Kind::loses) {
    return add_face(slot, place, slot, sliver, {polygon.start(place), polygon.vertices[place]},
                    {after.start(place), after.start(place)});
  }
  return add_face(slot, polygon.size, slot, sliver, {polygon.vertices[place], polygon.vertices[place]},
                  {after.vertices[place], after.vertices[place + 1]});
}

void Sweep::add_sliver(std::span<const Polygon> polygons, int first) {
  const Cell& cell = mesh_.cells[first];
  const int place = change(first).place, second = cell.ring[place];
  const std::array quad{first, second, cell.ring[cell.next(place)], cell.ring[cell.previous(place)]};
  if (mesh_.cells[second].id < cell.id || std::ranges::min(quad) >= mesh_.owned()) return;

  // Each source gives up a ninth of the new triangle that the other one keeps.
  const auto way_to = [&](int corner) {
    return mesh_.box.separation(moved[first].generator, moved[quad[corner]].generator);
  };
  const double first_keeps = cross(way_to(3), way_to(2)),
               second_keeps = cross(way_to(2) - way_to(1), way_to(3) - way_to(1));
  Sliver sliver{{first, second}, second_keeps / (first_keeps + second_keeps), {-1, -1, -1, -1}, quad};
  for (int corner = 0; corner < 4; ++corner) {
    if (std::min({first, second, quad[corner]}) >= mesh_.owned()) continue;
    sliver.faces[corner] =
        add_sliver_face(polygons[quad[corner]], quad[corner], static_cast<int>(slivers.size()));
  }
  slivers.push_back(sliver);
}

}  // namespace panta::voronoi
