#include "schema/library.hpp"
#include <fmt/format.h>
#include <algorithm>
#include "panta/config/reader.hpp"
#include "text/yaml.hpp"

namespace panta::config {
namespace {

const Node& library() {
  static const Node entries = [] {
    Node slot;
    slot.place = {std::make_shared<std::string>("the library"), 1};
    return read_yaml(material_library(), slot);
  }();
  return entries;
}

void move_to(const Place& place, Node& node) {
  node.place = place;
  for (Node& item : node.items) move_to(place, item);
}

/// A map of another type replaces the library's whole; otherwise key by key.
void merge_into(Node& own, const Node& standard) {
  const auto named = [&](const std::string& key) {
    return std::ranges::find(own.items, key, [](const Node& item) { return folded(item.key); });
  };
  const Node* type = standard.find("type");
  if (const auto chosen = named("type");
      type != nullptr && chosen != own.items.end() && folded(chosen->text) != type->text)
    return;
  for (const Node& item : standard.items) {
    if (const auto given = named(item.key); given == own.items.end()) {
      move_to(own.place, own.items.emplace_back(item));
    } else if (given->is_map() && item.is_map()) {
      merge_into(*given, item);
    }
  }
}

}  // namespace

std::string material_library() {
  return
#include "materials.inc"
      ;
}

Words library_names() {
  Words names;
  for (const Node& entry : library().items) names.push_back(entry.key);
  return names;
}

// An override within a bare name has made that the `type`.
void take_from_library(Node& material, const Words& known) {
  Node name = material;
  if (material.is_map()) {
    const auto is_name = [](const Node& item) {
      return folded(item.key) == "from" || (item.key == "type" && item.is_scalar());
    };
    const auto found = std::ranges::find_if(material.items.rbegin(), material.items.rend(), is_name);
    if (found == material.items.rend()) return;
    name = *found;
    std::erase_if(material.items, is_name);
  } else if (!material.is_scalar()) {
    return;
  }
  const Node* entry = library().find(folded(name.text));
  if (entry == nullptr)
    name.fail(fmt::format("'{}' is not in the library; {}", excerpt(name.text),
                          suggestion(name.text, library_names())));
  material.kind = Node::Kind::map;
  material.text.clear();
  material.is_from_library = true;
  Node standard = *entry;
  std::erase_if(standard.items, [&](const Node& item) { return !is_among(item.key, known); });
  if (const Node* modulus = material.find("youngs_modulus"); modulus != nullptr && modulus->has_value())
    std::erase_if(standard.items, [](const Node& item) {
      return is_among(item.key, {"eos", "shear_speed"});
    });
  merge_into(material, standard);
}

}  // namespace panta::config
