// Runs GoogleTest on every rank. Only the root lists the tests; the others report just their failures.
#include <iostream>

#include <gtest/gtest.h>

#include "panta/parallel/communicator.hpp"

namespace {

class FailurePrinter : public testing::EmptyTestEventListener {
 public:
  explicit FailurePrinter(int rank) : rank_(rank) {}

  void OnTestPartResult(const testing::TestPartResult& result) override {
    if (result.failed()) std::cerr << "rank " << rank_ << ": " << result << '\n';
  }

 private:
  int rank_;
};

}  // namespace

int main(int argc, char** argv) {
  const panta::parallel::Environment environment(argc, argv);
  const panta::parallel::Communicator ranks;
  testing::InitGoogleTest(&argc, argv);
  if (!ranks.is_root()) {
    auto& listeners = testing::UnitTest::GetInstance()->listeners();
    delete listeners.Release(listeners.default_result_printer());
    listeners.Append(new FailurePrinter(ranks.rank()));
  }
  return ranks.sum(RUN_ALL_TESTS()) == 0 ? 0 : 1;
}
