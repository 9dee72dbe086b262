// A mistake is refused with its place, its key and the fix; it is never misread.
#include <random>

#include "config/support.hpp"

namespace panta::config::test {
namespace {

std::string repeated(const std::string& part, std::size_t count) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += part;
  return text;
}

TEST(Mistake, UnknownKeysAndValues) {
  expect_text_refused(edited("pressure", "presure"),
                      {"case.yaml:9: initial.0.presure", "did you mean 'pressure'"});
  expect_text_refused(edited("type:", "tpye:"), {"case.yaml:6: material.eos.tpye", "did you mean 'type'"});
  expect_text_refused(edited("wall", "wal"), {"case.yaml:11: boundaries.all", "did you mean 'wall'"});
  expect_text_refused(
      edited("wall", "reflective"),
      {"choose from periodic, open, wall, no_slip, rigid, state, inlet, outlet, traction, absorbing"});
  expect_text_refused(base_case + "viscosity: 1", {"case.yaml:13: viscosity", "material.viscosity"});
  expect_text_refused(base_case + "exact: {velocity: 1}", {"did you mean 'velocity_x'"});
  expect_text_refused(base_case + "output: {fields: [densty]}",
                      {"output.fields.0", "did you mean 'density'"});
}

TEST(Mistake, WhatAVoronoiMeshCannotDo) {
  const std::string voronoi = "mesh.type=voronoi";
  expect_refused({"mesh.motion=fixed"}, {"mesh.motion: ", "add mesh.type: voronoi"});
  expect_refused({voronoi, "mesh.motion=[1, 2, 3]"}, {"mesh.motion: "});
  expect_refused({voronoi, "scheme.degree=4"}, {"scheme.degree: ", "voronoi"});
  expect_refused({voronoi, "mesh.refinement.levels=1"}, {"mesh.refinement: ", "voronoi"});
  expect_refused({voronoi, "mesh.cells=[1, 1]", "domain.upper=[100, 1]"},
                 {"mesh.cells: ", "times as wide as high"});
  expect_refused({voronoi, "mesh.cells=[8]", "domain={lower: [0], upper: [1]}"},
                 {"mesh.type: ", "only in 2D"});
  expect_refused({voronoi, "domain.geometry=axisymmetric"}, {"domain.geometry: ", "voronoi"});
  expect_refused({voronoi, "obstacles.post.where=x < 0"}, {"obstacles: ", "voronoi"});
}

TEST(Mistake, CombinationsThatCannotWork) {
  const std::string liquid = "material.eos={type: stiffened_gas, gamma: 2, stiffness: 1}";
  expect_refused({"free_surface.treatment=diffuse"}, {"free_surface", "gas", "diffuse"});
  expect_refused({"initial.0.alpha=0.5"}, {"initial.0.alpha", "free_surface"});
  expect_refused({liquid, "free_surface={}", "initial.0.alpha=2"}, {"initial.0.alpha"});
  expect_refused({liquid, "free_surface={}", "scheme.limiter=false"}, {"scheme.limiter", "not supported"});
  expect_refused({liquid, "free_surface.treatment=diffuse", "scheme.flux=contact"},
                 {"scheme.flux", "not supported"});
  expect_refused({"mesh.refinement={levels: 1, coarsen_below: 0.5}"}, {"coarsen_below", "refine_above"});
  expect_refused({"mesh.refinement={levels: 12, factor: 8}"}, {"mesh.refinement.levels", "limit"});
}

TEST(Mistake, InGeometryAndLoads) {
  const std::string round = "domain.geometry=axisymmetric";
  expect_refused({"domain.geometry=spherical"}, {"domain.geometry", "1D"});
  expect_refused({round, "domain.lower=[0, -1]"}, {"domain.lower", "radius"});
  expect_refused({round, "gravity=[0, -1]"}, {"gravity", "along the axis"});
  expect_refused({round, "boundaries.y_lower=open"}, {"boundaries.y_lower", "axis"});
  expect_refused({"sources=[{moment: 1}]"}, {"sources.0.moment", "'at'"});
  expect_refused({"sources=[{at: [0, 1], heat: x}]"}, {"sources.0.heat", "t only"});
  expect_refused({"obstacles.post={where: x < 0, velocity: [y, 0]}"}, {"obstacles.post.velocity", "t only"});
  expect_refused({"boundaries.all={type: wall, temperature: 2}"}, {"temperature", "conducts heat"});
  expect_refused({"boundaries.all={type: absorbing, width: 1.5}"}, {"width", "half the domain"});
  expect_refused({"output.tracers.a=[5, 0]"}, {"output.tracers.a", "outside the domain"});
}

TEST(Mistake, DuplicateKeys) {
  expect_text_refused(base_case + "mesh: {cells: [1, 1]}",
                      {"case.yaml:13: mesh", "duplicate", "case.yaml:3"});
  expect_text_refused(base_case + "Time: {end: 1}", {"case.yaml:13: time", "duplicate", "case.yaml:12"});
  expect_text_refused(edited("1e-3", "1, mu: 2"), {"constants.mu", "duplicate"});
}

TEST(Mistake, MissingOrMisshapenValues) {
  expect_text_refused(edited("  density: 2\n", ""), {"case.yaml:4: material.density", "is missing"});
  expect_text_refused(edited("time: {end: 0.5}", ""), {"case.yaml: time", "is missing"});
  expect_text_refused(edited("density: 1", "density:"), {"case.yaml:8: initial.0.density", "has no value"});
  expect_text_refused(edited("boundaries", "  -\nboundaries"), {"initial.1", "has no value"});
  expect_text_refused(edited("  - density", "    density"), {"case.yaml:7: initial", "'- '"});
  expect_text_refused(edited("{end: 0.5}", "0.5"), {"time: must be a map with the keys end, cfl"});
  expect_refused({"mesh.cells.0=2.5"}, {"mesh.cells.0", "whole number"});
  expect_refused({"scheme.limiter=maybe"}, {"true or false"});
  expect_refused({"time.end=.inf"}, {"time.end", "finite"});
  expect_refused({"time.end=[1]"}, {"must be a number, not a list"});
  expect_refused({"gravity=[0, 0, 0, 0]"}, {"1 to 3 items"});
  expect_refused({"checkpoint.every_wall=30"}, {"checkpoint.every_wall", "HH:MM:SS"});
}

TEST(Mistake, FormulasThatYamlSplits) {
  const std::string region = "density: 1\n    pressure: 3";
  expect_text_refused(edited(region, "{density: max(x, 0, 1), pressure: 3}"),
                      {"case.yaml:8: initial.0.density", "\"max(x, 0, 1)\""});
  expect_text_refused(edited(region, "velocity: [mod(x, 2) + 1, 0]"), {"case.yaml:8:", "\"mod(x, 2) + 1\""});
  expect_text_refused(edited(region, "density: x < 0 ? 1 : 2 # why?"),
                      {"case.yaml:8:", "quotes: \"x < 0 ? 1 : 2\""});
  expect_text_refused(edited(region, "{pressure: 3, density: x < 0 ? 1 : 2, where: 1}"),
                      {"case.yaml:8:", "quotes: \"x < 0 ? 1 : 2\""});
  expect_text_refused(edited(region, "velocity: [0, x<0?1:2]"), {"case.yaml:8:", "quotes: \"x<0?1:2\""});
  expect_text_refused(edited(region, "velocity:\n      - x < 0 ? 1 : 2"),
                      {"case.yaml:9:", "quotes", "\"x < 0 ? 1 : 2\""});
  for (const char* negation : {"where: !(x < 0)", "where: ! (x < 0)"}) {
    expect_text_refused(edited(region, negation), {"case.yaml:8:", "not(...)"});
  }
}

TEST(Mistake, DecimalCommas) {
  expect_text_refused(edited("density: 2", "density: 2,5"), {"case.yaml:5: material.density", "2.5"});
  expect_text_refused(edited("1.4", "1,4"), {"case.yaml:6: material.eos.gamma", "write 1.4"});
  expect_text_refused(edited("1e-3", "1,5e-3"), {"case.yaml:1: constants.mu", "write 1.5e-3"});
  expect_text_refused(base_case + "gravity: [0, -9,81]", {"case.yaml:13: gravity", "write -9.81"});
  expect_text_refused(edited("[1, 2]", "[1,5,2]"), {"domain.upper", "a point"});
}

TEST(Mistake, YamlSyntax) {
  expect_text_refused(edited("  density: 2", "\tdensity: 2"), {"case.yaml:5:", "tabs", "\"  density: 2\""});
  expect_text_refused(edited("end: 0.5", "end:0.5"), {"case.yaml:12:", "write 'end: 0.5'"});
  expect_text_refused(edited("all: wall", "all = wall"), {"write 'all: wall'"});
  expect_text_refused(edited("  eos", "    eos"), {"case.yaml:6:", "indentation"});
  expect_text_refused(edited("20]", "20"), {"case.yaml:3:", "bracket"});
  expect_text_refused(base_case + "title: \"open\noutput: {every: 1}\n", {"case.yaml:13:", "closing quote"});
  expect_text_refused(base_case + "---\noutput: {every: 1}\n", {"case.yaml:14:", "second YAML document"});
  expect_text_refused(edited("wall", "*side"), {"case.yaml:11:", "anchor"});
  expect_text_refused(base_case + "output: &a {probes: *a}", {"its own anchor"});
  expect_text_refused(base_case + "output: {<<: 1}", {"only maps can be merged"});
  expect_text_refused("```yaml\n" + base_case, {"case.yaml:1:", "Markdown"});
  expect_text_refused(",", {"stray comma"});
}

TEST(Mistake, NotACaseFile) {
  expect_text_refused("# nothing\n", {"case.yaml: is empty"});
  expect_text_refused("x,y\n1,2\n", {"not a case file"});
  expect_text_refused("\x89HDF\r\n\x1A\n\x02\x08", {"control character"});
  EXPECT_TRUE(is_refused([] { read_case_file("no/such.yaml"); }, {"no/such.yaml", "No such file"}));
  EXPECT_TRUE(is_refused([] { read_case_file(PANTA_SOURCE_DIR); }, {"directory"}));
}

TEST(Mistake, InAnOverride) {
  expect_refused({"time.edn=1"}, {"case.yaml: --set time.edn=1: time.edn", "did you mean 'end'"});
  expect_refused({"shceme.degree=1"}, {"--set shceme.degree=1: shceme", "did you mean 'scheme'"});
  expect_refused({"material.viscosty=null"}, {"did you mean 'viscosity'"});
  expect_refused({"initial.2.density=1"}, {"--set initial.2.density=1", "from 0 to 1"});
  expect_refused({"initial.density=1"}, {"index"});
  expect_refused({"time.end="}, {"has no value"});
  expect_refused({"time.end.x=1"}, {"--set time.end.x=1", "must be a number"});
  expect_refused({"mesh.cells=[1, 2"}, {"--set mesh.cells=[1, 2", "bracket"});
  for (const char* text : {"time.end", "=1", "time..end=1", "initial[0].density=1"})
    expect_refused({text}, {"key.path=value"});
}

TEST(Limits, AreStatedWhenExceeded) {
  expect_text_refused(base_case + "#" + std::string(1 << 18, ' '), {"262144 bytes"});
  EXPECT_TRUE(is_refused([] { read_case_file("/dev/zero"); }, {"262144 bytes"}));
  expect_text_refused("title: " + repeated("[", 5000) + repeated("]", 5000), {"32 levels"});
  expect_refused({repeated("a.", 5000) + "a=1"}, {"32 levels"});
  expect_refused({"time.end=" + repeated("1+", 2000) + "1"}, {"4000 characters"});
  std::string names;
  for (int i = 0; i <= 1000; ++i) names += "a" + std::to_string(i) + ": 1, ";
  expect_refused({"constants={" + names + "}"}, {"1000 constants"});
}

TEST(Limits, OnAliasExpansion) {
  std::string wide = "a0: &a0 [1, 1]\n";
  std::string deep = wide;
  for (int i = 1; i < 40; ++i) {
    const std::string anchor = "a" + std::to_string(i) + ": &a" + std::to_string(i) + " [";
    const std::string alias = "*a" + std::to_string(i - 1) + ", ";
    wide += anchor + repeated(alias, 9) + "]\n";
    deep += anchor + repeated(alias, 1) + "]\n";
  }
  expect_text_refused(wide, {"aliases", "10000 values"});
  expect_text_refused(deep, {"32 levels"});
  expect_text_refused("a: &a " + std::string(100'000, 'x') + "\nb: [" + repeated("*a, ", 20) + "]",
                      {"aliases", "bytes"});
}

/// Damaged text either is refused as bad input, or gives a case that resolves to itself.
TEST(Mistake, RandomDamage) {
  const std::string clean =
      with({"title=A \"b\"", "definitions.r=x^2", "exact.density=r < 1 ? 1 : 2", "output.probes.p=[0, 1]"})
          .resolved;
  const Strings scraps{"",   "\n",   " ",  ": ", ",", "[",  "]",    "{", "}",    "\"", "'", "&a ",
                       "*a", "<<: ", "- ", "?",  "#", "\t", "\xFF", "0", "null", "\\", "("};
  std::mt19937 random(3);
  int accepted = 0;
  for (int trial = 0; trial < 300; ++trial) {
    std::string text = clean;
    for (int edit = 0; edit <= trial % 2; ++edit) {
      const std::size_t at = random() % text.size();
      const std::size_t length = random() % 3;
      text.replace(at, length, scraps[random() % scraps.size()]);
    }
    std::string resolved;
    if (is_refused([&] { resolved = parse_case(text, "case.yaml").resolved; }, {"case.yaml"})) continue;
    ASSERT_EQ(parse_case(resolved, "case.yaml").resolved, resolved) << text;
    ++accepted;
  }
  EXPECT_GT(accepted, 5);
}

}  // namespace
}  // namespace panta::config::test
