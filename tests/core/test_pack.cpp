// The operations on packs come from a library that has its own code for each instruction set.
#include <gtest/gtest.h>

#include <cmath>
#include <numeric>
#include <random>

#include "panta/core/lane_gather.hpp"

namespace panta {
namespace {

constexpr int trials = 200;

template <class T>
constexpr bool has_exclusive_or = requires(const T& a) {
  a ^ a;
};
static_assert(!has_exclusive_or<Mask>);

TEST(Pack, MasksActLaneByLane) {
  for (int first = 0; first < 1 << lane_count; ++first) {
    for (int second = 0; second < 1 << lane_count; ++second) {
      const auto mask_of = [](int bits) { return lanes_where([&](int l) { return (bits >> l & 1) != 0; }); };
      const auto bits_in = [](const Mask& mask) {
        int bits = 0;
        for (int l = 0; l < lane_count; ++l) {
          EXPECT_EQ(lane(select(mask, Pack(1.), Pack(0.)), l), mask.get(l) ? 1 : 0);
          bits |= mask.get(l) ? 1 << l : 0;
        }
        return bits;
      };
      const Mask a = mask_of(first), b = mask_of(second);
      ASSERT_EQ(bits_in(a && b), first & second);
      ASSERT_EQ(bits_in(a || b), first | second);
      ASSERT_EQ(bits_in(a && !b), first & ~second);
      ASSERT_EQ(any(a), first != 0);
      ASSERT_EQ(all(a), first == (1 << lane_count) - 1);
    }
  }
}

TEST(Pack, FunctionsAgreeWithThoseOfNumbers) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> exponent(-30, 30);
  for (int trial = 0; trial < trials; ++trial) {
    const Pack y = pack_of([&](int /*l*/) { return exponent(random); }), x = exp(y);
    for (int l = 0; l < lane_count; ++l) {
      EXPECT_NEAR(lane(x, l) / std::exp(lane(y, l)), 1, 1e-14);
      EXPECT_NEAR(lane(log(x), l), lane(y, l), 1e-14);
      EXPECT_NEAR(lane(inverse_cbrt(x), l) * std::cbrt(lane(x, l)), 1, 1e-14);
      EXPECT_EQ(lane(sqrt(x), l), std::sqrt(lane(x, l)));
      EXPECT_EQ(lane(abs(y), l), std::abs(lane(y, l)));
      EXPECT_EQ(lane(min(x, y), l), std::min(lane(x, l), lane(y, l)));
      EXPECT_EQ(lane(max(x, -y), l), std::max(lane(x, l), -lane(y, l)));
    }
  }
}

template <class Gather>
class EachGather : public testing::Test {};
using Gathers = testing::Types<LoadingGather, PermutingGather>;
TYPED_TEST_SUITE(EachGather, Gathers, );

TYPED_TEST(EachGather, TakesAnyLaneFromAnyArray) {
  std::mt19937 engine(1);
  std::array<std::array<Pack, 3>, 8> arrays;
  for (int i = 0; i < 24 * lane_count; ++i) lane(arrays[i % 8][i / 8 % 3], i / 24) = i;
  for (int trial = 0; trial < 200; ++trial) {
    PerLane<LaneRef> sources;
    for (LaneRef& source : sources)
      source = {arrays[engine() % (1 + trial % 8)].data(), static_cast<int>(engine() % lane_count)};
    std::array<Pack, 2> gathered;
    TypeParam([&](int l) { return sources[l]; }).copy(1, 2, gathered.data());
    for (int l = 0; l < lane_count; ++l)
      EXPECT_EQ(lane(gathered[1], l), lane(sources[l].packs[2], sources[l].lane));
  }
}

TYPED_TEST(EachGather, CopiesAllButAWholeBatch) {
  std::array<Pack, 3> batches;
  for (int cell = 0; cell < 3 * lane_count; ++cell)
    lane(batches[cell / lane_count], cell % lane_count) = cell;
  for (int first = 0; first <= 2 * lane_count; ++first) {
    PerLane<int> cells;
    std::iota(cells.begin(), cells.end(), first);
    Pack room;
    const Pack* seen = TypeParam(cells, [&](int batch) { return &batches[batch]; }).view(1, &room);
    EXPECT_EQ(seen == &room, first % lane_count != 0);
    for (int l = 0; l < lane_count; ++l) EXPECT_EQ(lane(*seen, l), first + l);
  }
}

TYPED_TEST(EachGather, FollowsAPlan) {
  constexpr int batches = 2 * lane_count, width = 3;
  std::array<std::array<Pack, width>, batches> source;
  for (int i = 0; i < batches * width; ++i)
    source[i / width][i % width] = pack_of([&](int l) { return i * lane_count + l; });
  std::mt19937 random(2);
  for (int trial = 0; trial < trials; ++trial) {
    PerLane<int> cells;
    for (int& cell : cells) cell = static_cast<int>(random() % ((1 + trial % batches) * Pack::size));
    const typename TypeParam::Plan plan(cells);
    const TypeParam gather(plan, [&](int batch) { return source[batch].data(); });
    for (int i = 0; i < width * lane_count; ++i) {
      const int k = i / lane_count, l = i % lane_count;
      EXPECT_EQ(lane(gather.at(k), l), lane(source[cells[l] / lane_count][k], cells[l] % lane_count));
    }
  }
}

}  // namespace
}  // namespace panta
