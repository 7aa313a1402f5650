// The baseline that the paper compares with, behind `solve --method benson-ye`.
//
// It rounds the primal vectors, as Goemans and Williamson do for cuts. A random hyperplane is
// likely to leave a vertex with a large x_i on the side of e₀. Those vertices are taken, and one
// end of each edge among them is dropped.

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
