#include "panta/cartesian/io/region_quadrature.hpp"

#include <algorithm>

#include "panta/geometry/cell.hpp"

namespace panta::cartesian {
namespace {

/// Distances are whole multiples of 1/this, so that a surface on a face leaves no sliver.
constexpr int finest_division = 1024;
/// A part of a voxel below this is left to the rest of it.
constexpr double least_part = 1e-6;

}  // namespace

RegionQuadrature::RegionQuadrature(const config::Case& setup, const Geometry& geometry,
                                   const initial::RegionFinder& finder, int subcells, int voxels)
    : geometry_(geometry),
      finder_(finder),
      has_two_regions_(setup.initial.size() + (setup.has_void ? 1 : 0) <= 2),
      voxels_(voxels),
      side_(subcells * voxels + 2),
      strides_{1, side_, side_ * side_},
      first_crossings_(power(side_, geometry.dimension), -1) {
  const int dimension = geometry.dimension, block = dimension == 1 ? 1 : voxels % 4 == 0 ? 4 : 2;
  for (int d = 0; d < dimension; ++d) {
    const double hair = 1e-6 * geometry.spacing[d];
    lowest_[d] = setup.domain.lower[d] + hair;
    highest_[d] = setup.domain.upper[d] - hair;
    in_block_ *= block;
  }
  const auto for_each_part = [&](const Index& whole, int parts, auto visit) {
    for_each_index({}, uniform_index(dimension, parts - 1),
                   [&](const Index& part) { visit(child_of(whole, part, parts)); });
  };
  const int origin = flatten(uniform_index(dimension, 1), side_);
  for_each_part({}, subcells, [&](const Index& subcell) {
    for_each_part(subcell, voxels / block, [&](const Index& group) {
      for_each_part(group, block,
                    [&](const Index& voxel) { places_.push_back(origin + flatten(voxel, side_)); });
    });
  });
}

/// Beyond the domain the regions go on as they are at its sides.
void RegionQuadrature::find_regions(const Index& cell) {
  std::array<std::vector<double>, 3> coordinates;
  for (int i = 0; i < side_; ++i) {
    const double offset = (i - 0.5) / (side_ - 2);
    const Vec3 position = geometry_.position(cell, {offset, offset, offset});
    for (int d = 0; d < 3; ++d) coordinates[d].push_back(std::clamp(position[d], lowest_[d], highest_[d]));
  }
  positions_.clear();
  for_each_index({}, uniform_index(geometry_.dimension, side_ - 1), [&](const Index& point) {
    positions_.push_back({coordinates[0][point[0]], coordinates[1][point[1]], coordinates[2][point[2]]});
  });
  finder_.find(positions_, regions_);
}

/// Up to a pack of them. The trials lie half way between the possible results.
void RegionQuadrature::bisect(std::span<Crossing* const> crossings) const {
  const auto of_each = [&](auto value) {
    return pack_of([&](int l) { return value(*crossings[std::min<std::size_t>(l, crossings.size() - 1)]); });
  };
  const Pack own = of_each([&](const Crossing& at) { return regions_[at.place]; });
  const Pack other = of_each([&](const Crossing& at) { return regions_[neighbour(at.place, at.side)]; });
  model::Position start, way, beyond, trial;
  for (int d = 0; d < 3; ++d) {
    start[d] = of_each([&](const Crossing& at) { return positions_[at.place][d]; });
    way[d] = of_each([&](const Crossing& at) { return at.side / 2 == d ? way_to(at.side) : 0; });
    beyond[d] = of_each([&](const Crossing& at) { return positions_[neighbour(at.place, at.side)][d]; });
  }
  model::Position before = start;
  Pack distance(0.);
  Mask is_direct(true);
  for (int step = finest_division / 2; step >= 1; step /= 2) {
    const Pack share = distance + (step - 0.5) / finest_division;
    for (int d = 0; d < 3; ++d)
      trial[d] = max(Pack(lowest_[d]), min(start[d] + share * way[d], Pack(highest_[d])));
    const Pack regions = finder_.regions_at(trial);
    distance += select(regions == own, Pack(1. * step / finest_division), Pack(0.));
    copy_where(regions == own, trial.data(), 3, before.data());
    copy_where(regions == other, trial.data(), 3, beyond.data());
    is_direct = is_direct && (regions == own || regions == other);
  }
  for (int l = 0; l < std::ssize(crossings); ++l) {
    crossings[l]->distance = std::max(lane(distance, l), 0.25 / finest_division);
    crossings[l]->is_direct = is_direct.get(l);
    read_lane(before.data(), l, crossings[l]->before);
    read_lane(beyond.data(), l, crossings[l]->beyond);
  }
}

template <class Choose>
void RegionQuadrature::bisect_those(Choose is_chosen) {
  chosen_.clear();
  for (Crossing& crossing : crossings_) {
    if (is_chosen(crossing)) chosen_.push_back(&crossing);
  }
  for (std::size_t first = 0; first < chosen_.size(); first += lane_count)
    bisect(std::span(chosen_).subspan(first, std::min<std::size_t>(lane_count, chosen_.size() - first)));
}

/// Returns false if the next point has not found that surface, or only as the last of its possible results.
bool RegionQuadrature::take_from_other_end(Crossing& crossing) const {
  constexpr double last_result = 1 - 1. / finest_division;
  const int first = first_crossings_[neighbour(crossing.place, crossing.side)];
  if (first < 0 || regions_[crossing.place] == initial::RegionFinder::invalid) return false;
  const Crossing& other =
      *std::ranges::find(std::span(crossings_).subspan(first), crossing.side ^ 1, &Crossing::side);
  if (!other.is_direct || other.distance == last_result) return false;
  crossing.distance = std::min(1 - other.distance, last_result);
  crossing.beyond = other.before;
  return true;
}

void RegionQuadrature::find_crossings() {
  crossings_.clear();
  for (const int place : places_) {
    first_crossings_[place] = static_cast<int>(crossings_.size());
    for (int side = 0; side < 2 * geometry_.dimension; ++side) {
      const int other = regions_[neighbour(place, side)];
      if (other != regions_[place] && other != initial::RegionFinder::invalid)
        crossings_.push_back({place, side});
    }
  }
  bisect_those([](const Crossing& crossing) { return crossing.side % 2 == 1; });
  bisect_those([&](Crossing& crossing) {
    return crossing.side % 2 == 0 && !(has_two_regions_ && take_from_other_end(crossing));
  });
}

void RegionQuadrature::add(int subcell, int region, const Vec3& position, double volume) {
  const model::Symmetry& symmetry = geometry_.symmetry;
  const double area = symmetry.is_curved() ? symmetry.area(position[symmetry.radial]) : 1;
  fine_.push_back({subcell, region, position, volume * area});
}

int RegionQuadrature::region_at(const Vec3& position) const {
  model::Position point;
  for (int d = 0; d < 3; ++d) point[d] = Pack(std::clamp(position[d], lowest_[d], highest_[d]));
  return static_cast<int>(lane(finder_.regions_at(point), 0));
}

/// Whether the region fills the box that these crossings span, and not just the part below their plane.
bool RegionQuadrature::is_corner(int place, const Plane& plane) const {
  constexpr double reach = 0.8;
  Vec3 position = positions_[place];
  for (int d = 0; d < 3; ++d) {
    if (plane[d] != nullptr) position[d] += reach * plane[d]->distance * way_to(plane[d]->side);
  }
  return region_at(position) == regions_[place];
}

/// Gives the part of a voxel beyond the plane Σ x_d / distance_d = 1 to the regions there, up to `most`.
/// Returns its volume.
double RegionQuadrature::cut_off(int subcell, int place, const Plane& plane, double most) {
  Vec3 normal{};
  double box = 1;
  for (int d = 0; d < 3; ++d) {
    if (plane[d] == nullptr) continue;
    normal[d] = 1 / plane[d]->distance;
    box *= std::min(1., 0.5 + plane[d]->distance);
  }
  const double size = std::sqrt(dot(normal, normal));
  const double sum = normal[0] + normal[1] + normal[2];
  if (sum <= 2) return 0;
  const geometry::Plane beyond{{normal[0] / size, normal[1] / size, normal[2] / size}, -1 / size};
  const double volume =
      std::min(most, is_corner(place, plane) ? 1 - box : geometry::Box(3, {1, 1, 1}).below(beyond).measure);
  if (volume < least_part) return 0;
  for (int d = 0; d < 3; ++d) {
    if (const Crossing* at = plane[d])
      add(subcell, regions_[neighbour(at->place, at->side)], at->beyond, volume * normal[d] / sum);
  }
  return volume;
}

/// In a thin sheet a voxel has a second surface, with the farther crossings. Of two at one distance the order
/// does not depend on their sides, if the regions beyond differ.
void RegionQuadrature::add_voxel(int subcell, int place, std::span<const Crossing> crossings) {
  const auto rank = [&](const Crossing& at) {
    return std::pair(at.distance, regions_[neighbour(place, at.side)]);
  };
  Plane nearer{}, farther{};
  for (const Crossing& crossing : crossings) {
    const int d = crossing.side / 2;
    farther[d] = std::exchange(nearer[d], &crossing);
    if (farther[d] != nullptr && rank(*farther[d]) < rank(crossing)) std::swap(nearer[d], farther[d]);
  }
  double left = 1;
  if (!crossings.empty()) {
    left -= cut_off(subcell, place, nearer, left);
    left -= cut_off(subcell, place, farther, left);
  }
  add(subcell, regions_[place], positions_[place], left);
}

/// A region's portions stay apart if their centroid lies outside it, where its formulas need not hold.
void RegionQuadrature::merge(std::span<const Portion> block) {
  for (auto first = block.begin(); first != block.end(); ++first) {
    const auto is_alike = [&](const Portion& portion) { return portion.region == first->region; };
    if (std::any_of(block.begin(), first, is_alike)) continue;
    Portion sum = *first;
    Vec3 moment{};
    for (auto next = first + 1; next != block.end(); ++next) {
      if (!is_alike(*next)) continue;
      sum.weight += next->weight;
      for (int d = 0; d < 3; ++d) moment[d] += next->weight * (next->position[d] - first->position[d]);
    }
    for (int d = 0; d < 3; ++d) sum.position[d] += moment[d] / sum.weight;
    if (sum.region != initial::RegionFinder::invalid && region_at(sum.position) == sum.region) {
      coarse_.push_back(sum);
    } else {
      std::copy_if(first, block.end(), std::back_inserter(coarse_), is_alike);
    }
  }
}

void RegionQuadrature::cover(const Index& cell) {
  find_regions(cell);
  find_crossings();
  fine_.clear();
  coarse_.clear();
  const int in_subcell = power(voxels_, geometry_.dimension);
  auto crossing = crossings_.cbegin();
  for (int first = 0; first < std::ssize(places_); first += in_block_) {
    const std::size_t before = fine_.size();
    for (const int place : std::span(places_).subspan(first, in_block_)) {
      const auto begin = crossing;
      while (crossing != crossings_.cend() && crossing->place == place) ++crossing;
      add_voxel(first / in_subcell, place, {begin, crossing});
    }
    merge(std::span(fine_).subspan(before));
  }
}

}  // namespace panta::cartesian
