// The one costly operation of a dense step: the nearest semidefinite matrix to W.
//
// If W = Σ λ_k p_k p_kᵀ, that is the sum of the terms with λ_k > 0. It is also W less the other
// terms, so only the eigenvectors of the smaller side are formed.

#pragma once

#include <span>
#include <vector>

#include "support/budget.hpp"

namespace thetaset::lapack {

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
  void add_up_eigenpairs(int first, int count, const Budget& budget);

  int order_;
  std::vector<Real> matrix_, eigenvectors_, eigenvalues_, subdiagonal_, reflectors_, workspace_;
  std::vector<int> index_workspace_;
};

extern template class ConeProjector<float>;
extern template class ConeProjector<double>;

}  // namespace thetaset::lapack
