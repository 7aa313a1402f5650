// The time limit and the request to stop, while a file is read. The layers of a reading share one
// watch, so that a silent pipe, a long unpacking and a long parse all end in time.

#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <stop_token>
#include <string>

#include "thetaset/io.hpp"

namespace thetaset::io {

class ReadWatch {
 public:
  ReadWatch(const ReadOptions& options, std::string name)
      : seconds_(options.time_limit.value_or(HUGE_VAL)),
        stop_(options.stop),
        name_(std::move(name)) {}

  bool can_end() const { return seconds_ < HUGE_VAL || stop_.stop_possible(); }
  void lift_time_limit() { seconds_ = HUGE_VAL; }

  /// Throws ReadingStopped if the reading must end.
  void check() const {
    // Even a limit of 0 asks for an answer, and most files take far less than this.
    constexpr double kLeastSeconds = 1;
    if (stop_.stop_requested()) throw ReadingStopped(name_ + ": the reading was interrupted");
    if (seconds_ == HUGE_VAL) return;
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
    if (elapsed.count() < std::max(seconds_, kLeastSeconds)) return;
    throw ReadingStopped(
        fmt::format("{}: the time limit passed before the graph was read; allow more than {} s "
                    "with --time-limit",
                    name_, seconds_));
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double seconds_;
  std::stop_token stop_;
  std::string name_;
};

}  // namespace thetaset::io
