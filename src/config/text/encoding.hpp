// From the bytes that an editor saved to plain UTF-8.
#pragma once

#include <string>
#include <string_view>

#include "text/node.hpp"

namespace panta::config {

/// Reads UTF-8, UTF-16 or UTF-32, ends lines with "\n", and drops or replaces invisible characters.
std::string decode(std::string_view bytes, const Place& place);

/// Keeps valid UTF-8, and takes any other byte as Windows-1252, which extends Latin-1.
std::string valid_utf8(std::string_view bytes);

}  // namespace panta::config
