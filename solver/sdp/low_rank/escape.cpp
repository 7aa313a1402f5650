#include "solver/sdp/low_rank/escape.hpp"

#include <algorithm>
#include <cmath>

#include "arithmetic/fortran.hpp"
#include "graph/adjacency.hpp"
#include "graph/weights.hpp"
#include "solver/sdp/low_rank/negative_curvature.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// A direction is free if the vectors use it less than this share of the average.
constexpr double kFreeShare = 0.035;
// A step longer than this times √violation would undo the feasibility that has been won.
constexpr double kLargestDisplacement = 0.8;
// Under an eigenvector that lives on this share of the vertices, the other columns give way, so the
// best step is far longer than it looks. Both the step and its limit grow by these factors.
constexpr double kWideSupportShare = 0.01;
constexpr double kWideStepFactor = 5;
constexpr double kWideDisplacementFactor = 20;
// New columns start with entries of this size times √|λ|, and no larger than the second: enough to
// grow at once where they are wanted, and too little to disturb the rest.
constexpr double kColumnSizePerRoot = 0.22;
constexpr double kLargestColumnSize = 0.06;
// One escape raises the rank more than once only for eigenvalues under minus this.
constexpr double kSteepEigenvalue = 0.1;
// The errors of Q average out over an eigenvector that is spread widely, so its threshold falls
// with this power of its support.
constexpr double kSupportPower = 0.25;
// The rows that are added to a Gram matrix at once: few enough to stay in the cache.
constexpr int kBatchRows = 256;

// S^(−1/2) Q S^(−1/2), for the scales S of the vertices.
template <typename Real>
GraphMatrix scaled_matrix(const Graph& graph, const DualEstimate& dual,
                          const AugmentedLagrangian<Real>& lagrangian) {
  GraphMatrix matrix{&graph, dual.diagonal, {}};
  std::vector<double> roots(graph.vertex_count());
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    matrix.diagonal[v] /= lagrangian.scale(v);
    roots[v] = std::sqrt(lagrangian.scale(v));
  }
  std::vector<double> edges(graph.edge_count());
  for_each_edge(graph, [&](Vertex u, Vertex v, std::int64_t edge) {
    edges[edge] = dual.off_diagonal[edge] / (roots[u] * roots[v]);
  });
  matrix.arcs = spread_to_arcs<double>(graph, edges);
  return matrix;
}

// Moving v_i by ξ_i p changes each c_ij by ξ_i p·v_j. So v_j matters as much as ξ on its
// neighbours.
std::vector<double> exposures(const Graph& graph, const std::vector<double>& xi) {
  std::vector<double> exposed(xi.size());
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    for (const Vertex u : graph.neighbors(v)) exposed[v] += xi[u] * xi[u];
    exposed[v] = std::sqrt(exposed[v]);
  }
  return exposed;
}

// The directions across e₀ that are free around ξ: the weak ones of Σ exposure_i² v_i v_iᵀ.
template <typename Real>
std::vector<std::vector<double>> free_directions(const AugmentedLagrangian<Real>& lagrangian,
                                                 const std::vector<double>& exposed) {
  const int order = lagrangian.rank() - 1;
  const double negligible = 0.25 / static_cast<double>(exposed.size());
  std::vector<double> gram(order * order);
  std::vector<double> batch;  // Rows exposure_i v_i.
  for (Vertex v = 0; v < std::ssize(exposed) && order > 0; ++v) {
    if (exposed[v] * exposed[v] >= negligible) {
      for (const Real entry : lagrangian.row(v).subspan(1)) batch.push_back(exposed[v] * entry);
    }
    const int rows = static_cast<int>(batch.size()) / order;
    if (rows < kBatchRows && v + 1 < std::ssize(exposed)) continue;
    lapack::fortran::dsyrk('L', 'N', order, rows, 1, batch.data(), order, 1, gram.data(), order);
    batch.clear();
  }
  auto directions = weak_directions(gram, order, kFreeShare);
  for (auto& direction : directions) direction.insert(direction.begin(), 0);
  return directions;
}

// About the number of vertices on which a unit vector lives.
double support(const std::vector<double>& xi) {
  double sum = 0;
  for (const double entry : xi) sum += entry * entry * entry * entry;
  return 1 / sum;
}

// Along tξ the Lagrangian changes by λt² + ρ/2 t⁴ Σ_e (ξ_i ξ_j)²; this is the best t·ξ.
template <typename Real>
std::vector<double> best_displacement(const Graph& graph, const Curvature& curvature,
                                      double penalty, const AugmentedLagrangian<Real>& lagrangian) {
  THETASET_ASSERT(curvature.value <= 0);
  const double unit = weight_scale(graph);
  std::vector<double> amounts = curvature.vector;
  double largest = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    amounts[v] *= std::sqrt(unit / lagrangian.scale(v));
    largest = std::max(largest, std::abs(amounts[v]));
  }
  double quartic = 1e-300;
  for_each_edge(graph, [&](Vertex u, Vertex v, std::int64_t) {
    quartic += std::abs(amounts[u] * amounts[v] * curvature.vector[u] * curvature.vector[v]);
  });
  double best = std::sqrt(-curvature.value / (penalty * quartic));
  double longest = kLargestDisplacement * std::sqrt(lagrangian.residuals().violation + 1e-12);
  if (support(curvature.vector) > kWideSupportShare * graph.vertex_count()) {
    best *= kWideStepFactor;
    longest *= kWideDisplacementFactor;
  }
  const double length = std::min(best, longest / largest);
  for (double& amount : amounts) amount *= length;
  return amounts;
}

// 8, 16, 24, 32, 40, 64, 80, 112, ...
int raised_rank(int rank) { return row_width(rank + 1 + rank / 5); }

}  // namespace

template <typename Real>
EscapeOutcome escape_saddle(const Graph& graph, const DualEstimate& dual,
                            const EscapeRequest& request, AugmentedLagrangian<Real>& lagrangian,
                            const Budget& budget) {
  auto curvatures = lowest_curvatures(scaled_matrix(graph, dual, lagrangian), request.products,
                                      request.seed, budget);
  if (curvatures.empty()) return {};
  EscapeOutcome outcome{curvatures.front().value};
  std::erase_if(curvatures, [&](const Curvature& each) {
    return each.value >= -request.threshold / std::pow(support(each.vector), kSupportPower);
  });
  const int first_rank = lagrangian.rank();
  for (std::size_t k = 0; k < curvatures.size() && !budget.expired(); ++k) {
    auto directions = free_directions(lagrangian, exposures(graph, curvatures[k].vector));
    if (directions.empty()) {
      if (lagrangian.rank() >= request.largest_rank) {
        outcome.needs_more_rank = true;
        continue;
      }
      const double depth = -curvatures[k].value;
      if (lagrangian.rank() > first_rank && depth < kSteepEigenvalue) continue;
      lagrangian.raise_rank(std::min(raised_rank(lagrangian.rank()), request.largest_rank),
                            std::min(kLargestColumnSize, kColumnSizePerRoot * std::sqrt(depth)),
                            request.seed);
      directions.emplace_back(lagrangian.rank()).back() = 1;
    }
    lagrangian.displace(best_displacement(graph, curvatures[k], request.penalty, lagrangian),
                        directions[k % directions.size()], budget.threads());
  }
  return outcome;
}

template EscapeOutcome escape_saddle(const Graph&, const DualEstimate&, const EscapeRequest&,
                                     AugmentedLagrangian<float>&, const Budget&);
template EscapeOutcome escape_saddle(const Graph&, const DualEstimate&, const EscapeRequest&,
                                     AugmentedLagrangian<double>&, const Budget&);

}  // namespace thetaset
