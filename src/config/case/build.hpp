// From the validated tree to a Case, with the rules that join several keys.
#pragma once

#include "panta/config/case.hpp"
#include "text/node.hpp"

namespace panta::config {

Case build_case(const Node& root);

/// Needs the domain, the mesh, the scheme and the boundaries.
void build_voronoi(const Node& root, Case& result);

model::Material build_material(const Node& material);

model::FreeSurface build_free_surface(const Node& surface, const model::Material& material);

}  // namespace panta::config
