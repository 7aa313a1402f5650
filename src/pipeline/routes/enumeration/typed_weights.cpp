#include "pipeline/routes/enumeration/typed_weights.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <climits>
#include <cstdint>
#include <limits>
#include <string>

#include "graph/weights.hpp"

namespace thetaset {
namespace {

// significand × 10^exponent.
struct Decimal {
  std::int64_t significand = 0;
  int digits = 0;
  int exponent = 0;
};

// The shortest that reads back as the positive `value`.
Decimal shortest_decimal(double value) {
  std::array<char, 32> text{};
  const char* end =
      std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific).ptr;
  Decimal decimal;
  const char* place = text.data();
  for (; *place != 'e'; ++place) {
    if (*place == '.') continue;
    decimal.significand = 10 * decimal.significand + (*place - '0');
    ++decimal.digits;
  }
  std::from_chars(place + (place[1] == '+' ? 2 : 1), end, decimal.exponent);
  decimal.exponent -= decimal.digits - 1;
  return decimal;
}

// Each weight is multiples[i] × 10^exponent.
struct WholeDecimals {
  std::vector<double> multiples;
  int exponent = INT_MAX;
};

std::optional<WholeDecimals> to_whole_decimals(std::span<const double> weights) {
  constexpr Units kMostMultiple = Units{1} << 92;  // So that 2³¹ of them add up exactly.
  WholeDecimals whole;
  std::vector<Decimal> decimals;
  for (const double weight : weights) {
    decimals.push_back(shortest_decimal(weight));
    if (decimals.back().digits > std::numeric_limits<double>::digits10) return std::nullopt;
    whole.exponent = std::min(whole.exponent, decimals.back().exponent);
  }
  for (const Decimal& decimal : decimals) {
    Units multiple = decimal.significand;
    for (int e = decimal.exponent; e > whole.exponent; --e) {
      multiple *= 10;
      if (multiple > kMostMultiple) return std::nullopt;
    }
    whole.multiples.push_back(static_cast<double>(multiple));
    if (static_cast<Units>(whole.multiples.back()) != multiple) return std::nullopt;
  }
  return whole;
}

}  // namespace

std::optional<std::vector<double>> whole_decimals(std::span<const double> weights) {
  auto whole = to_whole_decimals(weights);
  if (!whole) return std::nullopt;
  return std::move(whole->multiples);
}

std::optional<double> decimal_sum(std::span<const double> weights) {
  const auto whole = to_whole_decimals(weights);
  if (!whole || weights.empty()) return std::nullopt;
  Units total = 0;
  for (const double multiple : whole->multiples) total += static_cast<Units>(multiple);
  const std::string text = fmt::format("{}e{}", total, whole->exponent);
  double sum = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), sum).ec != std::errc()) {
    return std::nullopt;
  }
  return sum;
}

bool is_rounded_decimal(double weight) {
  constexpr int kSurelyTypedDigits = 9;  // One computed number in 10⁷ is so short by chance.
  Decimal decimal = shortest_decimal(weight);
  if (decimal.digits > kSurelyTypedDigits) return false;
  // A decimal fraction is a binary one only if the fives of its denominator cancel.
  for (; decimal.exponent < 0 && decimal.significand % 5 == 0; ++decimal.exponent) {
    decimal.significand /= 5;
  }
  return decimal.exponent < 0;
}

}  // namespace thetaset
