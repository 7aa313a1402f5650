#include "solver/dense/lapack.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "support/threads.hpp"

namespace thetaset::lapack {
namespace fortran {

// Fortran takes every argument by address, which is how C++ passes a reference.
using Flag = const char&;
using Int = const int&;

template <typename Real>
using Sytrd = void(Flag, Int, Real*, Int, Real*, Real*, Real*, Real*, Int, int&);
template <typename Real>
using Stedc = void(Flag, Int, Real*, Real*, Real*, Int, Real*, Int, int*, Int, int&);
template <typename Real>
using Ormtr = void(Flag, Flag, Flag, Int, Int, Real*, Int, Real*, Real*, Int, Real*, Int, int&);
template <typename Real>
using Syrk = void(Flag, Flag, Int, Int, const Real&, const Real*, Int, const Real&, Real*, Int);

// The assembler names keep these apart from other libraries' declarations of the same routines.
Sytrd<float> ssytrd asm("ssytrd_");
Sytrd<double> dsytrd asm("dsytrd_");
Stedc<float> sstedc asm("sstedc_");
Stedc<double> dstedc asm("dstedc_");
Ormtr<float> sormtr asm("sormtr_");
Ormtr<double> dormtr asm("dormtr_");
Syrk<float> ssyrk asm("ssyrk_");
Syrk<double> dsyrk asm("dsyrk_");
void dpotrf(Flag, Int, double*, Int, int&) asm("dpotrf_");
void dpotri(Flag, Int, double*, Int, int&) asm("dpotri_");
void dtrsv(Flag, Flag, Flag, Int, const double*, Int, double*, Int) asm("dtrsv_");
void dtrsm(Flag, Flag, Flag, Flag, Int, Int, const double&, const double*, Int, double*,
           Int) asm("dtrsm_");
void dgemm(Flag, Flag, Int, Int, Int, const double&, const double*, Int, const double*, Int,
           const double&, double*, Int) asm("dgemm_");
void sgemm(Flag, Flag, Int, Int, Int, const float&, const float*, Int, const float*, Int,
           const float&, float*, Int) asm("sgemm_");
void sgemv(Flag, Int, Int, const float&, const float*, Int, const float*, Int, const float&, float*,
           Int) asm("sgemv_");

template <typename Real, typename Single, typename Double>
constexpr auto in_precision(Single* for_float, Double* for_double) {
  if constexpr (std::is_same_v<Real, float>) {
    return for_float;
  } else {
    return for_double;
  }
}

}  // namespace fortran

int useful_threads(int order, const Budget& budget) {
  // With less, a thread saves little on an idle machine, and on a busy one its waits cost far more.
  constexpr int kOrderPerThread = 500;
  return std::clamp(order / kOrderPerThread, 1, budget.threads());
}

bool cholesky(SquareMatrix& matrix, const Budget& budget) {
  constexpr int kPanel = 256;  // Wide enough for full speed, and the budget is polled after each.
  constexpr int kLargestInOneCall = 2000;
  const int n = matrix.order();
  const int panel = n <= kLargestInOneCall ? n : kPanel;
  for (int first = 0; first < n; first += panel) {
    if (first > 0 && budget.expired()) return false;
    const int width = std::min(panel, n - first);
    double* corner = &matrix(first, first);
    if (first > 0) {
      const double* done = &matrix(first, 0);
      fortran::dgemm('N', 'T', n - first, width, first, -1, done, n, done, n, 1, corner, n);
    }
    int info = 0;
    fortran::dpotrf('L', width, corner, n, info);
    if (info != 0) return false;
    if (const int below = n - first - width; below > 0) {
      fortran::dtrsm('R', 'L', 'T', 'N', below, width, 1, corner, n, corner + width, n);
    }
  }
  // OpenBLAS lets NaN through, and any NaN spreads to the last pivot.
  return n == 0 || std::isfinite(matrix(n - 1, n - 1));
}

void solve(const SquareMatrix& factor, std::span<double> vector) {
  const int n = factor.order();
  if (n == 0) return;
  fortran::dtrsv('L', 'N', 'N', n, factor.column(0), n, vector.data(), 1);
  fortran::dtrsv('L', 'T', 'N', n, factor.column(0), n, vector.data(), 1);
}

void invert(SquareMatrix& factor) {
  const int n = factor.order();
  if (n == 0) return;
  int info = 0;  // Only a zero pivot could set it.
  fortran::dpotri('L', n, factor.column(0), n, info);
  factor.mirror();
}

void multiply(const SquareMatrix& left, const SquareMatrix& right, SquareMatrix& product) {
  const int n = left.order();
  fortran::dgemm('N', 'N', n, n, n, 1, left.column(0), n, right.column(0), n, 0, product.column(0),
                 n);
}

SquareMatrix gram(std::span<const double> rows, int row_count) {
  SquareMatrix products(row_count);
  if (rows.empty()) return products;
  const int length = static_cast<int>(rows.size() / row_count);
  fortran::dsyrk('L', 'T', row_count, length, 1, rows.data(), length, 0, products.column(0),
                 row_count);
  return products;
}

double dot(std::span<const double> left, std::span<const double> right) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t k = 0; k < left.size(); ++k) sum += left[k] * right[k];
  return sum;
}

void column_products(std::span<const float> columns, std::span<const float> vector,
                     std::span<float> products) {
  const int length = static_cast<int>(vector.size());
  fortran::sgemv('T', length, static_cast<int>(products.size()), 1, columns.data(), length,
                 vector.data(), 1, 0, products.data(), 1);
}

void all_products(std::span<const float> left, std::span<const float> right, int length,
                  std::span<float> products) {
  if (products.empty()) return;
  const int rows = static_cast<int>(left.size() / length);
  fortran::sgemm('T', 'N', rows, static_cast<int>(right.size() / length), length, 1, left.data(),
                 length, right.data(), length, 0, products.data(), rows);
}

void combine_columns(std::span<const float> columns, std::span<const float> coefficients,
                     std::span<float> sum) {
  const int length = static_cast<int>(sum.size());
  fortran::sgemv('N', length, static_cast<int>(coefficients.size()), 1, columns.data(), length,
                 coefficients.data(), 1, 0, sum.data(), 1);
}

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
