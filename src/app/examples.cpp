#include "panta/app/examples.hpp"

#include <string_view>

#include <fmt/format.h>

#include "panta/core/error.hpp"

namespace panta::app {
namespace {

struct Example {
  std::string_view name, text;
};

constexpr Example examples[] = {
#include "examples.inc"
};

std::string title_of(const Example& entry) {
  constexpr std::string_view key = "\ntitle: ";
  const std::string text = fmt::format("\n{}", entry.text);
  if (text.find(key) == std::string::npos) return "";
  const std::size_t start = text.find(key) + key.size();
  return text.substr(start, text.find('\n', start) - start);
}

}  // namespace

std::string example(const std::string& name) {
  for (const Example& entry : examples) {
    if (name == entry.name || name == fmt::format("{}.yaml", entry.name)) return std::string(entry.text);
  }
  for (const Example& entry : examples) {
    if (entry.name.ends_with("/" + name))
      throw input_error(fmt::format("--example: there is no '{}'; did you mean '{}'?", name, entry.name));
  }
  throw input_error(fmt::format("--example: there is no '{}'; panta --examples lists them", name));
}

std::string list_examples() {
  std::string list;
  for (const Example& entry : examples) list += fmt::format("{:<27} {}\n", entry.name, title_of(entry));
  return list;
}

}  // namespace panta::app
