#include "pipeline/routes/cliques/attempts.hpp"

#include <utility>

#include "checker/certificate_data.hpp"
#include "graph/subgraph.hpp"
#include "pipeline/routes/entry.hpp"
#include "solver/cliques/greedy_clique.hpp"
#include "solver/search/search.hpp"

namespace thetaset {
namespace {

// What a search and solve() take at the least for each ordered pair of a problem's vertices: the
// complement, and the copies that they make of it.
constexpr double kSearchBytesPerPair = 12;
constexpr double kSolveBytesPerPair = 24;

}  // namespace

CliqueFindings CliqueAttempts::at_vertex(Vertex v, Units to_beat, const Effort& effort,
                                         const Budget& budget) {
  start({v}, ordered_.later(v), to_beat, budget);
  if (!is_settled() && effort.search_work > 0) search_past_rival(effort.search_work, budget);
  if (!is_settled() && effort.solves) {
    solve_fully(effort.solve_seconds ? budget.within(*effort.solve_seconds) : budget);
  }
  return std::move(findings_);
}

CliqueFindings CliqueAttempts::at_core(Vertex size, Units to_beat, const Effort& effort,
                                       const Budget& budget) {
  start({}, ordered_.tail(size), to_beat, budget);
  // The checker does not colour the core, so only a child's bound counts.
  findings_.bound = plain_bound_ = sum_over(ordered_.weights(), problem_.vertices()) + 1;
  solve_fully(effort.solve_seconds ? budget.within(*effort.solve_seconds) : budget);
  return std::move(findings_);
}

void CliqueAttempts::start(std::vector<Vertex> first, std::span<const Vertex> rest, Units to_beat,
                           const Budget& budget) {
  problem_.assign(rest, budget);
  first_ = std::move(first);
  first_weight_ = sum_over(ordered_.weights(), first_);
  plain_bound_ = first_weight_ + problem_.colour_bound();
  to_beat_ = to_beat;
  findings_ = {.bound = plain_bound_};
  if (!is_settled()) offer_clique(greedy_clique(problem_, ordered_.graph()));
}

bool CliqueAttempts::fits(double bytes_per_pair, const Budget& budget) const {
  const auto size = static_cast<double>(problem_.vertices().size());
  return bytes_per_pair * size * size <= static_cast<double>(budget.memory());
}

void CliqueAttempts::search_past_rival(double work, const Budget& budget) {
  const auto size = static_cast<Vertex>(problem_.vertices().size());
  findings_.has_searched = true;
  if (size >= kMostSearchVertices || !fits(kSearchBytesPerPair, budget)) return;
  const Units rival = to_beat_ - first_weight_;
  const Graph graph = problem_.complement(rival, budget);
  std::vector<Vertex> incumbent;
  if (graph.vertex_count() > size) incumbent.push_back(size);
  SearchResult found =
      search(graph, WeightUnit(graph).units_up(graph), incumbent, work, options_.certify, budget);
  if (found.set != incumbent) offer_clique(gather(problem_.vertices(), found.set));
  if (!found.complete || (options_.certify && !found.tree)) return;
  ChildProof proof{.rival = rival};
  if (found.tree) proof.node.rule = std::move(*found.tree);
  const Units scale = ordered_.unit().units_up(WeightUnit(graph).value_up(1));
  offer_bound(scale * found.weight, std::move(proof));
}

// Without a rival, which would spoil the reductions and draw the local search.
void CliqueAttempts::solve_fully(const Budget& budget) {
  if (budget.expired() || !fits(kSolveBytesPerPair, budget)) return;
  const SolveResult result = solve(problem_.complement(0, budget), options_, budget);
  const std::vector<Vertex> clique = gather(problem_.vertices(), result.set);
  offer_clique(clique);
  ChildProof proof{.strength = result.proof};
  if (result.certificate) proof.node = result.certificate->data().proof;
  offer_bound(result.optimal ? sum_over(ordered_.weights(), clique)
                             : ordered_.unit().units_up(result.upper_bound),
              std::move(proof));
}

void CliqueAttempts::offer_clique(std::vector<Vertex> rest) {
  rest.insert(rest.end(), first_.begin(), first_.end());
  const Units weight = sum_over(ordered_.weights(), rest);
  if (weight <= to_beat_) return;
  to_beat_ = weight;
  findings_.clique = std::move(rest);
}

void CliqueAttempts::offer_bound(Units of_rest, ChildProof proof) {
  if (first_weight_ + of_rest >= findings_.bound) return;
  findings_.bound = first_weight_ + of_rest;
  proof.plain_bound = plain_bound_;
  findings_.proof = std::move(proof);
}

}  // namespace thetaset
