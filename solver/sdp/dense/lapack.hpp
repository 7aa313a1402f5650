// Dense linear algebra by BLAS and LAPACK, in the terms that the dense solvers and the clique LP
// use.
//
// Of a symmetric matrix they read the lower triangle alone. Those that take a budget share strips
// of the result among its threads. The strips depend on the order alone, and so does the rounding.

#pragma once

#include <span>

#include "solver/sdp/dense/square_matrix.hpp"
#include "support/budget.hpp"
#include "support/threads.hpp"

namespace thetaset::lapack {

/// The rate of a large Cholesky factorisation or matrix product on the nominal core.
inline constexpr double kNominalFlopsPerSecond = 3.5e10;

/// Calls work(first, count) for strips that cover `length` rows or columns, on a team of threads.
template <typename Work>
void share_strips(int length, const Budget& budget, Work&& work) {
  constexpr int kWidestStrip = 192;  // Wide enough for matrix products at nearly full speed.
  const int strips = (length + kWidestStrip - 1) / kWidestStrip;
  share_in_team(strips, budget.threads(), [&](int strip) {
    const int first = length * strip / strips;
    work(first, length * (strip + 1) / strips - first);
  });
}

/// Overwrites the lower triangle of A with L, where A = LLᵀ. False if A is not positive definite,
/// or if the budget expired on the way.
bool cholesky(SquareMatrix& matrix, const Budget& budget);

/// vector ← (LLᵀ)⁻¹ vector
void solve(const SquareMatrix& factor, std::span<double> vector);

/// Overwrites L with (LLᵀ)⁻¹, in both triangles.
void invert(SquareMatrix& factor);

/// product ← left · right
void multiply(const SquareMatrix& left, const SquareMatrix& right, SquareMatrix& product,
              const Budget& budget);

/// The products of all pairs of rows, in the lower triangle. The rows lie one after another.
SquareMatrix gram(std::span<const double> rows, int row_count);

/// products[k] = columns[k]·vector, where the columns lie one after another.
void column_products(std::span<const float> columns, std::span<const float> vector,
                     std::span<float> products);

/// products[j · (count of left) + i] = left_i·right_j, for vectors of `length` one after another.
void all_products(std::span<const float> left, std::span<const float> right, int length,
                  std::span<float> products);

/// sum = Σ_k coefficients[k] · columns[k]
void combine_columns(std::span<const float> columns, std::span<const float> coefficients,
                     std::span<float> sum);

}  // namespace thetaset::lapack
