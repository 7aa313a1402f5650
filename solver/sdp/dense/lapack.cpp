#include "solver/sdp/dense/lapack.hpp"

#include <algorithm>
#include <cmath>

#include "arithmetic/fortran.hpp"

namespace thetaset::lapack {

bool cholesky(SquareMatrix& matrix, const Budget& budget) {
  constexpr int kPanel = 256;  // Wide enough for full speed, and the budget is polled after each.
  constexpr int kLargestInOneCall = 800;
  const int n = matrix.order();
  const int panel = n <= kLargestInOneCall ? n : kPanel;
  for (int first = 0; first < n; first += panel) {
    if (first > 0 && budget.expired()) return false;
    const int width = std::min(panel, n - first);
    const auto subtract_earlier_panels = [&](int row, int count) {
      fortran::dgemm('N', 'T', count, width, first, -1, &matrix(row, 0), n, &matrix(first, 0), n, 1,
                     &matrix(row, first), n);
    };
    double* corner = &matrix(first, first);
    if (first > 0) subtract_earlier_panels(first, width);
    int info = 0;
    fortran::dpotrf('L', width, corner, n, info);
    if (info != 0) return false;
    share_strips(n - first - width, budget, [&](int below, int count) {
      const int row = first + width + below;
      if (first > 0) subtract_earlier_panels(row, count);
      fortran::dtrsm('R', 'L', 'T', 'N', count, width, 1, corner, n, &matrix(row, first), n);
    });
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

void multiply(const SquareMatrix& left, const SquareMatrix& right, SquareMatrix& product,
              const Budget& budget) {
  const int n = left.order();
  share_strips(n, budget, [&](int first, int count) {
    fortran::dgemm('N', 'N', n, count, n, 1, left.column(0), n, right.column(first), n, 0,
                   product.column(first), n);
  });
}

SquareMatrix gram(std::span<const double> rows, int row_count) {
  SquareMatrix products(row_count);
  if (rows.empty()) return products;
  const int length = static_cast<int>(rows.size() / row_count);
  fortran::dsyrk('L', 'T', row_count, length, 1, rows.data(), length, 0, products.column(0),
                 row_count);
  return products;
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

}  // namespace thetaset::lapack
