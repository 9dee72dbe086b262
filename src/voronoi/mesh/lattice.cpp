// The first mesh. Its triangulation is known, so no rank needs more than its own cells to build it.
#include <optional>

#include "panta/voronoi/mesh/mesh.hpp"

namespace panta::voronoi {

namespace {

using Place = std::array<int, 2>;

/// Counterclockwise, for even rows and for odd ones, which lie further to the right.
constexpr std::array<std::array<Place, 6>, 2> lattice_steps{
    {{{{1, 0}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}}},
     {{{1, 0}, {1, 1}, {0, 1}, {-1, 0}, {0, -1}, {1, -1}}}}};

/// Next to a side of the domain the generators line up, half a cell away from it.
Vec2 lattice_generator(const Box& box, const Place& place) {
  const bool lines_up = !box.is_periodic[0] && (place[0] == 0 || place[0] == box.lattice[0] - 1);
  const double shift = lines_up ? 0 : place[1] % 2 == 0 ? -0.25 : 0.25;
  return box.rounded({(place[0] + 0.5 + shift) * box.size.x / box.lattice[0],
                      (place[1] + 0.5) * box.size.y / box.lattice[1]});
}

/// The id of the cell at a place, or the side beyond which it lies; nothing beyond a corner.
std::optional<std::int64_t> lattice_entry(const Box& box, Place place) {
  std::optional<std::int64_t> side;
  for (int d = 0; d < 2; ++d) {
    if (box.is_periodic[d]) place[d] = (place[d] + box.lattice[d]) % box.lattice[d];
    if (place[d] >= 0 && place[d] < box.lattice[d]) continue;
    if (side) return std::nullopt;
    side = ring_entry_of(2 * d + (place[d] < 0 ? 0 : 1));
  }
  return side.value_or(std::int64_t{place[1]} * box.lattice[0] + place[0]);
}

}  // namespace

std::vector<Record> lattice_block(const Box& box, const parallel::Communicator& ranks) {
  const IdBlocks blocks{box.cell_count(), ranks.size()};
  std::vector<Record> records;
  for (std::int64_t id = blocks.begin(ranks.rank()); id < blocks.begin(ranks.rank() + 1); ++id) {
    const Place place{static_cast<int>(id % box.lattice[0]), static_cast<int>(id / box.lattice[0])};
    Record& record = records.emplace_back(Record{id, lattice_generator(box, place), {}, 0, {}});
    for (const Place& step : lattice_steps[place[1] % 2]) {
      const auto entry = lattice_entry(box, {place[0] + step[0], place[1] + step[1]});
      if (entry && std::ranges::count(std::span(record.ring).first(record.valence), *entry, &Name::id) == 0)
        record.ring[record.valence++] = {*entry, blocks.owner(*entry)};
    }
  }
  return records;
}

}  // namespace panta::voronoi
