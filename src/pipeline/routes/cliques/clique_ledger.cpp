#include "pipeline/routes/cliques/clique_ledger.hpp"

#include <algorithm>
#include <utility>

namespace thetaset {
namespace {

std::pair<Units, Vertex> urgency_of(const CliqueProblem& problem) {
  return {problem.bound, problem.vertex};
}

}  // namespace

CliqueLedger::CliqueLedger(const OrderedGraph& ordered, std::vector<Vertex> clique)
    : ordered_(ordered), clique_(std::move(clique)), weight_(sum_over(ordered.weights(), clique_)) {
  for (Vertex v = 0; v < ordered.graph().vertex_count(); ++v) {
    if (const Units sum = ordered.sum_bound(v); sum > weight_) fresh_.push_back({sum, v});
  }
  std::ranges::sort(fresh_, {}, urgency_of);
}

Units CliqueLedger::bound() const {
  Units highest = fresh_.empty() ? weight_ : std::max(weight_, fresh_.back().bound);
  for (const auto& [vertex, own] : hard_) highest = std::max(highest, own);
  return highest;
}

std::vector<CliqueProblem> CliqueLedger::take_fresh(std::size_t count) {
  std::vector<CliqueProblem> taken;
  while (taken.size() < count && !fresh_.empty() && fresh_.back().bound > weight_) {
    taken.push_back(fresh_.back());
    fresh_.pop_back();
  }
  return taken;
}

std::vector<CliqueProblem> CliqueLedger::hard_problems() const {
  std::vector<CliqueProblem> problems;
  for (const auto& [vertex, own] : hard_) {
    if (own > weight_) problems.push_back({own, vertex});
  }
  std::ranges::sort(problems, std::greater{}, urgency_of);
  return problems;
}

void CliqueLedger::record(CliqueProblem problem, CliqueFindings findings) {
  if (const Units found = sum_over(ordered_.weights(), findings.clique); found > weight_) {
    weight_ = found;
    clique_ = std::move(findings.clique);
  }
  if (findings.bound < problem.bound) {
    problem.bound = findings.bound;
    if (findings.proof) children_.insert_or_assign(problem.vertex, std::move(*findings.proof));
  }
  if (problem.bound > weight_) {
    hard_[problem.vertex] = problem.bound;
  } else {
    hard_.erase(problem.vertex);
  }
}

bool CliqueLedger::is_in_core(Vertex v) const {
  return ordered_.position(v) >= ordered_.graph().vertex_count() - core_;
}

// Until the core has a child of its own, the proof bounds its vertices one by one, as before.
void CliqueLedger::merge_core(Vertex size) {
  core_ = size;
  Vertex needed = 0;
  const auto reach = [&](Vertex v, Units own) {
    if (own <= weight_ || !is_in_core(v)) return;
    needed = std::max(needed, ordered_.graph().vertex_count() - ordered_.position(v));
  };
  for (const CliqueProblem problem : fresh_) reach(problem.vertex, problem.bound);
  for (const auto& [v, own] : hard_) reach(v, own);
  core_ = needed;

  Units highest = 0;
  const auto absorb = [&](Vertex v, Units own) {
    if (is_in_core(v)) highest = std::max(highest, own);
    return is_in_core(v);
  };
  std::erase_if(fresh_,
                [&](CliqueProblem problem) { return absorb(problem.vertex, problem.bound); });
  std::erase_if(hard_, [&](const auto& entry) { return absorb(entry.first, entry.second); });
  hard_[CliqueProblem::kCore] = highest;
}

std::vector<Vertex> CliqueLedger::needed_children() const {
  const Units highest = bound();
  const bool has_core = children_.contains(CliqueProblem::kCore);
  std::vector<Vertex> needed;
  for (const auto& [v, child] : children_) {
    if (v == CliqueProblem::kCore || (has_core && is_in_core(v))) continue;
    if (child.plain_bound > highest) needed.push_back(v);
  }
  if (has_core) needed.push_back(CliqueProblem::kCore);
  return needed;
}

Proof CliqueLedger::strength() const {
  Proof weakest = Proof::combinatorial;
  for (const Vertex v : needed_children()) weakest = std::max(weakest, children_.at(v).strength);
  return weakest;
}

ProofNode CliqueLedger::take_proof() {
  CliqueOrder rule{.order = ordered_.order(), .bound = bound()};
  std::vector<ProofNode> nodes;
  for (const Vertex v : needed_children()) {
    ChildProof& child = children_.at(v);
    nodes.push_back(std::move(child.node));
    if (v == CliqueProblem::kCore) {
      rule.core = core_;
    } else {
      rule.vertices.push_back(v);
      rule.rivals.push_back(child.rival);
    }
  }
  return {std::move(rule), std::move(nodes)};
}

}  // namespace thetaset
