// The two layouts of the dense solvers' matrices: full, as LAPACK wants them, and packed, which
// halves the memory of the symmetric ones that a method keeps between steps.

#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace thetaset {

/// A dense matrix of zeros at first, stored by columns as LAPACK wants it.
class SquareMatrix {
 public:
  SquareMatrix() = default;
  explicit SquareMatrix(int order)
      : order_(order), entries_(static_cast<std::size_t>(order) * order) {}

  int order() const { return order_; }
  double& operator()(int row, int col) { return column(col)[row]; }
  double operator()(int row, int col) const { return column(col)[row]; }
  double* column(int col) { return entries_.data() + static_cast<std::size_t>(col) * order_; }
  const double* column(int col) const {
    return entries_.data() + static_cast<std::size_t>(col) * order_;
  }
  std::span<double> entries() { return entries_; }
  std::span<const double> entries() const { return entries_; }

  /// Copies the lower triangle to the upper one.
  void mirror() {
    for (int col = 0; col < order_; ++col) {
      for (int row = col + 1; row < order_; ++row) (*this)(col, row) = (*this)(row, col);
    }
  }

 private:
  int order_ = 0;
  std::vector<double> entries_;
};

/// A packed symmetric matrix holds its lower triangle, column after column.
inline std::size_t packed_size(std::size_t order) { return order * (order + 1) / 2; }

/// For row ≥ col.
inline std::size_t packed_index(std::size_t order, std::size_t row, std::size_t col) {
  return col * order - col * (col + 1) / 2 + row;
}

/// Calls visit(row, col, position) for each entry of a packed matrix.
template <typename Visit>
void for_each_packed(int order, Visit&& visit) {
  std::size_t position = 0;
  for (int col = 0; col < order; ++col) {
    for (int row = col; row < order; ++row) visit(row, col, position++);
  }
}

}  // namespace thetaset
