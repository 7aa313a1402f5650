#include "certificate/base64.hpp"

#include <array>

namespace thetaset {
namespace {

constexpr std::string_view kBase64Digits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr std::uint8_t kNoBase64Digit = 64;

constexpr std::array<std::uint8_t, 256> kBase64Values = [] {
  std::array<std::uint8_t, 256> values{};
  values.fill(kNoBase64Digit);
  for (std::uint8_t value = 0; value < 64; ++value) values[kBase64Digits[value]] = value;
  return values;
}();

}  // namespace

std::string to_base64(std::span<const std::uint8_t> bytes) {
  const auto byte = [&](std::size_t i) { return i < bytes.size() ? bytes[i] : 0; };
  std::string text((bytes.size() + 2) / 3 * 4, '=');
  char* digit = text.data();
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    const int triple = bytes[i] << 16 | byte(i + 1) << 8 | byte(i + 2);
    for (const int shift : {18, 12, 6, 0}) *digit++ = kBase64Digits[triple >> shift & 63];
  }
  const std::size_t padding = (3 - bytes.size() % 3) % 3;
  text.replace(text.size() - padding, padding, padding, '=');
  return text;
}

bool append_from_base64(std::string_view text, std::vector<std::uint8_t>& bytes) {
  if (text.size() % 4 != 0) return false;
  const std::size_t padding = text.ends_with("==") ? 2 : text.ends_with('=') ? 1 : 0;
  const std::size_t start = bytes.size();
  bytes.resize(start + text.size() / 4 * 3);
  std::uint8_t* byte = bytes.data() + start;
  text.remove_suffix(padding);
  int all_values = 0;
  for (std::size_t i = 0; i < text.size(); i += 4) {
    int triple = 0;
    for (std::size_t k = i; k < i + 4; ++k) {
      const int value = k < text.size() ? kBase64Values[static_cast<std::uint8_t>(text[k])] : 0;
      all_values |= value;
      triple = triple << 6 | value;
    }
    for (const int shift : {16, 8, 0}) *byte++ = static_cast<std::uint8_t>(triple >> shift);
  }
  bytes.resize(bytes.size() - padding);
  return all_values < kNoBase64Digit;
}

}  // namespace thetaset
