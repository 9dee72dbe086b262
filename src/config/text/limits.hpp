// Bounds on a case file, so that no input exhausts time, memory or the stack. The reference states them.
#pragma once

#include <cstddef>

namespace panta::config::limit {

constexpr std::size_t file_bytes = 1 << 18;  ///< also after aliases are expanded
constexpr std::size_t values = 10'000;       ///< scalars, lists and maps, after aliases are expanded
constexpr std::size_t nesting = 32;
constexpr std::size_t formula_length = 4000;
constexpr std::size_t formula_names = 1000;  ///< constants and definitions together
constexpr std::size_t name_length = 64;
constexpr double cells = 1e12;
constexpr std::size_t table_bytes = 1 << 25;
constexpr std::size_t table_rows = 1'000'000;
constexpr std::size_t eos_bytes = 1 << 28;
constexpr double eos_nodes = 4e6;
constexpr std::size_t shape_bytes = 1 << 28;
constexpr std::size_t triangles = 2'000'000;

}  // namespace panta::config::limit
