#include "panta/geometry/obstacles.hpp"

#include <algorithm>

#include "cones.hpp"
#include "edge_search.hpp"
#include "panta/core/vectors.hpp"
#include "pieces.hpp"

namespace panta::geometry {
namespace {

/// A share within this of 0 or 1 counts as 0 or 1.
constexpr double negligible_share = 1e-6;
/// What a box lacks at least, if a thin wall blocks it anywhere.
constexpr double least_blocked_share = 2e-8;
/// An obstacle that reaches this many sub-boxes into a box surely leaves more than a negligible trace in it.
constexpr double noticed_depth = 1e-3;

Vec3 centre_of_face(int face, const Vec3& widths) {
  return (face % 2 - 0.5) * widths[face / 2] * unit_vector(face / 2);
}

OpenBox whole_box(const Layout& layout, const Vec3& widths) {
  OpenBox box{{1, {}}, {}};
  for (int face = 0; face < 2 * layout.dimension; ++face) {
    box.faces[face] = {1, centre_of_face(face, widths)};
    box.joints[face] = node_bit(std::popcount(layout.faces[face])) - 1;
  }
  return box;
}

OpenBox filled_box(int obstacle) { return {{}, {}, {}, false, obstacle}; }

/// The bits of those nodes that lie on a face, moved together.
std::uint32_t joints_of(Nodes kept, Nodes face) {
  std::uint32_t joints = 0;
  int count = 0;
  for_each_node(face, [&](int node) { joints |= (kept >> node & 1U) << count++; });
  return joints;
}

/// The one that most ways from the nodes meet.
int main_obstacle(const Survey& survey, Nodes nodes) {
  std::array<int, model::max_obstacles> counts{};
  for (int way = 0; way < 6; ++way)
    for_each_node(nodes & survey.blocked[way], [&](int node) { ++counts[survey.walls[node][way].obstacle]; });
  return static_cast<int>(std::max_element(counts.rbegin(), counts.rend()).base() - counts.begin()) - 1;
}

bool has_thin_wall(const Survey& survey) {
  const Layout& layout = *survey.layout;
  Nodes divided = 0;
  for (int d = 0; d < layout.dimension; ++d)
    divided |= survey.open & survey.blocked[2 * d + 1] & survey.open >> layout.strides[d];
  return divided != 0;
}

/// Whether each closed node lies on a face beyond which the obstacle goes on, so that the box there has the
/// wall.
bool is_only_touched(const Scene& scene, Poses poses, const Lattice& lattice, const std::array<int, 3>& index,
                     const Survey& survey) {
  const Layout& layout = *survey.layout;
  Nodes unexplained = layout.all & ~survey.open;
  for (const Part& part : scene.parts) {
    const EdgeSearch search({scene, part, poses}, layout.nodes_of(lattice));
    for (int face = 0; face < 2 * layout.dimension; ++face) {
      const Vec3 shifted =
          layout.corner_of(index) + (face % 2 == 0 ? -1 : 1) * noticed_depth * unit_vector(face / 2);
      for_each_node(unexplained & layout.faces[face], [&](int node) {
        if (lane(search.level_at(in_all_lanes(shifted + layout.places[node])), 0) < 0)
          unexplained &= ~node_bit(node);
      });
    }
  }
  return unexplained == 0;
}

void cut_faces(const Survey& survey, Nodes kept, const Vec3& widths, OpenBox& box, Polytope* shape) {
  for (int face = 0; face < 2 * survey.layout->dimension; ++face) {
    Moments& part = box.faces[face];
    part = open_part(survey, kept, face, widths, shape != nullptr ? &shape->faces[face] : nullptr);
    if (part.measure < negligible_share || part.measure > 1 - negligible_share)
      part = {std::round(part.measure), centre_of_face(face, widths)};
    if (part.measure > 0) box.joints[face] = joints_of(kept, survey.layout->faces[face]);
    if (part.measure == 0 && shape != nullptr) shape->faces[face].clear();
  }
}

void make_empty(Polytope& shape, int dimension) {
  shape.dimension = dimension;
  shape.parts.clear();
  shape.faces.resize(2 * dimension);
  for (std::vector<Simplex>& face : shape.faces) face.clear();
}

}  // namespace

Obstacles::Obstacles(const config::Case& setup) : scene_(std::make_shared<Scene>(setup)) {}

int Obstacles::count() const { return scene_->count; }

bool Obstacles::any_moves() const { return scene_->any_moves; }

int Obstacles::at(Poses poses, const Vec3& position) const {
  const auto found = std::find_if(scene_->parts.rbegin(), scene_->parts.rend(), [&](const Part& part) {
    return lane(PlacedPart(*scene_, part, poses).level_at(in_all_lanes(position)), 0) < 0;
  });
  return found == scene_->parts.rend() ? -1 : found->obstacle;
}

bool Obstacles::may_reach(Poses poses, const Vec3& lower, const Vec3& upper) const {
  return std::ranges::any_of(scene_->parts, [&](const Part& part) {
    return !PlacedPart(*scene_, part, poses).bounds(lower, upper).is(0);
  });
}

OpenBox Obstacles::cut(Poses poses, const Lattice& lattice, const std::array<int, 3>& index,
                       Polytope* shape) const {
  const Survey survey(*scene_, poses, lattice, index, true);
  if (shape != nullptr) make_empty(*shape, lattice.dimension);
  if (survey.open == 0) return filled_box(survey.last_obstacle);
  const bool is_divided = has_thin_wall(survey);
  if (survey.open == survey.layout->all && !is_divided) return whole_box(*survey.layout, lattice.spacing);

  const Nodes kept = kept_nodes(*scene_, poses, lattice, index, survey);
  OpenBox box = filled_box(main_obstacle(survey, kept != 0 ? kept : survey.open));
  const Moments volume =
      open_part(survey, kept, -1, lattice.spacing, shape != nullptr ? &shape->parts : nullptr);
  if (volume.measure < negligible_share) {
    if (shape != nullptr) shape->parts.clear();
    return box;
  }
  box.volume = {std::min(volume.measure, 1 - least_blocked_share), volume.centroid};
  if (volume.measure > 1 - negligible_share && !is_divided && kept == survey.open &&
      is_only_touched(*scene_, poses, lattice, index, survey))
    box.volume = {1, {}};
  box.is_divided = kept != survey.open;
  cut_faces(survey, kept, lattice.spacing, box, shape);
  return box;
}

}  // namespace panta::geometry
