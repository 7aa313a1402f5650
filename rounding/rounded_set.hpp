// What the roundings return: a stable set, and the work that it took, by which a caller can share
// its time among them.

#pragma once

#include <vector>

#include "thetaset/graph.hpp"

namespace thetaset {

struct RoundedSet {
  /// A maximal stable set, in increasing order.
  std::vector<Vertex> set;
  /// What it took, in nominal seconds of one 2 GHz core: counted, not timed.
  double work = 0;
};

}  // namespace thetaset
