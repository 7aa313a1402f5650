// A streaming reader of JSON. A certificate can be larger than the memory that a tree of its values
// would take, so each value goes straight to the place that a JsonTarget names.

#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "graph/weights.hpp"
#include "io/text/byte_source.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// What one JSON value may be, and where its content goes. A value whose handler is missing is an
/// error, and so are a repeated key, `true`, `false` and `null`.
struct JsonTarget {
  /// `whole` is given for an integer of up to 38 digits that is written as one.
  std::function<void(double value, std::optional<Units> whole)> number;
  std::function<void(std::string_view)> text;
  /// For an array: the target of each of its elements.
  std::function<JsonTarget()> elements;
  /// For an object: the target of the member `key`.
  std::function<JsonTarget(std::string_view key)> member;
  std::vector<std::string_view> required_keys;
  /// Called when the array or object opens, and when it closes.
  std::function<void()> begin;
  std::function<void()> end;
};

/// Streams one JSON document into `root`, without building a tree. Throws InputError if it does not
/// fit, and ResourceError if the budget's time or memory runs out.
void read_json(io::ByteSource& source, JsonTarget root, const Budget& budget);

}  // namespace thetaset
