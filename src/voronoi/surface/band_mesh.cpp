#include "panta/voronoi/surface/band_mesh.hpp"

namespace panta::voronoi {

BandMesh::BandMesh(const Scheme& scheme, Mesh& mesh, const Reconstruction& reconstruction,
                   const SpaceTimeMesh& sweep)
    : layout(scheme.parts), scheme_(scheme), mesh_(mesh), reconstruction_(reconstruction), sweep_(sweep) {}

/// A gradient reaches over two volumes: two rings of polygons, or one of cells with subcells.
void BandMesh::number_nodes(std::span<const Method> methods) {
  const int deepest = scheme_.is_dg ? 1 : 2, outside = deepest + 1;
  depths_.resize(mesh_.size());
  for (int slot = 0; slot < mesh_.size(); ++slot) depths_[slot] = methods[slot] == Method::band ? 0 : outside;
  for (int depth = 1; depth <= deepest; ++depth) {
    const auto is_nearer = [&](int other) { return other >= 0 && depths_[other] == depth - 1; };
    for (int slot = 0; slot < mesh_.drawn(); ++slot) {
      if (depths_[slot] == outside && methods[slot] != Method::empty &&
          std::ranges::any_of(mesh_.cells[slot].neighbours(), is_nearer))
        depths_[slot] = depth;
    }
  }
  nodes.resize(1);
  own_end_ = 1;
  band_cells.clear();
  skirt_cells.clear();
  first_nodes_.assign(mesh_.size(), 0);
  for (int slot = 0; slot < mesh_.drawn(); ++slot) {
    if (depths_[slot] == outside) continue;
    first_nodes_[slot] = size();
    for (int index = 0; index < node_count(slot); ++index) nodes.push_back({slot, index});
    if (slot >= mesh_.owned()) continue;
    (depths_[slot] == 0 ? band_cells : skirt_cells).push_back(slot);
    own_end_ = size();
  }
  first_given_ = size();
}

Polygon BandMesh::moved_polygon(int slot) const {
  if (slot < mesh_.near() && !sweep_.change(slot)) return sweep_.new_polygons[slot];
  Polygon polygon;
  draw_polygon(mesh_.box, moved_cells_, slot, polygon);
  return polygon;
}

/// From its ends, each measured from the generator of that time.
BandMesh::Face& BandMesh::add_face(int node, const std::array<Vec2, 2>& before,
                                   const std::array<Vec2, 2>& after) {
  const auto area_of = [](const std::array<Vec2, 2>& ends) {
    return Vec2{ends[1].y - ends[0].y, ends[0].x - ends[1].x};
  };
  if (nodes[node].face_count++ == 0) nodes[node].first_face = static_cast<int>(faces_.size());
  const Vec2 middle = between(before[0], before[1], 0.5);
  const FaceGeometry<double> geometry{
      area_of(before),
      middle - nodes[node].centroid,
      {},
      sweep_.moves[nodes[node].slot] + (between(after[0], after[1], 0.5) - middle),
      0.5 * (area_of(after) - area_of(before))};
  return faces_.emplace_back(Face{geometry, Beyond::node, node, 0, -1});
}

/// Completes the last face, which lies on a side of the domain.
void BandMesh::close(int node, int side) {
  const model::BoundaryType type = scheme_.boundary_type(side);
  Face& face = faces_.back();
  face.side = side;
  face.beyond = model::is_mirror(type)               ? Beyond::mirror
                : type == model::BoundaryType::state ? Beyond::given
                                                     : Beyond::open;
  face.geometry.way[side / 2] = 2 * face.geometry.to_face[side / 2];
  if (face.beyond != Beyond::given) return;
  face.node = size();
  nodes.push_back({.index = node});
}

/// Completes the last face, which lies on an edge toward another cell. The centroid is from that one's
/// generator.
void BandMesh::link(int node, int edge, int index_beyond, const Vec2& centroid_beyond) {
  const int slot = nodes[node].slot, other = mesh_.cells[slot].ring[edge];
  Face& face = faces_.back();
  if (first_nodes_[other] == 0 && depths_[slot] > 0) {
    face.beyond = Beyond::end_of_skirt;
    return;
  }
  face.node = first_nodes_[other] == 0 ? 0 : first_nodes_[other] + index_beyond;
  face.geometry.way = reconstruction_.polygons[slot].spokes[edge] + centroid_beyond - nodes[node].centroid;
}

void BandMesh::add_polygon(int slot) {
  const Polygon &before = reconstruction_.polygons[slot], after = moved_polygon(slot);
  const int node = first_nodes_[slot];
  nodes[node] = {.slot = slot, .area = before.area, .new_area = after.area, .centroid = before.centroid};
  for (int edge = 0; edge < before.size; ++edge) {
    Face& face = add_face(node, {before.start(edge), before.vertices[edge]},
                          {after.start(edge), after.vertices[edge]});
    if (const int other = mesh_.cells[slot].ring[edge]; other < 0) {
      close(node, side_of(other));
    } else {
      face.back = mesh_.cells[other].place_of(slot);
      link(node, edge, 0, reconstruction_.polygons[other].centroid);
    }
  }
}

void BandMesh::add_subcells(int slot) {
  const Polygon &before = reconstruction_.polygons[slot], after = moved_polygon(slot);
  for (int index = 0, node = first_nodes_[slot]; index < node_count(slot); ++index, ++node) {
    nodes[node] = {slot,
                   index,
                   0,
                   0,
                   layout.area(before, index),
                   layout.area(after, index),
                   layout.centroid(before, index)};
    const SubcellLayout::Triangle& triangle = layout.triangle(index);
    for (int s = 0; s < 3; ++s) {
      const auto ends_in = [&](const Polygon& polygon) {
        return std::array{layout.point(polygon, index, triangle.corners[s]),
                          layout.point(polygon, index, triangle.corners[(s + 1) % 3])};
      };
      const SubcellLayout::Side& side = triangle.sides[s];
      Face& face = add_face(node, ends_in(before), ends_in(after));
      face.back = side.side;
      if (side.beyond != SubcellLayout::Beyond::other_cell) {
        const int across = layout.across(before, index, side);
        face.node = first_nodes_[slot] + across;
        face.geometry.way = layout.centroid(before, across) - nodes[node].centroid;
      } else if (const int other = mesh_.cells[slot].ring[layout.wedge(index)]; other < 0) {
        close(node, side_of(other));
      } else {
        const int across = mesh_.cells[other].place_of(slot) * layout.per_wedge() + side.triangle;
        link(node, layout.wedge(index), across, layout.centroid(reconstruction_.polygons[other], across));
      }
    }
  }
}

void BandMesh::build(std::span<const Method> methods) {
  number_nodes(methods);
  if (!sweep_.slivers.empty()) {
    moved_cells_ = mesh_.cells;
    for (int slot = 0; slot < mesh_.size(); ++slot)
      moved_cells_[slot].generator = sweep_.moved[slot].generator;
  }
  faces_.clear();
  for (const std::vector<int>* cells : {&band_cells, &skirt_cells}) {
    for (const int slot : *cells) scheme_.is_dg ? add_subcells(slot) : add_polygon(slot);
  }
}

bool BandMesh::is_near_bulk(int node) const {
  const auto is_bulk = [&](int other) { return nodes[other].slot >= 0 && depths_[nodes[other].slot] > 0; };
  return is_bulk(node) || std::ranges::any_of(faces(node), is_bulk, &Face::node);
}

Vec3 BandMesh::position_of(int node, const Face& face) const {
  const Vec2& generator = mesh_.cells[nodes[node].slot].generator;
  const Vec2 way = nodes[node].centroid + face.geometry.to_face + 0.5 * face.geometry.move;
  return face.side < 0 ? mesh_.box.position(generator, way)
                       : scheme_.position_on_side(face.side, generator, way);
}

void BandMesh::share(Rows& rows, const parallel::Meanwhile& meanwhile) const {
  const int most_nodes = scheme_.is_dg ? most_neighbours * layout.per_wedge() : 1;
  const auto count = [&](int slot) { return first_nodes_[slot] == 0 ? 0 : node_count(slot) * rows.width(); };
  mesh_.halo().send_some(
      most_nodes * rows.width(), [&](int slot) { return first_nodes_[slot] != 0; },
      [&](int slot, std::span<double> out) {
        std::copy_n(rows[first_nodes_[slot]], count(slot), out.begin());
      },
      [&](int slot, std::span<const double> in) {
        std::copy_n(in.begin(), count(slot), rows[first_nodes_[slot]]);
      },
      meanwhile);
}

}  // namespace panta::voronoi
