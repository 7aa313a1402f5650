#include "io/text/words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "io/text/unicode.hpp"

namespace thetaset::io {
namespace {

char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

std::string_view without_plus(std::string_view word) {
  return word.starts_with('+') && !word.starts_with("+-") ? word.substr(1) : word;
}

// Up to 15 digits and their power of ten are both exact, so one division rounds rightly.
std::optional<double> short_decimal(std::string_view word) {
  static constexpr std::array<double, 16> kPowersOfTen{
      1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const bool is_negative = word.starts_with('-');
  word.remove_prefix(is_negative ? 1 : 0);
  if (word.empty() || word.size() >= kPowersOfTen.size() || !is_digit(word[0])) return std::nullopt;
  std::int64_t digits = 0;
  std::size_t point = 0;
  for (std::size_t i = 0; i < word.size(); ++i) {
    if (is_digit(word[i])) {
      digits = 10 * digits + (word[i] - '0');
    } else if (word[i] != '.' || std::exchange(point, i) > 0) {
      return std::nullopt;
    }
  }
  const double value =
      static_cast<double>(digits) / kPowersOfTen[point == 0 ? 0 : word.size() - 1 - point];
  return is_negative ? -value : value;
}

}  // namespace

std::optional<std::int64_t> to_signed_integer(std::string_view word) {
  word = without_plus(word);
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
  if (error != std::errc() || end != word.end()) return std::nullopt;
  return value;
}

std::optional<double> to_real(std::string_view word) {
  if (const auto value = short_decimal(word)) return value;
  word = without_plus(word);
  double value = NAN;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
  if (error == std::errc::invalid_argument || end != word.end()) return std::nullopt;
  return value;
}

std::optional<std::int64_t> whole_real(std::string_view word) {
  const auto value = to_real(word);
  if (!value || !(std::abs(*value) < 0x1p53) || *value != std::trunc(*value)) return std::nullopt;
  if (word.find_first_of(".+", 1) == std::string_view::npos) return std::nullopt;
  return static_cast<std::int64_t>(*value);
}

bool is_plain_integer(std::string_view word) {
  if (word == "0") return true;
  if (word.starts_with('-')) word.remove_prefix(1);
  return !word.empty() && word.front() != '0' && std::all_of(word.begin(), word.end(), is_digit);
}

bool is_written_in_full(double value) {
  return std::abs(value) < 1e30 && value == std::trunc(value);
}

std::string number_text(double value) {
  if (!is_written_in_full(value)) return fmt::format("{}", value);
  if (std::abs(value) < 0x1p63) return std::to_string(static_cast<std::int64_t>(value));
  return fmt::format("{:.0f}", value);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  std::transform(lower.begin(), lower.end(), lower.begin(), lower_letter);
  return lower;
}

bool is_word(std::string_view word, std::string_view keyword) {
  return std::equal(word.begin(), word.end(), keyword.begin(), keyword.end(),
                    [](char a, char b) { return lower_letter(a) == b; });
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> keywords) {
  return std::any_of(keywords.begin(), keywords.end(),
                     [&](std::string_view keyword) { return is_word(word, keyword); });
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 48;
  std::size_t length = std::min(text.size(), kLongest);
  while (length > 0 && length < text.size() && is_continuation_byte(text[length])) --length;
  return fmt::format("'{}{}'", printable(text.substr(0, length)),
                     length < text.size() ? "..." : "");
}

}  // namespace thetaset::io
