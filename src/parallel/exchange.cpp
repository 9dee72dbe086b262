#include "panta/parallel/exchange.hpp"

#include <algorithm>
#include <limits>

#include "panta/parallel/traffic.hpp"

namespace panta::parallel {

namespace {

// Messages of one tag between two ranks keep their order, so exchanges under way together cannot mix.
constexpr int every_item_tag = 10;
constexpr int some_items_tag = 11;
constexpr int mail_tag = 12;  // and 13

template <class T>
int message_size(const std::vector<T>& buffer) {
  if (buffer.size() > std::numeric_limits<int>::max()) {
    throw input_error("a message between two ranks exceeds 2^31 numbers; run on more ranks");
  }
  return static_cast<int>(buffer.size());
}

/// The size of a message that is about to be sent.
template <class T>
int count_sent(const std::vector<T>& buffer) {
  ++traffic().messages;
  traffic().bytes += static_cast<std::int64_t>(buffer.size() * sizeof(T));
  return message_size(buffer);
}

template <class T>
void receive_probed(const MPI_Status& status, MPI_Datatype type, MPI_Comm handle, std::vector<T>& buffer) {
  int size = 0;
  MPI_Get_count(&status, type, &size);
  buffer.resize(size);
  MPI_Recv(buffer.data(), size, type, status.MPI_SOURCE, status.MPI_TAG, handle, MPI_STATUS_IGNORE);
}

}  // namespace

// The non-blocking consensus of Hoefler, Siebert and Lumsdaine (2010): a rank enters the barrier once its
// own messages have been taken, and keeps receiving until all have entered.
Mail deliver(const Communicator& ranks, const Mail& outgoing) {
  // A rank that leaves the barrier early may already send its next mail, so the tag alternates.
  static std::map<MPI_Comm, int> calls;
  const int tag = mail_tag + (calls[ranks.handle()] ^= 1);
  std::vector<MPI_Request> sends;
  for (const auto& [rank, list] : outgoing) {
    MPI_Issend(list.data(), count_sent(list), MPI_INT64_T, rank, tag, ranks.handle(), &sends.emplace_back());
  }
  ++traffic().collectives;
  Mail incoming;
  MPI_Request barrier = MPI_REQUEST_NULL;
  for (int sent = 0, done = 0; done == 0;) {
    int arrived = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, tag, ranks.handle(), &arrived, &status);
    if (arrived != 0) receive_probed(status, MPI_INT64_T, ranks.handle(), incoming[status.MPI_SOURCE]);
    if (sent != 0) {
      MPI_Test(&barrier, &done, MPI_STATUS_IGNORE);
    } else {
      MPI_Testall(message_size(sends), sends.data(), &sent, MPI_STATUSES_IGNORE);
      if (sent != 0) MPI_Ibarrier(ranks.handle(), &barrier);
    }
  }
  return incoming;
}

Exchange::Exchange(const Communicator& ranks, std::span<const Request> requests,
                   const std::function<int(std::int64_t)>& find)
    : handle_(ranks.handle()) {
  Mail keys;
  std::map<int, std::vector<int>> items;
  for (const Request& request : requests) {
    keys[request.owner].push_back(request.key);
    items[request.owner].push_back(request.item);
  }
  for (auto& [rank, list] : items) incoming_.push_back({rank, std::move(list), {}});
  for (const auto& [rank, wanted] : deliver(ranks, keys)) {
    Route& route = outgoing_.emplace_back(Route{rank, {}, {}});
    for (const std::int64_t key : wanted) route.items.push_back(find(key));
  }
}

void Exchange::choose_from(const Exchange& whole, const Choose& chosen) {
  const auto choose = [&](const std::vector<Route>& all, std::vector<Route>& some) {
    std::size_t count = 0;
    for (const Route& route : all) {
      if (std::ranges::none_of(route.items, chosen)) continue;
      if (count == some.size()) some.emplace_back();
      Route& part = some[count++];
      part.rank = route.rank;
      part.items.clear();
      std::ranges::copy_if(route.items, std::back_inserter(part.items), chosen);
    }
    some.resize(count);
  };
  handle_ = whole.handle_;
  choose(whole.outgoing_, outgoing_);
  choose(whole.incoming_, incoming_);
}

void Exchange::start(int width, const Write& write) {
  width_ = width;
  for (Route& route : incoming_) {
    route.buffer.resize(route.items.size() * width);
    MPI_Irecv(route.buffer.data(), message_size(route.buffer), MPI_DOUBLE, route.rank, every_item_tag,
              handle_, &pending_.emplace_back());
  }
  for (Route& route : outgoing_) {
    route.buffer.resize(route.items.size() * width);
    for (std::size_t i = 0; i < route.items.size(); ++i)
      write(route.items[i], std::span(route.buffer).subspan(i * width, width));
    MPI_Isend(route.buffer.data(), count_sent(route.buffer), MPI_DOUBLE, route.rank, every_item_tag, handle_,
              &pending_.emplace_back());
  }
}

void Exchange::finish(const Read& read) {
  MPI_Waitall(message_size(pending_), pending_.data(), MPI_STATUSES_IGNORE);
  pending_.clear();
  for (const Route& route : incoming_) {
    for (std::size_t i = 0; i < route.items.size(); ++i)
      read(route.items[i], std::span(route.buffer).subspan(i * width_, width_));
  }
}

// Each record is the item's place on its route, then its values.
void Exchange::send_some(int width, const Choose& chosen, const Write& write, const Read& read,
                         const Meanwhile& meanwhile) {
  for (Route& route : outgoing_) {
    route.buffer.clear();
    for (std::size_t i = 0; i < route.items.size(); ++i) {
      if (!chosen(route.items[i])) continue;
      route.buffer.push_back(static_cast<double>(i));
      route.buffer.resize(route.buffer.size() + width);
      write(route.items[i], std::span(route.buffer).last(width));
    }
    MPI_Isend(route.buffer.data(), count_sent(route.buffer), MPI_DOUBLE, route.rank, some_items_tag, handle_,
              &pending_.emplace_back());
  }
  meanwhile();
  for (Route& route : incoming_) {
    MPI_Status status;
    MPI_Probe(route.rank, some_items_tag, handle_, &status);
    receive_probed(status, MPI_DOUBLE, handle_, route.buffer);
    for (std::size_t at = 0; at < route.buffer.size(); at += width + 1) {
      read(route.items[static_cast<std::size_t>(route.buffer[at])],
           std::span(route.buffer).subspan(at + 1, width));
    }
  }
  MPI_Waitall(message_size(pending_), pending_.data(), MPI_STATUSES_IGNORE);
  pending_.clear();
}

void Exchange::for_each_sent(const std::function<void(int)>& visit) const {
  for (const Route& route : outgoing_) {
    for (const int item : route.items) visit(item);
  }
}

}  // namespace panta::parallel
