#include "io/text/number_style.hpp"

#include <algorithm>

#include "io/text/table.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// The number with `decimal` as its only decimal mark, if all its other marks group digits rightly.
std::optional<std::string> read_with(std::string_view number, char decimal) {
  std::string text(number);
  for (const std::string_view space : {"\u00a0", "\u202f", "\u2009", "\u2019", "'", " "}) {
    for (std::size_t at = 0; (at = text.find(space, at)) != std::string::npos;)
      text.replace(at, space.size(), 1, '_');
  }
  const std::size_t end = std::min(text.find(decimal), text.size());
  const std::size_t start = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  std::string plain = text.substr(0, start);
  std::size_t digits = 0;
  bool is_grouped = false;
  for (std::size_t i = start; i < end; ++i) {
    if (text[i] != '_' && text[i] != ',' && text[i] != '.') {
      plain += text[i];
      ++digits;
      continue;
    }
    // India groups by two above the thousands.
    if (digits == 0 || digits > 3 || (is_grouped && digits < 2) || text[start] == '0')
      return std::nullopt;
    is_grouped = true;
    digits = 0;
  }
  if (is_grouped && (digits != 3 || !to_integer(plain))) return std::nullopt;
  if (end < text.size()) plain.append(".").append(text, end + 1);
  return to_real(plain) ? std::optional(plain) : std::nullopt;
}

}  // namespace

bool is_styled_number(std::string_view text) {
  return read_with(text, '.') || read_with(text, ',');
}

bool NumberStyle::observe(std::string_view number) {
  if (number.find_first_of(",.") == std::string_view::npos) return false;
  if (may_group_thousands(number, ',') || may_group_thousands(number, '.')) return true;
  if (to_real(number)) {
    has_decimal_points_ = true;
    return false;
  }
  has_decimal_points_ |= read_with(number, '.').has_value();
  has_decimal_commas_ |= read_with(number, ',').has_value();
  return false;
}

std::optional<std::string> NumberStyle::plain(std::string_view number) const {
  const bool prefers_comma = has_decimal_commas_ && !has_decimal_points_;
  if (may_group_thousands(number, ',')) {
    const bool is_open = has_decimal_commas_ == has_decimal_points_;
    if (is_open && (has_decimal_points_ || !has_semicolons_)) return std::nullopt;
    return read_with(number, is_open || prefers_comma ? ',' : '.');
  }
  if (may_group_thousands(number, '.')) return read_with(number, prefers_comma ? ',' : '.');
  if (to_real(number)) return std::string(number);
  return read_with(number, '.').value_or(read_with(number, ',').value_or(std::string(number)));
}

}  // namespace thetaset::io
