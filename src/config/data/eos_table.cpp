#include "data/eos_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "data/input_file.hpp"
#include "panta/core/parse_number.hpp"
#include "text/encoding.hpp"
#include "text/limits.hpp"
#include "text/words.hpp"

namespace panta::config {
namespace {

/// The numbers of a text, line by line.
class NumberReader {
 public:
  NumberReader(std::string text, std::string path) : text_(std::move(text)), path_(std::move(path)) {}

  /// Without its comment. False at the end of the file.
  bool next_line() {
    if (next_ >= text_.size()) return false;
    const std::size_t end = std::min(text_.find('\n', next_), text_.size());
    line_ = std::string_view(text_).substr(next_, end - next_);
    line_ = line_.substr(0, line_.find('#'));
    next_ = end + 1;
    ++line_number_;
    return true;
  }
  Words words() const {
    Words found = split(replaced(replaced(std::string(line_), "\t", " "), "=", " "), ' ');
    std::erase(found, "");
    return found;
  }
  void skip_line() { line_ = {}; }

  /// Fortran's columns may touch, as in 1.0E+00-2.0E+00, and SESAME's lines end in a mask of five digits,
  /// which touches the exponent of the last number.
  double number() {
    constexpr std::size_t mask = 5, exponent = 3;
    while (line_.find_first_not_of(" \t") == std::string_view::npos) {
      if (!next_line()) fail("ends before the table does");
      line_ = line_.substr(0, line_.find_last_not_of(" \t") + 1);
      const std::size_t digits = line_.size() - line_.find_last_not_of("0123456789") - 1;
      if (is_sesame && digits >= mask && digits <= mask + exponent) line_.remove_suffix(mask);
    }
    line_.remove_prefix(line_.find_first_not_of(" \t"));
    std::size_t length = 1;
    const auto ends_at = [&](char c, char before) {
      return c == ' ' || c == '\t' || ((c == '-' || c == '+') && !is_letter(before));
    };
    while (length < line_.size() && !ends_at(line_[length], line_[length - 1])) ++length;
    std::string word(line_.substr(0, length));
    line_.remove_prefix(length);
    std::ranges::replace(word, 'D', 'E');
    const std::optional<double> value = parse_number(word);
    if (!value) fail(fmt::format("'{}' is not a finite number", excerpt(word)));
    return *value;
  }
  std::vector<double> numbers(std::size_t count, double unit) {
    std::vector<double> found(count);
    for (double& value : found) value = unit * number();
    return found;
  }

  [[noreturn]] void fail(const std::string& problem) const { place_in(path_, line_number_).fail(problem); }

  bool is_sesame = false;

 private:
  std::string text_, path_;
  std::string_view line_;
  std::size_t next_ = 0;
  int line_number_ = 0;
};

/// "RECORD TYPE = 301 NWDS = …" at Sandia, and "1 3720 301 …" at Los Alamos.
std::optional<std::string> sesame_record(const Words& words) {
  if (words.size() > 2 && words[0] == "RECORD" && words[1] == "TYPE") return words[2];
  if (words.size() > 1 && words[0] == "INDEX") return words[0];
  if (words.size() > 4 && words[0].size() == 1 && std::all_of(words.begin(), words.begin() + 4, is_digits))
    return words[2];
  return {};
}

void read_axes(NumberReader& reader, double density_unit, model::EosTable& table) {
  const double densities = reader.number(), temperatures = reader.number();
  for (const double count : {densities, temperatures}) {
    if (count < 2 || count != std::floor(count))
      reader.fail(fmt::format("must count the densities and the temperatures, 2 or more, but has {}", count));
  }
  if (densities * temperatures > limit::eos_nodes)
    reader.fail(fmt::format("has {:g} nodes; the limit is {:g}", densities * temperatures, limit::eos_nodes));
  const auto read = [&](double count, double unit, const char* name) {
    std::vector<double> values = reader.numbers(static_cast<std::size_t>(count), unit);
    if (values.front() < 0 || values.front() == values.back() || !std::ranges::is_sorted(values))
      reader.fail(fmt::format("the {} must rise, from 0 or more", name));
    return values;
  };
  table.densities = read(densities, density_unit, "densities");
  table.temperatures = read(temperatures, 1, "temperatures");
}

model::EosTable read_sesame(NumberReader& reader) {
  constexpr double gram_per_cm3 = 1e3, gigapascal = 1e9, megajoule_per_kg = 1e6;
  while (sesame_record(reader.words()) != "301") {
    if (!reader.next_line()) reader.fail("this SESAME file has no record 301, the total equation of state");
  }
  reader.skip_line();
  reader.is_sesame = true;
  model::EosTable table;
  read_axes(reader, gram_per_cm3, table);
  table.pressures = reader.numbers(table.densities.size() * table.temperatures.size(), gigapascal);
  table.energies = reader.numbers(table.pressures.size(), megajoule_per_kg);
  return table;
}

/// Newer files have a date before the counts. Each node has e, p, c and s.
model::EosTable read_swift(NumberReader& reader) {
  if (reader.words().size() == 1) reader.number();
  model::EosTable table;
  read_axes(reader, 1, table);
  for (std::size_t k = 0; k < table.densities.size() * table.temperatures.size(); ++k) {
    table.energies.push_back(reader.number());
    table.pressures.push_back(reader.number());
    reader.skip_line();
  }
  return table;
}

/// Drops nodes that repeat, and an isotherm at T = 0 that only fills its place. At ρ = 0 there is no
/// pressure, and the energy is that of the thinnest gas.
model::EosTable without_placeholders(const model::EosTable& given) {
  const std::size_t width = given.densities.size();
  const auto distinct = [](const std::vector<double>& axis, std::size_t first, std::vector<double>& kept) {
    std::vector<std::size_t> indices;
    for (std::size_t k = first; k < axis.size(); ++k) {
      if (kept.empty() || axis[k] > kept.back()) indices.push_back(k), kept.push_back(axis[k]);
    }
    return indices;
  };
  const bool is_blank =
      std::ranges::all_of(std::span(given.energies).first(width), [](double e) { return e == 0; });
  model::EosTable table;
  const auto columns = distinct(given.densities, 0, table.densities);
  for (const std::size_t row : distinct(given.temperatures, is_blank ? 1 : 0, table.temperatures)) {
    for (const std::size_t column : columns) {
      const bool is_vacuum = given.densities[column] == 0;
      table.pressures.push_back(is_vacuum ? 0 : given.pressures[row * width + column]);
      table.energies.push_back(given.energies[row * width + (is_vacuum ? columns[1] : column)]);
    }
  }
  return table;
}

}  // namespace

model::EosTable read_eos_table(const std::string& bytes, const std::string& path) {
  NumberReader reader(decode(bytes, place_in(path)), path);
  while (reader.words().empty()) {
    if (!reader.next_line()) reader.fail("is empty");
  }
  const Words first = reader.words();
  if (!sesame_record(first) && (first.size() > 2 || !is_digits(first[0])))
    reader.fail(
        "is neither a SESAME file, nor SWIFT's table of ρ and T, which begins with a date or two counts");
  model::EosTable table =
      without_placeholders(sesame_record(first) ? read_sesame(reader) : read_swift(reader));
  if (table.temperatures.size() < 2 || !(table.energies.back() > table.energies[table.densities.size() - 1]))
    place_in(path).fail("its energy does not rise with the temperature");
  table.make_monotone();
  return table;
}

}  // namespace panta::config
