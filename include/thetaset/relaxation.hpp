// The solution of the SDP itself, for callers who round or study it; vfa.hpp rounds its dual.
//
// The SDP behind θ, in the paper's notation.
//   primal:  max wᵀx  with  X_ii = x_i,  X_ij = 0 on edges,  X ⪰ xxᵀ
//   dual:    min t    with  Z = [t qᵀ; q Q] ⪰ 0,  Q_ij = 0 off the edges,  −2q_i − Q_ii ≥ w_i

#pragma once

#include <vector>

#include "thetaset/graph.hpp"
#include "thetaset/options.hpp"
#include "thetaset/results.hpp"

namespace thetaset {

struct Dual {
  double t = 0;
  std::vector<double> q;
  std::vector<double> diagonal;      ///< Q_ii
  std::vector<double> off_diagonal;  ///< Q_uv, in the order of Graph::edges()
};

/// Vectors v_i with X_ij ≈ v_i·v_j and x_i ≈ v_i·e₀. Entry k of v_i is entries[i · rank + k].
struct Factor {
  int rank = 0;
  std::vector<double> entries;
};

struct Relaxation {
  ThetaResult interval;
  std::vector<double> x;
  Factor factor;
  /// Proved feasible, with t = interval.upper.
  Dual dual;
};

/// Solves the SDP of the whole graph, without reductions, certificate or checkpoint.
/// Throws InputError unless every weight is positive.
Relaxation relax(const Graph& graph, const ThetaOptions& options = {});

}  // namespace thetaset
