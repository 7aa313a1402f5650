#include "solver/sdp/dense/repaired_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "arithmetic/dot_product.hpp"
#include "graph/adjacency.hpp"
#include "graph/weights.hpp"
#include "solver/sdp/dense/lapack.hpp"

namespace thetaset {
namespace {

constexpr double kRepairResolution = 0.02;  // Of the tolerance.
constexpr double kRepairShiftRatio = 1.3;   // A shift this much too large costs few iterations.
constexpr int kRepairAttempts = 12;         // Rising ever faster, they span eight orders.
constexpr int kHandleRounds = 3;            // The start is already close to the best handle.

// The margin of a dual's proof starts at a share of the width that nobody would notice. It grows
// after each failure, and the last attempt may cost about the whole width.
constexpr double kHarmlessShare = 1e-3;
constexpr double kMarginGrowth = 30;
constexpr int kMarginAttempts = 3;

double cholesky_seconds(double n) { return n * n * (n / 3 + 100) / lapack::kNominalFlopsPerSecond; }

// Clears the entries on the edges, or those off them. Returns the length of what each row lost: a
// small multiple of that, added to the diagonal, makes the matrix definite again.
std::vector<double> clear_entries(const Graph& graph, bool on_edges, SquareMatrix& matrix) {
  const int n = graph.vertex_count();
  std::vector<double> errors(n);
  std::vector<Vertex> neighbor_of(n, -1);
  double trace = 0;
  for (Vertex col = 0; col < n; ++col) {
    trace += matrix(col, col);
    for (const Vertex row : graph.neighbors(col)) neighbor_of[row] = col;
    for (Vertex row = col + 1; row < n; ++row) {
      const double error = (neighbor_of[row] == col) == on_edges ? matrix(row, col) : 0;
      matrix(row, col) -= error;
      errors[row] += error * error;
      errors[col] += error * error;
    }
  }
  for (double& error : errors) error = std::sqrt(error);
  // Rows without errors need a little too, for the rounding in a singular matrix.
  const double mean = std::accumulate(errors.begin(), errors.end(), 0.0) / n;
  const double least = 0.01 * mean + 8 * kUnitRoundoff * trace / n;
  for (double& error : errors) error += least;
  return errors;
}

// Moves `shift` towards the least cost, which is infinite where the shift is too small.
void search_shift(double& shift, double resolution, const Budget& budget,
                  const std::function<double(double)>& cost_at) {
  double cost = cost_at(shift);
  if (cost == kInfinity) {
    double trial = shift;
    for (int attempt = 1; attempt <= kRepairAttempts && cost == kInfinity; ++attempt) {
      if (budget.expired()) return;
      trial *= std::pow(kRepairShiftRatio, attempt);
      cost = cost_at(trial);
    }
    if (cost < kInfinity) shift = trial;
    return;
  }
  double ratio = 1 / kRepairShiftRatio;
  for (int attempt = 0; attempt < kRepairAttempts && !budget.expired(); ++attempt) {
    const double next_cost = cost_at(shift * ratio);
    if (next_cost > cost && next_cost < kInfinity && attempt == 0) {
      ratio = 1 / ratio;  // The dual's value has a pole just below the least shift.
      continue;
    }
    if (!(next_cost < cost - resolution * std::abs(cost))) return;
    shift *= ratio;
    cost = next_cost;
  }
}

// Σ_i coefficients_i u_i, scaled to unit length, where the u_i are the rows of a lower triangle.
std::vector<double> unit_combination(const SquareMatrix& rows,
                                     std::span<const double> coefficients) {
  const int n = rows.order();
  std::vector<double> sum(n);
  for (int k = 0; k < n; ++k) {
    sum[k] = dot_product({rows.column(k) + k, rows.column(k) + n}, coefficients.subspan(k));
  }
  const double length = std::sqrt(dot_product(sum, sum));
  for (double& entry : sum) entry /= length;
  return sum;
}

// u_i·vector for each row of a lower triangle.
std::vector<double> row_products(const SquareMatrix& rows, std::span<const double> vector) {
  const int n = rows.order();
  std::vector<double> products(n);
  for (int k = 0; k < n; ++k) {
    for (int i = k; i < n; ++i) products[i] += rows(i, k) * vector[k];
  }
  return products;
}

}  // namespace

std::vector<double> scaled_roots(const Graph& graph) {
  const double scale = weight_scale(graph);
  std::vector<double> roots;
  roots.reserve(graph.vertex_count());
  for (const double weight : graph.weights()) roots.push_back(std::sqrt(weight / scale));
  return roots;
}

RepairedBounds::RepairedBounds(const Graph& graph)
    : graph_(graph), scale_(weight_scale(graph)), roots_(scaled_roots(graph)) {}

double RepairedBounds::update_seconds(const Graph& graph) {
  return 6 * cholesky_seconds(graph.vertex_count());
}

double RepairedBounds::proof_seconds(const Graph& graph) {
  constexpr double kSecondsPerProductTerm = 1e-9;  // The lower bound takes a product for each edge.
  constexpr double kSecondsPerEdge = 1e-6;         // Ordering and assembling the sparse factor.
  const double n = graph.vertex_count();
  return 6 * cholesky_seconds(n) +
         (kSecondsPerProductTerm * n + kSecondsPerEdge) * static_cast<double>(graph.edge_count());
}

double RepairedBounds::width(double known_lower) const {
  return upper_ < kInfinity ? 1 - std::max(lower_, known_lower / scale_) / upper_ : 1;
}

void RepairedBounds::update(TracePoint point, double tolerance, const Budget& budget) {
  const double resolution = kRepairResolution * std::max(tolerance, 0.1 * width());
  update_dual(std::move(point.dual), resolution, budget);
  update_primal(std::move(point.primal), point.roots, resolution, budget);
}

bool RepairedBounds::factorise(const SquareMatrix& matrix, std::span<const double> errors,
                               double shift, SquareMatrix& factor, const Budget& budget) {
  work_ += cholesky_seconds(matrix.order());
  factor = matrix;
  for (int i = 0; i < matrix.order(); ++i) factor(i, i) += shift * errors[i];
  return lapack::cholesky(factor, budget);
}

// Any unit vector h gives θ ≥ Σ w_i (u_i·h)² / ‖u_i‖². The best h is the top eigenvector of
// Σ w_i u_i u_iᵀ / ‖u_i‖², which power iteration approaches from Σ s_i u_i.
void RepairedBounds::update_primal(SquareMatrix primal, std::span<const double> roots,
                                   double resolution, const Budget& budget) {
  const int n = primal.order();
  const std::vector<double> errors = clear_entries(graph_, true, primal);
  SquareMatrix factor;
  search_shift(primal_shift_, resolution, budget, [&](double shift) {
    if (!factorise(primal, errors, shift, factor, budget)) return kInfinity;
    std::vector<double> coefficients(roots.begin(), roots.end());
    std::vector<double> handle;
    double value = 0;
    for (int round = 0; round < kHandleRounds; ++round) {
      handle = unit_combination(factor, coefficients);
      const std::vector<double> along = row_products(factor, handle);
      for (int i = 0; i < n; ++i) {
        coefficients[i] = roots_[i] * roots_[i] * along[i] / (primal(i, i) + shift * errors[i]);
      }
      value = dot_product(coefficients, along);
    }
    if (value > lower_) {
      lower_ = value;
      std::swap(vectors_, factor);
      handle_ = std::move(handle);
      primal_is_new_ = true;
    }
    return value > 0 ? -value : kInfinity;
  });
}

// Any definite M that is zero off the edges gives θ ≤ rᵀM⁻¹r, with r_i = √(w_i M_ii).
void RepairedBounds::update_dual(SquareMatrix dual, double resolution, const Budget& budget) {
  const int n = dual.order();
  const std::vector<double> errors = clear_entries(graph_, false, dual);
  SquareMatrix factor;
  search_shift(dual_shift_, resolution, budget, [&](double shift) {
    if (!factorise(dual, errors, shift, factor, budget)) return kInfinity;
    std::vector<double> lengths(n);
    std::vector<double> target(n);
    for (int i = 0; i < n; ++i) {
      lengths[i] = std::sqrt(dual(i, i) + shift * errors[i]);
      target[i] = roots_[i] * lengths[i];
    }
    std::vector<double> solution = target;
    lapack::solve(factor, solution);
    const double value = dot_product(target, solution);
    if (value < upper_) {
      upper_ = value;
      correlations_.resize(graph_.edge_count());
      for_each_edge(graph_, [&](Vertex u, Vertex v, std::int64_t edge) {
        correlations_[edge] = dual(v, u) / (lengths[u] * lengths[v]);
      });
      dual_is_new_ = true;
    }
    return value < kInfinity ? value : kInfinity;
  });
}

// v_i = u_i (u_i·h) / ‖u_i‖², after the reflection that takes h to ±e₀.
Factor RepairedBounds::primal_factor() const {
  const int n = vectors_.order();
  if (n == 0) return {};
  std::vector<double> normal = handle_;
  normal[0] += std::copysign(1.0, handle_[0]);
  const std::vector<double> along_normal = row_products(vectors_, normal);
  Factor factor{n, std::vector<double>(static_cast<std::size_t>(n) * n)};
  for (int i = 0; i < n; ++i) {
    const auto row = std::span(factor.entries).subspan(static_cast<std::size_t>(i) * n, n);
    const double reflected = along_normal[i] / std::abs(normal[0]);
    for (int k = 0; k < n; ++k) row[k] = (k <= i ? vectors_(i, k) : 0) - reflected * normal[k];
    const double scale = row[0] / dot_product(row, row);
    for (double& entry : row) entry *= scale;
  }
  return factor;
}

DualEstimate RepairedBounds::dual_estimate(double margin) const {
  DualEstimate estimate{{}, std::vector<double>(graph_.edge_count())};
  std::vector<double> roots;
  for (const double weight : graph_.weights()) {
    estimate.diagonal.push_back(weight * (1 + margin));
    roots.push_back(std::sqrt(weight));
  }
  if (correlations_.empty()) return estimate;
  for_each_edge(graph_, [&](Vertex u, Vertex v, std::int64_t edge) {
    estimate.off_diagonal[edge] = roots[u] * roots[v] * correlations_[edge];
  });
  return estimate;
}

// The proof needs room for the rounding of its factorisation. A margin costs at most itself.
void RepairedBounds::prove_dual(ProvedInterval& interval, const Budget& budget) const {
  const double n = graph_.vertex_count() + 4;
  const double expected_width = std::clamp(width(interval.lower()), 0.0, 1e-3);
  double margin = std::max(4 * n * n * kUnitRoundoff, kHarmlessShare * expected_width);
  for (int attempt = 0; attempt < kMarginAttempts; ++attempt, margin *= kMarginGrowth) {
    if (budget.expired() || interval.try_dual(dual_estimate(margin), 0, budget) < kInfinity) return;
  }
  // Where no Cholesky factor can be had, the proof needs a shift of its own.
  interval.offer_dual(dual_estimate(0), 0.1 * expected_width * scale_, budget);
}

void RepairedBounds::prove(ProvedInterval& interval, const Budget& budget) {
  if (dual_is_new_) prove_dual(interval, budget);
  if (budget.expired()) return;
  if (primal_is_new_) interval.offer_primal(primal_factor(), budget);
  primal_is_new_ = dual_is_new_ = false;
}

Iterate RepairedBounds::iterate(std::int64_t iterations) const {
  return {primal_factor(), dual_estimate(0), iterations};
}

}  // namespace thetaset
