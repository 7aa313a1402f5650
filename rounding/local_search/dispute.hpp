// The heaviest stable set among the vertices on which two stable sets disagree.
//
// Each set is stable, so every edge between such vertices joins one of the older set to one of the
// newer. In a bipartite graph, the lightest vertex cover is a minimum cut, and the heaviest stable
// set is what the cover leaves. The connected components are cut one by one, on all threads.

#pragma once

#include <span>
#include <vector>

#include "graph/weights.hpp"
#include "support/budget.hpp"

namespace thetaset {

struct DisputeVerdict {
  std::vector<char> is_chosen;
  /// In nominal seconds.
  double work = 0;
};

/// Where the two sets tie, the newer wins. Once the budget expires, each component that is left
/// takes the heavier of its two sides.
DisputeVerdict settle_dispute(const Graph& dispute, std::span<const Units> weights,
                              std::span<const char> is_older, const Budget& budget);

}  // namespace thetaset
