#include "panta/cartesian/amr/self_contact.hpp"

#include "panta/cartesian/amr/regrid.hpp"
#include "panta/initial/grains.hpp"

namespace panta::cartesian {

/// An absorbing side would draw each part toward the first state of the whole.
bool SelfContact::may_divide(int body) const {
  const config::Case& setup = bodies_.views[body];
  return std::ssize(divided_) < initial::most_divisions && initial::may_have_grains(setup, setup.body) &&
         std::ranges::none_of(setup.boundaries, &config::Boundary::is_absorbing);
}

/// Most slits are the tips of corners, and to tell that takes longer than a step. So it waits until one has
/// closed by a part of a volume, and after a false alarm for some steps, unless it closes by a larger part.
std::optional<double> SelfContact::divide_if_due(double closing, double time, double memory_limit) {
  constexpr double least_closing = 0.125, most_closing = 0.375;
  constexpr int steps_after_false_alarm = 32;
  welding_.reset();
  closing_ += closing;
  steps_to_wait_ = std::max(steps_to_wait_ - 1, 0);
  if (closing_ < (steps_to_wait_ > 0 ? most_closing : least_closing)) return {};
  for (int body = 0; body < std::ssize(bodies_.schemes); ++body) {
    const DividedBody divided(tree_, body, time);
    if (divided.outcome() == DividedBody::Outcome::not_needed) continue;
    if (divided.outcome() == DividedBody::Outcome::too_large || !may_divide(body)) {
      welding_ = bodies_.views[body].body;
      continue;
    }
    const bool is_refined = bodies_.schemes[body].refinement().levels > 0;
    const double memory = is_refined ? regrid(tree_, time, {}, memory_limit, &divided) : 0;
    if (memory > memory_limit) return memory;
    divided_.push_back(body);
    bodies_.add_parts(body);
    divide(tree_, time, body, divided, bodies_.schemes);
    return memory;
  }
  closing_ = 0;
  steps_to_wait_ = steps_after_false_alarm;
  return {};
}

void SelfContact::save(io::CheckpointWriter& checkpoint) const {
  if (closing_ == 0 && steps_to_wait_ == 0 && divided_.empty()) return;
  const bool is_root = tree_.context().ranks.is_root();
  const std::array<double, 2> watch{closing_, static_cast<double>(steps_to_wait_)};
  checkpoint.write_rows<double>("tree/slits", std::span(watch).first(is_root ? 2 : 0), 2);
  checkpoint.write_rows<std::int64_t>("tree/divided",
                                      std::span(divided_).first(is_root ? divided_.size() : 0), 1);
}

void SelfContact::load(const io::CheckpointReader& checkpoint) {
  if (!checkpoint.has("tree/slits")) return;
  const auto watch = checkpoint.read_rows<double>("tree/slits", 0, 1, 2);
  closing_ = watch[0];
  steps_to_wait_ = static_cast<int>(watch[1]);
  divided_ = checkpoint.read_rows<std::int64_t>("tree/divided", 0, checkpoint.rows("tree/divided"), 1);
  for (const std::int64_t body : divided_) bodies_.add_parts(static_cast<int>(body));
  tree_.use(bodies_.schemes);
}

}  // namespace panta::cartesian
