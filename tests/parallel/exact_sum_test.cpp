#include "panta/parallel/exact_sum.hpp"

#include <cmath>
#include <initializer_list>
#include <limits>
#include <random>
#include <vector>

#include <gtest/gtest.h>

#include "panta/parallel/communicator.hpp"

namespace panta::parallel {
namespace {

using Limits = std::numeric_limits<double>;

double sum_of(std::initializer_list<double> terms) {
  ExactSum sum;
  for (const double term : terms) sum.add(term);
  return sum.value();
}

std::vector<double> random_terms(int count, int lowest_exponent, int highest_exponent) {
  std::mt19937_64 random(7);
  std::uniform_real_distribution<double> mantissa(-1, 1);
  std::uniform_int_distribution<int> exponent(lowest_exponent, highest_exponent);
  std::vector<double> terms(count);
  for (double& term : terms) term = std::ldexp(mantissa(random), exponent(random));
  return terms;
}

TEST(ExactSum, RoundsTwoTermsAsTheHardwareDoes) {
  for (const int lowest : {-1080, -1040, -30, 960}) {
    const std::vector<double> terms = random_terms(5000, lowest, lowest + 63);
    for (std::size_t i = 1; i < terms.size(); ++i) {
      ASSERT_EQ(sum_of({terms[i - 1], terms[i]}), terms[i - 1] + terms[i]);
    }
  }
}

TEST(ExactSum, BreaksTiesByTheSmallestTerm) {
  EXPECT_EQ(sum_of({1, 0x1p-53}), 1);
  EXPECT_EQ(sum_of({1, 0x1p-53, Limits::denorm_min()}), 1 + 0x1p-52);
  EXPECT_EQ(sum_of({-1, -0x1p-53, -0x1p-70}), -1 - 0x1p-52);
}

TEST(ExactSum, SpansTheRangeOfADouble) {
  EXPECT_EQ(sum_of({}), 0);
  EXPECT_EQ(sum_of({Limits::max(), Limits::denorm_min(), -Limits::max()}), Limits::denorm_min());
  EXPECT_EQ(sum_of({Limits::max(), Limits::max(), -Limits::max()}), Limits::max());
  EXPECT_EQ(sum_of({-Limits::max(), -Limits::max()}), -Limits::infinity());
}

TEST(ExactSum, IsNanAfterATermThatIsNotFinite) {
  EXPECT_TRUE(std::isnan(sum_of({1, Limits::infinity()})));
  EXPECT_TRUE(std::isnan(sum_of({Limits::quiet_NaN(), 1})));
}

TEST(ExactSum, ManyTermsOverflowNoLimb) {
  for (int exponent = 0; exponent < 32; ++exponent) {
    const double term = std::ldexp(0x1.fffffffffffffp0, exponent);
    ExactSum sum;
    for (int i = 0; i < 65536; ++i) sum.add(term);
    EXPECT_EQ(sum.value(), 65536 * term);
  }
}

TEST(ExactSum, DoesNotDependOnThePartition) {
  const Communicator ranks;
  const std::vector<double> terms = random_terms(10000, -20, 20);
  ExactSum whole;
  std::array<ExactSum, 3> shared;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    whole.add(terms[i]);
    if (static_cast<int>(i) % ranks.size() != ranks.rank()) continue;
    shared[0].add(terms[terms.size() - 1 - i]);
    shared[1].add(-terms[i]);
  }
  if (ranks.rank() == ranks.size() - 1) shared[2].add(Limits::infinity());
  ranks.sum(shared);
  EXPECT_EQ(shared[0].value(), whole.value());
  EXPECT_EQ(shared[1].value(), -whole.value());
  EXPECT_TRUE(std::isnan(shared[2].value()));
}

}  // namespace
}  // namespace panta::parallel
