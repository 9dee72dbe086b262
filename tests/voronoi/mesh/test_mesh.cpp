// The geometry of polygons, and of the volumes that they sweep.
#include <random>

#include "panta/voronoi/ader/disc.hpp"
#include "panta/voronoi/io/initial.hpp"
#include "panta/voronoi/motion/quality.hpp"
#include "panta/voronoi/motion/sweep.hpp"
#include "panta/voronoi/state/subcells.hpp"
#include "support/case_run.hpp"

namespace panta::voronoi {
namespace {

using namespace test;

/// A mesh whose generators take random steps, the same on any number of ranks.
class Shaken : public testing::TestWithParam<const char*> {
 protected:
  Shaken() {
    mesh.adopt(lattice_block(box, ranks));
    draw_polygons(mesh, polygons);
  }

  void sweep_once() {
    std::vector<Vec2> moves(mesh.owned());
    for (int slot = 0; slot < mesh.owned(); ++slot) {
      const Cell& cell = mesh.cells[slot];
      std::mt19937_64 engine(1000 * step + cell.id);
      std::uniform_real_distribution<double> kick(-0.08, 0.08);
      const double x = 3.14 * cell.generator.x / box.size.x, y = 3.14 * cell.generator.y / box.size.y;
      const Vec2 shear =
          0.1 * Vec2{square(std::sin(x)) * std::sin(2 * y), -square(std::sin(y)) * std::sin(2 * x)};
      moves[slot] = along_sides(
          cell, Vec2{kick(engine), kick(engine)} + shear + 0.2 * way_to_centre(cell, polygons, slot));
    }
    mesh.share(moves);
    EXPECT_FALSE(sweep.build(polygons, moves, 1));
    for (int sliver = 0; sliver < std::ssize(sweep.slivers); ++sliver)
      sweep.set_host(sliver, step % 2, polygons);
    ++step;
  }
  void commit() {
    mesh.cells.swap(sweep.moved);
    mesh.rebuild_halo();
    draw_polygons(mesh, polygons);
  }

  parallel::Communicator ranks;
  config::Case setup = config::parse_case(
      unit_box, "box.yaml", {"mesh={type: voronoi, cells: [9, 8]}", "domain.upper=[1.3, 1]", GetParam()});
  Box box{setup};
  Mesh mesh{box, ranks};
  std::vector<Polygon> polygons;
  Sweep sweep{mesh, false};
  int step = 0;
};
INSTANTIATE_TEST_SUITE_P(Voronoi, Shaken,
                         testing::Values("boundaries.all=periodic", "boundaries.all=wall",
                                         "boundaries={all: open, x_lower: periodic, x_upper: periodic}"));

TEST_P(Shaken, ThePolygonsTileTheDomainAndAgreeOnTheirEdges) {
  for (; step < 40; commit()) {
    std::array<parallel::ExactSum, 1> area;
    for (int slot = 0; slot < mesh.owned(); ++slot) {
      area[0].add(polygons[slot].area * square(box.unit));
      for (int k = 0; k < mesh.cells[slot].valence; ++k) {
        const int other = mesh.cells[slot].ring[k];
        if (other < 0) continue;
        const Vec2 theirs =
            polygons[slot].spokes[k] + polygons[other].start(mesh.cells[other].place_of(slot));
        EXPECT_LT(length(theirs - polygons[slot].vertices[k]), 1e-15);
      }
    }
    ranks.sum(area);
    EXPECT_NEAR(area[0].value(), 1.3, 1e-14);
    sweep_once();
  }
}

// The geometric conservation law: what the faces sweep is the change of area, and a sliver's sum to nothing.
TEST_P(Shaken, SpaceTimeVolumesAreClosed) {
  const auto swept = [&](int face_side) {
    const auto& [before, after] = sweep.faces[face_side / 2].shape.corners;
    return (face_side % 2 == 0 ? 0.5 : -0.5) * cross(after[0] - before[1], after[1] - before[0]);
  };
  std::int64_t flips = 0;
  for (; step < 40; commit()) {
    sweep_once();
    flips += sweep.own_flips;
    for (int slot = 0; slot < mesh.owned(); ++slot) {
      double growth = 0, sliver = 0;
      sweep.for_each_face_side(
          slot, [&](int side) { growth += swept(side); }, [&](int side) { sliver += swept(side); });
      EXPECT_NEAR(growth, sweep.new_polygons[slot].area - polygons[slot].area, 1e-14);
      EXPECT_NEAR(sliver, 0, 1e-14);
    }
  }
  EXPECT_GT(ranks.sum(flips), 50);
}

TEST_P(Shaken, MomentsAreThoseOfAQuadratureAndSubcellsFindTheirPoints) {
  for (; step < 10; commit()) sweep_once();
  const SubcellLayout layout(3);
  std::vector<WeightedPoint> points;
  for_each_batch(Range{mesh.owned()}, [&](const Batch& cells) {
    Moments moments;
    find_moments(per_lane([&](int l) -> const Polygon* { return &polygons[cells[l]]; }), 6, moments.data());
    for (int l = 0; l < cells.count; ++l) {
      const Polygon& polygon = polygons[cells[l]];
      list_quadrature(polygon, basis::gauss_legendre(4), points);
      for (int mode = 0; mode < mode_count(6); ++mode) {
        double sum = 0;
        for (const auto& [at, area] : points)
          sum += area * std::pow(at.x, x_power(mode)) * std::pow(at.y, y_power(mode));
        EXPECT_NEAR(lane(moments[mode], l), sum / polygon.area, 1e-14);
      }
      for (int s = 0; s < layout.count(polygon); ++s) {
        for (const Vec2& corner : layout.triangle(s).corners) {
          EXPECT_EQ(layout.locate(polygon, layout.point(polygon, s,
                                                        between(layout.triangle(s).centroid, corner, 0.99))),
                    s);
        }
      }
      EXPECT_FALSE(layout.locate(polygon, between(polygon.centroid, polygon.vertices[0], 1.01)));
    }
  });
}

TEST_P(Shaken, TheDiscDifferentiatesPolynomialsAndHasTheCellsSecondMoments) {
  for (; step < 10; commit()) sweep_once();
  const auto cells = per_lane([&](int l) -> const Polygon* { return &polygons[l]; });
  Moments moments;
  find_moments(cells, 2, moments.data());
  for (int degree = 1; degree <= most_degree; ++degree) {
    Disc disc(degree);
    disc.fit_to(cells);
    std::array<Pack, most_modes> polynomial{};
    std::array<Pack, Disc::most_nodes> values{}, slopes{};
    std::array<Pack, Disc::most_nodes * Disc::most_nodes> derivative;
    polynomial[mode_of(degree - 1, 1)] = Pack(1.);
    disc.to_nodes(polynomial.data(), 1, values.data());
    disc.derivative({Pack(0.), Pack(2.)}, derivative.data());
    multiply({disc.nodes(), disc.nodes(), 1}, derivative.data(), values.data(), slopes.data());
    disc.to_modes(slopes.data(), 1, polynomial.data(), 1);
    for (int mode = 0; mode < mode_count(degree); ++mode)
      EXPECT_NEAR(lane(polynomial[mode], 1), mode == mode_of(degree - 1, 0) ? 2 : 0, 1e-12);
    if (degree > 1) continue;

    // A plane cannot hold y², but its projection keeps the mean.
    polynomial = {Pack(0.), Pack(0.), Pack(1.)};
    disc.to_nodes(polynomial.data(), 1, values.data());
    for (Pack& value : values) value *= value;
    disc.to_modes(values.data(), 1, polynomial.data(), 1);
    const Pack mean = polynomial[0] + polynomial[1] * moments[1] + polynomial[2] * moments[2];
    EXPECT_NEAR(lane(mean, 1), lane(moments[mode_of(0, 2)], 1), 1e-15);
  }
}

}  // namespace
}  // namespace panta::voronoi
