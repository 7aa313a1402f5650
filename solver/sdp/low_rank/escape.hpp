#pragma once

#include <cstdint>
#include <optional>

#include "solver/sdp/low_rank/augmented_lagrangian.hpp"

namespace thetaset {

struct EscapeRequest {
  /// Eigenvalues of Q (scaled to weights of 1) above −threshold are left to the iteration.
  double threshold = 0;
  double penalty = 0;
  int products = 0;  ///< That the eigensolver may use.
  int largest_rank = 0;
  std::uint64_t seed = 0;
};

struct EscapeOutcome {
  std::optional<double> lowest_eigenvalue;  ///< As far as it was seen.
  bool needs_more_rank = false;             ///< Than largest_rank.
};

/// HALLaR's step out of a saddle. If Q has clearly negative eigenvalues, moves the vectors along
/// their eigenvectors, each in a direction that the vectors nearby do not use, and raises the rank
/// if there are too few of those.
template <typename Real>
EscapeOutcome escape_saddle(const Graph& graph, const DualEstimate& dual,
                            const EscapeRequest& request, AugmentedLagrangian<Real>& lagrangian,
                            const Budget& budget);

}  // namespace thetaset
