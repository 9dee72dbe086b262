#include "panta/config/reader.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "case/build.hpp"
#include "data/input_file.hpp"
#include "panta/core/error.hpp"
#include "panta/core/parse_number.hpp"
#include "schema/schema.hpp"
#include "text/encoding.hpp"
#include "text/limits.hpp"
#include "text/yaml.hpp"

namespace panta::config {
namespace {

Node read_tree(const std::string& text, const std::string& path, const Words& overrides,
               const DataFolder& folder, Words& warnings) {
  Node slot;
  slot.place = {std::make_shared<std::string>(path), 1};
  Node root = read_yaml(text, slot);
  root.place.line = 0;
  if (!root.has_value())
    root.fail("is empty; a case needs domain, mesh, material, initial, boundaries and time");
  if (!root.is_map()) root.fail("is not a case file, whose lines have the form 'key: value'");
  for (const std::string& assignment : overrides) apply_override(root, assignment);
  return validate(std::move(root), folder, warnings);
}

/// It becomes a folder's name, so it must not be one of "", "." and "..".
std::string case_name(const std::string& path) {
  std::string name = path.substr(path.find_last_of('/') + 1);
  name = valid_utf8(name.substr(0, name.find_last_of('.')));
  return name.find_first_not_of('.') == std::string::npos ? "case" : name;
}

void collect_changes(const Node& before, const Node& after, Words& paths) {
  const bool is_vector = before.is_list() && (before.items.empty() || !before.items[0].is_map());
  if (before.kind != after.kind || (before.is_scalar() && before.fingerprint != after.fingerprint) ||
      (before.is_list() && before.items.size() != after.items.size())) {
    paths.push_back(after.path);
    return;
  }
  Words inner;
  for (const Node& item : before.items) {
    if (const Node* other = after.find(item.key)) {
      collect_changes(item, *other, inner);
    } else {
      inner.push_back(item.path);
    }
  }
  for (const Node& item : after.items) {
    if (before.find(item.key) == nullptr) inner.push_back(item.path);
  }
  if (is_vector && !inner.empty()) inner = {after.path};
  paths.insert(paths.end(), inner.begin(), inner.end());
}

/// NaN unless the text is a plain number below `bound`.
double clock_part(const std::string& text, double bound, bool is_whole) {
  const double value = parse_number(text).value_or(bound);
  const bool is_valid =
      is_digit(text[0]) && text.find_first_of("eE") == std::string::npos && (!is_whole || is_digits(text));
  return is_valid && value < bound ? value : std::numeric_limits<double>::quiet_NaN();
}

/// The same case, with its files where an output folder keeps their copies.
std::string with_copied_files(Node root, std::vector<InputFile>& files) {
  const auto copy_eos_table = [&](Node& material) {
    for (Node& eos : material.items) {
      if (!eos.eos_table) continue;
      const std::string copy = "inputs/" + material.key + ".eos";
      files.push_back({std::exchange(std::ranges::find(eos.items, "file", &Node::key)->text, copy), copy});
    }
  };
  for (Node& section : root.items) {
    if (section.key == "material") copy_eos_table(section);
    if (section.key == "materials") std::ranges::for_each(section.items, copy_eos_table);
    if (!is_among(section.key, {"tables", "shapes"})) continue;
    for (Node& entry : section.items) {
      const std::string copy = "inputs/" + entry.key + (section.key == "tables" ? ".csv" : ".stl");
      files.push_back({std::exchange(entry.items.front().text, copy), copy});
    }
  }
  return write_yaml(root);
}

}  // namespace

std::string read_case_file(const std::string& path) {
  return read_input_file(path, limit::file_bytes, "case");
}

Case parse_case(const std::string& text, const std::string& path, const std::vector<std::string>& overrides) {
  Words warnings;
  Node root = read_tree(text, path, overrides, std::filesystem::path(path).parent_path(), warnings);
  Case result = build_case_with_speeds(root);
  drop_replaced_defaults(root, result);
  result.name = case_name(path);
  result.resolved = write_yaml(root);
  result.resolved_in_folder = with_copied_files(root, result.input_files);
  result.warnings.insert(result.warnings.begin(), warnings.begin(), warnings.end());
  // Otherwise the run could start, but neither be repeated nor restarted.
  if (root.count_values() > limit::values || result.resolved.size() > limit::file_bytes) {
    root.fail(fmt::format("with its defaults filled in, the case exceeds the limit of {} values or {} bytes",
                          limit::values, limit::file_bytes));
  }
  return result;
}

std::vector<std::string> changed_keys(const std::string& resolved_before, const std::string& resolved_after) {
  Words warnings;
  const Node before = read_tree(resolved_before, "the earlier case", {}, std::nullopt, warnings);
  const Node after = read_tree(resolved_after, "the new case", {}, std::nullopt, warnings);
  Words paths;
  collect_changes(before, after, paths);
  return paths;
}

double parse_duration(const std::string& text) {
  // Slurm puts days first, as in 2-12:00:00.
  const Words days = split(trimmed(text), '-');
  const Words clock = split(days.back(), ':');
  if (days.size() <= 2 && clock.size() == 3) {
    const double hours =
        clock_part(clock[0], 1e6, true) + (days.size() == 2 ? 24 * clock_part(days[0], 1e6, true) : 0);
    const double seconds =
        3600 * hours + 60 * clock_part(clock[1], 60, true) + clock_part(clock[2], 60, false);
    if (!std::isnan(seconds)) return seconds;
  }
  throw input_error(fmt::format("'{}' is not a duration; write HH:MM:SS, such as 01:30:00", excerpt(text)));
}

}  // namespace panta::config
