// The inner product of the proofs and the solvers. Its error is at most γ(n) ‖a‖‖b‖ in any order of
// summation, where γ(n) = nu / (1 − nu), so the compiler may vectorise it without harm to a proof.

#pragma once

#include <cstddef>
#include <span>

namespace thetaset {

/// Σ a_k b_k over the length of `a`, in whichever order suits the vector instructions.
inline double dot_product(std::span<const double> a, std::span<const double> b) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t k = 0; k < a.size(); ++k) sum += a[k] * b[k];
  return sum;
}

}  // namespace thetaset
