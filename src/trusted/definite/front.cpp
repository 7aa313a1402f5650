#include "definite/front.hpp"

#include <algorithm>
#include <cmath>

#include "arithmetic/fortran.hpp"
#include "support/assert.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// Under this many flops, plain loops end before the library's routines have started.
constexpr double kFlopsWorthLibrary = 3000;

bool is_good_pivot(double pivot) { return pivot > 0 && std::isfinite(pivot); }

}  // namespace

Front::Front(Vertex order, Vertex pivots, int threads)
    : order_(order),
      pivots_(pivots),
      entries_(std::make_unique_for_overwrite<double[]>(size(order))) {
  share_in_team(strip_count(), threads, [&](int strip) {
    const Vertex first = strip * kStrip;
    std::fill(column(first) + first, column(std::min(first + kStrip, order_) - 1) + order_, 0.0);
  });
}

void Front::add(const Front& child, std::span<const Vertex> places, int threads) {
  THETASET_ASSERT(std::ssize(places) == child.order_ - child.pivots_);
  THETASET_ASSERT(places.back() == order_ - 1);  // The row of b is the last of every front.
  const Vertex skipped = child.pivots_;
  share_in_team(child.strip_count(), threads, [&](int strip) {
    const Vertex end = std::min((strip + 1) * kStrip, child.order_);
    for (Vertex j = std::max(strip * kStrip, skipped); j < end; ++j) {
      const double* from = child.column(j);
      double* to = column(places[j - skipped]);
      for (Vertex i = j; i < child.order_; ++i) to[places[i - skipped]] += from[i];
    }
  });
}

bool Front::eliminate(int threads, const Budget& budget) {
  if (1.0 * pivots_ * order_ * order_ < kFlopsWorthLibrary) return eliminate_by_loops();
  for (Vertex first = 0; first < pivots_; first += kStrip) {
    const Vertex count = std::min(kStrip, pivots_ - first);
    if (!factorise_panel(first, count, threads)) return false;
    const int done = first / kStrip;
    share_in_team(strip_count() - done, threads, [&](int k) {
      if (!budget.expired()) update_strip(done + k, first, count);
    });
    if (budget.expired()) return false;
  }
  return true;
}

bool Front::eliminate_by_loops() {
  for (Vertex k = 0; k < pivots_; ++k) {
    double* pivot_column = column(k);
    if (!is_good_pivot(pivot_column[k])) return false;
    const double reciprocal = 1 / std::sqrt(pivot_column[k]);
    for (Vertex i = k + 1; i < order_; ++i) pivot_column[i] *= reciprocal;
    for (Vertex j = k + 1; j < order_; ++j) {
      double* later = column(j);
      const double multiple = pivot_column[j];
      for (Vertex i = j; i < order_; ++i) later[i] -= pivot_column[i] * multiple;
    }
  }
  return true;
}

// L₁₁L₁₁ᵀ = A₁₁ and L₂₁ = A₂₁L₁₁⁻ᵀ, for `count` columns from the `first` of a strip.
bool Front::factorise_panel(Vertex first, Vertex count, int threads) {
  double* panel = column(first);
  int info = 0;
  lapack::fortran::dpotrf('L', count, panel + first, stride(first), info);
  if (info != 0) return false;
  // LAPACK may let a NaN pivot pass. Any entry that is not finite spoils a later pivot.
  for (Vertex k = first; k < first + count; ++k) {
    if (!is_good_pivot(column(k)[k])) return false;
  }
  const Vertex below = first + count;
  share_in_team((order_ - below + kStrip - 1) / kStrip, threads, [&](int block) {
    const Vertex row = below + block * kStrip;
    lapack::fortran::dtrsm('R', 'L', 'T', 'N', std::min(kStrip, order_ - row), count, 1,
                           panel + first, stride(first), panel + row, stride(first));
  });
  return true;
}

// A₂₂ −= L₂₁L₂₁ᵀ, in those columns of one strip that follow the panel.
void Front::update_strip(Vertex strip, Vertex first, Vertex count) {
  const Vertex begin = std::max(strip * kStrip, first + count);
  const Vertex end = std::min((strip + 1) * kStrip, order_);
  if (begin >= end) return;
  const double* panel = column(first);
  lapack::fortran::dsyrk('L', 'N', end - begin, count, -1, panel + begin, stride(first), 1,
                         column(begin) + begin, stride(begin));
  if (end == order_) return;
  lapack::fortran::dgemm('N', 'T', order_ - end, end - begin, count, -1, panel + end, stride(first),
                         panel + begin, stride(first), 1, column(begin) + end, stride(begin));
}

}  // namespace thetaset
