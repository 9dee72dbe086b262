// A fixture with an empty folder that all ranks share.
#pragma once

#include <cstdlib>
#include <filesystem>

#include <gtest/gtest.h>

#include "panta/parallel/communicator.hpp"

namespace panta::test {

class Scratch : public testing::Test {
 protected:
  void SetUp() override {
    std::string name = testing::TempDir() + "panta_XXXXXX";
    if (ranks.is_root()) name = mkdtemp(name.data());
    ranks.broadcast(name);
    folder = name;
  }

  void TearDown() override {
    ranks.barrier();
    if (ranks.is_root()) std::filesystem::remove_all(folder);
  }

  /// For a file that this rank writes alone.
  std::filesystem::path own_path() const { return folder / ("rank_" + std::to_string(ranks.rank())); }

  /// Of `count` items the even ranks own none, unless they are alone. Returns the first that `rank` owns.
  std::int64_t first_item(std::int64_t count, int rank) const {
    return ranks.size() == 1 ? count * rank : count * (rank / 2) / (ranks.size() / 2);
  }

  const parallel::Communicator ranks;
  const parallel::Communicator alone{MPI_COMM_SELF};
  std::filesystem::path folder;
};

}  // namespace panta::test
