// The names that formulas may use, and the step from a formula's text to something that can be evaluated.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "formula/tokens.hpp"
#include "text/node.hpp"
#include "text/words.hpp"

namespace panta::config {

class Scope {
 public:
  struct Point;

  Scope();

  /// Sets the node's formula and fingerprint. Unless it is a plain number, marks it as quoted.
  void compile(Node& node) { compile_entry(node); }
  /// Compiles the node, and lets later formulas use it under its key.
  void define(Node& node);
  bool is_used(const std::string& name) const { return names_.at(name).is_used; }

 private:
  struct Entry {
    double constant = 0;
    std::shared_ptr<const Formula::Expression> expression;  ///< null for a constant
    std::size_t fingerprint = 0;
    bool is_used = false;
  };

  Entry compile_entry(Node& node);
  Entry translate(std::vector<Token> tokens, const Node& node);
  /// Tells the expression what the name stands for, and returns the name's fingerprint.
  std::size_t bind_name(const std::string& name, Formula::Expression& expression, const Node& node);
  [[noreturn]] void refuse_name(const std::string& name, const Node& node) const;

  std::shared_ptr<Point> point_;
  std::map<std::string, Entry> names_;
};

/// The functions that formulas may call.
Words function_names();

}  // namespace panta::config
