#include "panta/parallel/exchange.hpp"

#include <gtest/gtest.h>

#include "panta/parallel/traffic.hpp"

namespace panta::parallel {
namespace {

TEST(Deliver, ReachesRanksThatExpectNothingRoundAfterRound) {
  const Communicator ranks;
  for (int round = 0; round < 20; ++round) {
    const int to = (ranks.rank() + round) % ranks.size(),
              from = (ranks.rank() + 20 * ranks.size() - round) % ranks.size();
    const Mail incoming = deliver(ranks, {{to, std::vector<std::int64_t>(round, ranks.rank())}});
    EXPECT_EQ(incoming, (Mail{{from, std::vector<std::int64_t>(round, from)}}));
  }
}

TEST(Exchange, BringsAllItemsOrTheChosenOnes) {
  const Communicator ranks;
  std::vector<Exchange::Request> requests;  // item 3 r + k is key k of rank r, which that rank calls 10 + k
  requests.reserve(3 * ranks.size());
  for (int item = 0; item < 3 * ranks.size(); ++item) requests.push_back({item / 3, item % 3, item});
  Exchange exchange(ranks, requests, [](std::int64_t key) { return static_cast<int>(key) + 10; });
  const auto write = [&](int item, std::span<double> values) { values[1] = 3 * ranks.rank() + item - 10; };
  std::vector<int> arrived(requests.size());
  const auto read = [&](int item, std::span<const double> values) {
    arrived[item] += values[1] == item ? 1 : 100;
  };

  const Traffic before = traffic();
  exchange.start(2, write);
  exchange.finish(read);
  EXPECT_EQ((traffic() - before).messages, ranks.size());
  EXPECT_EQ((traffic() - before).bytes, 3 * 2 * 8 * ranks.size());
  std::vector<int> meanwhile;
  exchange.send_some(
      2, [](int item) { return item == 11; }, write, read, [&] { meanwhile = arrived; });
  EXPECT_EQ(meanwhile, std::vector<int>(arrived.size(), 1));
  for (int item = 0; item < std::ssize(arrived); ++item) EXPECT_EQ(arrived[item], item % 3 == 1 ? 2 : 1);
}

}  // namespace
}  // namespace panta::parallel
