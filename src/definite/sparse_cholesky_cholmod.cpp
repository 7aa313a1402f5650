#include <cholmod.h>

#include <algorithm>
#include <cmath>
#include <new>

#include "definite/sparse_cholesky.hpp"

namespace thetaset {
namespace {

static_assert(sizeof(SuiteSparse_long) == sizeof(std::int64_t));

struct Workspace : cholmod_common {
  Workspace() : cholmod_common{} {
    cholmod_l_start(this);
    print = 0;
    final_ll = 1;  // The default, LDLᵀ, accepts indefinite matrices.
    quick_return_if_not_posdef = 1;
    nmethods = 1;
    method[0].ordering = CHOLMOD_NATURAL;  // With a postorder, which keeps the fill.
  }
  ~Workspace() { cholmod_l_finish(this); }
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  // With valid arguments, only memory can make a call fail.
  void throw_on_error() const {
    if (status < CHOLMOD_OK) throw std::bad_alloc();
  }
};

// CHOLMOD takes its inputs through pointers to non-const, but only reads them.
cholmod_sparse sparse_view(const LowerPattern& pattern, const double* values) {
  cholmod_sparse matrix{};
  matrix.nrow = matrix.ncol = pattern.column_starts.size() - 1;
  matrix.nzmax = pattern.rows.size();
  matrix.p = const_cast<std::int64_t*>(pattern.column_starts.data());
  matrix.i = const_cast<std::int64_t*>(pattern.rows.data());
  matrix.x = const_cast<double*>(values);
  matrix.stype = -1;
  matrix.itype = CHOLMOD_LONG;
  matrix.xtype = values != nullptr ? CHOLMOD_REAL : CHOLMOD_PATTERN;
  matrix.dtype = CHOLMOD_DOUBLE;
  matrix.sorted = matrix.packed = 1;
  return matrix;
}

cholmod_dense dense_view(std::vector<double>& column) {
  cholmod_dense matrix{};
  matrix.nrow = matrix.nzmax = matrix.d = column.size();
  matrix.ncol = 1;
  matrix.x = column.data();
  matrix.xtype = CHOLMOD_REAL;
  matrix.dtype = CHOLMOD_DOUBLE;
  return matrix;
}

const std::int64_t* indices(const void* array) { return static_cast<const std::int64_t*>(array); }

// LAPACK may let a NaN pivot pass. Any entry that is not finite spoils a later pivot.
bool has_positive_pivots(const cholmod_factor& factor) {
  const auto* entries = static_cast<const double*>(factor.x);
  bool positive = true;
  const auto check = [&](double pivot) { positive &= pivot > 0 && std::isfinite(pivot); };
  if (factor.is_super == 0) {
    for (std::size_t j = 0; j < factor.n; ++j) check(entries[indices(factor.p)[j]]);
    return positive;
  }
  for (std::size_t node = 0; node < factor.nsuper; ++node) {
    const auto columns = indices(factor.super)[node + 1] - indices(factor.super)[node];
    const auto rows = indices(factor.pi)[node + 1] - indices(factor.pi)[node];
    const double* block = entries + indices(factor.px)[node];
    for (std::int64_t j = 0; j < columns; ++j) check(block[j * (rows + 1)]);
  }
  return positive;
}

}  // namespace

std::vector<Vertex> minimum_degree_order(const LowerPattern& pattern) {
  Workspace workspace;
  cholmod_sparse matrix = sparse_view(pattern, nullptr);
  std::vector<SuiteSparse_long> order(matrix.nrow);
  cholmod_l_amd(&matrix, nullptr, 0, order.data(), &workspace);
  workspace.throw_on_error();
  return {order.begin(), order.end()};
}

struct SparseCholesky::Backend {
  LowerPattern pattern;
  Workspace workspace;
  cholmod_factor* factor = nullptr;
};

SparseCholesky::SparseCholesky(LowerPattern pattern) : backend_(std::make_unique<Backend>()) {
  backend_->pattern = std::move(pattern);
}

SparseCholesky::~SparseCholesky() {
  cholmod_l_free_factor(&backend_->factor, &backend_->workspace);
}

std::optional<std::vector<double>> SparseCholesky::whiten(std::span<const double> values,
                                                          std::span<const double> b) {
  auto& [pattern, workspace, factor] = *backend_;
  cholmod_sparse matrix = sparse_view(pattern, values.data());
  if (factor == nullptr) factor = cholmod_l_analyze(&matrix, &workspace);
  workspace.throw_on_error();
  cholmod_l_factorize(&matrix, factor, &workspace);  // Returns true even for an indefinite matrix.
  workspace.throw_on_error();
  if (workspace.status != CHOLMOD_OK || factor->minor != factor->n || factor->is_ll == 0 ||
      !has_positive_pivots(*factor)) {
    return std::nullopt;
  }

  std::vector<double> column(b.size());
  for (std::size_t k = 0; k < b.size(); ++k) column[k] = b[indices(factor->Perm)[k]];
  cholmod_dense right_side = dense_view(column);
  cholmod_dense* solution = cholmod_l_solve(CHOLMOD_L, factor, &right_side, &workspace);
  if (solution == nullptr) throw std::bad_alloc();
  std::copy_n(static_cast<const double*>(solution->x), column.size(), column.begin());
  cholmod_l_free_dense(&solution, &workspace);
  return column;
}

}  // namespace thetaset
