#include "rounding/vfa/iterative_evaluator.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "arithmetic/directed.hpp"
#include "graph/adjacency.hpp"
#include "graph/row_loops.hpp"
#include "support/assert.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// An operation is one arc of a product. The vector updates of a row cost about this many.
constexpr std::int64_t kOperationsPerRow = 8;
constexpr double kSecondsPerSparseOperation = 1e-9;
// Without rounding errors one step for each row would do; with them, a tiny tolerance is never met.
constexpr std::int64_t kMostStepsPerRow = 20;

// A symmetric matrix in compressed rows, with its diagonal apart.
struct SparseRows {
  std::span<const std::int64_t> offsets;
  std::span<const Vertex> heads;
  std::span<const double> values;
  std::span<const double> diagonal;

  // Sets product = Ax on a block of rows, and returns its part of xᵀAx.
  double multiply(RowBlock block, std::span<const double> x, std::span<double> product) const {
    double form = 0;
    for (Vertex row = block.begin; row < block.end; ++row) {
      double sum = diagonal[row] * x[row];
      for (auto arc = offsets[row]; arc < offsets[row + 1]; ++arc)
        sum += values[arc] * x[heads[arc]];
      product[row] = sum;
      form += sum * x[row];
    }
    return form;
  }
};

struct QuadraticMaximum {
  double value = 0;
  std::int64_t operations = 0;
};

// Maximises 2bᵀy − yᵀAy from the given y, by conjugate gradients scaled by the diagonal.
// sum(term) adds up term(block) over blocks that cover the rows, on any number of threads.
template <typename Sum>
QuadraticMaximum maximize_quadratic(const SparseRows& matrix, std::span<const double> b,
                                    std::span<double> y, const IterativeEvaluator::Limits& limits,
                                    const Budget& budget, Sum sum) {
  const auto sum_of_rows = [&](auto term) {
    return sum([&](RowBlock block) {
      double total = 0;
      for (Vertex i = block.begin; i < block.end; ++i) total += term(i);
      return total;
    });
  };
  const std::size_t order = b.size();
  std::vector<double> scale(order), residual(order), direction(order), product(order);
  const auto form_of = [&](std::span<const double> x) {
    return sum([&](RowBlock block) { return matrix.multiply(block, x, product); });
  };
  double value = sum_of_rows([&](Vertex i) { return 2 * b[i] * y[i]; }) - form_of(y);
  double norm = sum_of_rows([&](Vertex i) {
    scale[i] = matrix.diagonal[i] > 0 ? 1 / matrix.diagonal[i] : 0;
    residual[i] = b[i] - product[i];
    direction[i] = scale[i] * residual[i];
    return residual[i] * direction[i];
  });
  const double goal = limits.tolerance * limits.tolerance *
                      sum_of_rows([&](Vertex i) { return b[i] * scale[i] * b[i]; });
  const std::int64_t most_steps = std::min<std::int64_t>(limits.steps, kMostStepsPerRow * order);
  std::int64_t steps = 0;
  for (; steps < most_steps && norm > goal && !budget.expired(); ++steps) {
    const double curvature = form_of(direction);
    if (!(curvature > 0)) break;
    const double length = norm / curvature;
    value += length * norm;
    const double next_norm = sum_of_rows([&, length](Vertex i) {
      y[i] += length * direction[i];
      residual[i] -= length * product[i];
      return residual[i] * scale[i] * residual[i];
    });
    const double momentum = next_norm / std::exchange(norm, next_norm);
    sum([&, momentum](RowBlock block) {
      for (Vertex i = block.begin; i < block.end; ++i) {
        direction[i] = scale[i] * residual[i] + momentum * direction[i];
      }
      return 0.0;
    });
  }
  return {value, (steps + 2) * (std::ssize(matrix.heads) + kOperationsPerRow * std::ssize(b))};
}

// Computes losses on one thread, reusing its memory. With F the free vertices around R,
//   loss = min { δᵀAδ : δ_R = −y_R } = y_RᵀA_RR y_R − max { 2cᵀδ_F − δ_FᵀA_FF δ_F },  c = A_FR y_R.
class LossSolver {
 public:
  LossSolver(const VfaSystem& system, std::span<const double> solution)
      : system_(system), solution_(solution), place_(system.graph.vertex_count(), kFar) {}

  double loss(std::span<const Vertex> removal, const IterativeEvaluator::Limits& limits,
              const Budget& budget) {
    find_free_vertices(removal, limits.arcs);
    copy_free_rows();
    const double rigid_loss = couple(removal);
    change_.assign(free_.size(), 0);
    const RowBlock all{0, static_cast<Vertex>(free_.size())};
    const auto regained =
        maximize_quadratic({offsets_, heads_, values_, diagonal_}, coupling_, change_, limits,
                           budget, [all](auto term) { return term(all); });
    operations_ += regained.operations;
    for (const Vertex v : removal) place_[v] = kFar;
    for (const Vertex v : free_) place_[v] = kFar;
    return rigid_loss - regained.value;
  }

  std::int64_t operations() const { return operations_; }

 private:
  static constexpr Vertex kFar = -1;
  static constexpr Vertex kRemoved = -2;

  // Breadth first from R.
  void find_free_vertices(std::span<const Vertex> removal, std::int64_t most_arcs) {
    free_.clear();
    std::int64_t arcs = 0;
    const auto free_neighbors = [&](Vertex u) {
      for (const Vertex v : system_.graph.neighbors(u)) {
        if (place_[v] != kFar || arcs + system_.graph.degree(v) > most_arcs) continue;
        arcs += system_.graph.degree(v);
        place_[v] = static_cast<Vertex>(free_.size());
        free_.push_back(v);
      }
    };
    for (const Vertex v : removal) place_[v] = kRemoved;
    for (const Vertex v : removal) free_neighbors(v);
    for (std::size_t next = 0; next < free_.size() && arcs < most_arcs; ++next) {
      free_neighbors(free_[next]);
    }
    operations_ += 2 * kOperationsPerRow * arcs;
  }

  template <typename Visit>
  void for_each_entry(Vertex row, Visit&& visit) const {
    const double* value = system_.arc_values.data() + Adjacency::offsets(system_.graph)[row];
    for (const Vertex v : system_.graph.neighbors(row)) visit(v, *value++);
  }

  void copy_free_rows() {
    offsets_.assign(1, 0);
    heads_.clear();
    values_.clear();
    diagonal_.clear();
    for (const Vertex u : free_) {
      for_each_entry(u, [&](Vertex v, double value) {
        if (place_[v] < 0) return;
        heads_.push_back(place_[v]);
        values_.push_back(value);
      });
      offsets_.push_back(std::ssize(heads_));
      diagonal_.push_back(system_.diagonal[u]);
    }
  }

  // Sets c, and returns y_RᵀA_RR y_R.
  double couple(std::span<const Vertex> removal) {
    coupling_.assign(free_.size(), 0);
    double form = 0;
    for (const Vertex u : removal) {
      form += solution_[u] * system_.diagonal[u] * solution_[u];
      for_each_entry(u, [&](Vertex v, double value) {
        if (place_[v] == kRemoved) form += solution_[u] * value * solution_[v];
        if (place_[v] >= 0) coupling_[place_[v]] += value * solution_[u];
      });
      operations_ += 2 * system_.graph.degree(u);
    }
    return form;
  }

  const VfaSystem& system_;
  std::span<const double> solution_;
  std::vector<Vertex> place_;  // The position in free_, or kFar, or kRemoved.
  std::vector<Vertex> free_;
  std::vector<std::int64_t> offsets_;
  std::vector<Vertex> heads_;
  std::vector<double> values_, diagonal_, coupling_, change_;
  std::int64_t operations_ = 0;
};

}  // namespace

IterativeEvaluator::IterativeEvaluator(const VfaSystem& system, std::vector<double> start,
                                       const Limits& limits, const Budget& budget)
    : system_(&system), solution_(std::move(start)) {
  THETASET_ASSERT(solution_.empty() || std::ssize(solution_) == system.graph.vertex_count());
  solution_.resize(system.graph.vertex_count());
  const SparseRows matrix{Adjacency::offsets(system.graph), Adjacency::heads(system.graph),
                          system.arc_values, system.diagonal};
  const auto maximum = maximize_quadratic(
      matrix, system.right_side, solution_, limits, budget,
      [&](auto term) { return sum_over_blocks(system.graph, budget.threads(), term); });
  value_ = maximum.value;
  operations_ = maximum.operations;
}

std::vector<double> IterativeEvaluator::losses(std::span<const std::vector<Vertex>> removals,
                                               const Limits& limits, const Budget& budget) {
  std::vector<double> results(removals.size(), kInfinity);
  const int threads = budget.threads();
  std::vector<std::int64_t> operations(threads);
  PerWorker<LossSolver> solvers(threads);
  run_tasks(removals.size(), threads, [&](std::size_t i, int worker) {
    if (budget.expired()) return;
    LossSolver& solver = solvers.of(worker, *system_, solution_);
    results[i] = solver.loss(removals[i], limits, budget);
    operations[worker] = solver.operations();
  });
  operations_ = std::accumulate(operations.begin(), operations.end(), operations_);
  return results;
}

double IterativeEvaluator::work() const {
  return kSecondsPerSparseOperation * static_cast<double>(operations_);
}

}  // namespace thetaset
