#include "text/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "text/limits.hpp"

namespace panta::config {
namespace {

/// Insertions, deletions, substitutions and swaps of neighbours that turn one word into the other.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const std::size_t row = b.size() + 1;
  std::vector<std::size_t> distance((a.size() + 1) * row);
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      const std::size_t here = i * row + j;
      std::size_t best = i + j;
      if (i > 0 && j > 0) {
        const std::size_t substitution = distance[here - row - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
        best = std::min({substitution, distance[here - row] + 1, distance[here - 1] + 1});
      }
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        best = std::min(best, distance[here - 2 * row - 2] + 1);
      }
      distance[here] = best;
    }
  }
  return distance.back();
}

}  // namespace

bool is_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

bool is_among(std::string_view word, const Words& words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::string trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  if (first == std::string_view::npos) return {};
  return std::string(text.substr(first, text.find_last_not_of(" \t\n") - first + 1));
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  if (!contains(text, from)) return text;
  std::string result;
  std::size_t start = 0;
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, start)) {
    result.append(text, start, at - start).append(to);
    start = at + from.size();
  }
  return result.append(text, start);
}

Words split(std::string_view text, char separator) {
  Words parts(1);
  for (const char c : text) {
    if (c == separator) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

std::string joined(const Words& words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) {
    if (&word != words.data()) text += separator;
    text += word;
  }
  return text;
}

std::string number_text(double value) {
  if (std::isinf(value)) return value > 0 ? ".inf" : "-.inf";
  const std::string text = fmt::format("{}", value);
  return contains(text, ".") ? text : replaced(text, "e", ".0e");
}

std::string folded(std::string_view word) {
  std::string result = replaced(trimmed(word), "ü", "u");
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    if (c == '-' || c == ' ') c = '_';
  }
  return result;
}

std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 120);
  while (length > 0 && length < text.size() && is_continuation(text[length])) --length;
  std::string result(text.substr(0, length));
  std::replace_if(
      result.begin(), result.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return length < text.size() ? result + "..." : result;
}

std::optional<std::string> closest(std::string_view word, const Words& candidates) {
  if (word.size() > limit::name_length) return std::nullopt;
  const std::string given = folded(word);
  const std::size_t tolerance = (given.size() + 1) / 3;
  std::optional<std::string> best;
  std::size_t best_distance = tolerance + 2;
  for (const std::string& candidate : candidates) {
    const std::string known = folded(candidate);
    const bool overlaps =
        std::min(given.size(), known.size()) >= 3 && (contains(known, given) || contains(given, known));
    const std::size_t distance = std::min(edit_distance(given, known), tolerance + (overlaps ? 1 : 2));
    if (distance < best_distance) {
      best = candidate;
      best_distance = distance;
    }
  }
  return best;
}

std::string suggestion(std::string_view word, const Words& candidates) {
  const auto match = closest(word, candidates);
  return match ? "did you mean '" + *match + "'?" : "choose from " + joined(candidates);
}

}  // namespace panta::config
