// Finds the t of a dual where there is no Cholesky factor to read it from.
//
// bᵀA⁻¹b is the maximum of 2bᵀy − yᵀAy, which conjugate gradients raise with every step. The result
// is only a proposal: the Lanczos check then accepts or rejects the whole dual.

#pragma once

#include <cstdint>
#include <span>

#include "definite/graph_matrix.hpp"
#include "support/budget.hpp"

namespace thetaset {

struct InverseForm {
  double value = 0;
  std::int64_t products = 0;
};

/// Estimates bᵀA⁻¹b from below by conjugate gradients, to about the relative `accuracy`. The value
/// is infinite if A proves indefinite, if the estimate passes `ceiling`, or if the budget expires.
InverseForm estimate_inverse_form(const GraphMatrix& matrix, std::span<const double> b,
                                  double accuracy, double ceiling, const Budget& budget);

}  // namespace thetaset
