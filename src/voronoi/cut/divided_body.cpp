#include "panta/voronoi/cut/divided_body.hpp"

namespace panta::voronoi {

DividedBody::DividedBody(const Body& body, const Mesh& mesh, Band& band) : scheme_(body.scheme), mesh_(mesh) {
  const band::StepData& data = band.band().data_of(scheme_.setup.number);
  const std::vector<band::Slit> slits =
      mesh.ranks.join<band::Slit>(band.band().slits_of(scheme_.setup.number));
  if (slits.empty()) return;
  const BandGraph& graph = band[scheme_.setup.number].graph();
  add_bulk(body, graph);
  add_band(graph, data);
  is_too_large_ = mesh.ranks.sum(std::ssize(nodes_)) > band::Nodes::most;
  if (is_too_large_) return;
  nodes_ = mesh.ranks.join<Node>(nodes_);
  ways_ = mesh.ranks.join<Way>(ways_);
  std::ranges::sort(nodes_, {}, &Node::key);
  std::ranges::sort(ways_, {}, &Way::keys);
  parts_ = band::find_parts(
      find_nodes(), slits, [&](const Vec3& point) { return node_at(point); }, 2);
}

std::int64_t DividedBody::key_of(int slot, int index) const {
  return mesh_.cells[slot].id * (most_neighbours * square(scheme_.parts) + 1) + index + 1;
}

int DividedBody::node_of(std::int64_t key) const {
  const auto found = std::ranges::lower_bound(nodes_, key, {}, &Node::key);
  return found != nodes_.end() && found->key == key ? static_cast<int>(found - nodes_.begin()) : band::none;
}

int DividedBody::node_at(const Vec3& position) const {
  const Vec2 point = mesh_.box.point(position);
  const auto distance = [&](const Node& node) { return length(mesh_.box.separation(point, node.centre)); };
  return static_cast<int>(std::ranges::min_element(nodes_, {}, distance) - nodes_.begin());
}

void DividedBody::add_bulk(const Body& body, const BandGraph& graph) {
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    if (graph.has(slot) || body.reconstruction.first_methods[slot] == Method::empty) continue;
    const Cell& cell = mesh_.cells[slot];
    nodes_.push_back({key_of(slot, -1), cell.generator + body.reconstruction.polygons[slot].centroid, 1});
    for (const int other : cell.neighbours()) {
      if (other >= 0 && !graph.has(other)) ways_.push_back({{key_of(slot, -1), key_of(other, -1)}, 1});
    }
  }
}

void DividedBody::add_band(const BandGraph& graph, const band::StepData& data) {
  const band::Graph& volumes = data.graph;
  std::vector<double> keys(volumes.size());
  for (int i = 0; i < volumes.own; ++i)
    keys[i] = static_cast<double>(key_of(graph.place_of(i).slot, graph.place_of(i).index));
  volumes.share(keys);
  for (int i = 0; i < volumes.filled; ++i) {
    const auto [slot, index] = graph.place_of(i);
    const Cell& cell = mesh_.cells[slot];
    const std::int64_t key = key_of(slot, index);
    nodes_.push_back({key, cell.generator + graph.centroid_of(slot, index), volumes.volumes[i].fraction});
    for (int l = volumes.first_link(i); l < volumes.end_link(i); ++l) {
      const band::Link& link = volumes.links[l];
      if (link.other != band::none) {
        ways_.push_back({{key, static_cast<std::int64_t>(keys[link.other])},
                         data.geometry.apertures[l].touching / link.whole});
      } else if (link.outer != band::none && volumes.outers[link.outer].is_seam) {
        ways_.push_back({{key, key_of(cell.ring[graph.strip_of(volumes.outers[link.outer]).edge], -1)}, 1});
      }
    }
  }
}

band::Nodes DividedBody::find_nodes() const {
  const double volumes_in_cell = scheme_.is_dg ? 1.5 * scheme_.parts : 1;  // across it
  band::Nodes nodes;
  for (const Node& node : nodes_) nodes.fractions.push_back(node.fraction);
  for (const Way& way : ways_) {
    const int from = node_of(way.keys[0]), to = node_of(way.keys[1]);
    if (to == band::none) continue;
    const double distance = length(mesh_.box.separation(nodes_[from].centre, nodes_[to].centre));
    nodes.ways.push_back({from, to, volumes_in_cell * distance, way.aperture});
  }
  return nodes;
}

/// What is not joined to a flank stays with the first.
void DividedBody::keep(initial::Part part, Body& body) const {
  Solution& solution = body.solution;
  const auto make_void = [&](double* state) {
    read_lane(scheme_.void_state.data(), 0, {state, state + scheme_.variables});
  };
  std::vector<int> divided;
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    const int whole = node_of(key_of(slot, -1));
    const auto is_kept = [&](int index) {
      const int node = whole != band::none ? whole : node_of(key_of(slot, index));
      return part ==
             (node == band::none ? initial::Part::first : std::max(parts_[node], initial::Part::first));
    };
    const bool is_on_subcells = solution.lives_on_subcells(slot);
    for (int index = 0; is_on_subcells && index < solution.subcell_count(mesh_.cells[slot]); ++index) {
      if (!is_kept(index)) make_void(solution.subcells(slot, index));
    }
    if (is_on_subcells) divided.push_back(slot);
    if (is_on_subcells || is_kept(0)) continue;
    std::fill(solution.state[slot], solution.state[slot + 1], 0.);
    make_void(solution.state[slot]);
  }
  SubcellMaps maps(scheme_);
  const std::vector<Polygon>& polygons = body.reconstruction.polygons;
  for_each_batch(divided, [&](const Batch& cells) { maps.fit(cells, polygons, solution); });
}

}  // namespace panta::voronoi
