// The schema as a Markdown page, which is kept as docs/reference/case-reference.md.
#include <fmt/format.h>

#include "formula/scope.hpp"
#include "panta/config/reader.hpp"
#include "panta/model/fields.hpp"
#include "schema/schema.hpp"
#include "text/limits.hpp"

namespace panta::config {
namespace {

using Type = Key::Type;

constexpr std::string_view introduction = R"(# Case reference

<!-- Generated from src/config/schema/schema.cpp: build/panta --key-reference > docs/reference/case-reference.md -->

A case is one YAML file, in any consistent units. This one is a shock tube:

```yaml
constants: {gamma: 1.4}
domain: {lower: [0], upper: [1]}
mesh: {cells: [100]}
material: {density: 1, eos: {type: ideal_gas, gamma: gamma}}
initial:
  - {density: 1, pressure: 1}
  - {where: x > 0.5, density: 0.125, pressure: 0.1}
boundaries: {all: open}
time: {end: 0.2}
```

In the tables, a *number* may be an expression of the constants, and a *formula* may also use `x`, `y`, `z`,
`t` and the definitions. Vectors may have three components in any dimension. A list of one number may drop its
brackets, and `0` stands for any zero vector. Points need a coordinate for each dimension, and must lie in the
domain. `panta case.yaml --check` prints a case with its defaults filled in.
)";

constexpr std::string_view notes = R"page(
## Fields

`exact` takes these names, which are also the columns of probes and lines: {fields}.
With `materials` or `obstacles` there are also `alpha_<name>` for each, and `material`; with the laws that carry
them, `plastic_strain` and `damage`. `exact`, `output.fields` and the output's formulas also take the
[further fields](outputs.md#further-fields), such as `vorticity_z`, `mach` and `displacement_x`.

## Formulas

| Part | Written as |
|---|---|
| Arithmetic | `+`, `-`, `*`, `/`, `^`; `-x^2` is `-(x^2)`, and `2^3^2` is `2^(3^2)` |
| Conditions | `<`, `<=`, `>`, `>=`, `==`, `!=`, `&&`, `\|\|`, `not(a)`, `a ? b : c`; true is 1 and false is 0 |
| Names | `x`, `y`, `z` (0 beyond the dimension), `t`, `pi`, `inf`, `true`, `false`, constants, definitions and shapes |
| Functions | {functions}, and tables |

`log` is the natural logarithm, angles are in radians, and `mod` is never negative. `min` and `max` take any
number of arguments. Write `0 < x && x < 1`, since `0 < x < 1` is refused.

YAML splits a value at `: `, and inside `[]` or `{{}}` also at `,` and `?`. Put such a formula in quotes:

```yaml
  - {{density: "x < 0.5 ? 1 : 0.125", velocity: ["mod(y, 1)", 0]}}
```

## Overrides

`--set key.path=value` changes the case before it is checked. The value is YAML.

| Example | Effect |
|---|---|
| `--set constants.mu=1e-3` | Replaces a value, or adds it and any missing maps above it. |
| `--set 'mesh.cells=[40, 40]'` | Replaces a list or a map whole. |
| `--set initial.0.density=2` | Reaches into a list, counting from 0. The index after the last adds an item. |
| `--set material.viscosity=null` | Removes a key or an item. `null` means the same in the file. |

## Accepted spellings

| Topic | Accepted | Refused, with the fix in the message |
|---|---|---|
| Encoding | UTF-8, UTF-16 and UTF-32, with or without a byte-order mark; any line ending; other bytes are read as Windows-1252 | |
| Keys and keywords | Any letter case, and `-` or a space for `_`: `No-Slip`. Your own names keep their case. | Unknown and duplicate keys; a key without a value |
| Booleans | `true`, `yes`, `on`; `false`, `no`, `off` | |
| Numbers | `1d-3`, `1_000`, `1e3` as a count, a typographic minus; `010` is ten; the locale plays no part | Decimal commas; units |
| Formulas | `**`, `and`, `or`, `×`, `·`, `≤`, `≥`, `≠`, `π`; functions and `pi` in any letter case | `=`, `!`, `&`, `2x` |
| Durations | `HH:MM:SS` and `D-HH:MM:SS` | A bare number |
| YAML | Anchors, aliases, merge keys (`<<`), JSON | Tabs that indent; a second document; tags of your own |

## Warnings

| When | Why |
|---|---|
| `time.cfl` > 1 | The scheme is unstable. |
| With ν = `viscosity` / ρ0: ν / c_s² exceeds a tenth of `time.end`, or ν / c_s a tenth of the domain's longest side | Shear stress relaxes in the time ν / c_s², so the material is viscoelastic and not Newtonian. Raise `shear_speed`. A flow with shorter scales needs more than this test asks for. |
| A region leaves out `pressure`, and touches another material that has one, unless that is a part of the domain with over a thousandth of the first one's bulk modulus | Waves would set off from the contact. |
| A material of the library meets densities, pressures or times that are far from SI | The library is in SI. |
| A shape is over 20 times as large as the domain, or below a 500th of it | Its units are probably others. |
| `--set` gives a constant or definition that nothing uses | The name is probably misspelt. |

## Limits

| What | At most |
|---|---|
| File size, also with aliases expanded and defaults filled in | {bytes} bytes |
| Values, counted likewise | {values} |
| Nesting of lists and maps | {nesting} levels |
| Constants and definitions together | {names} |
| Length of a formula | {formula_length} characters |
| Length of a name | {name_length} characters: letters, digits and `_`; for probes, tracers and lines also `-` and `.`, though not first |
| Cells | {cells:g} |
| A table | {table_bytes} bytes and {table_rows} rows |
| A shape | {shape_bytes} bytes and {triangles} triangles |
| An equation of state's table | {eos_bytes} bytes and {eos_nodes:g} nodes |
| Materials; obstacles; components of mixtures | 256; 16; 4 |
)page";

std::string as_code(const Words& words) { return "`" + joined(words, "`, `") + "`"; }

bool has_rows(const Key& key) { return key.type == Type::section || key.type == Type::variant; }

bool repeats(const Key& key) { return (key.type == Type::names ? key.element() : key).repeats_keys; }

bool has_described_options(const Key& key) {
  return key.type == Type::choice && !key.options.front().help.empty();
}

std::string type_of(const Key& key) {
  const std::string bounds = key.bounds().empty() ? "" : " " + key.bounds();
  if (has_rows(key)) return "map";
  if (key.has_alternative()) return key.kind().substr(2) + bounds + ", or " + type_of(key.element());
  if (key.type == Type::choice) return has_described_options(key) ? as_code(names_of(key.options)) : "field";
  if (key.type == Type::names) return "name: " + type_of(key.element());
  if (key.type == Type::list) {
    const std::string list =
        fmt::format("list of{}{} {}", bounds, bounds.empty() ? "" : " ×", type_of(key.element()));
    if (!key.long_form.empty()) return list + ", or map";
    return key.options.empty() ? list : list + ", or " + as_code(names_of(key.options));
  }
  if (key.type == Type::integer)
    return key.highest < 1e9 ? "integer from" + bounds : fmt::format("integer >= {}", key.lowest);
  return (key.kind().starts_with("a ") ? key.kind().substr(2) : key.kind()) + bounds;
}

std::string default_of(const Key& key) {
  if (key.is_required) return "required";
  if (key.default_value == "{}") return "none";
  return key.when_absent.empty() ? "`" + key.default_value + key.default_path + "`" : key.when_absent;
}

std::string meaning_of(const Key& key) {
  std::string meaning = key.help;
  for (const Key& option : key.options) {
    if (!option.help.empty()) meaning += fmt::format("<br>`{}`: {}", option.name, option.help);
  }
  return meaning;
}

void add_rows(const Key& key, const std::string& prefix, const std::string& condition, std::string& page);

void add_inner_rows(const Key& key, const std::string& prefix, std::string& page) {
  if (key.type == Type::list) add_inner_rows(key.element(), prefix + "<index>.", page);
  if (key.type == Type::names) add_inner_rows(key.element(), prefix + "<name>.", page);
  if (key.has_alternative()) add_inner_rows(key.element(), prefix, page);
  for (const Key& form : key.long_form) add_inner_rows(form, prefix, page);
  if (!has_rows(key)) return;
  for (const Key& inner : key.keys) {
    add_rows(inner, prefix, "", page);
    if (key.type != Type::variant || &inner != &key.selector()) continue;
    for (const Key& option : inner.options) {
      for (const Key& extra : option.keys) add_rows(extra, prefix, " with `" + option.name + "`", page);
    }
  }
}

void add_rows(const Key& key, const std::string& prefix, const std::string& condition, std::string& page) {
  page += fmt::format("| `{}{}`{} | {} | {} | {} |\n", prefix, key.name, condition, type_of(key),
                      default_of(key), meaning_of(key));
  if (!repeats(key)) add_inner_rows(key, prefix + key.name + ".", page);
}

std::string key_tables() {
  const std::string header = "| Key | Type | Default | Meaning |\n|---|---|---|---|\n";
  std::string general = "\n## General\n\n" + header;
  std::string sections;
  for (const Key& key : case_schema().keys) {
    std::string rows;
    if (!repeats(key)) add_inner_rows(key, key.name + ".", rows);
    if (rows.empty()) {
      add_rows(key, "", "", general);
    } else {
      sections += fmt::format("\n## `{}`\n\n{}{}\n\n{}{}", key.name, key.help,
                              key.is_required ? "" : " Optional.", header, rows);
    }
  }
  return general + sections;
}

}  // namespace

std::string key_reference() {
  Words fields;
  for (int index = 0; index < model::common_field_count; ++index) fields.push_back(model::field_name(index));
  return std::string(introduction) + key_tables() +
         fmt::format(fmt::runtime(notes), fmt::arg("fields", as_code(fields)),
                     fmt::arg("functions", as_code(function_names())), fmt::arg("bytes", limit::file_bytes),
                     fmt::arg("values", limit::values), fmt::arg("nesting", limit::nesting),
                     fmt::arg("names", limit::formula_names),
                     fmt::arg("formula_length", limit::formula_length),
                     fmt::arg("name_length", limit::name_length), fmt::arg("cells", limit::cells),
                     fmt::arg("table_bytes", limit::table_bytes), fmt::arg("table_rows", limit::table_rows),
                     fmt::arg("eos_bytes", limit::eos_bytes), fmt::arg("eos_nodes", limit::eos_nodes),
                     fmt::arg("shape_bytes", limit::shape_bytes), fmt::arg("triangles", limit::triangles));
}

}  // namespace panta::config
