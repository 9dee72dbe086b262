#include "panta/voronoi/mesh/mesh.hpp"

namespace panta::voronoi {

/// Adds a ghost without ring or place if the cell is new here.
int Mesh::slot_of(const Name& name) {
  if (name.id < 0) return static_cast<int>(name.id);
  const auto [entry, is_new] = slots_.try_emplace(name.id, static_cast<int>(cells.size()));
  if (is_new) cells.push_back({.id = name.id, .owner = static_cast<int>(name.owner)});
  return entry->second;
}

Record Mesh::record(int slot, std::span<const int> owners) const {
  const Cell& cell = cells[slot];
  Record record{cell.id, cell.generator, cell.last_velocity, cell.valence, {}};
  for (int k = 0; k < cell.valence; ++k) {
    const int other = cell.ring[k];
    record.ring[k] = other < 0 ? Name{other, 0}
                               : Name{cells[other].id, owners.empty() ? cells[other].owner : owners[other]};
  }
  return record;
}

void Mesh::adopt(std::span<const Record> records) {
  cells.clear();
  slots_.clear();
  for (const Record& record : records) slot_of({record.id, ranks.rank()});
  layers_[0] = static_cast<int>(records.size());
  for (int slot = 0; slot < owned(); ++slot) {
    cells[slot].generator = records[slot].generator;
    cells[slot].last_velocity = records[slot].last_velocity;
    cells[slot].valence = static_cast<int>(records[slot].valence);
    for (int k = 0; k < cells[slot].valence; ++k) {
      const int other = slot_of(records[slot].ring[k]);
      cells[slot].ring[k] = other;
    }
  }
  grow_halo();
}

void Mesh::rebuild_halo() {
  const std::vector<Cell> ghosts(cells.begin() + owned(), cells.end());
  cells.resize(owned());
  for (const Cell& ghost : ghosts) slots_.erase(ghost.id);
  for (int slot = 0; !ghosts.empty() && slot < owned(); ++slot) {
    for (int k = 0; k < cells[slot].valence; ++k) {
      if (cells[slot].ring[k] < owned()) continue;
      const Cell& ghost = ghosts[cells[slot].ring[k] - owned()];
      const int other = slot_of({ghost.id, ghost.owner});
      cells[slot].ring[k] = other;
    }
  }
  grow_halo();
}

parallel::Exchange Mesh::ask_for(int first, int last) {
  std::vector<parallel::Exchange::Request> requests;
  requests.reserve(last - first);
  for (int slot = first; slot < last; ++slot) requests.push_back({cells[slot].owner, cells[slot].id, slot});
  return {ranks, requests, [&](std::int64_t id) { return slots_.at(id); }};
}

/// The rings of each layer name the next.
void Mesh::grow_halo() {
  for (int layer = 1; layer <= 2; ++layer) {
    layers_[layer] = static_cast<int>(cells.size());
    parallel::Exchange rings = ask_for(layers_[layer - 1], layers_[layer]);
    rings.start(sizeof(Record) / sizeof(double), [&](int slot, std::span<double> out) {
      const Record sent = record(slot, {});
      std::memcpy(out.data(), &sent, sizeof sent);
    });
    rings.finish([&](int slot, std::span<const double> in) {
      Record received;
      std::memcpy(static_cast<void*>(&received), in.data(), sizeof received);
      cells[slot].valence = static_cast<int>(received.valence);
      for (int k = 0; k < received.valence; ++k) {
        const int other = slot_of(received.ring[k]);
        cells[slot].ring[k] = other;
      }
    });
  }
  layers_[3] = static_cast<int>(cells.size());
  halo_ = ask_for(owned(), size());
  is_sent_.assign(owned(), false);
  halo_.for_each_sent([&](int slot) { is_sent_[slot] = true; });
  halo_.start(2, [&](int slot, std::span<double> out) {
    for (int d = 0; d < 2; ++d) out[d] = cells[slot].generator[d];
  });
  halo_.finish([&](int slot, std::span<const double> in) { cells[slot].generator = {in[0], in[1]}; });
}

void draw_polygons(const Mesh& mesh, std::vector<Polygon>& polygons) {
  polygons.resize(mesh.drawn());
  for (int slot = 0; slot < mesh.drawn(); ++slot) draw_polygon(mesh.box, mesh.cells, slot, polygons[slot]);
}

void Mesh::share(Rows& rows, const parallel::Meanwhile& meanwhile) {
  rows.resize(size());
  halo_.start(rows.width(),
              [&](int slot, std::span<double> out) { std::copy_n(rows[slot], out.size(), out.begin()); });
  meanwhile();
  halo_.finish([&](int slot, std::span<const double> in) { std::ranges::copy(in, rows[slot]); });
}

}  // namespace panta::voronoi
