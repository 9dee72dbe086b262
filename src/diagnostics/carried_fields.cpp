#include "panta/diagnostics/carried_fields.hpp"

#include "panta/diagnostics/further_fields.hpp"
#include "panta/diagnostics/readings.hpp"

namespace panta::diagnostics {

void raise_peaks(const solver::SchemeBase& scheme, Pack* states, int count) {
  const config::Output& output = scheme.setup.output;
  const auto is_derived = [](const config::Field& field) {
    return field.place >= model::first_derived_field;
  };
  static std::vector<Pack> with_derived;
  with_derived.resize(std::ranges::any_of(output.peaks, is_derived) ? output.place_count() : 0);
  for (int i = 0; !output.peaks.empty() && i < count; ++i, states += scheme.variables) {
    Fields own;
    const Mask is_present = fields_within(scheme, states, nullptr, own) > Pack(0.);
    if (!with_derived.empty()) {
      std::ranges::copy(own, with_derived.begin());
      find_derived_fields(output, {}, 0, with_derived);  // those with a peak depend on the state alone
    }
    Pack* peak = states + scheme.set.scalar(scheme.setup.material.peak_scalar);
    for (const config::Field& field : output.peaks) {
      const Pack amount = states[model::VariableSet::mass()] *
                          (is_derived(field) ? with_derived[field.place] : own[field.place]);
      *peak = select(is_present && amount > *peak, amount, *peak);
      ++peak;
    }
  }
}

}  // namespace panta::diagnostics
