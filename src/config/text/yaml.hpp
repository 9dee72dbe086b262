// Between YAML text and a tree of nodes.
#pragma once

#include <string>

#include "text/node.hpp"

namespace panta::config {

/// The one document in `bytes`, with aliases and merge keys expanded. It takes the place and path of `slot`.
Node read_yaml(const std::string& bytes, const Node& slot);

/// Applies "key.path=value", whose value is YAML.
void apply_override(Node& root, const std::string& assignment);

/// Text that read_yaml, and any other YAML reader, turns into the same map.
std::string write_yaml(const Node& root);

}  // namespace panta::config
