// The entries of `tables` and `shapes`, and the tables of equations of state.
#pragma once

#include <filesystem>
#include <optional>
#include "formula/scope.hpp"

namespace panta::config {

/// Where a case's files lie. Without one they are not read, and the case can only be compared with another.
using DataFolder = std::optional<std::filesystem::path>;

/// Both read the file of a checked entry, and give its name a meaning in formulas. The entry then has the
/// file's full path and its checksum, by which alone a restart knows it.
void load_table(Node& entry, const DataFolder& folder, Scope& scope);
void load_shape(Node& entry, const DataFolder& folder, Scope& scope);
/// The same for an equation of state, which keeps its table itself.
void load_eos_table(Node& entry, const DataFolder& folder);

}  // namespace panta::config
