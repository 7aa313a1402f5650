// One dense matrix of the multifrontal factorisation (multifrontal.hpp), and the only place where
// the Cholesky proof calls BLAS. Eliminating the pivots of [A₁₁ A₂₁ᵀ; A₂₁ A₂₂] computes
//   L₁₁L₁₁ᵀ = A₁₁,   L₂₁ = A₂₁L₁₁⁻ᵀ,   S = A₂₂ − L₂₁L₂₁ᵀ,
// and the Schur complement S is then added into the parent's front.

#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "support/budget.hpp"
#include "thetaset/graph.hpp"

namespace thetaset {

/// The lower triangle of a dense symmetric matrix, whose first columns are to be eliminated. It is
/// stored and worked on in strips of columns, so no result depends on the number of threads.
class Front {
 public:
  /// All zeros.
  Front(Vertex order, Vertex pivots, int threads);

  /// Its entries from the j-th on are those of column j.
  double* column(Vertex j) const { return entries_.get() + offset(order_, j); }

  /// Adds the Schur complement of a front that was eliminated; its row i is row places[i] here.
  /// `places` must be increasing.
  void add(const Front& child, std::span<const Vertex> places, int threads);

  /// Cholesky's steps on the pivots, which leave the Schur complement in the other columns. False
  /// unless every pivot is positive and finite, or if the budget expires.
  bool eliminate(int threads, const Budget& budget);

  static double bytes(Vertex order) { return sizeof(double) * static_cast<double>(size(order)); }

 private:
  // Wide enough for matrix products at nearly full speed, and narrow enough to share out.
  static constexpr Vertex kStrip = 192;

  // The strip from column s on has the rows from s on.
  static std::int64_t offset(std::int64_t order, std::int64_t j) {
    const std::int64_t s = j - j % kStrip;
    return s * order - s * (s - kStrip) / 2 + (j - s) * (order - s) - s;
  }
  static std::int64_t size(Vertex order) { return offset(order, order - 1) + order; }
  int stride(Vertex j) const { return order_ - (j - j % kStrip); }
  int strip_count() const { return (order_ + kStrip - 1) / kStrip; }

  bool eliminate_by_loops();
  bool factorise_panel(Vertex first, Vertex count, int threads);
  void update_strip(Vertex strip, Vertex first, Vertex count);

  Vertex order_;
  Vertex pivots_;
  std::unique_ptr<double[]> entries_;
};

}  // namespace thetaset
