// The names that formulas may use, and the step from a formula's text to something that can be evaluated.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "data/shape.hpp"
#include "data/table.hpp"
#include "formula/tokens.hpp"
#include "text/node.hpp"
#include "text/words.hpp"

namespace panta::config {

class Scope {
 public:
  struct Point;

  Scope();

  /// Sets the node's formula and fingerprint. Unless it is a plain number, marks it as quoted.
  /// A material's law has `arguments` in place of x, y, z and t.
  void compile(Node& node, const Words& arguments = {}) { compile_entry(node, arguments); }
  /// The same for an output's formula, which takes any other name for that of a field.
  void compile_with_fields(Node& node);
  /// Compiles the node, and lets later formulas use it under its key.
  void define(Node& node);
  /// Both take the name and the fingerprint from the node. Without the data, formulas can be compared, but
  /// not evaluated.
  void define_table(const Node& node, std::shared_ptr<const Table> table);
  void define_shape(const Node& node, std::shared_ptr<const Shape> shape);

  bool has(const std::string& name) const { return names_.contains(name); }
  bool is_used(const std::string& name) const { return names_.at(name).is_used; }

 private:
  struct Entry {
    double constant = 0;
    std::shared_ptr<const Formula::Expression> expression;  ///< null for a constant
    std::size_t fingerprint = 0;
    bool is_used = false;
    std::optional<std::shared_ptr<const Table>> table{};
  };

  void check_new_name(const Node& node) const;
  Entry compile_entry(Node& node, const Words& arguments = {});
  Entry translate(std::vector<Token> tokens, const Node& node, const Words& arguments);
  /// Both tell the expression what the name stands for, and return the name's fingerprint.
  std::size_t bind_table(const std::string& name, Formula::Expression& expression);
  std::size_t bind_name(const std::string& name, Formula::Expression& expression, const Node& node,
                        const Words& arguments);
  [[noreturn]] void refuse_name(const std::string& name, const Node& node, const Words& arguments) const;

  bool takes_fields_ = false;
  std::shared_ptr<Point> point_;
  std::map<std::string, Entry> names_;
};

/// The functions that formulas may call.
Words function_names();

}  // namespace panta::config
