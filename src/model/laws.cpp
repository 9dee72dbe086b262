#include "panta/model/laws.hpp"
#include <fmt/format.h>
#include <numeric>

namespace panta::model {

UserLaw::UserLaw(PackFormula formula, std::string origin, Names names)
    : formula_(std::move(formula)), origin_(std::move(origin)), names_(names) {}

bool UserLaw::uses(std::string_view name) const {
  for (int k = 0; k < std::ssize(names_); ++k) {
    if (names_[k] == name) return formula_.uses(k);
  }
  return false;
}

Pack UserLaw::operator()(const Arguments& arguments) const {
  const Pack value = formula_(std::span(arguments.begin(), arguments.size()));
  const Mask is_valid = value >= Pack(0.);
  if (all(is_valid)) return value;
  for (int l = 0; l < lane_count; ++l) {
    if (is_valid.get(l) || !isfinite(std::accumulate(arguments.begin(), arguments.end(), Pack(0.))).get(l))
      continue;
    fault_ = origin_ + (std::isnan(lane(value, l)) ? " is undefined"
                                                   : fmt::format(" is negative, {:.6g},", lane(value, l)));
    const char* lead = " for";
    for (int k = 0; k < std::ssize(names_); ++k) {
      if (formula_.uses(k))
        fault_ +=
            fmt::format("{} {} = {:.6g}", std::exchange(lead, ","), names_[k], lane(arguments.begin()[k], l));
    }
  }
  return select(is_valid, value, Pack(std::numeric_limits<double>::quiet_NaN()));
}

std::string MaterialLaws::fault() const {
  const UserLaw* law = yield_stress ? std::get_if<UserLaw>(&*yield_stress)
                       : relaxation ? std::get_if<UserLaw>(&*relaxation)
                                    : nullptr;
  return law != nullptr ? law->fault() : "";
}

}  // namespace panta::model
