// Checks a tree against the schema, one key at a time. Rules that join several keys are in build_*.cpp.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formula/scope.hpp"
#include "panta/config/reader.hpp"
#include "panta/core/error.hpp"
#include "schema/library.hpp"
#include "schema/schema.hpp"
#include "text/yaml.hpp"

namespace panta::config {
namespace {

using Kind = Node::Kind;
using Type = Key::Type;

const Key* find_key(const std::vector<Key>& keys, const std::string& word) {
  const std::string name = folded(word);
  const auto found = std::find_if(keys.begin(), keys.end(),
                                  [&](const Key& key) { return key.name == word || key.name == name; });
  return found == keys.end() ? nullptr : &*found;
}

/// Collects the paths below `key` that end in `name`, to tell where a misplaced key belongs.
void find_homes(const Key& key, const std::string& prefix, const std::string& name, Words& homes) {
  for (const Key& inner : key.keys) {
    if (inner.name == name) homes.push_back(prefix + name);
    if (inner.type == Type::section || inner.type == Type::variant)
      find_homes(inner, prefix + inner.name + ".", name, homes);
    if (key.type != Type::variant) continue;
    for (const Key& option : inner.options) find_homes(option, prefix, name, homes);
  }
}

void refuse_run_together(const Node& node, const std::string& text) {
  const std::size_t mark = text.find_first_of(":=");
  if (mark == std::string::npos) return;
  node.fail(fmt::format("a key needs a colon and a space after it; write '{}: {}'",
                        excerpt(trimmed(text.substr(0, mark))), excerpt(trimmed(text.substr(mark + 1)))));
}

[[noreturn]] void refuse_unknown_key(const Node& item, const std::vector<Key>& keys) {
  refuse_run_together(item, item.key);
  std::string advice = suggestion(item.key, names_of(keys));
  Words homes;
  find_homes(case_schema(), "", folded(item.key), homes);
  if (!homes.empty() && homes.front() != item.path && !closest(item.key, names_of(keys))) {
    advice += ". There is a key " + homes.front() + ", so check the indentation";
  }
  item.fail("unknown key; " + advice);
}

[[noreturn]] void refuse_shape(const Key& key, const Node& node) {
  if (!node.has_value()) node.fail("has no value; it must be " + key.kind());
  if (node.is_scalar()) {
    if (key.type != Type::list) refuse_run_together(node, node.text);
    node.fail(fmt::format("must be {}, not '{}'", key.kind(), excerpt(node.text)));
  }
  if (node.items.size() == 1 && contains(node.items[0].key, "?")) {
    node.fail(fmt::format("YAML splits a formula at ': ', so put it in quotes: \"{} : {}\"",
                          excerpt(node.items[0].key), excerpt(node.items[0].text)));
  }
  std::string advice;
  if (key.type == Type::list && key.element().type == Type::section) advice = "; begin each item with '- '";
  if (!key.is_collection()) advice = "; put quotes around a value that holds ': ' or begins with a bracket";
  node.fail(fmt::format("must be {}, not a {}{}", key.kind(), node.is_map() ? "map" : "list", advice));
}

const Key& chosen_option(const Key& key, const Node& node) {
  const Key* option = find_key(key.options, node.text);
  if (option == nullptr) {
    node.fail(fmt::format("unknown value '{}'; {}", excerpt(node.text),
                          suggestion(node.text, names_of(key.options))));
  }
  return *option;
}

bool is_within_bounds(const Key& key, double value) {
  return (key.excludes_lowest ? value > key.lowest : value >= key.lowest) && value <= key.highest;
}

/// Forgives the round-off in a count such as 0.3 / 0.1.
void round_to_integer(Node& node) {
  const double value = node.number();
  if (std::abs(value - std::round(value)) > 1e-13 * std::abs(value)) {
    node.fail(fmt::format("must be a whole number, not {}", value));
  }
  node.formula = Formula(std::round(value));
}

void check_number(const Key& key, Node& node) {
  if (!node.formula.is_constant()) {
    if (key.type != Type::formula) refuse_formula(node, "the value must not depend on x, y, z or t");
    return;
  }
  if (std::isinf(node.number()) && !key.allows_infinity) node.fail("must be finite, but is infinite");
  if (key.type == Type::integer) round_to_integer(node);
  if (!is_within_bounds(key, node.number()))
    node.fail(fmt::format("must be {}, not {}", key.bounds(), node.number()));
  if (node.text == ".inf") node.quoted = false;
  if (!node.quoted) node.text = number_text(node.number());
}

void check_boolean(Node& node) {
  const std::string word = folded(node.text);
  const bool is_true = is_among(word, {"true", "yes", "on"});
  if (!is_true && !is_among(word, {"false", "no", "off"})) {
    node.fail(fmt::format("must be true or false, not '{}'", excerpt(node.text)));
  }
  node.text = is_true ? "true" : "false";
  node.formula = Formula(is_true ? 1. : 0.);
}

void check_duration(Node& node) {
  try {
    node.formula = Formula(parse_duration(node.text));
  } catch (const Error& error) {
    node.fail(error.what());
  }
}

void check_word(const Key& key, Node& node) {
  if (key.type == Type::boolean) check_boolean(node);
  if (key.type == Type::duration) check_duration(node);
  if (!key.options.empty()) node.text = chosen_option(key, node).name;
  node.quoted = key.type == Type::text || key.type == Type::duration;
  node.fingerprint = std::hash<std::string>{}(node.text);
}

/// Turns a scalar into a list or map that holds it under `name`.
void wrap(Node& node, Kind kind, const std::string& name) {
  Node item = node;
  item.key = name;
  node.text.clear();
  node.kind = kind;
  node.items = {std::move(item)};
  node.was_scalar = true;
}

/// Gives the items the schema's spelling, and drops those that are null.
void check_key_names(const std::vector<Key>& keys, Node& map) {
  for (Node& item : map.items) {
    item.path = map.child(item.key).path;
    const Key* key = find_key(keys, item.key);
    if (key == nullptr) refuse_unknown_key(item, keys);

    item.key = key->name;
    item.path = map.child(item.key).path;
    const Node* first = map.find(item.key);
    if (first != &item)
      item.fail("duplicate key; it is also at " + first->place.text() + ", so remove one of them");
  }
  std::erase_if(map.items, [](const Node& item) { return item.kind == Kind::null; });
}

class Validator {
 public:
  explicit Validator(DataFolder folder) : folder_(std::move(folder)) {}

  void check(const Key& key, Node& node) {
    if (key.has_alternative() && (node.is_map() || node.is_list())) return check(key.element(), node);
    if (!key.long_form.empty() && node.is_map()) return check(key.long_form.front(), node);
    if (key.takes_library_name) take_from_library(node, names_of(key.keys));
    if (key.takes_body_fields) return check(with_body_fields(key), node);
    // A heading whose keys are all commented out is an empty map.
    const bool is_map = key.is_collection() && key.type != Type::list;
    if (node.kind == Kind::blank && is_map) node.kind = Kind::map;
    if (node.kind == Kind::blank && key.type == Type::text) node.kind = Kind::scalar;
    if (node.is_scalar() && key.has_short_form()) wrap(node, Kind::map, key.selector().name);
    if (is_map && !node.is_map()) refuse_shape(key, node);

    if (key.type == Type::section) {
      check_section(key.keys, node);
    } else if (key.type == Type::variant) {
      check_variant(key, node);
    } else if (key.type == Type::names) {
      check_names(key, node);
    } else if (key.type == Type::list) {
      check_list(key, node);
    } else {
      check_scalar(key, node);
    }
  }

  /// A misspelt name in an override would otherwise change nothing, in silence.
  void warn_of_unused_overrides(const Node& root, Words& warnings) const {
    for (const Key& key : case_schema().keys) {
      if (!key.defines_names) continue;
      for (const Node& item : root[key.name].items) {
        if (!item.place.is_override || scope_.is_used(item.key)) continue;
        warnings.push_back(item.origin() + ": no formula uses this name, so setting it has no effect");
      }
    }
  }

 private:
  void check_scalar(const Key& key, Node& node, bool is_definition = false) {
    if (!node.is_scalar()) refuse_shape(key, node);
    const bool is_numeric =
        key.type == Type::integer || key.type == Type::number || key.type == Type::formula;
    if (!is_numeric || find_key(key.options, node.text) != nullptr) {
      check_word(key, node);
      return;
    }
    node.text = trimmed(replaced(node.text, "\n", " "));
    if (is_definition) {
      scope_.define(node);
    } else if (key.takes_fields) {
      scope_.compile_with_fields(node);
    } else {
      scope_.compile(node, key.arguments);
    }
    check_number(key, node);
    if (key.type == Type::number) numbers_[node.path] = node.text;
  }

  /// The map's value for the key, its default, or nothing if it may be absent.
  std::optional<Node> value_for(const Key& key, const Node& map) const {
    if (const Node* given = map.find(key.name)) return *given;
    Node slot = map.child(key.name);
    if (key.is_required) slot.fail(fmt::format("is missing; it must be {}. {}", key.kind(), key.help));
    if (key.default_value.empty() && key.default_path.empty()) return std::nullopt;
    // A state's temperature takes the place of one of them.
    if (map.find("temperature") != nullptr && is_among(key.name, {"density", "pressure"}))
      return std::nullopt;
    if (key.default_path.empty()) return parsed_default(key.default_value, slot);
    const auto number = numbers_.find(within_material_of(map, key.default_path));
    if (number == numbers_.end()) return std::nullopt;  // the case is refused for its material
    slot.kind = Kind::scalar;
    slot.text = number->second;
    slot.is_default = true;
    return slot;
  }

  /// With `materials`, a path that begins with "material." is one in the entry that the map names.
  std::string within_material_of(const Node& map, const std::string& path) const {
    if (bodies_.empty()) return path;
    const Node* name = map.find("material");
    return "materials." + (name != nullptr ? name->text : bodies_.front()) + path.substr(path.find('.'));
  }

  Key with_body_fields(Key key) const {
    key.takes_body_fields = false;
    for (const std::string& name : bodies_) key.options.push_back(key::option("alpha_" + name, ""));
    for (const std::string& name : obstacles_) key.options.push_back(key::option("alpha_" + name, ""));
    if (!bodies_.empty() || !obstacles_.empty()) key.options.push_back(key::option("material", ""));
    for (const std::string& name : output_fields_) key.options.push_back(key::option(name, ""));
    return key;
  }

  static Node parsed_default(const std::string& yaml, const Node& slot) {
    Node node = read_yaml(yaml, slot);
    node.place = slot.place;  // the line of the map that lacks it
    node.is_default = true;
    return node;
  }

  void check_section(const std::vector<Key>& keys, Node& map) {
    check_key_names(keys, map);
    std::vector<Node> items;
    for (const Key& key : keys) {
      std::optional<Node> item = value_for(key, map);
      if (!item) continue;
      check(key, *item);
      items.push_back(std::move(*item));
    }
    map.items = std::move(items);
  }

  void check_variant(const Key& key, Node& map) {
    // Names are first checked against all options, so that a misspelt selector is reported as such.
    std::vector<Key> any_keys = key.keys;
    for (const Key& option : key.selector().options) {
      for (const Key& inner : option.keys) {
        if (find_key(any_keys, inner.name) == nullptr) any_keys.push_back(inner);
      }
    }
    check_key_names(any_keys, map);
    Node selected = *value_for(key.selector(), map);
    check_scalar(key.selector(), selected);
    const std::vector<Key> keys = key.keys_with(chosen_option(key.selector(), selected));
    for (const Node& item : map.items) {
      if (find_key(keys, item.key) != nullptr) continue;
      item.fail(fmt::format("does not go with {}: {}, whose keys are {}", selected.key, selected.text,
                            joined(names_of(keys))));
    }
    check_section(keys, map);
    if (key.name == "eos" && selected.text == "table") load_eos_table(map, folder_);
  }

  void check_names(const Key& key, Node& map) {
    if (!key.options.empty()) check_key_names(key.options, map);
    std::erase_if(map.items, [](const Node& item) { return item.kind == Kind::null; });
    for (Node& item : map.items) {
      item.path = map.child(item.key).path;
      if (!item.has_value()) refuse_run_together(item, item.key);
      if (map.path == "materials") bodies_.push_back(item.key);
      if (map.path == "obstacles") obstacles_.push_back(item.key);
      if (key.name == "components" && !is_among("mass_fraction_" + item.key, output_fields_))
        output_fields_.push_back("mass_fraction_" + item.key);
      if (map.path == "output.derived") {
        if (scope_.has(item.key))
          item.fail("is already a constant, a definition, a table or a shape; choose another name");
        output_fields_.push_back(item.key);
      }
      if (item.is_scalar() && is_among(map.path, {"tables", "shapes"})) wrap(item, Kind::map, "file");
      if (key.defines_names) {
        check_scalar(key.element(), item, true);
      } else {
        check(key.element(), item);
      }
      if (map.path == "tables") load_table(item, folder_, scope_);
      if (map.path == "shapes") load_shape(item, folder_, scope_);
    }
  }

  void check_list(const Key& key, Node& list) {
    if (list.is_scalar() && !key.options.empty()) {
      check_word(key, list);
      return;
    }
    if (list.is_scalar() && !key.element().is_collection()) wrap(list, Kind::list, "0");
    if (!list.is_list()) refuse_shape(key, list);
    if (!is_within_bounds(key, static_cast<double>(list.items.size()))) {
      list.fail(fmt::format("must have {} items, not {}", key.bounds(), list.items.size()));
    }
    for (std::size_t i = 0; i < list.items.size(); ++i) {
      Node& item = list.items[i];
      item.key = std::to_string(i);
      if (!list.was_scalar) item.path = list.child(item.key).path;
      // A stray '-' must not become a region of defaults that covers all the others.
      if (!item.has_value()) refuse_shape(key.element(), item);
      check(key.element(), item);
      if (list.path == "output.peaks") output_fields_.push_back("peak_" + item.text);
      if (list.path == "output.means") output_fields_.push_back("mean_" + item.text);
    }
  }

  Scope scope_;
  DataFolder folder_;
  Words bodies_, obstacles_, output_fields_;
  std::map<std::string, std::string> numbers_;  ///< texts by path, for defaults that name another key
};

}  // namespace

Node validate(Node root, const DataFolder& folder, Words& warnings) {
  Validator validator(folder);
  validator.check(case_schema(), root);
  validator.warn_of_unused_overrides(root, warnings);
  return root;
}

}  // namespace panta::config
