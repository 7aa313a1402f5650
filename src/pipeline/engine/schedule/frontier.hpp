// Which components of a run's tree are worked on.
//
// A leaf is open until its bound is down to its cutoff: the weight that it must pass to improve on
// the best set, with all the other parts at their bounds. The leaves of a branching are
// alternatives, of which the highest gives the bound. So only a few of them are worked on at a
// time, each to its end, and the next is always the one that is furthest above its cutoff.

#pragma once

#include <functional>
#include <span>
#include <vector>

#include "pipeline/engine/components/decomposition.hpp"

namespace thetaset {

struct Leaf {
  Component* component = nullptr;
  Units cutoff = 0;
};

struct FrontierRules {
  std::function<bool(const Component&)> is_finished;
  std::function<bool(const Component&)> is_started;
  /// The leaves of one branching that are worked on at once.
  std::size_t width = 1;
};

/// The leaves under `tops` to work on, in an order that repeats.
std::vector<Leaf> choose_leaves(std::span<Component* const> tops, const FrontierRules& rules);

}  // namespace thetaset
