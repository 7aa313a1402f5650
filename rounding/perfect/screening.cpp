#include "rounding/perfect/screening.hpp"

#include <cmath>
#include <numeric>

#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"
#include "rounding/perfect/lookahead.hpp"
#include "rounding/perfect/sdp_vfa.hpp"
#include "solver/sdp/sdp_solver.hpp"

namespace thetaset {
namespace {

// As a share of V(N); far more than the evaluator's rounding errors.
constexpr double kScreeningSlack = 1e-5;

// Empty if the interior-point method had no room or time.
std::vector<Vertex> round_interior_solution(const Graph& graph, bool look_ahead,
                                            const Budget& budget) {
  if (graph.vertex_count() == 1) return {0};
  SdpSolver solver(graph, {.solver = Solver::interior_point});
  solver.run(kLookaheadTolerance, budget);
  const ProvedInterval& interval = solver.interval();
  if (std::isinf(interval.upper())) return {};
  return round_with_lookahead(graph, interval.x(), interval.dual(), interval.width(), look_ahead,
                              budget);
}

}  // namespace

// A stable set within I that holds j weighs at most w_j + V(I ∖ N[j]).
std::vector<Vertex> screen_vertices(const Graph& graph, const Dual& dual, double target,
                                    const Budget& budget) {
  std::vector<Vertex> all(graph.vertex_count());
  std::iota(all.begin(), all.end(), 0);
  if (!inverses_fit(all.size(), budget)) return all;
  const auto vfa =
      make_evaluator(make_relative_system(graph, dual, kExactRegularization), all, budget);
  if (!vfa) return all;
  const double needed = target - kScreeningSlack * vfa->value();
  while (!budget.expired()) {
    const double value = vfa->value();
    std::vector<Vertex> ruled_out;
    for (const Vertex j : vfa->remaining()) {
      if (budget.expired()) break;
      const double loss = vfa->loss(closed_neighborhood(graph, j));
      if (graph.weight(j) + value - loss < needed) ruled_out.push_back(j);
    }
    if (ruled_out.empty()) break;
    vfa->remove(ruled_out);
  }
  return {vfa->remaining().begin(), vfa->remaining().end()};
}

std::vector<Vertex> screen_and_round(const Graph& graph, const ProvedInterval& rough,
                                     bool look_ahead, const Budget& budget) {
  const Subgraph kept =
      induced_subgraph(graph, screen_vertices(graph, rough.dual(), rough.lower(), budget));
  std::vector<Vertex> set;
  for (const Subgraph& part : split_into_components(kept.graph)) {
    for (const Vertex v : round_interior_solution(part.graph, look_ahead, budget)) {
      set.push_back(kept.vertices[part.vertices[v]]);
    }
  }
  return extend_greedily(graph, set, by_decreasing(rough.x()));
}

}  // namespace thetaset
