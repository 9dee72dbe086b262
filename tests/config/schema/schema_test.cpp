// What is derived from the schema: the resolved case, its differences, the JSON Schema and the reference.
#include <bit>
#include <cmath>
#include <cstdio>
#include <random>

#include "config/support.hpp"

namespace panta::config::test {
namespace {

TEST(Resolved, RunsAsItIs) {
  const Case first =
      with({"title=\"a: \\\"b\\\" \\\\ #c\\n\\té\"", "constants={'null': 2, 'on': .inf, n: 1/3}",
            "definitions.r=\"x < 0 ? n : max(x, y)\"",
            "initial.1={where: r > 0.5, pressure: 1 + r, distortion: identity}",
            "boundaries.x_lower={type: state, pressure: 2, distortion: [[1, t, 0], [0, 1, 0], [0, 0, 1]]}",
            "material.shear_speed=n", "material.relaxation_time=.inf", "output.fields=[]",
            "output.lines.1={from: [0, 0], to: [n, n]}"});
  const Case second = parse_case(first.resolved, "resolved.yaml");
  EXPECT_EQ(second.resolved, first.resolved);
  EXPECT_EQ(second.title, "a: \"b\" \\ #c\n\té");
  EXPECT_EQ(second.material.shear_speed, 1. / 3);
  EXPECT_EQ(second.initial.at(1).state.pressure({-1, 0, 0}, 0), 1 + 1. / 3);
  EXPECT_TRUE(second.output.fields.empty());
  EXPECT_EQ(parse_case(first.resolved, "resolved.yaml", {"constants.n=0.25"}).material.shear_speed, 0.25);
  for (const char* part : {"degree: 3", "cfl: 0.9", "keep: 2"})
    EXPECT_NE(first.resolved.find(part), std::string::npos);
}

TEST(Resolved, KeepsTheBitsOfRandomNumbers) {
  std::mt19937_64 random(4);
  for (int trial = 0; trial < 50; ++trial) {
    const auto value = std::bit_cast<double>(random() >> (trial == 0 ? 12U : 0U));
    if (!std::isfinite(value)) continue;
    std::array<char, 80> text{};
    std::snprintf(text.data(), text.size(), "gravity=[%.17g, one*%.17g]", value, value);
    const Case c = parse_case(with({"constants.one=1", text.data()}).resolved, "resolved.yaml");
    EXPECT_EQ(c.gravity, (Vec3{value, value, 0})) << text.data();
  }
}

TEST(ChangedKeys, NamesWhatDiffersInMeaning) {
  const Strings common{"definitions.r=mu*x", "initial.0.pressure=1 + r", "time.end=500*mu"};
  const auto changes = [&](const std::string& assignment) {
    Strings overrides = common;
    overrides.push_back(assignment);
    return changed_keys(with(common).resolved, with(overrides).resolved);
  };
  EXPECT_EQ(changes("time.end=1/2"), Strings{});
  EXPECT_EQ(changes("initial.0.pressure=1.0+r"), Strings{});
  EXPECT_EQ(changes("initial.0.pressure=1 - r"), Strings{"initial.0.pressure"});
  EXPECT_EQ(changes("material.eos.gamma=1.5"), Strings{"material.eos.gamma"});
  EXPECT_EQ(changes("mesh.cells=[5, 5]"), Strings{"mesh.cells"});
  EXPECT_EQ(changes("boundaries.all=open"), Strings{"boundaries.all.type"});
  EXPECT_EQ(changes("output.every=1"), Strings{"output.every"});
  EXPECT_EQ(changes("initial.1={pressure: 1}"), Strings{"initial"});
  EXPECT_EQ(changes("constants.mu=1"),
            (Strings{"constants.mu", "definitions.r", "initial.0.pressure", "time.end"}));
  EXPECT_EQ(changed_keys(with({"title=a"}).resolved, with({}).resolved), Strings{"title"});
}

TEST(JsonSchema, HasWhatWorks) {
  const std::string schema = json_schema();
  for (const char* part : {"\"yield_stress\"", "\"mie_gruneisen\"", "\"stress_xy\"", "\"default\": 0.9",
                           "\"additionalProperties\": false", "\"maximum\": 7", "voronoi", "\"motion\""}) {
    EXPECT_NE(schema.find(part), std::string::npos) << part;
  }
}

TEST(Reference, IsUpToDate) {
  EXPECT_TRUE(read_case_file(PANTA_SOURCE_DIR "/docs/reference/case-reference.md") == key_reference())
      << "run: build/panta --key-reference > docs/reference/case-reference.md";
}

TEST(Reference, BeginsWithAValidCase) {
  const std::string page = key_reference();
  const std::size_t start = page.find("```yaml\n") + 8;
  EXPECT_EQ(parse_case(page.substr(start, page.find("```", start) - start), "example.yaml").initial.size(),
            2U);
}

}  // namespace
}  // namespace panta::config::test
