#include "solver/cliques/greedy_clique.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "graph/subgraph.hpp"
#include "support/assert.hpp"

namespace thetaset {

std::vector<Vertex> greedy_clique(const SmallProblem& problem, const Graph& graph) {
  using Word = SmallProblem::Word;
  const std::vector<double> weights = gather(graph.weights(), problem.vertices());
  if (weights.empty()) return {};
  const double per_candidate =
      std::reduce(weights.begin(), weights.end()) / static_cast<double>(2 * weights.size());
  std::vector<std::size_t> candidates(weights.size());
  std::iota(candidates.begin(), candidates.end(), 0);
  std::vector<Word> mask(problem.row(0).size(), ~Word{0});

  std::vector<Vertex> clique;
  while (!candidates.empty()) {
    std::size_t best = candidates[0];
    double best_promise = 0;
    for (const std::size_t i : candidates) {
      int kept = 0;
      for (std::size_t k = 0; k < mask.size(); ++k)
        kept += std::popcount(mask[k] & problem.row(i)[k]);
      // A candidate that keeps all the others belongs to every maximal clique from here.
      const bool keeps_all = kept + 1 == std::ssize(candidates);
      if (keeps_all || weights[i] + per_candidate * kept > best_promise) {
        best = i;
        best_promise = weights[i] + per_candidate * kept;
      }
      if (keeps_all) break;
    }
    clique.push_back(problem.vertices()[best]);
    for (std::size_t k = 0; k < mask.size(); ++k) mask[k] &= problem.row(best)[k];
    std::erase_if(candidates, [&](std::size_t i) { return ((mask[i / 64] >> (i % 64)) & 1) == 0; });
  }
  return clique;
}

std::vector<Vertex> make_maximal_clique(const Graph& graph, std::vector<Vertex> clique) {
  THETASET_ASSERT(!clique.empty());
  const auto row = graph.neighbors(clique[0]);
  std::vector<Vertex> candidates(row.begin(), row.end());
  std::erase_if(candidates, [&](Vertex u) { return graph.weight(u) <= 0; });
  for (std::size_t k = 0; !candidates.empty(); ++k) {
    if (k == clique.size()) {
      clique.push_back(std::ranges::max(candidates, {}, [&](Vertex u) { return graph.weight(u); }));
    }
    std::erase_if(candidates, [&](Vertex u) { return !graph.adjacent(u, clique[k]); });
  }
  std::ranges::sort(clique);
  return clique;
}

}  // namespace thetaset
