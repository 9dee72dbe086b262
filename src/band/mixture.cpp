#include "panta/band/mixture.hpp"

#include <numeric>

namespace panta::band {

void Mixture::list_members() {
  firsts_.assign(graph.own + 2, 0);
  for (const StepData* data : bodies) {
    for (int node = 0; node < data->graph.filled; ++node) ++firsts_[volume_of(*data, node) + 2];
  }
  std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
  members_.resize(firsts_.back());
  for (StepData* data : bodies) {
    for (int node = 0; node < data->graph.filled; ++node)
      members_[firsts_[volume_of(*data, node) + 1]++] = {data, node};
  }
}

/// At an inlet it is that of the body which enters.
void Mixture::find_sides() {
  sides_.assign(graph.outers.size(), nullptr);
  for (const StepData* data : bodies) {
    for (const Outer& outer : data->graph.outers) {
      if (outer.link == none) continue;
      const Outer*& side = sides_[graph.links_of(volume_of(*data, outer.volume))[outer.link].outer];
      if (side == nullptr || outer.fraction > side->fraction) side = &outer;
    }
  }
}

/// An empty volume is void, unless the case has none or an obstacle all but fills it.
void Mixture::add_up(int i) {
  const Volume& volume = graph.volumes[i];
  Cell& cell = cells[i] = {.centroid = volume.open.centroid};
  if (setup().has_void && volume.open.measure > least_trace * volume.size)
    cell.room = volume.open.measure * ring(i, cell.centroid);
  double mass = 0;
  for (const auto& [data, node] : members_of(i)) {
    const double own = data->volume(node) * data->waves[node].density;
    mass += own;
    cell.velocity += own * data->velocity.means[node][0] * Quad{1, 1, 1, 0};
    cell.force += own * data->acceleration(node);
    const Linear<1>& v = data->velocity.linear[node];
    double expansion =
        data->geometry.contents[node].curvature * v.value[0][std::max(graph.symmetry.radial, 0)];
    for (int d = 0; d < graph.dimension; ++d) expansion += v.slope[d][0][d];
    cell.convection +=
        own * data->smoothness[node] * (v.change(graph.dimension, v.value[0])[0] - expansion * v.value[0]);
    cell.room = data->geometry.contents[node].room;
    cell.share += data->geometry.contents[node].share;
    cell.curvature += data->geometry.contents[node].share * data->geometry.contents[node].curvature;
    cell.smoothness =
        min(cell.smoothness, 1 - data->geometry.contents[node].share * (1 - data->smoothness[node]));
  }
  if (mass == 0 || cell.room == 0) return;
  cell.velocity /= mass;
  cell.convection /= mass;
  cell.force /= cell.room;
  cell.curvature /= cell.share;
  cell.density = mass / cell.room;
  cell.is_free = setup().has_void && cell.share < speck_share;
}

/// Without this a face at a surface would have the velocity from half a cell within the heavier fluid.
void Mixture::extrapolate_to_faces() {
  gains_to_faces.assign(graph.links.size(), 0);
  for (int i = 0; i < graph.own; ++i) {
    for (const auto& [data, node] : members_of(i)) {
      const double weight =
          data->smoothness[node] * data->volume(node) * data->waves[node].density / (cells[i].mass() + tiny);
      const Linear<1>& v = data->velocity.linear[node];
      for (int l = graph.first_link(i); l < graph.end_link(i); ++l) {
        const Link& link = graph.links[l];
        gains_to_faces[l] += weight * inner(v.change(graph.dimension, link.open.centroid)[0], link.normal);
      }
    }
  }
  graph.share(gains_to_faces);
}

PANTA_KERNEL void Mixture::gather(std::span<StepData* const> of_band) {
  bodies = of_band;
  list_members();
  find_sides();
  cells.resize(graph.size());
  for (int i = 0; i < graph.own; ++i) add_up(i);
  graph.share(cells);
  extrapolate_to_faces();
  areas.assign(graph.links.size(), 0);
  for (int i = 0; i < graph.own; ++i) {
    for (int l = graph.first_link(i); cells[i].room > 0 && l < graph.end_link(i); ++l) {
      const Link& link = graph.links[l];
      const bool is_open =
          link.other == none ? cells[i].density > 0
                             : cells[link.other].room > 0 && cells[i].density + cells[link.other].density > 0;
      if (is_open) areas[l] = link.open.measure * ring(i, link.open.centroid);
    }
  }
}

/// No pressure holds a speck to the fluid that it borders. Each pair of neighbours exchanges its reduced mass
/// times its slip, over the number of faces.
void Mixture::tie_specks() {
  if (!setup().has_void) return;
  pulls_.assign(graph.own, Quad{});
  for (int i = 0; i < graph.own; ++i) {
    const Cell& own = cells[i];
    for (int l = graph.first_link(i); own.density > 0 && l < graph.end_link(i); ++l) {
      if (graph.links[l].other == none || areas[l] == 0) continue;
      const Cell& other = cells[graph.links[l].other];
      const double tie = 1 - min(own.share, other.share) / speck_share;
      if (tie > 0)
        pulls_[i] += tie * other.mass() / (own.mass() + other.mass()) * (other.velocity - own.velocity);
    }
  }
  for (int i = 0; i < graph.own; ++i) cells[i].velocity += pulls_[i] / (2. * graph.dimension);
  graph.share(cells);
}

/// A speck would gather the errors of its kinetic energy without bound, so it shares them with its
/// neighbours.
void Mixture::spread_heat(std::vector<double>& heats) const {
  const auto for_each_neighbour = [&](int i, auto visit) {
    for (int l = graph.first_link(i); l < graph.end_link(i); ++l) {
      if (graph.links[l].other != none && areas[l] > 0) visit(graph.links[l].other);
    }
  };
  for (int i = 0; i < graph.own; ++i) {
    if (cells[i].density == 0) continue;
    double mass = cells[i].mass();
    if (cells[i].is_free) for_each_neighbour(i, [&](int j) { mass += cells[j].mass(); });
    heats[i] /= mass;
  }
  if (setup().has_void) graph.share(heats);
  for (int i = 0; i < graph.own; ++i) {
    if (cells[i].density == 0) continue;
    double heat = heats[i];
    if (setup().has_void) for_each_neighbour(i, [&](int j) { heat += cells[j].is_free ? heats[j] : 0; });
    for (const auto& [data, node] : members_of(i))
      data->materials.at(node, data->scheme.set.energy()) += data->waves[node].density * heat;
  }
}

}  // namespace panta::band
