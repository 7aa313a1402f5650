// Bounds as decimal text that is still a bound. Rounding to nearest could print an upper bound
// under the proved one. Every double has a finite decimal expansion, so we take all of its digits,
// cut them, and raise the last one if the bound's direction is away from zero.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "io/text/words.hpp"
#include "support/assert.hpp"
#include "support/float_mode.hpp"
#include "thetaset/json.hpp"

namespace thetaset {
namespace {

// d₀.d₁d₂... × 10^exponent
struct Decimal {
  std::string digits;
  int exponent = 0;
};

Decimal exact_decimal(double magnitude) {
  THETASET_ASSERT(magnitude > 0 && std::isfinite(magnitude));
  constexpr int kAllDigits = 767;  // No double has more.
  std::array<char, kAllDigits + 16> buffer{};
  const char* end = std::to_chars(buffer.begin(), buffer.end(), magnitude,
                                  std::chars_format::scientific, kAllDigits)
                        .ptr;
  const std::string_view text(buffer.data(), end);
  const std::size_t mark = text.find('e');
  Decimal decimal{std::string(text.substr(0, mark)).erase(1, 1),
                  static_cast<int>(io::to_integer(text.substr(mark + 1)).value_or(0))};
  decimal.digits.erase(decimal.digits.find_last_not_of('0') + 1);
  return decimal;
}

Decimal rounded(Decimal decimal, std::size_t count, bool away_from_zero) {
  std::string& digits = decimal.digits;
  if (digits.size() <= count) return decimal;
  digits.resize(count);
  digits.erase(digits.find_last_not_of(away_from_zero ? '9' : '0') + 1);
  if (digits.empty()) return {"1", decimal.exponent + 1};
  if (away_from_zero) ++digits.back();
  return decimal;
}

std::string decimal_text(const Decimal& decimal) {
  const std::string_view digits = decimal.digits;
  const int exponent = decimal.exponent;
  if (exponent < -5 || exponent > 15) {
    return fmt::format("{}{}{}e{}", digits[0], digits.size() > 1 ? "." : "", digits.substr(1),
                       exponent);
  }
  if (exponent < 0) return fmt::format("0.{:0>{}}", digits, std::ssize(digits) - exponent - 1);
  if (std::ssize(digits) <= exponent + 1) return fmt::format("{:0<{}}", digits, exponent + 1);
  return fmt::format("{}.{}", digits.substr(0, exponent + 1), digits.substr(exponent + 1));
}

std::string directed_text(double bound, std::optional<int> digits, bool upward) {
  if (!std::isfinite(bound) || io::is_written_in_full(bound)) return io::number_text(bound);
  const Decimal exact = exact_decimal(std::abs(bound));
  // Whatever reads back with fewer digits shows among 15, followed by zeros.
  constexpr int kSafeDigits = 15;
  for (int count = std::max(1, digits.value_or(kSafeDigits));; ++count) {
    std::string text = bound < 0 ? "-" : "";
    text += decimal_text(rounded(exact, count, upward == (bound > 0)));
    if (digits || count >= std::ssize(exact.digits) || io::to_real(text) == bound) return text;
  }
}

}  // namespace

std::string lower_bound_text(double bound, std::optional<int> digits) {
  const DefaultFloatMode float_mode;
  return directed_text(bound, digits, false);
}

std::string upper_bound_text(double bound, std::optional<int> digits) {
  const DefaultFloatMode float_mode;
  return directed_text(bound, digits, true);
}

}  // namespace thetaset
