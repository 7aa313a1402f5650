// The check of a Reduction node. It applies the logged steps to a graph of its own, and tests the
// condition of each. It shares no code with src/reduce, which finds the steps.

#pragma once

#include <vector>

#include "checker/steps.hpp"
#include "graph/weights.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// In units, α(original) = offset + α(graph, weights); the same for θ if every step keeps it.
struct ReplayedKernel {
  Graph graph;
  std::vector<Units> weights;
  Units offset = 0;
};

/// Applies the steps, with no code of the search that found them. Throws Rejection at the first
/// whose condition fails.
ReplayedKernel replay(const Graph& graph, std::span<const Units> weights, const WeightUnit& unit,
                      const StepLog& steps, const Budget& budget);

}  // namespace thetaset
