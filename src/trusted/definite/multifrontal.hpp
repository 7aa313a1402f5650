// The numerical step of the Cholesky proof: a sparse factorisation as a tree of dense ones.
//
// Eliminating a column changes only the columns of its ancestors in the elimination tree. So each
// front can sum its own entries of A and its children's Schur complements, eliminate its pivots,
// and pass one Schur complement up. These are the sums of any Cholesky factorisation in another
// order, so the same bound on the error holds. Disjoint subtrees are independent, and run on
// different threads.
//
// The vector b is a last row of every front, with 0 in the corner. Once all of A is eliminated, the
// corner holds −bᵀA⁻¹b = −‖L⁻¹b‖². The proof needs nothing else, so each column of L is dropped
// once used.

#pragma once

#include <optional>
#include <vector>

#include "definite/front_tree.hpp"

namespace thetaset {

/// A matrix A on a graph, and a vector b.
struct BorderedMatrix {
  std::vector<double> diagonal;
  std::vector<double> off_diagonal;  ///< In the order of Graph::edges().
  std::vector<double> border;
};

/// ‖L⁻¹b‖² for the floating-point factor A = LLᵀ, which is never stored. Nothing unless every pivot
/// is positive and finite, or if the budget expires. It proves nothing by itself. Threads use the
/// memory that the budget has beyond tree.bytes(), and do not change the result.
std::optional<double> squared_length_of_last_row(const FrontTree& tree,
                                                 const BorderedMatrix& matrix,
                                                 const Budget& budget);

}  // namespace thetaset
