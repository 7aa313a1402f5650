#pragma once

#include "rounding/rounded_set.hpp"
#include "support/budget.hpp"
#include "thetaset/options.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

/// The paper's Algorithm 3 on the VFA of a feasible dual, for positive weights. The set does not
/// depend on the number of threads. Once the budget expires, it is completed greedily.
RoundedSet round_with_vfa(const Graph& graph, const Dual& proved, const RoundingOptions& options,
                          const Budget& budget);

}  // namespace thetaset
