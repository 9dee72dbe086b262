// Comparing and quoting the user's words. Nothing here follows the locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace panta::config {

using Words = std::vector<std::string>;

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_name_character(char c) { return is_letter(c) || is_digit(c) || c == '_'; }
/// Whether the byte is the second or a later one of a UTF-8 character.
constexpr bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

bool is_digits(std::string_view text);
bool contains(std::string_view text, std::string_view part);
bool is_among(std::string_view word, const Words& words);
std::string trimmed(std::string_view text);
std::string replaced(std::string text, std::string_view from, std::string_view to);
Words split(std::string_view text, char separator);
std::string joined(const Words& words, std::string_view separator = ", ");
/// The shortest text that gives the same bits. YAML 1.1 readers need the point in "1.0e-06".
std::string number_text(double value);

/// The spelling under which keys and keywords are compared: "No-Slip" gives "no_slip".
std::string folded(std::string_view word);
/// The text on one line, and cut short if it is long.
std::string excerpt(std::string_view text);
/// The candidate of which `word` is most likely a misspelling.
std::optional<std::string> closest(std::string_view word, const Words& candidates);
/// "did you mean 'x'?" if a candidate is close, or else the list of them.
std::string suggestion(std::string_view word, const Words& candidates);

}  // namespace panta::config
