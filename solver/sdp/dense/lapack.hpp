// Dense linear algebra by BLAS and LAPACK, in the terms that the dense solvers and the clique LP
// use.
//
// Make these calls inside with_library_threads. Of a symmetric matrix they read the lower triangle
// alone.

#pragma once

#include <span>

#include "solver/sdp/dense/square_matrix.hpp"
#include "support/budget.hpp"

namespace thetaset::lapack {

/// The rate of a large Cholesky factorisation or matrix product on the nominal core.
inline constexpr double kNominalFlopsPerSecond = 3.5e10;

/// The threads worth using on matrices of this order.
int useful_threads(int order, const Budget& budget);

/// Overwrites the lower triangle of A with L, where A = LLᵀ. False if A is not positive definite,
/// or if the budget expired on the way.
bool cholesky(SquareMatrix& matrix, const Budget& budget);

/// vector ← (LLᵀ)⁻¹ vector
void solve(const SquareMatrix& factor, std::span<double> vector);

/// Overwrites L with (LLᵀ)⁻¹, in both triangles.
void invert(SquareMatrix& factor);

/// product ← left · right
void multiply(const SquareMatrix& left, const SquareMatrix& right, SquareMatrix& product);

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
