// The materials of materials.yaml.
#pragma once

#include "text/node.hpp"
#include "text/words.hpp"

namespace panta::config {

Words library_names();

/// Spells out a material that is a name, or has the key `from`. Its own keys replace the library's, of which
/// it takes only the `known` ones.
void take_from_library(Node& material, const Words& known);

}  // namespace panta::config
