// The schema as JSON Schema (draft 7), for editors. It describes the standard spelling only.
#include <nlohmann/json.hpp>

#include "panta/config/reader.hpp"
#include "schema/library.hpp"
#include "schema/schema.hpp"

namespace panta::config {
namespace {

using Json = nlohmann::json;
using Type = Key::Type;

Json describe(const Key& key);

Json either(Json first, Json second) {
  return {{"anyOf", Json::array({std::move(first), std::move(second)})}};
}

/// Any number may be a formula, and so a string; bounds apply to plain numbers only.
Json number_schema(const Key& key) {
  Json schema{{"type", Json::array({key.type == Type::integer ? "integer" : "number", "string"})}};
  if (key.type == Type::formula) schema["type"].push_back("boolean");
  if (key.lowest > -Key::infinity) schema[key.excludes_lowest ? "exclusiveMinimum" : "minimum"] = key.lowest;
  if (key.highest < Key::infinity) schema["maximum"] = key.highest;
  return schema;
}

Json options_schema(const Key& key) {
  Json schema{{"enum", names_of(key.options)}};
  if (!key.takes_body_fields) return schema;
  return either(std::move(schema), {{"type", "string"}, {"pattern", "^(material$|alpha_|peak_|mean_)"}});
}

Json section_schema(const std::vector<Key>& keys) {
  Json schema{{"type", "object"}, {"additionalProperties", false}};
  for (const Key& key : keys) {
    schema["properties"][key.name] = describe(key);
    if (key.is_required) schema["required"].push_back(key.name);
  }
  return schema;
}

Json variant_schema(const Key& key) {
  const Key& selector = key.selector();
  Json forms = Json::array();
  for (const Key& option : selector.options) {
    Json form = section_schema(key.keys_with(option));
    form["properties"][selector.name] = {{"const", option.name}, {"description", option.help}};
    if (!selector.is_required && selector.default_value != option.name)
      form["required"].push_back(selector.name);
    if (key.has_short_form() && form["required"].size() == 1)
      forms.push_back(form["properties"][selector.name]);
    forms.push_back(std::move(form));
  }
  return {{"anyOf", std::move(forms)}};
}

Json list_schema(const Key& key) {
  Json schema{{"type", "array"}, {"items", describe(key.element())}};
  if (key.lowest > 0) schema["minItems"] = static_cast<int>(key.lowest);
  if (key.highest < Key::infinity) schema["maxItems"] = static_cast<int>(key.highest);
  if (!key.options.empty()) return either(std::move(schema), {{"enum", names_of(key.options)}});
  if (key.lowest <= 1 && !key.element().is_collection())
    return either(std::move(schema), describe(key.element()));
  return schema;
}

Json names_schema(const Key& key) {
  Json schema{{"type", "object"}, {"additionalProperties", describe(key.element())}};
  if (!key.options.empty()) schema["propertyNames"] = options_schema(key);
  return schema;
}

Json type_schema(const Key& key) {
  switch (key.type) {
    case Type::text:
    case Type::duration:
      return {{"type", "string"}};
    case Type::boolean:
      return {{"type", "boolean"}};
    case Type::choice:
      return options_schema(key);
    case Type::section:
      return section_schema(key.keys);
    case Type::variant:
      return variant_schema(key);
    case Type::list:
      return list_schema(key);
    case Type::names:
      return names_schema(key);
    default:
      return number_schema(key);
  }
}

/// A default is JSON already, except for bare words and lists of them.
Json json_default(const Key& key) {
  const std::string& yaml = key.default_value;
  if (Json::accept(yaml)) return Json::parse(yaml);
  if (key.type != Type::list) return yaml;
  return split(replaced(yaml.substr(1, yaml.size() - 2), " ", ""), ',');
}

Json describe(const Key& key) {
  Json schema = type_schema(key);
  if (key.has_alternative()) schema = either(std::move(schema), describe(key.element()));
  for (const Key& form : key.long_form) schema = either(std::move(schema), describe(form));
  if (key.takes_library_name) {
    const Json changed{{"type", "object"}, {"required", {"from"}}};
    schema = either(std::move(schema), either({{"enum", library_names()}}, changed));
  }
  schema["description"] = key.help;
  if (!key.default_value.empty()) schema["default"] = json_default(key);
  return schema;
}

}  // namespace

std::string json_schema() {
  Json schema = describe(case_schema());
  schema["$schema"] = "http://json-schema.org/draft-07/schema#";
  schema["title"] = "Panta case";
  return schema.dump(2) + "\n";
}

}  // namespace panta::config
