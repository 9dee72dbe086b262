// A small valid case, and ways to vary it.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <vector>

#include "panta/config/reader.hpp"
#include "panta/core/error.hpp"

// Linters see these files without the definitions of their CMake target.
#ifndef PANTA_SOURCE_DIR
#define PANTA_SOURCE_DIR "."
#endif

namespace panta::config::test {

using Strings = std::vector<std::string>;

/// Tests refer to its line numbers.
inline const std::string base_case = R"(constants: {mu: 1e-3}
domain: {lower: [-1, 0], upper: [1, 2]}
mesh: {cells: [10, 20]}
material:
  density: 2
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - density: 1
    pressure: 3
boundaries:
  all: wall
time: {end: 0.5}
)";

inline Case with(const Strings& overrides) { return parse_case(base_case, "case.yaml", overrides); }

inline std::string edited(const std::string& from, const std::string& to, std::string text = base_case) {
  return text.replace(text.find(from), from.size(), to);
}

/// Whether the action throws an input error whose message holds all the parts.
inline testing::AssertionResult is_refused(const std::function<void()>& action, const Strings& parts) {
  try {
    action();
  } catch (const Error& error) {
    const std::string message = error.what();
    if (error.status() != ExitStatus::bad_input)
      return testing::AssertionFailure() << "not an input error: " << message;
    for (const std::string& part : parts) {
      if (message.find(part) != std::string::npos) continue;
      return testing::AssertionFailure() << "no \"" << part << "\" in: " << message;
    }
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "accepted";
}

inline void expect_text_refused(const std::string& text, const Strings& parts) {
  EXPECT_TRUE(is_refused([&] { parse_case(text, "case.yaml"); }, parts)) << text.substr(0, 600);
}

inline void expect_refused(const Strings& overrides, const Strings& parts) {
  EXPECT_TRUE(is_refused([&] { with(overrides); }, parts)) << overrides.back().substr(0, 600);
}

}  // namespace panta::config::test
