// The formula language, against the same arithmetic in C++.
#include <cmath>
#include <cstdlib>
#include <new>
#include <numbers>
#include <random>

#include "config/support.hpp"

namespace {
std::size_t allocation_count = 0;
}

void* operator new(std::size_t size, const std::nothrow_t& /*unused*/) noexcept {
  ++allocation_count;
  return std::malloc(size + 1);
}
void* operator new(std::size_t size) {
  void* memory = operator new(size, std::nothrow);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*unused*/) noexcept { std::free(memory); }

namespace panta::config::test {
namespace {

Formula compiled(const std::string& text, Strings overrides = {}) {
  overrides.push_back("exact.density=\"" + text + "\"");
  return with(overrides).exact.at(0).formula;
}

void expect_values(const std::vector<std::pair<std::string, double>>& table) {
  for (const auto& [text, value] : table) EXPECT_DOUBLE_EQ(compiled(text)({2, 3, 5}, 7), value) << text;
}

TEST(Formula, OperatorsFollowMathematics) {
  expect_values({{"x + y*z - t", 10},
                 {"-x^2", -4},
                 {"x^y^2", 512},
                 {"x^-1", 0.5},
                 {"t - -x", 9},
                 {"12/x/y", 2},
                 {"x < y && y <= 3", 1},
                 {"x > y || y != 3", 0},
                 {"x > 1 || x > 5 && x > 6", 1},
                 {"not(x == 2)", 0},
                 {"x > 5 ? 1 : y > 5 ? 2 : 3", 3},
                 {"x < 3 ? y < 2 : z < 9", 0},
                 {"(x < 3) == (y < 4)", 1},
                 {"0.5 && 0.5", 1},
                 {"x*(0.5 && 0.5)", 2},
                 {"x*(0.5 || 0)", 2},
                 {"true", 1}});
}

TEST(Formula, Functions) {
  expect_values({{"mod(-t, y)", 2},
                 {"mod(t, -y)", 1},
                 {"mod(-t, -y)", 2},
                 {"min(y, x, z)", 2},
                 {"max(x, t, y)", 7},
                 {"erf(1/x)", std::erf(0.5)},
                 {"log(x)", std::log(2.)},
                 {"atan2(y, x)", std::atan2(3., 2.)},
                 {"sign(-x) + sign(0)", -1},
                 {"floor(-t/x)", -4},
                 {"hypot(y, 4)", 5},
                 {"cbrt(-8)", -2}});
  for (const char* name : {"pi", "_pi", "PI", "π"}) EXPECT_EQ(compiled(name)({}, 0), std::numbers::pi);
  for (const char* text : {"max(1, sqrt(x))", "min(sqrt(x), 1)", "sign(sqrt(x))"}) {
    EXPECT_TRUE(std::isnan(compiled(text)({-1, 0, 0}, 0))) << text;
  }
}

TEST(Formula, OtherLanguagesSpellings) {
  expect_values({{"x**3", 8},
                 {"1d-3", 1e-3},
                 {"1.D2*x", 200},
                 {"010", 10},
                 {"1_000", 1000},
                 {".5", 0.5},
                 {"+4.", 4},
                 {"\u22121e\u22122", -0.01},
                 {"x × y", 6},
                 {"x ≤ 2 and y ≥ 4 or (z ≠ 5)", 0},
                 {"SQRT (x*x)", 2}});
}

TEST(Formula, UsersNamesDoNotClashWithBuiltIns) {
  const Strings names{"constants={gamma: 2, mu: gamma + 1, e: 5, d: 7, floor: 0.5, E1: 1}",
                      "definitions={T: 10*t, dx: x - e}"};
  EXPECT_EQ(compiled("gamma*mu + 2*e - d + floor(floor) + floor + E1 + T + dx", names)({1, 0, 0}, 2), 26.5);
  expect_refused({"constants.t=1"}, {"constants.t", "already has a meaning"});
  expect_refused({"constants.pi=3"}, {"constants.pi", "already has a meaning"});
  expect_refused({"definitions.mu=x"}, {"definitions.mu", "already a constant"});
  expect_refused({"constants={2a: 1}"}, {"no digit first"});
}

TEST(Formula, RefusesWhatWouldBeMisread) {
  const std::vector<std::pair<std::string, std::string>> table{{"1,5", "1.5"},
                                                               {"2*(1,5)", "1.5"},
                                                               {"sqrt(1,5)", "decimal"},
                                                               {"x, y", "comma"},
                                                               {"x = 3", "=="},
                                                               {"0 < x < 1", "a < b && b < c"},
                                                               {"0 <= sin(x) + 1 <= 1", "chained"},
                                                               {"2x", "missing between '2' and 'x'"},
                                                               {"2(x)", "missing between"},
                                                               {"9.81 m", "units"},
                                                               {"x(1)", "x*(...)"},
                                                               {"sinn(x)", "did you mean 'sin'"},
                                                               {"sin", "brackets"},
                                                               {"mod(x)", "too few"},
                                                               {"max()", "too few"},
                                                               {"(x", "')' is missing"},
                                                               {"x)", "no '('"},
                                                               {"x +", "at the end"},
                                                               {"x * / y", "out of place"},
                                                               {"x ? 1", "pair up"},
                                                               {"x : 1", "pair up"},
                                                               {"(x < 1) & (y < 1)", "&&"},
                                                               {"x % 2", "mod"},
                                                               {"1e999", "range"},
                                                               {"0/0", "NaN"},
                                                               {"1/0", "finite"},
                                                               {"", "empty"},
                                                               {"e^x", "exp(1)"},
                                                               {"T", "'T' is not defined"},
                                                               {"Mu", "did you mean 'mu'"},
                                                               {"0x10", "missing between"}};
  for (const auto& [text, advice] : table)
    expect_refused({"exact.density=\"" + text + "\""}, {"exact.density", advice});
  expect_refused({"constants={a: b, b: 1}"}, {"constants.a", "'b' is not defined"});
  expect_refused({"definitions.a=a + 1"}, {"'a' is not defined"});
  expect_refused({"constants.a=x"}, {"must not depend on x"});
  expect_refused({"definitions.a=t", "time.end=a"}, {"time.end", "must not depend on x"});
}

TEST(Formula, FoldsWhatDoesNotVary) {
  const Strings names{"definitions={a: 2*mu, b: x, c: b + 1}"};
  EXPECT_TRUE(compiled("sin(a)", names).is_constant());
  EXPECT_TRUE(compiled("a - 2*mu", names).is_zero());
  EXPECT_FALSE(compiled("c", names).is_constant());
}

TEST(Formula, SharedDefinitionsAreNeverStale) {
  const Case c = with({"definitions={a: x + t, b: a*a}", "exact={density: b, pressure: a + y, alpha: 1/x}"});
  const Formula other = compiled("b", {"definitions.b=-x"});
  std::mt19937 random(1);
  for (int i = 0; i < 200; ++i) {
    const auto draw = [&] { return static_cast<double>(random() % 2); };
    const Vec3 p{draw(), draw(), 0};
    const double t = draw();
    const std::size_t which = random() % 2;
    ASSERT_EQ(c.exact[which].formula(p, t), which == 0 ? (p[0] + t) * (p[0] + t) : p[0] + t + p[1]);
    ASSERT_EQ(other(p, t), -p[0]);
  }
  EXPECT_GT(c.exact[2].formula({0., 0, 0}, 0), 0);
  EXPECT_LT(c.exact[2].formula({-0., 0, 0}, 0), 0);
}

TEST(Formula, EachDefinitionIsEvaluatedOnce) {
  // Evaluating each use afresh would take 2^200 steps.
  Strings names{"definitions.a0=x"};
  for (int i = 0; i < 200; ++i) {
    names.push_back("definitions.a" + std::to_string(i + 1) + "=a" + std::to_string(i) + " + a" +
                    std::to_string(i));
  }
  EXPECT_EQ(compiled("a200", names)({1, 0, 0}, 0), std::ldexp(1., 200));
}

TEST(Formula, StatesAllocateNothing) {
  const Case c = with({"definitions.r=hypot(x, y)",
                       "initial.0={where: r < 9, density: 1 + r, pressure: 'max(r, 1)', velocity: [y, t]}"});
  const std::size_t before = allocation_count;
  const auto state = c.initial[c.region_at({3, 4, 0})].state.at({3, 4, 0}, 1, c.material);
  EXPECT_EQ(allocation_count, before);
  EXPECT_TRUE(before > 0 && state.density == 6);
}

struct Sample {
  std::string text;
  double value;
};

/// Small whole numbers keep the arithmetic exact, however it is rearranged.
Sample random_formula(std::mt19937& random, int depth) {
  const std::vector<Sample> leaves{{"x", 2}, {"y", -3}, {"t", 0},  {"0", 0},
                                   {"1", 1}, {"4", 4},  {"k", -2}, {"w", 5}};
  if (depth == 0 || random() % 6 == 0) return leaves[random() % leaves.size()];
  const Sample a = random_formula(random, depth - 1);
  const Sample b = random_formula(random, depth - 1);
  const auto infix = [&](const char* symbol, double value) {
    return Sample{"(" + a.text + symbol + b.text + ")", value};
  };
  const std::vector<Sample> forms{infix("+", a.value + b.value),
                                  infix("-", a.value - b.value),
                                  infix("*", a.value * b.value),
                                  infix("/4-", a.value / 4 - b.value),
                                  infix("**2+", a.value * a.value + b.value),
                                  infix("<", a.value < b.value ? 1 : 0),
                                  infix("*-", -a.value * b.value),
                                  infix(" and ", a.value != 0 && b.value != 0 ? 1 : 0),
                                  infix(">0 ? x : ", a.value > 0 ? 2 : b.value),
                                  {"max(" + a.text + ", " + b.text + ")", std::max(a.value, b.value)}};
  return forms[random() % forms.size()];
}

TEST(Formula, RandomExpressionsHaveTheirValue) {
  std::mt19937 random(2);
  std::vector<Sample> samples;
  Strings overrides{"constants.k=-2", "definitions.w=x - y", "initial=[]"};
  for (int i = 0; i < 500; ++i) {
    samples.push_back(random_formula(random, 4));
    overrides.push_back("initial." + std::to_string(i) + "={pressure: 1, velocity: ['" + samples.back().text +
                        "']}");
  }
  const Case c = with(overrides);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    EXPECT_DOUBLE_EQ(c.initial[i].state.velocity[0]({2, -3, 0}, 0), samples[i].value) << samples[i].text;
  }
}

}  // namespace
}  // namespace panta::config::test
