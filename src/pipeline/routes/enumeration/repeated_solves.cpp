#include "pipeline/routes/enumeration/repeated_solves.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "graph/subgraph.hpp"
#include "pipeline/routes/entry.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {

RepeatedSolves::RepeatedSolves(Graph graph)
    : graph_(std::move(graph)),
      unit_(graph_),
      weights_(unit_.units_up(graph_)),
      blocks_(weights_.size()) {}

void RepeatedSolves::rewind() {
  has_started_ = false;
  parts_.clear();
  std::ranges::fill(blocks_, 0);
}

void RepeatedSolves::add_blocks(Vertex v, int change) {
  blocks_[v] += change;
  for (const Vertex u : graph_.neighbors(v)) blocks_[u] += change;
}

// An optimal set of the free vertices. Nothing if it weighs less than `needed`, which is the most
// that it can weigh, or if the budget expires.
std::optional<std::vector<Vertex>> RepeatedSolves::solve_free_vertices(std::optional<Units> needed,
                                                                       const Budget& budget) const {
  std::vector<Vertex> free;
  for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
    if (blocks_[v] == 0) free.push_back(v);
  }
  if (needed && sum_over(weights_, free) < *needed) return std::nullopt;
  const SolveResult result = solve(induced_subgraph(graph_, free).graph, {}, budget);
  std::vector<Vertex> set = gather(free, result.set);
  if (sum_over(weights_, set) == needed) return set;
  if (result.proof != Proof::lanczos) {
    if (result.optimal && !needed) return set;
    if (needed && (result.optimal || unit_.units_down(result.upper_bound) < *needed)) {
      return std::nullopt;
    }
  }
  if (budget.expired()) return std::nullopt;
  throw ResourceError(
      fmt::format("a component of {} vertices is too hard to list the sets of: no optimum was "
                  "proved; a time limit lets the search go on longer, and solve finds one good set",
                  graph_.vertex_count()));
}

// Returns the whole set that was found in it.
std::vector<Vertex> RepeatedSolves::enter(Part part) {
  for (const Vertex v : part.held) add_blocks(v, 1);
  parts_.push_back(std::move(part));
  std::vector<Vertex> set;
  for (const Part& above : parts_) set.insert(set.end(), above.held.begin(), above.held.end());
  std::ranges::sort(set);
  return set;
}

std::optional<std::vector<Vertex>> RepeatedSolves::next(const Budget& budget) {
  if (!has_started_) {
    auto first = solve_free_vertices(std::nullopt, budget);
    if (!first) return std::nullopt;
    has_started_ = true;
    return enter({std::move(*first)});
  }
  while (!parts_.empty() && !budget.expired()) {
    Part& part = parts_.back();
    if (part.held.empty()) {
      if (part.barred >= 0) --blocks_[part.barred];
      parts_.pop_back();
      continue;
    }
    const Vertex v = part.held.back();
    add_blocks(v, -1);
    ++blocks_[v];
    auto rest = solve_free_vertices(part.released + weights_[v], budget);
    if (!rest) --blocks_[v];
    if (!rest && budget.expired()) {  // The question is still open.
      add_blocks(v, 1);
      break;
    }
    part.held.pop_back();
    part.released += weights_[v];
    if (rest) return enter({.held = std::move(*rest), .barred = v});
  }
  return std::nullopt;
}

}  // namespace thetaset
