#include "schema/key.hpp"

#include <fmt/format.h>

namespace panta::config {

Key Key::by_default(std::string yaml) && {
  default_value = std::move(yaml);
  is_required = false;
  return std::move(*this);
}

Key Key::by_default_as(std::string path) && {
  default_path = std::move(path);
  is_required = false;
  return std::move(*this);
}

Key Key::optional(std::string meaning) && {
  when_absent = std::move(meaning);
  is_required = false;
  return std::move(*this);
}

Key Key::above(double bound) && {
  lowest = bound;
  excludes_lowest = true;
  return std::move(*this);
}

Key Key::at_least(double bound) && {
  lowest = bound;
  return std::move(*this);
}

Key Key::between(double low, double high) && {
  lowest = low;
  highest = high;
  return std::move(*this);
}

Key Key::or_infinite() && {
  allows_infinity = true;
  return std::move(*this);
}

Key Key::or_one_of(std::vector<Key> words) && {
  options = std::move(words);
  return std::move(*this);
}

Key Key::or_field_of_body() && {
  takes_body_fields = true;
  return std::move(*this);
}

Key Key::of(std::span<const char* const> names) && {
  arguments.assign(names.begin(), names.end());
  return std::move(*this);
}

Key Key::of_fields() && {
  takes_fields = true;
  return std::move(*this);
}

Key Key::or_else(Key collection) && {
  (type == Type::list ? long_form : keys) = {std::move(collection)};
  return std::move(*this);
}

Key Key::usable_in_formulas() && {
  defines_names = true;
  return std::move(*this);
}

std::vector<Key> Key::keys_with(const Key& option) const {
  std::vector<Key> all = keys;
  all.insert(all.begin() + 1, option.keys.begin(), option.keys.end());
  return all;
}

std::string Key::bounds() const {
  if (lowest == highest) return fmt::format("{}", lowest);
  if (highest < infinity) return fmt::format("{} to {}", lowest, highest);
  if (lowest > -infinity) return fmt::format("{} {}", excludes_lowest ? ">" : ">=", lowest);
  return {};
}

std::string Key::kind() const {
  switch (type) {
    case Type::text:
      return "text";
    case Type::boolean:
      return "true or false";
    case Type::integer:
      return "a whole number";
    case Type::number:
      return "a number";
    case Type::formula:
      return "a formula";
    case Type::duration:
      return "HH:MM:SS";
    case Type::choice:
      return "one of " + joined(names_of(options));
    case Type::list:
      return "a list";
    case Type::names:
      return "a map of names";
    default:
      return has_short_form() ? selector().kind() + ", or a map with such a type"
                              : "a map with the keys " + joined(names_of(keys));
  }
}

Words names_of(const std::vector<Key>& keys) {
  Words names;
  for (const Key& key : keys) names.push_back(key.name);
  return names;
}

namespace key {
namespace {

using Type = Key::Type;

Key make(Type type, std::string name, std::string help, std::vector<Key> keys = {}) {
  Key result;
  result.type = type;
  result.name = std::move(name);
  result.help = std::move(help);
  result.keys = std::move(keys);
  return result;
}

Key collection(Type type, Key element) {
  Key result = make(type, element.name, element.help);
  result.keys.push_back(std::move(element));
  return result;
}

}  // namespace

Key text(std::string name, std::string help) { return make(Type::text, std::move(name), std::move(help)); }

Key boolean(std::string name, std::string help) {
  return make(Type::boolean, std::move(name), std::move(help));
}

Key integer(std::string name, std::string help) {
  return make(Type::integer, std::move(name), std::move(help)).between(0, 1e9);
}

Key number(std::string name, std::string help) {
  return make(Type::number, std::move(name), std::move(help));
}

Key formula(std::string name, std::string help) {
  return make(Type::formula, std::move(name), std::move(help));
}

Key duration(std::string name, std::string help) {
  return make(Type::duration, std::move(name), std::move(help));
}

Key choice(std::string name, std::string help, std::vector<Key> options) {
  return make(Type::choice, std::move(name), std::move(help)).or_one_of(std::move(options));
}

Key option(std::string name, std::string help, std::vector<Key> keys) {
  return section(std::move(name), std::move(help), std::move(keys));
}

Key section(std::string name, std::string help, std::vector<Key> keys) {
  return make(Type::section, std::move(name), std::move(help), std::move(keys));
}

Key variant(std::string name, std::string help, std::vector<Key> keys) {
  return make(Type::variant, std::move(name), std::move(help), std::move(keys));
}

Key list_of(Key element) { return collection(Type::list, std::move(element)); }

Key names_for(Key element) { return collection(Type::names, std::move(element)); }

}  // namespace key
}  // namespace panta::config
