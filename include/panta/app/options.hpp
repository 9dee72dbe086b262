// The command line.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace panta::app {

struct Options {
  /// What --help, --version, --schema or --key-reference asked for. If it is set, nothing is run.
  std::optional<std::string> answer;

  std::string case_path;
  std::vector<std::string> overrides;
  std::string output;               ///< empty: the default folder
  std::string restart;              ///< empty, "auto" or a file
  std::optional<double> wall_time;  ///< seconds
  bool overwrite = false;
  bool check = false;
};

/// Throws an input error.
Options parse_options(int argc, const char* const* argv);

/// "panta 0.1.0 (commit …, compiler, instruction set)"
std::string version();

}  // namespace panta::app
