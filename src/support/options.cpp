#include "thetaset/options.hpp"

#include <fmt/core.h>

#include <cmath>
#include <string_view>

#include "support/float_mode.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

template <typename Value>
void require(bool holds, std::string_view field, Value value, std::string_view rule) {
  if (!holds) throw InputError(fmt::format("{} is {}, but must be {}", field, value, rule));
}

}  // namespace

void validate(const RunOptions& options) {
  const DefaultFloatMode float_mode;
  constexpr int kMostThreads = 4096;
  require(options.threads >= 0 && options.threads <= kMostThreads, "threads", options.threads,
          "from 1 to 4096, or 0 for all cores");
  if (const auto seconds = options.time_limit) {
    require(*seconds >= 0, "time limit", *seconds, "0 seconds or more");
  }
  if (const auto bytes = options.memory_limit) {
    require(*bytes > 0, "memory limit", *bytes, "positive");
  }
}

void validate(const ThetaOptions& options) {
  const DefaultFloatMode float_mode;
  validate(static_cast<const RunOptions&>(options));
  require(options.tolerance > 0 && options.tolerance < 1, "tolerance", options.tolerance,
          "between 0 and 1");
  if (const auto rank = options.max_rank) require(*rank >= 1, "max rank", *rank, "at least 1");
}

void validate(const RoundingOptions& options) {
  const DefaultFloatMode float_mode;
  require(options.regularization >= 0 && std::isfinite(options.regularization), "regularization",
          options.regularization, "finite and at least 0");
  require(options.vfa_tolerance > 0 && options.vfa_tolerance < 1, "VFA tolerance",
          options.vfa_tolerance, "between 0 and 1");
}

void validate(const SolveOptions& options) {
  validate(static_cast<const ThetaOptions&>(options));
  validate(static_cast<const RoundingOptions&>(options));
  if (const auto gap = options.gap)
    require(*gap >= 0 && *gap < 1, "gap", *gap, "at least 0 and under 1");
}

void validate(const EnumerateOptions& options) {
  validate(static_cast<const RunOptions&>(options));
  if (const auto limit = options.limit) require(*limit >= 1, "limit", *limit, "at least 1");
}

}  // namespace thetaset
