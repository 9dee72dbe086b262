// A value of the case file, which knows where it was written.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "panta/config/formula.hpp"

namespace panta::model {
struct EosTable;
}

namespace panta::config {

struct Place {
  std::shared_ptr<const std::string> source;  ///< the file, or the override
  int line = 0;                               ///< 0 in an override, or for the whole file
  bool is_override = false;

  std::string text() const;
  [[noreturn]] void fail(const std::string& problem) const;
};

struct Node {
  /// A written `null` removes its key, whereas a `blank` value was probably forgotten.
  enum class Kind { blank, null, scalar, list, map };

  Kind kind = Kind::blank;
  std::string key;   ///< within the parent map
  std::string path;  ///< "initial.0.density"
  Place place;
  std::string text;  ///< of a scalar
  bool quoted = false;
  std::vector<Node> items;

  // Validation fills in the rest.
  Formula formula;
  std::size_t fingerprint = 0;  ///< equal for scalars that mean the same, however they are spelled
  bool is_default = false;
  bool is_from_library = false;
  std::array<Vec3, 2> corners{};                     ///< of a shape
  std::shared_ptr<const model::EosTable> eos_table;  ///< of such an equation of state
  bool was_scalar = false;                           ///< a list of one that was written without brackets

  bool is_scalar() const { return kind == Kind::scalar; }
  bool is_list() const { return kind == Kind::list; }
  bool is_map() const { return kind == Kind::map; }
  bool has_value() const { return kind != Kind::blank && kind != Kind::null; }

  const Node* find(std::string_view name) const;
  /// For keys that are required or have a default.
  const Node& operator[](std::string_view name) const;
  double number() const { return formula({}, 0); }
  int integer() const { return static_cast<int>(number()); }
  bool flag() const { return formula({}, 0) != 0; }

  /// An empty value that would sit under `name`.
  Node child(const std::string& name) const;
  std::size_t count_values() const;
  /// "case.yaml:12: initial.0.density"
  std::string origin() const;
  [[noreturn]] void fail(const std::string& problem) const;
};

}  // namespace panta::config
