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
