// Looks for a stable set that meets a clique cover, or nearly, with the SAT solver CaDiCaL.
//
// Let the cliques through v add up to w_v + e_v, so that e_v ≥ 0 is its excess. A stable set S has
// at most one vertex in each clique, and so
//
//     w(S) = total − Σ (amounts of the cliques that S misses) − Σ (excesses of the vertices of S).
//
// S meets the cover if it has a vertex in each clique, and none with an excess. That is one clause
// for each clique and each edge. Where the bound is right, such clauses often decide in seconds
// what local search, which sees only the weight, never finds. The answer "no" enters no proof.

#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "checker/clique_cover.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// The question whether a stable set weighs at least cover.total() − slack · granularity(weights).
class CoverFormula {
 public:
  /// The amounts of the cover must be multiples of that granularity. The formula has `slack`
  /// further variables for each clique. The graph must outlive it.
  CoverFormula(const Graph& graph, std::span<const Units> weights, const CliqueCover& cover,
               int slack, std::uint64_t seed);
  CoverFormula(const CoverFormula&) = delete;
  CoverFormula& operator=(const CoverFormula&) = delete;
  ~CoverFormula();

  /// About what it holds, with the clauses that it learns.
  static double bytes(const Graph& graph, int slack);

  /// Goes on for one slice of conflicts, or until the budget expires. Gives such a set, in
  /// increasing order, once it has found one.
  std::optional<std::vector<Vertex>> search(const Budget& budget);

  /// Whether it has found that there is no such set.
  bool is_refuted() const { return is_refuted_; }
  /// In nominal seconds, the writing of the clauses included.
  double work() const { return work_; }

 private:
  class Clauses;

  const Graph& graph_;
  std::unique_ptr<Clauses> clauses_;
  int conflicts_ = 0;  // Of the last slice.
  bool is_refuted_ = false;
  double work_ = 0;
};

}  // namespace thetaset
