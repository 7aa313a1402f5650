#include "solver/sdp/dense/cone_projector.hpp"

#include <algorithm>
#include <cmath>

#include "arithmetic/fortran.hpp"
#include "solver/sdp/dense/lapack.hpp"

namespace thetaset::lapack {
namespace {

constexpr int kLapackBlock = 64;  // The most columns that a blocked routine takes at once.

}  // namespace

template <typename Real>
ConeProjector<Real>::ConeProjector(int order)
    : order_(order),
      matrix_(static_cast<std::size_t>(order) * order),
      eigenvectors_(matrix_.size()),
      eigenvalues_(order),
      subdiagonal_(order),
      reflectors_(order),
      // What stedc asks for, and room for the blocked form of sytrd.
      workspace_(matrix_.size() + kLapackBlock * (order + 66)),
      index_workspace_(3 + 5 * order) {}

// Leaves the eigenvectors of the tridiagonal form, with the eigenvalues in increasing order.
template <typename Real>
bool ConeProjector<Real>::diagonalise(const Budget& budget) {
  const int n = order_;
  const int room = static_cast<int>(workspace_.size());
  int info = 0;
  fortran::in_precision<Real>(fortran::ssytrd, fortran::dsytrd)(
      'L', n, matrix_.data(), n, eigenvalues_.data(), subdiagonal_.data(), reflectors_.data(),
      workspace_.data(), room, info);
  if (info != 0 || budget.expired()) return false;
  fortran::in_precision<Real>(fortran::sstedc, fortran::dstedc)(
      'I', n, eigenvalues_.data(), subdiagonal_.data(), eigenvectors_.data(), n, workspace_.data(),
      room, index_workspace_.data(), static_cast<int>(index_workspace_.size()), info);
  return info == 0 && !budget.expired();
}

// matrix_ ← Σ |λ_k| v_k v_kᵀ. Only these eigenvectors are taken back to the matrix's own basis.
template <typename Real>
void ConeProjector<Real>::add_up_eigenpairs(int first, int count, const Budget& budget) {
  const int n = order_;
  const auto column = [n](auto& matrix, int k) { return &matrix[static_cast<std::size_t>(k) * n]; };
  share_strips(count, budget, [&](int begin, int width) {
    // With this much room ormtr takes its blocked form, which only reads the reflectors.
    std::vector<Real> workspace(kLapackBlock * (width + kLapackBlock + 1));
    int info = 0;  // Only a wrong argument could set it.
    fortran::in_precision<Real>(fortran::sormtr, fortran::dormtr)(
        'L', 'L', 'N', n, width, matrix_.data(), n, reflectors_.data(),
        column(eigenvectors_, first + begin), n, workspace.data(),
        static_cast<int>(workspace.size()), info);
    for (int k = first + begin; k < first + begin + width; ++k) {
      const Real root = std::sqrt(std::abs(eigenvalues_[k]));
      for (Real& entry : std::span(column(eigenvectors_, k), n)) entry *= root;
    }
  });
  const Real* vectors = column(eigenvectors_, count > 0 ? first : 0);
  share_strips(n, budget, [&](int begin, int width) {
    fortran::in_precision<Real>(fortran::sgemm, fortran::dgemm)(
        'N', 'T', n - begin, width, count, 1, vectors + begin, n, vectors + begin, n, 0,
        column(matrix_, begin) + begin, n);
  });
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
    add_up_eigenpairs(0, order_ - rank, budget);
  } else {
    add_up_eigenpairs(order_ - rank, rank, budget);
  }
  for_each_packed(order_, [&](int row, int col, std::size_t at) {
    projection[at] = matrix_[col * n + row] + (from_negative_side ? matrix[at] : 0);
  });
  return rank;
}

template class ConeProjector<float>;
template class ConeProjector<double>;

}  // namespace thetaset::lapack
