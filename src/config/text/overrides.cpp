#include <fmt/format.h>

#include "text/encoding.hpp"
#include "text/limits.hpp"
#include "text/words.hpp"
#include "text/yaml.hpp"

namespace panta::config {
namespace {

/// Letter case tells the user's own names apart, but not the keys of the schema.
bool holds_users_names(const Node& map) {
  return is_among(folded(map.path),
                  {"constants", "definitions", "tables", "shapes", "materials", "obstacles", "output.probes",
                   "output.lines", "output.tracers", "output.derived", "output.integrals"});
}

Node& append(Node& parent, const std::string& name, const Place& place) {
  parent.items.push_back(parent.child(name));
  parent.items.back().place = place;
  return parent.items.back();
}

Node& map_entry(Node& map, const std::string& name, const Place& place) {
  const bool exact = holds_users_names(map);
  for (Node& item : map.items) {
    if (exact ? item.key == name : folded(item.key) == folded(name)) return item;
  }
  return append(map, name, place);
}

/// The index just past the end adds an item.
Node& list_item(Node& list, const std::string& index, const Place& place) {
  const std::size_t size = list.items.size();
  if (!is_digits(index) || index.size() > 9 || std::stoul(index) > size) {
    place.fail(
        fmt::format("{0}: is a list of {1}, so '{2}' must be an index from 0 to {1} ({1} adds an item)",
                    list.path, size, excerpt(index)));
  }
  return std::stoul(index) < size ? list.items[std::stoul(index)] : append(list, index, place);
}

/// Makes room below a missing value, or below a short form: `wall` is {type: wall}, and `1` is [1].
void make_collection(Node& node, bool as_list, const Place& place) {
  if (node.is_scalar()) {
    Node item = node.child(as_list ? "0" : "type");
    item.kind = Node::Kind::scalar;
    item.text = std::move(node.text);
    node.text.clear();
    node.items.push_back(std::move(item));
  }
  node.place = place;
  node.kind = as_list ? Node::Kind::list : Node::Kind::map;
}

Node& descend(Node& node, const std::string& name, const Place& place) {
  if (!node.is_map() && !node.is_list())
    make_collection(node, is_digits(name) && !holds_users_names(node), place);
  Node& item = node.is_map() ? map_entry(node, name, place) : list_item(node, name, place);
  item.path = node.child(name).path;
  return item;
}

/// The shell has removed the quotes that keep YAML from splitting `a ? b : c`, so put them back.
std::string with_conditional_quoted(const std::string& value) {
  const bool is_bare = value.find_first_of("[{\"'") == std::string::npos;
  return is_bare && contains(value, "?") ? "'" + value + "'" : value;
}

}  // namespace

void apply_override(Node& root, const std::string& assignment) {
  const std::string text = valid_utf8(assignment);
  const Place place{
      std::make_shared<std::string>(fmt::format("{}: --set {}", *root.place.source, excerpt(text))), 0, true};
  const std::size_t equals = text.find('=');
  const Words names = split(trimmed(text.substr(0, equals)), '.');
  if (equals == std::string::npos || is_among("", names) || contains(text.substr(0, equals), "[")) {
    place.fail("write key.path=value, as in scheme.degree=2 or initial.0.density=1.5");
  }
  if (names.size() > limit::nesting) {
    place.fail(fmt::format("the key is nested deeper than the limit of {} levels", limit::nesting));
  }
  Node* parent = &root;
  for (std::size_t i = 0; i + 1 < names.size(); ++i) parent = &descend(*parent, names[i], place);
  Node& target = descend(*parent, names.back(), place);
  Node slot = parent->child(names.back());
  slot.place = place;
  target = read_yaml(with_conditional_quoted(trimmed(text.substr(equals + 1))), slot);
  // In a map the null stays, so that validation still catches a misspelt key.
  if (target.kind == Node::Kind::null && parent->is_list()) {
    parent->items.erase(parent->items.begin() + (&target - parent->items.data()));
  }
}

}  // namespace panta::config
