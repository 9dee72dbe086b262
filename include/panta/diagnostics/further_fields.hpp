// The fields of model/further_fields.hpp, from the state of one body.
#pragma once

#include "panta/diagnostics/mixture.hpp"

namespace panta::diagnostics {

/// Sets those that the case needs. `fields` has the body's other fields.
void find_further_fields(const config::Case& setup, const model::Physics& physics, const Pack* state,
                         const Gradients* gradients, Fields& fields);

/// `fields` has room for the derived ones too.
Pack evaluate(const config::FieldFormula& formula, const model::Position& position, double time,
              std::span<const Pack> fields);
void find_derived_fields(const config::Output& output, const model::Position& position, double time,
                         std::span<Pack> fields);

}  // namespace panta::diagnostics
