#include "io/results/json_object.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/text/unicode.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {

std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : as_utf8(text)) {
    if (static_cast<unsigned char>(c) < ' ') {
      quoted += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      if (c == '"' || c == '\\') quoted += '\\';
      quoted += c;
    }
  }
  return quoted + '"';
}

std::string json_array(const std::vector<std::string>& values) {
  std::string array = "[";
  for (const std::string& value : values) array.append(array.size() > 1 ? ", " : "").append(value);
  return array + ']';
}

JsonObject& JsonObject::json(std::string_view key, std::string_view value) {
  members_.append(members_.empty() ? "\"" : ", \"").append(key).append("\": ").append(value);
  return *this;
}

JsonObject& JsonObject::text(std::string_view key, std::string_view value) {
  return json(key, json_string(value));
}

JsonObject& JsonObject::number(std::string_view key, double value) {
  return json(key, std::isfinite(value) ? number_text(value) : "null");
}

JsonObject& JsonObject::flag(std::string_view key, bool value) {
  return json(key, value ? "true" : "false");
}

}  // namespace thetaset::io
