#include "io/formats/look_alike.hpp"

#include <algorithm>
#include <unordered_map>

#include "io/text/unicode.hpp"

namespace thetaset::io {
namespace {

struct Appearance {
  /// The label without invisible characters, and with one mark for any accented Latin letter.
  std::string outline;
  bool is_oddly_spelled = false;
};

// UTF-8 sorts as its code points do.
bool is_between(std::string_view character, std::string_view first, std::string_view last) {
  return first <= character && character <= last;
}

Appearance appearance_of(std::string_view label) {
  constexpr char kAccented = '\1';
  Appearance appearance;
  std::string& outline = appearance.outline;
  while (!label.empty()) {
    const auto end = std::find_if_not(label.begin() + 1, label.end(), is_continuation_byte);
    const std::string_view character(label.begin(), end);
    label = {end, label.end()};
    const bool is_space = character == "\u00a0" || character == "\u202f";
    const bool is_accent = is_between(character, "\u0300", "\u036f") && !outline.empty();
    if (is_space) outline += ' ';
    if (is_accent) outline.back() = kAccented;
    if (is_space || is_accent || character == "\u200b" || character == "\ufeff") {
      appearance.is_oddly_spelled = true;
    } else if (is_between(character, "\u00c0", "\u024f") ||
               is_between(character, "\u1e00", "\u1eff")) {
      outline += kAccented;
    } else {
      outline += character;
    }
  }
  return appearance;
}

}  // namespace

bool has_look_alike(const Labels& labels, std::string_view label) {
  const Appearance wanted = appearance_of(label);
  for (Vertex v = 0; v < labels.size(); ++v) {
    const Appearance seen = appearance_of(labels[v]);
    if (seen.outline == wanted.outline && seen.is_oddly_spelled != wanted.is_oddly_spelled)
      return true;
  }
  return false;
}

std::optional<std::string> find_look_alike(std::span<const std::string> labels) {
  const auto is_ascii = [](char c) { return static_cast<unsigned char>(c) < 0x80; };
  std::unordered_map<std::string, const std::string*> odd_ones;
  for (const std::string& label : labels) {
    if (std::all_of(label.begin(), label.end(), is_ascii)) continue;
    if (const Appearance seen = appearance_of(label); seen.is_oddly_spelled) {
      odd_ones.emplace(seen.outline, &label);
    }
  }
  if (odd_ones.empty()) return std::nullopt;
  for (const std::string& label : labels) {
    const Appearance seen = appearance_of(label);
    const auto odd_one = odd_ones.find(seen.outline);
    if (!seen.is_oddly_spelled && odd_one != odd_ones.end()) return *odd_one->second;
  }
  return std::nullopt;
}

}  // namespace thetaset::io
