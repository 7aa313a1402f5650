#pragma once

#include "thetaset/relaxation.hpp"

namespace thetaset {

/// A proved lower bound on θ(graph), from any vectors at all; 0 if the factor has the wrong size
/// or is not finite. It is close to θ when the vectors are nearly feasible and nearly optimal.
double primal_lower_bound(const Graph& graph, const Factor& factor, int threads = 1);

}  // namespace thetaset
