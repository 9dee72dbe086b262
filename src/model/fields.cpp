#include "panta/model/fields.hpp"

namespace panta::model {

std::string field_name(int index) {
  constexpr std::string_view axes = "xyz";
  for (const FieldGroup& group : field_groups) {
    const int component = index - group.first;
    if (component >= group.size) continue;
    std::string name(group.name);
    if (group.size > 1) name += '_';
    if (group.size == 9) name += axes[component / 3];
    if (group.size > 1) name += axes[component % 3];
    return name;
  }
  return {};
}

std::optional<int> find_field(std::string_view name) {
  for (int index = 0; index < field_count; ++index) {
    if (field_name(index) == name) return index;
  }
  return std::nullopt;
}

}  // namespace panta::model
