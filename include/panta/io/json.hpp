// JSON files, written from a flat list so that the JSON library is compiled only once.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <variant>
#include <vector>

namespace panta::io {

struct JsonEntry {
  struct EmptyObject {};

  std::string place;  ///< a JSON pointer: "/seconds/total", or "/momentum/0" for an item of a list
  std::variant<double, std::int64_t, std::string, EmptyObject> value;
};

/// Keys keep the order of the entries. A number that is not finite becomes null. Not collective.
void write_json(const std::filesystem::path& path, const std::vector<JsonEntry>& entries);

}  // namespace panta::io
