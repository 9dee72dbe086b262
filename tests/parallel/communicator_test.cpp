#include "panta/parallel/communicator.hpp"

#include <cmath>
#include <new>
#include <vector>

#include <gtest/gtest.h>

#include "support/expect_error.hpp"

namespace panta::parallel {
namespace {

TEST(Communicator, ReducesIntegers) {
  const Communicator ranks;
  const std::int64_t big = std::int64_t{1} << 40;
  EXPECT_EQ(ranks.sum(big), big * ranks.size());
  EXPECT_EQ(ranks.min(-ranks.rank()), 1 - ranks.size());
  EXPECT_EQ(ranks.sum_before(big), big * ranks.rank());
  EXPECT_EQ(ranks.wrapping_sum(~std::uint64_t{0}), -static_cast<std::uint64_t>(ranks.size()));
}

TEST(Communicator, MaxOrdersNegativeNumbersZerosAndNan) {
  const Communicator ranks;
  for (int special = 0; special < ranks.size(); ++special) {
    const bool mine = ranks.rank() == special;
    std::vector<double> values{mine ? -1. : -2., mine ? 3. : -4., mine ? 0. : -0., mine ? -NAN : INFINITY};
    ranks.max(values);
    EXPECT_EQ(values[0], -1);
    EXPECT_EQ(values[1], 3);
    EXPECT_FALSE(std::signbit(values[2]));
    EXPECT_TRUE(std::isnan(values[3]));
  }
}

TEST(Communicator, MergeKeepsTheBits) {
  const Communicator ranks;
  std::vector<double> values(ranks.size() + 1);
  values[ranks.rank()] = 0.1 * ranks.rank();
  if (ranks.rank() == ranks.size() - 1) values.back() = -0.;
  ranks.merge_on_root(values);
  if (!ranks.is_root()) return;
  for (int rank = 0; rank < ranks.size(); ++rank) EXPECT_EQ(values[rank], 0.1 * rank);
  EXPECT_TRUE(std::signbit(values.back()));
}

TEST(Communicator, BroadcastsTextFromAnyRank) {
  const Communicator ranks;
  for (int from = 0; from < ranks.size(); ++from) {
    std::string text(ranks.rank(), 'x');
    ranks.broadcast(text, from);
    EXPECT_EQ(text, std::string(from, 'x'));
  }
}

TEST(Communicator, AllThrowTheErrorOfTheLowestFailingRank) {
  const Communicator ranks;
  const int lowest = ranks.size() / 2;
  EXPECT_TRUE(test::throws(ExitStatus::io_failure, "rank " + std::to_string(lowest), [&] {
    ranks.together([&] {
      if (ranks.rank() == lowest) throw io_error("rank " + std::to_string(lowest));
      if (ranks.rank() > lowest) throw input_error("another");
    });
  }));
}

TEST(Communicator, OtherExceptionsBecomeErrors) {
  const Communicator ranks;
  EXPECT_TRUE(test::throws(ExitStatus::bad_input, "out of memory",
                           [&] { ranks.on_root([] { throw std::bad_alloc(); }); }));
}

}  // namespace
}  // namespace panta::parallel
