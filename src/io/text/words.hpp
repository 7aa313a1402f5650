// Words and numbers within one line, for all readers and writers. Nothing here depends on the
// locale, so a file means the same on every machine. The functions that run for each edge are
// inline.

#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

namespace thetaset::io {

/// Spaces, tabs and the other control characters, such as the Ctrl-Z that ends DOS files.
inline bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' ' && c != '\0'; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

inline std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// Removes the first word from `text` and returns it; empty if there is none.
inline std::string_view take_word(std::string_view& text) {
  const char* begin = text.data();
  const char* const limit = begin + text.size();
  while (begin != limit && is_blank(*begin)) ++begin;
  const char* end = begin;
  while (end != limit && !is_blank(*end)) ++end;
  text = {end, limit};
  return {begin, end};
}

/// Whether a trimmed line starts with # or %.
inline bool is_comment(std::string_view line) {
  return !line.empty() && (line.front() == '#' || line.front() == '%');
}

std::optional<std::int64_t> to_signed_integer(std::string_view word);

/// Nothing unless all of `word` is an integer that fits.
inline std::optional<std::int64_t> to_integer(std::string_view word) {
  constexpr std::size_t kSafeDigits = 18;
  if (word.empty() || word.size() > kSafeDigits) return to_signed_integer(word);
  std::int64_t value = 0;
  for (const char c : word) {
    if (!is_digit(c)) return to_signed_integer(word);
    value = value * 10 + (c - '0');
  }
  return value;
}

/// Nothing unless all of `word` is a number. NaN and infinity count, and so do numbers outside the
/// range of a double, which give NaN.
std::optional<double> to_real(std::string_view word);

/// 3.0 and 3E+00, as numpy and spreadsheets write the vertex 3; but not 3e0, which may be a name.
std::optional<std::int64_t> whole_real(std::string_view word);

/// An integer of any length, as JSON writes it: no plus sign, no leading zero.
bool is_plain_integer(std::string_view word);

/// Whether number_text() gives every digit of `value`, as it does for whole numbers under 10³⁰.
bool is_written_in_full(double value);
/// Text that reads back as `value`.
std::string number_text(double value);

std::string lower_case(std::string_view text);
/// Compares with a lower-case keyword, in either case.
bool is_word(std::string_view word, std::string_view keyword);
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> keywords);

/// Text from a file, fit for a message: quoted, shortened, and free of control characters.
std::string excerpt(std::string_view text);

}  // namespace thetaset::io
