#include "text/node.hpp"

#include "panta/core/error.hpp"
#include "text/words.hpp"

namespace panta::config {

std::string Place::text() const { return line > 0 ? *source + ":" + std::to_string(line) : *source; }

void Place::fail(const std::string& problem) const { throw input_error(text() + ": " + problem); }

const Node* Node::find(std::string_view name) const {
  for (const Node& item : items) {
    if (item.key == name) return &item;
  }
  return nullptr;
}

const Node& Node::operator[](std::string_view name) const {
  const Node* item = find(name);
  if (item == nullptr) child(std::string(name)).fail("is missing");
  return *item;
}

Node Node::child(const std::string& name) const {
  Node item;
  item.key = name;
  item.path = path.empty() ? excerpt(name) : path + "." + excerpt(name);
  item.place = place;
  return item;
}

std::size_t Node::count_values() const {
  std::size_t count = 1;
  for (const Node& item : items) count += item.count_values();
  return count;
}

std::string Node::origin() const { return path.empty() ? place.text() : place.text() + ": " + path; }

void Node::fail(const std::string& problem) const { throw input_error(origin() + ": " + problem); }

}  // namespace panta::config
