#include "solver/sdp/dense/splitting.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "arithmetic/dot_product.hpp"
#include "graph/adjacency.hpp"
#include "graph/stable_set.hpp"
#include "graph/weights.hpp"
#include "solver/sdp/dense/lapack.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// Any factor below 2 converges, and nearly 2 is the fastest.
constexpr double kOverRelaxation = 1.8;
// The dual's error costs the interval more than the primal's, so the penalty leans against it.
constexpr double kPenaltyBias = 1.7;
constexpr double kLargestPenaltyChange = 4;
// Rescaling clears the acceleration's memory, so smaller imbalances are left alone.
constexpr double kToleratedImbalance = 1.5;
// P_ii = (n B_ii + kShareFloor)^kSharePower. The power 1/4 would give B and S equal diagonals; a
// little more, with a floor for the vertices that have x_i = 0, takes fewer steps.
constexpr double kSharePower = 0.35;
constexpr double kShareFloor = 0.1;
// A first guess at θ. It only sets the first penalty, which rebalance() corrects.
constexpr double kThetaPerGreedyWeight = 1.5;

bool is_usable(const Graph& graph, const Iterate& start) {
  const auto is_finite = [](const std::vector<double>& values) {
    return std::isfinite(std::accumulate(values.begin(), values.end(), 0.0));
  };
  return fits(graph, start) && is_finite(start.primal.entries) && is_finite(start.dual.diagonal) &&
         is_finite(start.dual.off_diagonal) &&
         dot_product(start.primal.entries, start.primal.entries) > 0;
}

}  // namespace

Splitting::Splitting(const Graph& graph, const Iterate* start, int anderson_memory)
    : order_(graph.vertex_count()),
      objective_(scaled_roots(graph)),
      trace_weights_(order_, 1.0 / order_),
      is_edge_(packed_size(order_)),
      next_(is_edge_.size()),
      primal_(next_.size()),
      slack_(next_.size()),
      residual_(next_.size()),
      anderson_(next_.size(), anderson_memory),
      quick_projector_(order_) {
  for_each_edge(
      graph, [&](Vertex u, Vertex v, std::int64_t) { is_edge_[packed_index(order_, v, u)] = 1; });
  if (start != nullptr && is_usable(graph, *start)) {
    start_from(graph, *start);
  } else {
    start_cold(graph);
  }
}

// W = 0, with c scaled so that the diagonals of B and S will both be near 1.
void Splitting::start_cold(const Graph& graph) {
  const double guess =
      kThetaPerGreedyWeight * weight_of(graph, make_maximal(graph)) / weight_scale(graph);
  for (double& entry : objective_) entry /= std::sqrt(guess);
}

void Splitting::start_from(const Graph& graph, const Iterate& start) {
  const SquareMatrix products = lapack::gram(start.primal.entries, order_);
  double value = 0;
  for (int i = 0; i < order_; ++i) value += objective_[i] * objective_[i] * products(i, i);
  for (double& entry : objective_) entry /= std::sqrt(value);
  for_each_packed(order_, [&](int row, int col, std::size_t at) {
    next_[at] = objective_[row] * objective_[col] * (order_ * products(row, col) + 1) -
                (row == col ? 1 : 0);
  });
  // Row i of Z, times w_i / |q_i|, has q_i = −w_i as the trace form needs.
  const auto row_scale = [&](Vertex v) {
    return 2 * std::sqrt(graph.weight(v)) /
           (std::max(start.dual.diagonal[v], 0.0) + graph.weight(v));
  };
  for_each_edge(graph, [&](Vertex u, Vertex v, std::int64_t edge) {
    const double correlation = start.dual.off_diagonal[edge] * row_scale(u) * row_scale(v);
    next_[packed_index(order_, v, u)] -= std::clamp(correlation, -1.0, 1.0);
  });
}

void Splitting::use_double_precision() {
  THETASET_ASSERT(!in_double_precision());
  quick_projector_.reset();
  precise_projector_.emplace(order_);
  anderson_.restart();
}

// The projection of B + S + ccᵀ onto the primal's equations, less B. It is −B on the edges, and
// elsewhere S + ccᵀ − t·diag(a), which is the error in the dual's equations.
void Splitting::compute_residual() {
  for_each_packed(order_, [&](int row, int col, std::size_t at) {
    slack_[at] = primal_[at] - next_[at];
    const double dual = slack_[at] + objective_[row] * objective_[col];
    residual_[at] = kOverRelaxation * (is_edge_[at] != 0 ? -primal_[at] : dual);
  });
  double excess = -kOverRelaxation;
  for (int i = 0; i < order_; ++i) {
    const std::size_t at = diagonal_index(i);
    excess += trace_weights_[i] * (kOverRelaxation * primal_[at] + residual_[at]);
  }
  excess /= dot_product(trace_weights_, trace_weights_);
  for (int i = 0; i < order_; ++i) residual_[diagonal_index(i)] -= excess * trace_weights_[i];
}

bool Splitting::step(const Budget& budget) {
  const int rank = precise_projector_ ? precise_projector_->project(next_, primal_, budget)
                                      : quick_projector_->project(next_, primal_, budget);
  if (rank < 0) return false;
  rank_ = rank;
  compute_residual();
  anderson_.advance(next_, residual_);
  return true;
}

double Splitting::relative_residual() const {
  return std::sqrt(dot_product(residual_, residual_) / dot_product(next_, next_));
}

// The step's entries on the edges come from the equations of B, and the others from those of S.
Splitting::SquaredErrors Splitting::squared_errors() const {
  SquaredErrors errors;
  for (std::size_t at = 0; at < residual_.size(); ++at) {
    (is_edge_[at] != 0 ? errors.primal : errors.dual) += residual_[at] * residual_[at];
  }
  return errors;
}

Diagnostics Splitting::diagnostics() const {
  const SquaredErrors errors = squared_errors();
  const double norm = kOverRelaxation * std::sqrt(dot_product(next_, next_));
  return {.violation = std::sqrt(errors.primal) / norm,
          .gradient = std::sqrt(errors.dual) / norm,
          .penalty = dot_product(objective_, objective_)};
}

// S + β ccᵀ serves as M for any β > 0. Much of the dual's error lies along ccᵀ, where it would take
// a large shift to cover it, so β is fitted to cancel S off the edges.
TracePoint Splitting::point() const {
  double overlap = 0;
  double length = 0;
  for_each_packed(order_, [&](int row, int col, std::size_t at) {
    const double entry = row == col || is_edge_[at] != 0 ? 0 : objective_[row] * objective_[col];
    overlap -= entry * slack_[at];
    length += entry * entry;
  });
  const double multiple = overlap > 0 && length > 0 ? overlap / length : 1;
  TracePoint point{SquareMatrix(order_), SquareMatrix(order_), objective_};
  for_each_packed(order_, [&](int row, int col, std::size_t at) {
    point.primal(row, col) = primal_[at];
    point.dual(row, col) = slack_[at] + multiple * objective_[row] * objective_[col];
  });
  return point;
}

// The factor by which S should grow against B, to even out their relative errors.
double Splitting::penalty_correction() const {
  const auto [primal_error, dual_error] = squared_errors();
  double primal_trace = 0;
  double dual_trace = 0;
  for (int i = 0; i < order_; ++i) {
    primal_trace += primal_[diagonal_index(i)];
    dual_trace += slack_[diagonal_index(i)] + objective_[i] * objective_[i];
  }
  const double sizes = primal_trace / dual_trace;
  const double errors = std::sqrt(dual_error / primal_error);
  if (!(sizes > 0 && errors > 0 && std::isfinite(sizes * errors))) return 1;
  return std::clamp(kPenaltyBias * std::sqrt(sizes * errors), 1 / kLargestPenaltyChange,
                    kLargestPenaltyChange);
}

// The factors by which the rows of S should grow, and those of B shrink.
std::vector<double> Splitting::vertex_corrections() const {
  std::vector<double> corrections(order_, 1.0);
  double trace = 0;
  for (int i = 0; i < order_; ++i) trace += trace_weights_[i] * primal_[diagonal_index(i)];
  if (!(trace > 0)) return corrections;
  double log_sum = 0;
  for (int i = 0; i < order_; ++i) {
    const double share = order_ * trace_weights_[i] * primal_[diagonal_index(i)] / trace;
    corrections[i] =
        std::pow(std::max(share, 0.0) + kShareFloor, kSharePower) / std::sqrt(trace_weights_[i]);
    log_sum += std::log(corrections[i]);
  }
  for (double& correction : corrections) correction /= std::exp(log_sum / order_);
  return corrections;
}

void Splitting::rebalance() {
  const double penalty = penalty_correction();
  const std::vector<double> rows = vertex_corrections();
  double spread = 0;  // A row factor f changes S_ii / B_ii by f⁴.
  for (const double row : rows) spread += std::pow(4 * std::log(row), 2) / order_;
  if (std::hypot(std::log(penalty), std::sqrt(spread)) < std::log(kToleratedImbalance)) return;
  for_each_packed(order_, [&](int row, int col, std::size_t at) {
    const double scale = rows[row] * rows[col];
    next_[at] = primal_[at] / scale - penalty * scale * slack_[at];
  });
  for (int i = 0; i < order_; ++i) {
    objective_[i] *= rows[i] * std::sqrt(penalty);
    trace_weights_[i] *= rows[i] * rows[i];
  }
  anderson_.restart();
}

}  // namespace thetaset
