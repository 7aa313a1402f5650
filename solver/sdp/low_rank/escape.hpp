// How the low-rank method leaves a saddle, and finds the rank that a graph needs.
//
// Let Q have an eigenvector ξ with the eigenvalue λ < 0, and let p be a direction that the vectors
// do not use. Moving each v_i by t ξ_i p changes the Lagrangian by about
//
//   λt² + ρ/2 t⁴ Σ_e (ξ_i ξ_j)²,
//
// which is negative for a small t. The gradient cannot see this, since there is no term in t. An
// eigenvector often lives in a small part of the graph, and p need be unused only there, so one
// column can serve many places.

#pragma once

#include <cstdint>
#include <optional>

#include "solver/sdp/low_rank/augmented_lagrangian.hpp"

namespace thetaset {

struct EscapeRequest {
  /// Eigenvalues of Q (scaled to weights of 1) above −threshold are left to the iteration,
  /// unless their eigenvectors are spread widely.
  double threshold = 0;
  double penalty = 0;  ///< ρ
  int products = 0;    ///< That the eigensolver may use.
  int largest_rank = 0;
  std::uint64_t seed = 0;
};

struct EscapeOutcome {
  std::optional<double> least_eigenvalue;  ///< As far as it was seen.
  bool needs_more_rank = false;            ///< Than largest_rank.
};

/// HALLaR's step out of a saddle. If Q has clearly negative eigenvalues, moves the vectors along
/// their eigenvectors, each in a direction that the vectors nearby do not use, and raises the rank
/// if there are too few of those.
template <typename Real>
EscapeOutcome escape_saddle(const Graph& graph, const DualEstimate& dual,
                            const EscapeRequest& request, AugmentedLagrangian<Real>& lagrangian,
                            const Budget& budget);

}  // namespace thetaset
