// Tables of an equation of state, as they are published.
#pragma once

#include <string>

#include "panta/model/eos/tabulated.hpp"

namespace panta::config {

/// From the 301 record of a SESAME file in either of its text forms, or from SWIFT's text. The result is in
/// SI units, and monotone.
model::EosTable read_eos_table(const std::string& bytes, const std::string& path);

}  // namespace panta::config
