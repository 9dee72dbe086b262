// One rank's cells and the halo around them.
#pragma once

#include <cstring>
#include <unordered_map>

#include "panta/parallel/exchange.hpp"
#include "panta/voronoi/mesh/cell.hpp"

namespace panta::voronoi {

/// A cell as any rank can name it. A side of the domain has its negative ring entry for an id.
struct Name {
  std::int64_t id;
  std::int64_t owner;
};

/// A cell without slots, which can travel.
struct Record {
  std::int64_t id = 0;
  Vec2 generator{};
  Vec2 last_velocity{};
  std::int64_t valence = 0;
  std::array<Name, most_neighbours> ring{};
};

/// Slots hold the rank's own cells, then three layers of ghosts. The last layer has no rings.
class Mesh {
 public:
  Mesh(const Box& domain, const parallel::Communicator& all_ranks) : box(domain), ranks(all_ranks) {}

  const Box& box;
  const parallel::Communicator& ranks;
  std::vector<Cell> cells;

  int owned() const { return layers_[0]; }
  /// With the first layer: the cells that share a face with an own cell.
  int near() const { return layers_[1]; }
  /// With the second: the cells that have a ring.
  int drawn() const { return layers_[2]; }
  int size() const { return layers_[3]; }
  /// Whether an own cell has a ghost on some rank.
  bool is_sent(int slot) const { return is_sent_[slot]; }

  /// Makes these the rank's cells, in this order. Collective, as is all below but `record`.
  void adopt(std::span<const Record> records);
  /// After the rings of own cells have changed. Own cells keep their slots.
  void rebuild_halo();
  /// `owners` gives the owner for each slot.
  Record record(int slot, std::span<const int> owners) const;

  /// Copies the own cells' values to their ghosts.
  void share(Rows& rows, const parallel::Meanwhile& meanwhile = parallel::idle);
  template <class T>
  void share(std::vector<T>& values) {
    values.resize(size());
    halo_.start((sizeof(T) + 7) / 8,
                [&](int slot, std::span<double> out) { std::memcpy(out.data(), &values[slot], sizeof(T)); });
    halo_.finish([&](int slot, std::span<const double> in) {
      std::memcpy(static_cast<void*>(&values[slot]), in.data(), sizeof(T));
    });
  }
  parallel::Exchange& halo() { return halo_; }

 private:
  int slot_of(const Name& name);
  parallel::Exchange ask_for(int first, int last);
  void grow_halo();

  std::array<int, 4> layers_{};
  std::unordered_map<std::int64_t, int> slots_;
  parallel::Exchange halo_;
  std::vector<bool> is_sent_;
};

/// Of the drawn cells.
void draw_polygons(const Mesh& mesh, std::vector<Polygon>& polygons);

/// The ranks hold runs of ids of equal length at the start, and for checkpoints.
struct IdBlocks {
  std::int64_t cells;
  int ranks;

  std::int64_t first(int rank) const { return (cells + ranks - 1) / ranks * rank; }
  std::int64_t begin(int rank) const { return std::min(first(rank), cells); }
  int owner(std::int64_t id) const { return id < 0 ? 0 : static_cast<int>(id / first(1)); }
};

/// This rank's block of the first mesh: rows of generators, each shifted by half a cell against the last.
std::vector<Record> lattice_block(const Box& box, const parallel::Communicator& ranks);

}  // namespace panta::voronoi
