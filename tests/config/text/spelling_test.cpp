// Other ways to write or save a case, which must give the clean file's result.
#include <locale>

#include "config/support.hpp"

namespace panta::config::test {
namespace {

void expect_same(const std::string& text, const std::string& clean = base_case) {
  EXPECT_EQ(parse_case(text, "case.yaml").resolved, parse_case(clean, "case.yaml").resolved);
}

std::string with_line_ends(const std::string& end, const std::string& text = base_case) {
  std::string result;
  for (const char c : text) result += c == '\n' ? end : std::string(1, c);
  return result;
}

template <class Text>
std::string as_bytes(const Text& text, bool big_endian) {
  constexpr std::size_t width = sizeof(text[0]);
  std::string bytes;
  for (const auto unit : text) {
    for (std::size_t k = 0; k < width; ++k)
      bytes += static_cast<char>(unit >> (8 * (big_endian ? width - 1 - k : k)));
  }
  return bytes;
}

TEST(Spelling, Encodings) {
  const std::string clean = base_case + "title: é€𝜌\n";
  expect_same("\xEF\xBB\xBF" + clean, clean);
  const std::u16string utf16 = std::u16string(base_case.begin(), base_case.end()) + u"title: é€𝜌\r\n";
  const std::u32string utf32 = std::u32string(base_case.begin(), base_case.end()) + U"title: é€𝜌\n";
  for (const bool big_endian : {false, true}) {
    expect_same(as_bytes(utf16, big_endian), clean);
    expect_same(as_bytes(u"\uFEFF" + utf16, big_endian), clean);
    expect_same(as_bytes(utf32, big_endian), clean);
    expect_same(as_bytes(U"\uFEFF" + utf32, big_endian), clean);
  }
  expect_same("# Gr\xFCneisen \xB5\n" + base_case + "title: \xE9\x80\n", base_case + "title: é€\n");
  expect_text_refused(as_bytes(utf16, false) + "x", {"UTF-16", "cut short"});
}

TEST(Spelling, LineEndsAndInvisibleCharacters) {
  for (const char* end : {"\r\n", "\r", " \t\n", "\t# note\n\t\n"}) expect_same(with_line_ends(end));
  expect_same(base_case.substr(0, base_case.size() - 1));
  expect_same(edited("  density: 2", "\u00A0\u00A0density:\t2\u200B"));
  expect_text_refused(with_line_ends("\r\n", edited("pressure", "presure")), {"case.yaml:9:"});
}

TEST(Spelling, KeywordsInAnyCase) {
  expect_same(edited("all: wall", "ALL: Wall"));
  expect_same(edited("all: wall", "all: {Type: “wall”}"));
  expect_same(edited("ideal_gas", "Ideal Gas"));
  expect_same(edited("wall", "No-Slip"), edited("wall", "no_slip"));
  expect_same(base_case + "Scheme: {method: DG, limiter: Yes}");
  expect_same(base_case + "output: {snapshots: OFF}", base_case + "output: {snapshots: false}");
}

TEST(Spelling, Numbers) {
  expect_same(edited("1e-3", "1d-3"));
  expect_same(edited("1e-3", "'0.001'"));
  expect_same(edited("[-1, 0]", "[\u22121,0]"));
  expect_same(edited("[10, 20]", "[010, 2e1]"));
  expect_same(edited("density: 2", "density: !!float 2."));
}

TEST(Spelling, DocumentMarkersAndEmptySections) {
  expect_same("%YAML 1.2\n---\n" + base_case + "...\n");
  expect_same("---\n" + base_case + "---\n# nothing\n");
  expect_same(base_case + "output:\n  # every: 1\ncheckpoint: {every: null}\nscheme: ~\n");
}

TEST(Spelling, AnchorsAndMergeKeys) {
  const std::string region = "  - density: 1\n    pressure: 3\n";
  expect_same(
      edited(region,
             "  - &a {density: 1, pressure: &p 3}\n  - &b {pressure: 4, <<: *a}\n  - {<<: [*b, *a], "
             "velocity: [*p]}\n"),
      edited(region,
             region + "  - {density: 1, pressure: 4}\n  - {density: 1, pressure: 4, velocity: [3]}\n"));
  const Case c =
      parse_case(edited(region, "  - &a {pressure: 3}\n  - *a\n"), "case.yaml", {"initial.1.pressure=5"});
  EXPECT_TRUE(c.initial[0].state.pressure({}, 0) == 3 && c.initial[1].state.pressure({}, 0) == 5);
}

TEST(Spelling, TheLocalePlaysNoPart) {
  struct DecimalComma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
  const Strings overrides{"exact.density=1.250*x", "time.end=1234.500"};
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new DecimalComma));
  const Case c = with(overrides);
  std::locale::global(before);
  EXPECT_EQ(c.resolved, with(overrides).resolved);
  EXPECT_TRUE(c.time.end == 1234.5 && c.exact[0].formula({2, 0, 0}, 0) == 2.5);
}

TEST(Override, EqualsEditingTheFile) {
  const auto expect_like = [](const Strings& overrides, const std::string& text) {
    EXPECT_EQ(with(overrides).resolved, parse_case(text, "case.yaml").resolved);
  };
  expect_like({"mesh.cells.1=5", "Material.Density = 7"},
              edited("20", "5", edited("density: 2", "density: 7")));
  expect_like({"output.probes.1=[0, 1]"}, base_case + "output: {probes: {1: [0, 1]}}");
  expect_like({"constants.MU=2"}, edited("1e-3", "1e-3, MU: 2"));
  expect_like({"constants.mu=null"}, edited("mu: 1e-3", ""));
  expect_like({"initial.1={pressure: 9}", "initial.0=null"},
              edited("density: 1\n    pressure: 3", "pressure: 9"));
  expect_like({"initial.0.density=x == 0 ? 1 : 2"}, edited("density: 1", "density: 'x == 0 ? 1 : 2'"));
  expect_like({"initial.0.density=max(x, 1)"}, edited("density: 1", "density: max(x, 1)"));
  expect_like({"time.end=9", "time.end=0.5"}, base_case);
}

}  // namespace
}  // namespace panta::config::test
