#include "solver/sdp/dense/cone_projector.hpp"

#include <algorithm>
#include <cmath>

#include "arithmetic/fortran.hpp"
#include "solver/sdp/dense/square_matrix.hpp"
#include "support/threads.hpp"

namespace thetaset::lapack {

template <typename Real>
ConeProjector<Real>::ConeProjector(int order)
    : order_(order),
      matrix_(static_cast<std::size_t>(order) * order),
      eigenvectors_(matrix_.size()),
      eigenvalues_(order),
      subdiagonal_(order),
      reflectors_(order),
      // What stedc asks for, and room for the blocked forms of sytrd and ormtr.
      workspace_(matrix_.size() + 64 * (order + 66)),
      index_workspace_(3 + 5 * order) {}

// Leaves the eigenvectors of the tridiagonal form, with the eigenvalues in increasing order.
template <typename Real>
bool ConeProjector<Real>::diagonalise(const Budget& budget) {
  const int n = order_;
  const int room = static_cast<int>(workspace_.size());
  int info = 0;
  // Threads would meet at a barrier for each column, and spin there if they share a core.
  without_library_threads([&] {
    fortran::in_precision<Real>(fortran::ssytrd, fortran::dsytrd)(
        'L', n, matrix_.data(), n, eigenvalues_.data(), subdiagonal_.data(), reflectors_.data(),
        workspace_.data(), room, info);
  });
  if (info != 0 || budget.expired()) return false;
  fortran::in_precision<Real>(fortran::sstedc, fortran::dstedc)(
      'I', n, eigenvalues_.data(), subdiagonal_.data(), eigenvectors_.data(), n, workspace_.data(),
      room, index_workspace_.data(), static_cast<int>(index_workspace_.size()), info);
  return info == 0 && !budget.expired();
}

// matrix_ ← Σ |λ_k| v_k v_kᵀ. Only these eigenvectors are taken back to the matrix's own basis.
template <typename Real>
void ConeProjector<Real>::add_up_eigenpairs(int first, int count) {
  const int n = order_;
  Real* vectors = eigenvectors_.data() + static_cast<std::size_t>(first) * n;
  int info = 0;  // Only a wrong argument could set it.
  fortran::in_precision<Real>(fortran::sormtr, fortran::dormtr)(
      'L', 'L', 'N', n, count, matrix_.data(), n, reflectors_.data(), vectors, n, workspace_.data(),
      static_cast<int>(workspace_.size()), info);
  for (std::size_t k = 0; k < count; ++k) {
    const Real root = std::sqrt(std::abs(eigenvalues_[first + k]));
    for (Real& entry : std::span(vectors + k * n, n)) entry *= root;
  }
  fortran::in_precision<Real>(fortran::ssyrk, fortran::dsyrk)('L', 'N', n, count, 1, vectors, n, 0,
                                                              matrix_.data(), n);
}

template <typename Real>
int ConeProjector<Real>::project(std::span<const double> matrix, std::span<double> projection,
                                 const Budget& budget) {
  const std::size_t n = order_;
  for_each_packed(order_, [&](int row, int col, std::size_t at) {
    matrix_[col * n + row] = static_cast<Real>(matrix[at]);
  });
  if (!diagonalise(budget)) return -1;
  const int rank = static_cast<int>(std::count_if(eigenvalues_.begin(), eigenvalues_.end(),
                                                  [](Real value) { return value > 0; }));
  // W = W₊ − W₋, so the side with fewer eigenvalues is enough.
  const bool from_negative_side = 2 * rank > order_;
  if (from_negative_side) {
    add_up_eigenpairs(0, order_ - rank);
  } else {
    add_up_eigenpairs(order_ - rank, rank);
  }
  for_each_packed(order_, [&](int row, int col, std::size_t at) {
    projection[at] = matrix_[col * n + row] + (from_negative_side ? matrix[at] : 0);
  });
  return rank;
}

template class ConeProjector<float>;
template class ConeProjector<double>;

}  // namespace thetaset::lapack
