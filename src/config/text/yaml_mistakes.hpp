// The usual slips in handwritten YAML, each recognised so that the message can show the fix.
#pragma once

#include <string>
#include <vector>

#include "text/node.hpp"

namespace panta::config {

/// Refuses tabs that indent, and turns the others into spaces.
std::string without_tabs(const std::string& text, Place place);

/// Throws the best explanation of what the YAML parser reported at `line` (from 0) of `text`.
[[noreturn]] void explain_syntax_error(const std::string& text, int line, const std::string& report,
                                       Place place);

/// Refuses a [list] or {map} in which YAML has split a formula or a decimal number at a comma.
/// `is_tight` says for each item whether it follows a comma with no space between.
void refuse_split_values(const Node& collection, const std::vector<bool>& is_tight);

}  // namespace panta::config
