#include "panta/io/csv.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <fstream>

#include <fcntl.h>
#include <unistd.h>

#include "panta/core/parse_number.hpp"

namespace panta::io {
namespace {

namespace fs = std::filesystem;

void append_number(std::string& text, double value) {
  std::array<char, 32> digits{};
  char* const last = digits.data() + digits.size();
  // Counts should read as integers: 100000, where the shortest form is 1e+05.
  const bool whole = std::abs(value) < 1e15 && value == std::trunc(value);
  text.append(digits.data(), whole ? std::to_chars(digits.data(), last, value, std::chars_format::fixed).ptr
                                   : std::to_chars(digits.data(), last, value).ptr);
}

void append_row(std::string& text, std::span<const double> row) {
  for (const double value : row) {
    append_number(text, value);
    text += ',';
  }
  text.back() = '\n';
}

std::string join(const std::vector<std::string>& entries) {
  std::string line;
  for (const std::string& entry : entries) line.append(entry).append(",");
  line.back() = '\n';
  return line;
}

std::vector<std::string> split(const std::string& line) {
  std::vector<std::string> entries(1);
  for (const char letter : line) {
    if (letter == ',') {
      entries.emplace_back();
    } else {
      entries.back() += letter;
    }
  }
  return entries;
}

void adopt_columns(const fs::path& path, const std::vector<std::string>& columns) {
  std::ifstream file(path, std::ios::binary);
  std::string line;
  std::getline(file, line);
  const std::vector<std::string> old_columns = split(line);
  if (old_columns == columns) return;

  std::string text = join(columns);
  while (std::getline(file, line)) {
    const std::vector<std::string> old_row = split(line);
    std::vector<std::string> row;
    for (const std::string& column : columns) {
      const std::size_t index = std::ranges::find(old_columns, column) - old_columns.begin();
      row.push_back(index < std::min(old_row.size(), old_columns.size()) ? old_row[index] : "nan");
    }
    text += join(row);
  }
  write_file(path, text);
}

}  // namespace

CsvFile::CsvFile(fs::path path, const std::vector<std::string>& columns)
    : file_(std::move(path)), buffer_(join(columns)) {}

void CsvFile::append(std::span<const double> row) {
  constexpr std::size_t buffer_bytes = 1 << 18;
  append_row(buffer_, row);
  if (buffer_.size() < buffer_bytes) return;
  file_.write(buffer_);
  buffer_.clear();
}

void CsvFile::commit() {
  file_.write(buffer_);
  file_.commit();
}

CsvTable read_csv(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  std::string line;
  if (!std::getline(file, line)) throw file_error("read", path, errno);
  CsvTable table{split(line), {}};
  while (std::getline(file, line)) {
    std::vector<double>& row = table.rows.emplace_back();
    for (const std::string& entry : split(line)) row.push_back(parse_number(entry).value_or(NAN));
    row.resize(table.columns.size(), NAN);
  }
  if (file.bad()) throw file_error("read", path, errno);
  return table;
}

std::optional<double> truncate_log(const fs::path& path, double time) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw file_error("read", path, errno);
  std::string line;
  // A line that ends with the file, and not with a newline, was torn by a kill.
  const auto next_line = [&] { return std::getline(file, line) && !file.eof(); };
  std::size_t kept = next_line() ? line.size() + 1 : 0;
  std::optional<double> last_time;
  while (next_line()) {
    const std::optional<double> row_time = parse_number(line.substr(0, line.find(',')));
    if (!row_time || *row_time > time) break;
    kept += line.size() + 1;
    last_time = row_time;
  }
  if (file.bad()) throw file_error("read", path, errno);
  if (truncate(path.c_str(), static_cast<off_t>(kept)) != 0) throw file_error("write", path, errno);
  return last_time;
}

CsvLog::CsvLog(fs::path path, const std::vector<std::string>& columns, double time) : path_(std::move(path)) {
  if (!fs::exists(path_)) {
    write_file(path_, join(columns));
    return;
  }
  last_time_ = truncate_log(path_, time);
  adopt_columns(path_, columns);
}

void CsvLog::append_rows(std::span<const double> rows, std::size_t columns) {
  if (rows.empty() || (last_time_ && rows[0] <= *last_time_)) return;
  last_time_ = rows[0];
  for (; !rows.empty(); rows = rows.subspan(columns)) append_row(buffer_, rows.first(columns));
}

void CsvLog::flush() {
  if (buffer_.empty()) return;
  try {
    Descriptor(path_, O_WRONLY | O_APPEND).write(buffer_);
  } catch (const Error&) {
    buffer_.clear();  // some of it may be in the file, and must not go there twice
    throw;
  }
  buffer_.clear();
}

void CsvLog::sync() {
  flush();
  Descriptor(path_, O_WRONLY).sync();
}

}  // namespace panta::io
