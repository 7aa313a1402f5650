#include "definite/lanczos_check.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "arithmetic/directed.hpp"
#include "arithmetic/dot_product.hpp"
#include "arithmetic/random.hpp"
#include "definite/graph_matrix.hpp"
#include "graph/adjacency.hpp"
#include "support/assert.hpp"
#include "support/float_mode.hpp"

// With σ ≥ λ_max(Z), the matrix σI − Z is semidefinite. If Z were indefinite, its largest
// eigenvalue would pass σ, and enough steps would give a Ritz value over (1 − ε)σ: a Ritz value of
// Z under εσ. So we run Lanczos on Z, with ε = margin / σ, and demand that T − margin·I stay
// definite.
//
// The run may also end early. Its k-th unit vector is p_k(Z) v, where p_k(λ) = det(λI − T) / Π β_j.
// So the part γ of the start v along an eigenvector obeys |γ p_k(λ)| ≤ 1, and under the Ritz values
// |p_k| grows as λ falls. Once |p_k(0)| ≥ 1/δ, an eigenvalue ≤ 0 needs |γ| ≤ δ, which has a chance
// of at most δ√n (van Dorsselaer, Hochstenbach and van der Vorst, 2001). Each of the two endings
// takes half of the failure probability.
//
// Rounding adds an error of about uσ to each step, which can cancel a small part γ. That adds about
// uσ / margin to the chance of a false early ending. So one early ending is a proof only if the
// margin is large; otherwise it takes several in a row, from independent starts, or a full run.
// docs/duals.md has the argument in full.

namespace thetaset {
namespace {

// Scaling Z rounds each entry a few times; the check demands this much more of it.
constexpr double kScalingError = 1e-14;
// Each step errs by some u·σ, so the margin must be large beside σ too.
constexpr double kLeastRelativeMargin = 1e-12;
// The chance of |γ| ≤ δ is under √(2/π) δ√n. What that leaves of δ√n is the room for rounding.
constexpr double kSmallPartFactor = 0.8;
// For the bound σ. The run's length grows only as √σ, so a rough bound will do.
constexpr int kPowerSteps = 12;
// Covers the rounding of σ's sums, which have fewer than 2³¹ terms, none of them negative.
constexpr double kRoundingAllowance = 1 + 1e-6;

// Z with a unit diagonal; t is the last coordinate.
struct ScaledDual {
  GraphMatrix block;
  std::vector<double> border;
};

std::optional<ScaledDual> scale_to_unit_diagonal(const Graph& graph, const Dual& dual) {
  const Vertex n = graph.vertex_count();
  if (!(dual.t > 0)) return std::nullopt;
  std::vector<double> roots(n);
  ScaledDual scaled;
  scaled.block.graph = &graph;
  scaled.block.diagonal.assign(n, 1);
  scaled.border.resize(n);
  for (Vertex v = 0; v < n; ++v) {
    if (!(dual.diagonal[v] > 0)) return std::nullopt;
    roots[v] = std::sqrt(dual.diagonal[v]);
    scaled.border[v] = dual.q[v] / roots[v] / std::sqrt(dual.t);
  }
  std::vector<double> edges(graph.edge_count());
  for_each_edge(graph, [&](Vertex u, Vertex v, std::int64_t edge) {
    edges[edge] = dual.off_diagonal[edge] / roots[u] / roots[v];
  });
  const auto keeps_minor_positive = [](double entry) { return std::abs(entry) < 1; };
  if (!std::ranges::all_of(edges, keeps_minor_positive) ||
      !std::ranges::all_of(scaled.border, keeps_minor_positive)) {
    return std::nullopt;
  }
  scaled.block.arcs = spread_to_arcs<double>(graph, edges);
  return scaled;
}

// λ_max(Q) ≤ max_i (|Q|x)_i / x_i for any positive x; a few power steps make x a good one.
double bound_largest_eigenvalue(const ScaledDual& scaled, int threads) {
  const GraphMatrix& block = scaled.block;
  const auto offsets = Adjacency::offsets(*block.graph);
  const auto heads = Adjacency::heads(*block.graph);
  std::vector<double> x(scaled.border.size(), 1.0);
  std::vector<double> product(x.size());
  double block_bound = 1;
  for (int step = 0; step < kPowerSteps; ++step) {
    for_each_row(*block.graph, threads, [&](Vertex v) {
      product[v] = block.diagonal[v] * x[v];
      for (auto arc = offsets[v]; arc < offsets[v + 1]; ++arc) {
        product[v] += std::abs(block.arcs[arc]) * x[heads[arc]];
      }
    });
    block_bound = 1;
    for (std::size_t i = 0; i < x.size(); ++i)
      block_bound = std::max(block_bound, product[i] / x[i]);
    x.swap(product);
  }
  // The larger eigenvalue of [1 ‖q‖; ‖q‖ block_bound].
  const double border_norm = std::sqrt(dot_product(scaled.border, scaled.border));
  return kRoundingAllowance *
         ((block_bound + 1) / 2 + std::hypot((block_bound - 1) / 2, border_norm));
}

std::vector<double> random_unit_vector(std::size_t dimension, Random& random) {
  std::vector<double> vector(dimension);
  for (double& entry : vector) entry = random.normal();
  const double norm = std::sqrt(dot_product(vector, vector));
  for (double& entry : vector) entry /= norm;
  return vector;
}

// The last two vectors of the recurrence β_k v_(k+1) = Z v_k − β_(k−1) v_(k−1) − α_k v_k.
class LanczosVectors {
 public:
  LanczosVectors(const ScaledDual& z, std::vector<double> start)
      : z_(z), n_(z.border.size()), current_(std::move(start)), other_(current_.size()) {}

  // Replaces v_(k−1) by Z v_k − β_(k−1) v_(k−1), and returns α_k.
  double multiply(double beta, int threads) {
    struct Sums {
      double alpha = 0;
      double border = 0;
      Sums operator+(Sums more) const { return {alpha + more.alpha, border + more.border}; }
    };
    const double last = current_[n_];
    const Sums sums = sum_over_blocks(*z_.block.graph, threads, [&](RowBlock block) {
      z_.block.multiply_rows(block, current_, [&](Vertex v, double product) {
        other_[v] = product + z_.border[v] * last - beta * other_[v];
      });
      return Sums{dot_product(block.of(other_), block.of(current_)),
                  dot_product(block.of(z_.border), block.of(current_))};
    });
    other_[n_] = last + sums.border - beta * other_[n_];
    return sums.alpha + other_[n_] * last;
  }

  // Takes α_k v_k from that, and returns its length β_k.
  double orthogonalise(double alpha, int threads) {
    const double squares = sum_over_blocks(*z_.block.graph, threads, [&](RowBlock block) {
      for (Vertex v = block.begin; v < block.end; ++v) other_[v] -= alpha * current_[v];
      return dot_product(block.of(other_), block.of(other_));
    });
    other_[n_] -= alpha * current_[n_];
    return std::sqrt(squares + other_[n_] * other_[n_]);
  }

  void move_on(double beta, int threads) {
    const double reciprocal = 1 / beta;
    for_each_row(*z_.block.graph, threads,
                 [this, reciprocal](Vertex v) { other_[v] *= reciprocal; });
    other_[n_] *= reciprocal;
    other_.swap(current_);
  }

 private:
  const ScaledDual& z_;
  std::size_t n_;
  std::vector<double> current_;
  std::vector<double> other_;
};

// The LDLᵀ factorisation of T − shift·I, which grows with T. Its k-th pivot is
// α_k − shift − β_(k−1)² / (the one before), and the pivots multiply to det(T − shift·I).
struct ShiftedPivots {
  double shift = 0;
  double last = 1;

  void extend(double alpha, double beta) { last = alpha - shift - beta * beta / last; }
};

// What one run must show, and when it may stop.
struct RunPlan {
  double margin = 0;
  double sigma = 0;
  std::int64_t steps = 0;
  double enough_growth = 0;  // 1/δ
  // From this step on, finishing the run costs less than a further one.
  std::int64_t early_steps = 0;
};

enum class Ending { failed, early, full };

Ending run_lanczos(const ScaledDual& z, const RunPlan& plan, Random& random, const Budget& budget) {
  LanczosVectors vectors(z, random_unit_vector(z.border.size() + 1, random));
  double beta = 0;
  ShiftedPivots at_margin{plan.margin + kScalingError * plan.sigma};
  ShiftedPivots at_zero{kScalingError * plan.sigma};
  double growth = 1;  // |p_k(0)|
  for (std::int64_t step = 0; step < plan.steps; ++step) {
    if (budget.expired()) return Ending::failed;
    const double alpha = vectors.multiply(beta, budget.threads());
    at_margin.extend(alpha, beta);
    at_zero.extend(alpha, beta);
    if (!(at_margin.last > 0)) return Ending::failed;
    THETASET_ASSERT(at_zero.last > 0);
    beta = vectors.orthogonalise(alpha, budget.threads());
    const bool has_grown = growth * at_zero.last > plan.enough_growth * beta;
    if (has_grown && (step < plan.early_steps || beta == 0)) return Ending::early;
    growth *= at_zero.last / beta;
    vectors.move_on(beta, budget.threads());
  }
  return Ending::full;
}

}  // namespace

std::int64_t lanczos_steps(std::int64_t dimension, double epsilon, double failure_probability) {
  THETASET_ASSERT(epsilon > 0);
  const double exponent = std::log(1.648 * std::sqrt(dimension) / failure_probability);
  return static_cast<std::int64_t>(std::ceil((exponent / std::sqrt(epsilon) + 1) / 2));
}

bool passes_lanczos_check(const Graph& graph, const Dual& dual, double margin, std::uint64_t seed,
                          double failure_probability, const Budget& budget) {
  const DefaultFloatMode float_mode;
  if (!(margin >= kLeastLanczosMargin && margin < 1)) return false;
  if (!(failure_probability > 0 && failure_probability < 1)) return false;
  const auto scaled = scale_to_unit_diagonal(graph, dual);
  if (!scaled) return false;
  const double sigma = bound_largest_eigenvalue(*scaled, budget.threads());
  if (!(margin >= kLeastRelativeMargin * sigma)) return false;
  const std::size_t dimension = graph.vertex_count() + std::size_t{1};

  // The chances that one run on an indefinite Z comes to its full end, and to an early one.
  const double false_full = failure_probability / 2;
  const double false_early =
      kSmallPartFactor * failure_probability / 2 + kUnitRoundoff * sigma / margin;
  const bool one_run_suffices = false_full + false_early <= failure_probability;
  const auto steps = lanczos_steps(dimension, margin / sigma, false_full);
  const RunPlan plan{.margin = margin,
                     .sigma = sigma,
                     .steps = steps,
                     .enough_growth = std::sqrt(dimension) / (failure_probability / 2),
                     .early_steps = one_run_suffices ? steps : steps / 2};

  // The chances that it has passed by a full run so far, and that all its runs have ended early.
  double passed = 0;
  double all_early = 1;
  Random random(seed);
  while (passed + all_early > failure_probability) {
    const Ending ending = run_lanczos(*scaled, plan, random, budget);
    if (ending != Ending::early) return ending == Ending::full;
    passed += all_early * false_full;
    all_early *= false_early;
  }
  return true;
}

}  // namespace thetaset
