#include "panta/io/json.hpp"

#include <nlohmann/json.hpp>

#include "panta/io/files.hpp"

namespace panta::io {

void write_json(const std::filesystem::path& path, const std::vector<JsonEntry>& entries) {
  using Json = nlohmann::ordered_json;
  Json document = Json::object();
  for (const JsonEntry& entry : entries) {
    Json& item = document[Json::json_pointer(entry.place)] = Json::object();
    if (const auto* number = std::get_if<double>(&entry.value)) item = *number;
    if (const auto* count = std::get_if<std::int64_t>(&entry.value)) item = *count;
    if (const auto* text = std::get_if<std::string>(&entry.value)) item = *text;
  }
  // Text from a user need not be valid UTF-8, but JSON must be.
  write_file(path, document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}

}  // namespace panta::io
