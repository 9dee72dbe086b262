// The stages of the band that need no physics, on a lattice of boxes.
#include <gtest/gtest.h>

#include <random>

#include "panta/band/constants.hpp"
#include "panta/band/rotation.hpp"
#include "panta/band/slopes.hpp"

namespace panta::band {
namespace {

constexpr int cells = 9;

/// A square of long boxes between walls. `fraction_at` is given each one's shape and centre.
class Lattice {
 public:
  template <class FractionAt>
  Lattice(const Vec3& widths, FractionAt fraction_at) : box_(2, widths), apertures(graph, true, false, true) {
    const double size = widths[0] * widths[1], width = std::min(widths[0], widths[1]);
    graph.dimension = 2;
    graph.degree = 4;
    graph.scales = Quad{width / widths[0], width / widths[1], 1, 1};
    for (int k = 0; k < cells * cells; ++k) {
      const int row = k / cells - cells / 2, column = k % cells - cells / 2;
      const Quad centre{column * widths[0], row * widths[1], 0, 0};
      graph.volumes.push_back({centre,
                               0.5 * quad_of(widths),
                               {Quad{}, size},
                               {Quad{}, size},
                               &box_,
                               size,
                               width,
                               fraction_at(box_, centre),
                               none,
                               4});
    }
    const auto empty = std::partition(graph.volumes.begin(), graph.volumes.end(),
                                      [](const Volume& v) { return v.fraction > 0; });
    graph.filled = static_cast<int>(empty - graph.volumes.begin());
    graph.own = graph.size();
    for (int i = 0; i < graph.own; ++i) {
      for (int side = 0; side < 4; ++side) link(i, side, widths[side / 2], size / widths[side / 2]);
    }
    apertures.find_shares();
    apertures.find_surface();
    apertures.find_apertures();
    slopes.prepare();
  }

  Quad centroid(int i) const { return graph.volumes[i].centre + apertures.contents[i].centroid; }
  bool is_inner(int i) const {
    const Quad distance = graph.volumes[i].centre / (2 * graph.volumes[i].reach);
    return max(abs(distance[0]), abs(distance[1])) < 1.5;
  }

 private:
  void link(int i, int side, double distance, double area) {
    const Quad normal = (side % 2 == 0 ? -1. : 1.) * axis(side / 2), way = distance * normal;
    const auto beyond = std::ranges::find_if(graph.volumes, [&](const Volume& other) {
      return length(other.centre - graph.volumes[i].centre - way) < 1e-9;
    });
    Link& link = graph.links.emplace_back(Link{normal, way, {0.5 * way, area}, area, area, none, side ^ 1});
    if (beyond != graph.volumes.end()) {
      link.other = static_cast<int>(beyond - graph.volumes.begin());
    } else {
      link.outer = static_cast<int>(graph.outers.size());
      graph.outers.push_back({.volume = i, .link = side, .normal = normal});
    }
  }

  geometry::Box box_;

 public:
  Graph graph;
  Apertures apertures;
  Slopes slopes{graph, apertures};
};

class Band : public testing::TestWithParam<int> {
 protected:
  double draw(double lower, double upper) { return std::uniform_real_distribution(lower, upper)(random_); }
  Vec3 draw_widths() { return {draw(0.5, 2), draw(0.5, 2), 0}; }

  Lattice half_plane(const Quad& normal) {
    const Vec3 widths = draw_widths();
    return {widths, [&, offset = draw(-0.3, 0.3)](const geometry::Box& box, const Quad& centre) {
              const double share = box.below({vector_of(normal), offset - inner(normal, centre)}).measure /
                                   (widths[0] * widths[1]);
              return share > 1 - 1e-12 ? 1 : share;
            }};
  }
  Quad draw_normal() {
    const double angle = draw(0, 2 * M_PI);
    return Quad{std::cos(angle), std::sin(angle), 0, 0};
  }
  /// Slivers, pores and gaps among them.
  Lattice random_fractions() {
    return {draw_widths(), [&](const geometry::Box& /*box*/, const Quad& /*centre*/) {
              return std::pow(std::clamp(draw(-0.2, 1.3), 0., 1.), 3);
            }};
  }

 private:
  std::mt19937 random_{static_cast<unsigned>(GetParam())};
};

TEST_P(Band, FindsAPlaneSurface) {
  const Quad normal = draw_normal();
  const Lattice lattice = half_plane(normal);
  int checked = 0;
  for (int i = 0; i < lattice.graph.filled; ++i) {
    if (!lattice.is_inner(i) || lattice.graph.volumes[i].fraction == 1) continue;
    EXPECT_LT(length(lattice.apertures.facets[i].normal - normal), 0.01);
    ++checked;
  }
  EXPECT_GT(checked, 0);
}

TEST_P(Band, SurfacesCloseEachVolume) {
  const Lattice lattice = random_fractions();
  for (const Closure& closure : lattice.apertures.closures) {
    Quad sum = closure.surface[0];
    for (int l = lattice.graph.first_link(closure.volume); l < lattice.graph.end_link(closure.volume); ++l)
      sum += lattice.apertures.apertures[l].area * lattice.graph.links[l].normal;
    EXPECT_LT(length(sum), 1e-14);
  }
  EXPECT_GT(lattice.apertures.closures.size(), 10);
}

TEST_P(Band, KeepsALinearFieldUpToTheSurface) {
  const Lattice lattice = half_plane(draw_normal());
  const Quad gradient = draw_normal();
  Field<1> field;
  for (int i = 0; i < lattice.graph.size(); ++i)
    field.means.push_back({uniform(inner(gradient, lattice.centroid(i)))});
  lattice.slopes.fit(field, nullptr);
  lattice.slopes.redistribute(field);
  for (int i = 0; i < lattice.graph.filled; ++i) {
    if (!lattice.is_inner(i)) continue;
    EXPECT_NEAR(field.linear[i].value[0][0], field.means[i][0][0], 1e-12);
    for (int d = 0; d < 2; ++d) EXPECT_NEAR(field.linear[i].slope[d][0][0], gradient[d], 1e-12);
  }
}

/// The loads do the same work on the linear functions as, once spread, on the means. In the second lane the
/// field is uniform, so there that says that they keep their sum.
TEST_P(Band, SpreadsLoadsByTheAdjoint) {
  const Lattice lattice = random_fractions();
  const int size = lattice.graph.size();
  Field<1> field;
  std::vector<Linear<1>> loads(size);
  std::vector<double> smoothness;
  for (int i = 0; i < size; ++i) {
    const auto load = [&] { return Fields<1>{uniform(lattice.graph.volumes[i].fraction * draw(-1, 1))}; };
    field.means.push_back({Quad{draw(-1, 1), 1, 0, 0}});
    loads[i] = {load(), {load(), load(), {}}};
    smoothness.push_back(draw(0, 1));
  }
  lattice.slopes.fit(field, smoothness.data());
  lattice.slopes.redistribute(field);
  Quad work{};
  for (int i = 0; i < lattice.graph.filled; ++i) {
    work += loads[i].value[0] * field.linear[i].value[0];
    for (int d = 0; d < 2; ++d) work += loads[i].slope[d][0] * field.linear[i].slope[d][0];
  }
  lattice.slopes.spread(
      loads, smoothness.data(), [](int /*i*/, const Slopes::Face& /*face*/) { return Fields<1>{}; },
      [](const Slopes::Face& /*face*/, const Fields<1>& /*outflow*/) {});
  for (int i = 0; i < lattice.graph.filled; ++i) work -= loads[i].value[0] * field.means[i][0];
  EXPECT_LT(length(work), 1e-11);
  EXPECT_GT(lattice.slopes.tied().size(), 10);
}

TEST_P(Band, FindsTheAngleByWhichItHasTurnedADistortion) {
  const model::VariableSet set{.has_distortion = true};
  const Quad angle = 1e-4 * Quad{draw(-1, 1), draw(-1, 1), draw(-1, 1), 0};
  PackState state{};
  State before{}, jump{};
  for (int i = 0; i < 3; ++i)
    state[set.distortion(i, i)] = Pack(before.numbers()[set.distortion(i, i)] = 1.1);
  turn_distortion(set, {Pack(angle[0]), Pack(angle[1]), Pack(angle[2])}, state.data());
  for (int k = 0; k < set.count(); ++k) jump.numbers()[k] = lane(state[k], 0) - before.numbers()[k];
  EXPECT_LT(length(angle_of_jump(set, before.numbers(), jump.numbers()) - angle), 1e-11);
}

INSTANTIATE_TEST_SUITE_P(Seeds, Band, testing::Range(0, 20));

}  // namespace
}  // namespace panta::band
