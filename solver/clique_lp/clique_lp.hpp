// The linear relaxation behind the paper's second VFA, which rounding/perfect builds from μ.
//
// The clique LP, over the maximal cliques C.
//   primal:  max wᵀx    with  Σ_{i ∈ C} x_i ≤ 1,    x ≥ 0
//   dual:    min Σ μ_C  with  Σ_{C ∋ i} μ_C ≥ w_i,  μ ≥ 0
//
// On a perfect graph its optimum is α. The paper's theorems need a strictly complementary solution,
// in which each constraint is slack or has a positive multiplier. An interior-point method ends at
// one, and the simplex method need not.

#pragma once

#include <vector>

#include "solver/clique_lp/maximal_cliques.hpp"

namespace thetaset {

inline constexpr std::size_t kMostLpCliques = 100'000;
/// Each step factorises a dense matrix with a row for each vertex.
inline constexpr Vertex kMostLpVertices = 4000;

struct CliqueLpSolution {
  std::vector<Clique> cliques;
  std::vector<double> mu;
  std::vector<double> x;
  /// (Σ μ_C − wᵀx) / Σ μ_C
  double accuracy = 0;
};

/// A strictly complementary pair, by an interior-point method, for positive weights.
/// Throws ResourceError past the limits above, and if the budget's time or memory runs out.
CliqueLpSolution solve_clique_lp(const Graph& graph, const Budget& budget);

}  // namespace thetaset
