// Messages between neighbouring ranks.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "panta/core/function_ref.hpp"
#include "panta/parallel/communicator.hpp"

namespace panta::parallel {

/// Lists of numbers, by the rank that they go to or come from.
using Mail = std::map<int, std::vector<std::int64_t>>;

/// Delivers lists to ranks that do not know to expect them. Collective, but only a barrier involves all.
Mail deliver(const Communicator& ranks, const Mail& outgoing);

/// Work to do while messages travel. It must not use their exchange, or change what they hold.
using Meanwhile = FunctionRef<void()>;
inline constexpr auto idle = [] {};

/// A fixed pattern of items that travel from their owners to the ranks that asked for them.
/// The same calls must be made on all ranks, in the same order.
class Exchange {
 public:
  /// This rank wants the item that `owner` knows as `key`, and calls its own copy `item`.
  struct Request {
    int owner;
    std::int64_t key;
    int item;
  };
  using Write = FunctionRef<void(int item, std::span<double> values)>;
  using Read = FunctionRef<void(int item, std::span<const double> values)>;
  using Choose = FunctionRef<bool(int item)>;

  Exchange() = default;
  /// Collective. `find` gives the owner's item for a key. An owner may be this rank itself.
  Exchange(const Communicator& ranks, std::span<const Request> requests,
           const std::function<int(std::int64_t)>& find);

  /// Becomes the part of another whose items are chosen. Both ends of each route must choose alike.
  void choose_from(const Exchange& whole, const Choose& chosen);

  /// Sends `width` numbers for every item, and returns at once.
  void start(int width, const Write& write);
  void finish(const Read& read);

  /// Sends and receives the chosen items only.
  void send_some(int width, const Choose& chosen, const Write& write, const Read& read,
                 const Meanwhile& meanwhile = idle);

  /// Calls `visit` for each item that this rank sends, once for each rank that it goes to.
  void for_each_sent(const std::function<void(int item)>& visit) const;

 private:
  struct Route {
    int rank = 0;
    std::vector<int> items;
    std::vector<double> buffer;
  };

  MPI_Comm handle_ = MPI_COMM_NULL;
  std::vector<Route> outgoing_;
  std::vector<Route> incoming_;
  std::vector<MPI_Request> pending_;
  int width_ = 0;
};

}  // namespace panta::parallel
