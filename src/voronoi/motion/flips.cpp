#include "panta/voronoi/motion/flips.hpp"

namespace panta::voronoi {

namespace {

/// An edge is Delaunay while the two angles that face it sum to less than π. They may exceed that by this
/// much, so that it does not flip back and forth.
constexpr double flip_threshold = 0.05;
/// A cell with few neighbours is small, and shortens the time step. So a flip is worth this much angle for
/// each neighbour that it moves from cells that have too many to cells that have too few.
constexpr double valence_bonus = 0.1;
constexpr int fewest_neighbours = 4;

/// The worst edges go first. Among similar ones the order is scrambled: along a shear layer, where the
/// violation varies smoothly, only one edge would otherwise beat all those around it.
std::uint64_t flip_priority(double violation, std::int64_t first, std::int64_t second) {
  std::uint64_t hash = static_cast<std::uint64_t>(first) * 0x9E3779B97F4A7C15U + second;
  hash = (hash ^ (hash >> 31U)) * 0xBF58476D1CE4E5B9U;
  return static_cast<std::uint64_t>(1 + 4 * violation) << 56U | hash >> 8U;
}

/// The cell across the far edge of the triangle that a cell forms with its neighbours at `place` and the
/// next.
int opposite_cell(std::span<const Cell> cells, const Cell& cell, int place) {
  const Cell& first = cells[cell.ring[place]];
  return first.ring[first.previous(first.place_of(cell.ring[cell.next(place)]))];
}

void change_ring(std::span<const Cell> old, const Change& change, Cell& cell) {
  int* const at = cell.ring.data() + change.place;
  if (change.kind == Change::Kind::loses) {
    std::copy(at + 1, cell.ring.data() + cell.valence--, at);
  } else if (change.kind == Change::Kind::gains) {
    cell.ring[cell.valence] = opposite_cell(old, cell, change.place);
    std::rotate(at + 1, cell.ring.data() + cell.valence, cell.ring.data() + cell.valence + 1);
    ++cell.valence;
  }
}

}  // namespace

/// Offers the edges from a cell to neighbours of higher id to the cells that their flips would change.
void Flips::consider(const Mesh& mesh, std::span<const Cell> moved, int slot) {
  const Cell& cell = moved[slot];
  const auto way_to = [&](int other) { return mesh.box.separation(cell.generator, moved[other].generator); };
  for (int k = 0; cell.valence > fewest_neighbours && k < cell.valence; ++k) {
    const Quad quad{slot, cell.ring[k], cell.ring[cell.next(k)], cell.ring[cell.previous(k)]};
    if (std::ranges::min(quad) < 0 || quad[1] >= mesh.near() || moved[quad[1]].id < cell.id) continue;
    const Vec2 end = way_to(quad[1]), left = way_to(quad[2]), right = way_to(quad[3]);
    const Cell &second = moved[quad[1]], &third = moved[quad[2]], &fourth = moved[quad[3]];
    const int evened = cell.valence + second.valence - third.valence - fourth.valence - 2;
    const Vec2 left_angle{dot(left, left - end), cross(end, left)},
        right_angle{dot(right, right - end), cross(right, end)};
    const double sine =
        left_angle.y * right_angle.x + left_angle.x * right_angle.y;  // of the sum, but for a factor
    if (sine > 0 && evened <= 0) continue;
    const double excess = std::atan2(-sine, left_angle.y * right_angle.y - left_angle.x * right_angle.x);
    const double violation = excess + valence_bonus * evened - flip_threshold;
    if (!(violation > 0)) continue;

    const bool is_convex = cross(right, left) > 0 && cross(left - end, right - end) > 0;
    if (!is_convex || second.valence <= fewest_neighbours || third.valence == most_neighbours ||
        fourth.valence == most_neighbours || third.place_of(quad[3]) < third.valence)
      continue;
    const Vote vote{flip_priority(violation, cell.id, second.id), {cell.id, second.id}};
    for (const int voter : quad) {
      if (voter >= mesh.owned() || vote < votes_[voter]) continue;
      votes_[voter] = vote;
      quads_[voter] = quad;
    }
  }
}

int Flips::apply(Mesh& mesh, std::vector<Cell>& moved, bool is_fixed, std::vector<Change>& changes) {
  votes_.assign(mesh.owned(), {});
  quads_.resize(mesh.owned());
  for (int slot = 0; !is_fixed && slot < mesh.near(); ++slot) consider(mesh, moved, slot);
  mesh.share(votes_);

  int count = 0;
  changes.assign(mesh.owned(), {});
  for (int slot = 0; slot < mesh.owned(); ++slot) {
    const auto agrees = [&](int voter) { return votes_[voter].edge == votes_[slot].edge; };
    if (votes_[slot].priority == 0 || !std::ranges::all_of(quads_[slot], agrees)) continue;
    const auto [first, second, left, right] = quads_[slot];
    changes[slot] = {slot == first || slot == second ? Change::Kind::loses : Change::Kind::gains,
                     moved[slot].place_of(slot == first || slot == right ? second : first)};
    count += slot == first ? 1 : 0;
  }
  mesh.share(changes);
  for (int slot = 0; slot < mesh.near(); ++slot) change_ring(mesh.cells, changes[slot], moved[slot]);
  return count;
}

}  // namespace panta::voronoi
