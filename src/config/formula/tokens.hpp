// The words of a formula. Splitting it here lets us accept other languages' spellings, and refuse what
// muParser would silently misread: "1,5", "x = 3" and "0 < x < 1".
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "text/node.hpp"

namespace panta::config {

struct Token {
  enum class Kind { number, name, function, symbol };
  Kind kind = Kind::symbol;
  std::string text;  ///< as muParser spells it
  double value = 0;  ///< of a number
};

std::vector<Token> tokenize(const Node& formula);

/// The value of a formula that is nothing but a number, with or without a sign.
std::optional<double> as_literal(const std::vector<Token>& tokens);

/// Throws an input error that quotes the formula.
[[noreturn]] void refuse_formula(const Node& formula, const std::string& problem);

}  // namespace panta::config
