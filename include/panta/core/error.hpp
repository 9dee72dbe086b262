// The three ways a run can fail, each with its exit status.
#pragma once

#include <stdexcept>
#include <string>

namespace panta {

enum class ExitStatus { success = 0, bad_input = 2, numerical_failure = 3, io_failure = 4 };

/// A failure with a message for the user that names its cause.
class Error : public std::runtime_error {
 public:
  Error(ExitStatus status, const std::string& message) : std::runtime_error(message), status_(status) {}
  ExitStatus status() const { return status_; }

 private:
  ExitStatus status_;
};

inline Error input_error(const std::string& message) { return {ExitStatus::bad_input, message}; }
inline Error numerical_error(const std::string& message) { return {ExitStatus::numerical_failure, message}; }
inline Error io_error(const std::string& message) { return {ExitStatus::io_failure, message}; }

}  // namespace panta
