#include "panta/model/further_fields.hpp"

namespace panta::model {

std::string component_name(const FieldGroup& group, int component) {
  const std::string_view axes = group.first == field::principal_stress.first ? "123" : "xyz";
  std::string name(group.name);
  if (group.size > 1) name += '_';
  if (group.size == 9) name += axes[component / 3];
  if (group.size > 1) name += axes[component % 3];
  return name;
}

std::string field_name(int index) {
  for (const FieldGroup& group : field_groups) {
    if (holds(group, index)) return component_name(group, index - group.first);
  }
  return {};
}

std::optional<int> find_field(std::string_view name) {
  for (int index = 0; index < named_field_count; ++index) {
    if (field_name(index) == name) return index;
  }
  return std::nullopt;
}

}  // namespace panta::model
