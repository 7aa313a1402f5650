#pragma once

#include <cstdint>
#include <vector>

#include "support/budget.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

struct BensonYeResult {
  /// The heaviest set of any trial, in increasing order. It is stable, but need not be maximal.
  std::vector<Vertex> set;
  Trials trials;
};

/// Benson and Ye's hyperplane rounding of the primal vectors. It makes fewer than `trials` trials
/// if the budget expires, but at least one. The result does not depend on the thread count.
BensonYeResult round_benson_ye(const Graph& graph, const Factor& factor, std::int64_t trials,
                               std::uint64_t seed, const Budget& budget);

}  // namespace thetaset
