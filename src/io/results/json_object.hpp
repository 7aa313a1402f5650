// Builds the JSON of results. We write it ourselves because a bound's digits must be rounded in its
// own direction, where a library would round them to nearest.

#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace thetaset::io {

/// A JSON string. Text that is not UTF-8 is taken for Windows-1252.
std::string json_string(std::string_view text);
/// An array of values that are JSON already.
std::string json_array(const std::vector<std::string>& values);

/// Members in the order in which they are added.
class JsonObject {
 public:
  /// `value` is JSON already.
  JsonObject& json(std::string_view key, std::string_view value);
  JsonObject& text(std::string_view key, std::string_view value);
  JsonObject& number(std::string_view key, double value);
  JsonObject& flag(std::string_view key, bool value);

  /// Without the braces.
  const std::string& members() const { return members_; }
  std::string str() const { return '{' + members_ + '}'; }

 private:
  std::string members_;
};

}  // namespace thetaset::io
