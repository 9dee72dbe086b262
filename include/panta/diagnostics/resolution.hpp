// Whether the mesh resolves the bodies of a case, the gaps between them and their contacts, as they are at
// the start.
#pragma once

#include "panta/config/case.hpp"

namespace panta::diagnostics {

/// A sentence for each that it does not.
std::vector<std::string> find_thin_parts(const config::Case& setup);

}  // namespace panta::diagnostics
