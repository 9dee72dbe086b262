#include "panta/band/slits.hpp"

#include "panta/initial/division.hpp"

namespace panta::band {

namespace {

/// So that one which is just too wide at the start is not divided at its first tremor.
constexpr double closing_slit = 0.875 * initial::widest_slit;
constexpr double no_flank = 1e9;

bool may_weld(const StepData& data) {
  return data.scheme.is_solid() && data.geometry.has_void() && !data.law_with(data).is_bonded;
}

/// Damaged material has no strength to weld with, and what has flowed far does weld.
bool is_intact(const StepData& data, int i) {
  constexpr double most = 0.1;
  const model::Material& material = data.scheme.setup.material;
  return std::ranges::all_of(std::array{material.damage_scalar, material.strain_scalar}, [&](int scalar) {
    return scalar < 0 || data.materials.at(i, data.scheme.set.scalar(scalar)) <=
                             most * data.materials.at(i, model::VariableSet::mass());
  });
}

/// What lies toward one side of a volume, up to the solid.
struct Flank {
  double gap = no_flank;  ///< the void, in widths of a volume
  double slant = 0;       ///< the most on the way
  double distance = 0;    ///< in volumes
  double speed = 0;       ///< along the axis
};
using Flanks = std::array<Flank, 6>;

double void_in(const Content& content) { return 1 - content.share - content.joined; }

/// Slanted planes meet in one volume while they are |n|₁ / |n|∞ widths apart along an axis. This is that
/// less 1.
double slant_in(const StepData& data, int i) {
  const Facet& facet = data.geometry.facets[i];
  double sum = 0, most = tiny;
  for (int d = 0; d < data.graph.dimension; ++d) {
    const double part = std::abs(facet.normal[d]) * data.graph.volumes[i].reach[d];
    sum += part;
    most = max(most, part);
  }
  return facet.trust * max(0., sum / most - 1);
}

/// For a volume that is mostly solid, itself; for others what their neighbours have.
void find_flanks(const StepData& data, std::vector<Flanks>& flanks) {
  const Graph& graph = data.graph;
  const std::vector<Content>& contents = data.geometry.contents;
  flanks.assign(graph.size(), {});
  for (const Closure& closure : data.geometry.closures) {
    const int i = closure.volume;
    if (contents[i].share < 0.5 || graph.volumes[i].obstacle != none || !is_intact(data, i)) continue;
    for (int side = 0; side < 2 * graph.dimension; ++side)
      flanks[i][side] = {void_in(contents[i]), slant_in(data, i), 0, data.velocity.means[i][0][side / 2]};
  }
  for (int pass = 0; pass <= graph.dimension; ++pass) {
    graph.share(flanks);
    for (int i = 0; i < graph.own; ++i) {
      if (void_in(contents[i]) <= 0.5 || graph.volumes[i].obstacle != none) continue;
      for (int side = 0; side < 2 * graph.dimension; ++side) {
        const int j = graph.links_of(i)[side].other;
        if (j == none || flanks[j][side].gap >= no_flank || flanks[j][side].distance != pass) continue;
        const Flank& next = flanks[j][side];
        flanks[i][side] = {next.gap + void_in(contents[i]), max(next.slant, slant_in(data, i)), pass + 1.,
                           next.speed};
      }
    }
  }
}

}  // namespace

std::vector<Slit> find_slits(const StepData& data) {
  if (!may_weld(data)) return {};
  const Graph& graph = data.graph;
  const double welding_speed = initial::welding_speed(data.scheme.setup.material);
  std::vector<Flanks> flanks;
  find_flanks(data, flanks);
  std::vector<Slit> slits;
  for (int i = 0; i < graph.own; ++i) {
    for (int d = 0; d < graph.dimension; ++d) {
      const Flank &lower = flanks[i][2 * d], &upper = flanks[i][2 * d + 1];
      const double speed = lower.speed - upper.speed, width = 2 * graph.volumes[i].reach[d];
      if (lower.distance != 1 || upper.distance == 0 || speed <= 0 || speed >= welding_speed ||
          lower.gap + upper.gap - void_in(data.geometry.contents[i]) >=
              closing_slit + max(lower.slant, upper.slant))
        continue;
      const Quad centre = graph.volumes[i].centre, step = width * axis(d);
      slits.push_back({{vector_of(centre - step), vector_of(centre + upper.distance * step)}, speed / width});
    }
  }
  return slits;
}

bool runs_into_itself(const StepData& data) {
  if (!may_weld(data)) return false;
  const auto faces = [&](int i, const Quad& direction) {
    const Facet& facet = data.geometry.facets[i];
    return facet.trust * inner(facet.normal, direction) > opposed_cosines[0] &&
           largeness(data.geometry.contents[i]) > 0;
  };
  for (const Closure& closure : data.geometry.closures) {
    const int i = closure.volume;
    for (const Link& link : data.graph.links_of(i)) {
      const int j = link.other;
      if (j != none && link.open.measure > 0 && faces(i, link.normal) &&
          faces(j, -data.geometry.facets[i].normal) &&
          inner(data.velocity.means[i][0] - data.velocity.means[j][0], link.normal) > 0 &&
          is_intact(data, i) && (j >= data.graph.filled || is_intact(data, j)))
        return true;
    }
  }
  return false;
}

}  // namespace panta::band
