#include "panta/diagnostics/error_integrals.hpp"

#include <algorithm>
#include <cmath>

namespace panta::diagnostics {
namespace {

/// Whether a field tells where the bodies are, and so has a meaning outside them too.
bool holds_everywhere(int field) {
  return field == model::field::alpha.first ||
         (field >= model::field_count && field < model::first_further_field);
}

}  // namespace

void ErrorIntegrals::add(const Vec3& position, double volume, std::span<const Pack> fields, int index) {
  double filled = 0;
  for (int body = 0; body < material_count_; ++body) filled += lane(fields[model::field_count + body], index);
  for (std::size_t f = 0; f < exact_.size(); ++f) {
    const double share = holds_everywhere(exact_[f].field) ? 1 : std::min(filled, 1.);
    if (share == 0) continue;
    const double error = std::abs(lane(fields[exact_[f].field], index) - exact_[f].formula(position, time_));
    sums_[2 * f].add(share * volume * error);
    sums_[2 * f + 1].add(share * volume * error * error);
    const bool is_inside = share >= 0.5;
    if (is_inside && (error > largest_[f] || std::isnan(error))) largest_[f] = error;
  }
}

std::vector<solver::ErrorNorms> ErrorIntegrals::norms(const parallel::Communicator& ranks) {
  ranks.sum(sums_);
  ranks.max(largest_);
  std::vector<solver::ErrorNorms> found;
  for (std::size_t f = 0; f < exact_.size(); ++f)
    found.push_back({sums_[2 * f].value(), std::sqrt(sums_[2 * f + 1].value()), largest_[f]});
  return found;
}

}  // namespace panta::diagnostics
