// The vocabulary in which schema.cpp declares the keys of a case file.
#pragma once

#include <limits>
#include <string>
#include <vector>

#include <span>
#include "text/words.hpp"

namespace panta::config {

struct Key {
  enum class Type {
    text,
    boolean,
    integer,
    number,    ///< may be a formula of the constants
    formula,   ///< may also use x, y, z and t
    duration,  ///< HH:MM:SS
    choice,    ///< one of `options`
    section,   ///< a map of `keys`
    variant,   ///< a section whose first key is a choice, and which also has the keys of the chosen option
    list,      ///< of `element()`, or one of `options` in its place
    names,     ///< a map from the user's names, or from `options`, to `element()`

  };
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  Type type = Type::text;
  std::string name;
  std::string help;
  std::vector<Key> keys;
  std::vector<Key> options;
  std::vector<Key> long_form;  ///< a section that may stand in place of a list

  bool is_required = true;
  std::string default_value;  ///< YAML
  std::string default_path;   ///< an earlier number that serves as the default
  std::string when_absent;    ///< what it means to leave out a key that has no default

  // Bounds on a number, or on the length of a list.
  double lowest = -infinity;
  double highest = infinity;
  bool excludes_lowest = false;
  bool allows_infinity = false;

  Words arguments;            ///< of a formula that is a material's law
  bool takes_fields = false;  ///< of a formula: whether it may name them
  bool takes_library_name = false;
  bool defines_names = false;      ///< later formulas may use the entries of this map
  bool takes_body_fields = false;  ///< its options go on with `alpha_<name>` and `material`
  bool repeats_keys = false;       ///< its keys are those of a neighbour, so the reference skips them

  Key by_default(std::string yaml) &&;
  Key by_default_as(std::string path) &&;
  Key optional(std::string meaning) &&;
  Key above(double bound) &&;
  Key at_least(double bound) &&;
  Key between(double low, double high) &&;
  Key or_infinite() &&;
  Key or_one_of(std::vector<Key> words) &&;
  Key of(std::span<const char* const> names) &&;
  Key of_fields() &&;
  /// A number or a formula may be a collection instead, and a list a section.
  Key or_else(Key collection) &&;
  Key usable_in_formulas() &&;
  Key or_field_of_body() &&;

  const Key& element() const { return keys.front(); }
  bool is_collection() const {
    return type == Type::section || type == Type::variant || type == Type::list || type == Type::names;
  }

  bool has_alternative() const { return !is_collection() && !keys.empty(); }
  const Key& selector() const { return keys.front(); }
  /// Whether the variant may be written as its option alone: `wall` for {type: wall}.
  bool has_short_form() const { return type == Type::variant && selector().name == "type"; }
  /// The keys of a variant once `option` is chosen.
  std::vector<Key> keys_with(const Key& option) const;
  /// "> 0", "1 to 7", or nothing.
  std::string bounds() const;
  /// "a whole number", "a list", …
  std::string kind() const;
};

Words names_of(const std::vector<Key>& keys);

namespace key {

Key text(std::string name, std::string help);
Key boolean(std::string name, std::string help);
Key integer(std::string name, std::string help);
Key number(std::string name, std::string help);
Key formula(std::string name, std::string help);
Key duration(std::string name, std::string help);
Key choice(std::string name, std::string help, std::vector<Key> options);
Key option(std::string name, std::string help, std::vector<Key> keys = {});
Key section(std::string name, std::string help, std::vector<Key> keys);
Key variant(std::string name, std::string help, std::vector<Key> keys);
/// These two take their name and help from the element.
Key list_of(Key element);
Key names_for(Key element);
inline Key vector_of(Key element) { return list_of(std::move(element)).between(1, 3); }

}  // namespace key
}  // namespace panta::config
