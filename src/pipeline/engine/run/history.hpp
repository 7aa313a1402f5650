// The record of how a run's interval has narrowed, from which a caller can plot it.

#pragma once

#include <vector>

#include "thetaset/results.hpp"

namespace thetaset {

/// Adds `now` if the interval has changed. A change that came within a hundredth of the elapsed
/// time gives way to it, so that the longest run has a few thousand entries.
inline void record_milestone(std::vector<Milestone>& history, const Milestone& now) {
  constexpr double kLeastSpacing = 1.01;
  if (!history.empty() && history.back().lower == now.lower && history.back().upper == now.upper) {
    return;
  }
  if (history.size() >= 2 && now.seconds < kLeastSpacing * history[history.size() - 2].seconds) {
    history.pop_back();
  }
  history.push_back(now);
}

}  // namespace thetaset
