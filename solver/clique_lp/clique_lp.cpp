#include "solver/clique_lp/clique_lp.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "arithmetic/dot_product.hpp"
#include "graph/weights.hpp"
#include "solver/sdp/dense/lapack.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

// A digit more than Algorithm 1 asks of the SDP.
constexpr double kLpAccuracy = 1e-10;
// Only a guard, for when rounding keeps the gap above that.
constexpr int kMostLpSteps = 200;
constexpr double kLpBoundaryReach = 0.95;  // Keeps the iterates near the central path.
constexpr double kLpDamping = 1e-13;       // Degenerate optima make the normal equations singular.

// Mehrotra's method. Both sides have an entry for each vertex and then one for each clique:
//   primal = (x, 1 − Aᵀx)    dual = (Aμ − w, μ),    where A_iC = 1 if C holds i.
class CliqueLpPath {
 public:
  CliqueLpPath(std::span<const double> weights, const std::vector<Clique>& cliques)
      : weights_(weights), cliques_(cliques), order_(static_cast<int>(weights.size())) {
    primal_.assign(order_, 0.5 / order_);
    dual_.assign(order_, 0);
    const double heavy = 2 * *std::ranges::max_element(weights);
    for (const Clique& clique : cliques) {
      primal_.push_back(1 - sum_over_clique(clique, primal_));
      dual_.push_back(heavy);
      for (const Vertex v : clique) dual_[v] += heavy;
    }
    for (Vertex v = 0; v < order_; ++v) dual_[v] -= weights[v];
  }

  std::span<const double> x() const { return std::span(primal_).first(order_); }
  std::span<const double> mu() const { return std::span(dual_).subspan(order_); }
  double relative_gap() const { return dot_product(primal_, dual_) / dot_product(weights_, x()); }

  bool step(const Budget& budget) {
    if (!factorise(budget)) return false;
    std::vector<double> products(primal_.size());
    find_direction(products);
    const double reached = std::min({1.0, room(primal_, primal_step_), room(dual_, dual_step_)});
    const double target =
        std::pow(1 - reached, 2) * dot_product(primal_, dual_) / std::ssize(primal_);
    for (std::size_t k = 0; k < products.size(); ++k) {
      products[k] = target - reached * primal_step_[k] * dual_step_[k];
    }
    find_direction(products);
    move(primal_, primal_step_);
    move(dual_, dual_step_);
    return true;
  }

 private:
  static double sum_over_clique(const Clique& clique, const std::vector<double>& values) {
    double sum = 0;
    for (const Vertex v : clique) sum += values[v];
    return sum;
  }

  // How far one can go along `step` and stay positive, up to 2.
  static double room(const std::vector<double>& values, const std::vector<double>& step) {
    double length = 2;
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (step[k] < 0) length = std::min(length, -values[k] / step[k]);
    }
    return length;
  }

  static void move(std::vector<double>& values, const std::vector<double>& step) {
    const double length = std::min(1.0, kLpBoundaryReach * room(values, step));
    for (std::size_t k = 0; k < values.size(); ++k) values[k] += length * step[k];
  }

  double ratio(std::size_t k) const { return dual_[k] / primal_[k]; }

  // A diag(ratio of the cliques) Aᵀ + diag(ratio of the vertices)
  bool factorise(const Budget& budget) {
    factor_ = SquareMatrix(order_);
    for (std::size_t c = 0; c < cliques_.size(); ++c) {
      if (budget.expired()) return false;
      const double entry = ratio(order_ + c);
      for (auto col = cliques_[c].begin(); col != cliques_[c].end(); ++col) {
        for (auto row = col; row != cliques_[c].end(); ++row) factor_(*row, *col) += entry;
      }
    }
    for (Vertex v = 0; v < order_; ++v)
      factor_(v, v) = (factor_(v, v) + ratio(v)) * (1 + kLpDamping);
    return lapack::cholesky(factor_, budget);
  }

  // Newton's step towards primal_k · dual_k = products_k that keeps the equations of both sides.
  void find_direction(const std::vector<double>& products) {
    primal_step_.assign(primal_.size(), 0);
    for (Vertex v = 0; v < order_; ++v) primal_step_[v] = weights_[v] + products[v] / primal_[v];
    for (std::size_t c = 0; c < cliques_.size(); ++c) {
      const double aim = products[order_ + c] / primal_[order_ + c];
      for (const Vertex v : cliques_[c]) primal_step_[v] -= aim;
    }
    lapack::solve(factor_, primal_step_);
    for (std::size_t c = 0; c < cliques_.size(); ++c) {
      primal_step_[order_ + c] = -sum_over_clique(cliques_[c], primal_step_);
    }
    dual_step_.resize(dual_.size());
    for (std::size_t k = 0; k < dual_.size(); ++k) {
      dual_step_[k] = products[k] / primal_[k] - dual_[k] - ratio(k) * primal_step_[k];
    }
  }

  std::span<const double> weights_;
  const std::vector<Clique>& cliques_;
  int order_;
  std::vector<double> primal_, dual_, primal_step_, dual_step_;
  SquareMatrix factor_;
};

// Raises μ where rounding errors have left a vertex short of its weight.
void cover_shortfalls(const Graph& graph, CliqueLpSolution& solution) {
  std::vector<double> shortfalls(graph.weights().begin(), graph.weights().end());
  for (std::size_t c = 0; c < solution.cliques.size(); ++c) {
    for (const Vertex v : solution.cliques[c]) shortfalls[v] -= solution.mu[c];
  }
  for (std::size_t c = 0; c < solution.cliques.size(); ++c) {
    double extra = 0;
    for (const Vertex v : solution.cliques[c]) extra = std::max(extra, shortfalls[v]);
    for (const Vertex v : solution.cliques[c]) shortfalls[v] -= extra;
    solution.mu[c] += extra;
  }
}

}  // namespace

CliqueLpSolution solve_clique_lp(const Graph& graph, const Budget& budget) {
  const Vertex n = graph.vertex_count();
  if (n == 0) return {};
  if (n > kMostLpVertices) {
    throw ResourceError(fmt::format(
        "the graph has {} vertices, and the limit of the clique LP is {}; use the SDP's VFA", n,
        kMostLpVertices));
  }
  if (2 * sizeof(double) * n * n > budget.memory()) {
    throw ResourceError("the clique LP does not fit in memory; allow more");
  }
  CliqueLpSolution solution{maximal_cliques(graph, kMostLpCliques, budget)};
  const double scale = weight_scale(graph);
  std::vector<double> weights;
  for (const double weight : graph.weights()) weights.push_back(weight / scale);

  CliqueLpPath path(weights, solution.cliques);
  for (int steps = 0; steps < kMostLpSteps && path.relative_gap() > kLpAccuracy; ++steps) {
    if (!path.step(budget)) break;
  }
  if (budget.expired()) {
    throw ResourceError("the run ended before the clique LP was solved; allow more time");
  }

  solution.x.assign(path.x().begin(), path.x().end());
  for (const double mu : path.mu()) solution.mu.push_back(mu * scale);
  cover_shortfalls(graph, solution);
  solution.accuracy = 1 - dot_product(graph.weights(), solution.x) /
                              std::accumulate(solution.mu.begin(), solution.mu.end(), 0.0);
  return solution;
}

}  // namespace thetaset
