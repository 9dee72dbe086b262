// How many bodies a case can hold, and what acts between two of them.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

namespace panta::model {

constexpr int max_bodies = 256;
constexpr int max_obstacles = 16;
/// Of `materials` and `obstacles` together.
constexpr int max_entries = max_bodies + max_obstacles;

template <class T>
using PerBody = std::array<T, max_bodies>;
template <class T>
using PerEntry = std::array<T, max_entries>;

/// Surfaces that are not bonded push but do not pull, and bear shear up to `friction` times the push.
struct Contact {
  bool is_bonded = false;
  double friction = 0;
  bool pulls = false;  ///< though it slides, as a mirror does
  /// Whether it bonds two solids from the start. Such a joint holds up to their common surface.
  bool is_joint = false;
};

/// The law for each pair of entries. Copies share it.
class Contacts {
 public:
  explicit Contacts(std::size_t count = 0)
      : count_(count), laws_(std::make_shared<std::vector<Contact>>(count * count)) {}

  std::span<Contact> operator[](int entry) { return {laws_->data() + entry * count_, count_}; }
  std::span<const Contact> operator[](int entry) const { return {laws_->data() + entry * count_, count_}; }

 private:
  std::size_t count_;
  std::shared_ptr<std::vector<Contact>> laws_;
};

}  // namespace panta::model
