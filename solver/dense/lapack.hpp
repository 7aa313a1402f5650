#pragma once

#include <span>
#include <vector>

#include "solver/dense/square_matrix.hpp"
#include "support/budget.hpp"

// The BLAS and LAPACK calls of the dense methods. Make them inside with_library_threads.
// Of a symmetric matrix they read the lower triangle alone.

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

double dot(std::span<const double> left, std::span<const double> right);

/// products[k] = columns[k]·vector, where the columns lie one after another.
void column_products(std::span<const float> columns, std::span<const float> vector,
                     std::span<float> products);

/// products[j · (count of left) + i] = left_i·right_j, for vectors of `length` one after another.
void all_products(std::span<const float> left, std::span<const float> right, int length,
                  std::span<float> products);

/// sum = Σ_k coefficients[k] · columns[k]
void combine_columns(std::span<const float> columns, std::span<const float> coefficients,
                     std::span<float> sum);

/// Projects symmetric matrices onto the semidefinite cone, in the precision of Real.
template <typename Real>
class ConeProjector {
 public:
  explicit ConeProjector(int order);

  /// Both matrices are packed. Returns the rank of the projection, or −1 if LAPACK failed or the
  /// budget expired on the way.
  int project(std::span<const double> matrix, std::span<double> projection, const Budget& budget);

 private:
  bool diagonalise(const Budget& budget);
  void add_up_eigenpairs(int first, int count);

  int order_;
  std::vector<Real> matrix_, eigenvectors_, eigenvalues_, subdiagonal_, reflectors_, workspace_;
  std::vector<int> index_workspace_;
};

extern template class ConeProjector<float>;
extern template class ConeProjector<double>;

}  // namespace thetaset::lapack
