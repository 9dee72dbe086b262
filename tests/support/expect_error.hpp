// A check that an action throws the right Error.
#pragma once

#include <functional>
#include <string>

#include <gtest/gtest.h>

#include "panta/core/error.hpp"

namespace panta::test {

/// Use as EXPECT_TRUE(throws(...)). The message must contain `words`.
inline testing::AssertionResult throws(ExitStatus status, const std::string& words,
                                       const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    const std::string message = error.what();
    if (error.status() == status && message.find(words) != std::string::npos) {
      return testing::AssertionSuccess();
    }
    return testing::AssertionFailure() << "status " << static_cast<int>(error.status()) << ": " << message;
  }
  return testing::AssertionFailure() << "nothing was thrown";
}

}  // namespace panta::test
