// The paper's roundings, for callers who bring a dual from relax() or from another solver. A value
// function approximation (VFA) estimates the best weight within any set of vertices, and so says
// which vertex to take next.
//
// Every function here throws InputError unless all the graph's weights are positive.

#pragma once

#include <memory>
#include <span>
#include <vector>

#include "thetaset/graph.hpp"
#include "thetaset/options.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

struct LookaheadOptions : RunOptions, RoundingOptions {
  /// The vertices to try first, in this order. The others follow by decreasing x_i.
  std::vector<Vertex> order;
  /// Whether to start again from a neighbour of the first choice if the set falls short of V(N),
  /// as co-unipolar graphs need.
  bool second_start = true;
};

/// A value function approximation: a monotone V with V(∅) = 0 and V(I) ≥ w_i + V(I ∖ N[i]) for each
/// i in I, so that V(I) ≥ α(I). Values are computed in plain floating point, and are no proved
/// bounds. It keeps a copy of the graph; copies share their data, and threads may share them.
class Vfa {
 public:
  /// V(I) = q_Iᵀ Q_I⁺ q_I, for a dual from relax() or from any other solver; dual.t is not used.
  /// `x` is the primal solution that goes with it, if there is one.
  /// Throws InputError if the dual is not feasible to about four digits. That Q ⪰ 0 is checked on
  /// graphs of up to 2,000 vertices, and taken on trust beyond.
  static Vfa from_dual(const Graph& graph, const Dual& dual, std::vector<double> x = {});

  /// V(I) = Σ μ_C over the maximal cliques C that meet I, where μ is a strictly complementary
  /// solution of the clique LP's dual. Throws ResourceError for more than 100,000 maximal cliques
  /// or 4,000 vertices, and if time or memory runs out.
  static Vfa from_clique_lp(const Graph& graph, const RunOptions& options = {});

  /// V(I) = Σ α(P ∩ I, s_P) over small overlapping vertex sets P, among which the weights are split
  /// into shares s. On meshes and geometric graphs it is far nearer to α than the other two. Throws
  /// ResourceError if time or memory runs out before the smallest patches have their shares.
  static Vfa from_patches(const Graph& graph, const RunOptions& options = {});

  /// V(I). The vertices may come in any order; repeats count once.
  double value(std::span<const Vertex> vertices) const;

  /// The paper's Algorithm 1. It returns a maximal stable set, in increasing order. The set is
  /// optimal on chordal, co-chordal and generalised split graphs, if V comes from the clique LP, or
  /// from the dual and x of Solver::interior_point at a tolerance of 1e-9.
  std::vector<Vertex> round_by_lookahead(const LookaheadOptions& options = {}) const;

 private:
  struct State;
  explicit Vfa(std::shared_ptr<const State> state);

  std::shared_ptr<const State> state_;
};

/// The paper's Algorithm 3, for any graph: it keeps taking the vertex i with the largest
/// w_i + V(I ∖ N[i]). The dual must be as for Vfa::from_dual. It returns a maximal stable set, in
/// increasing order.
std::vector<Vertex> round_by_value(const Graph& graph, const Dual& dual,
                                   const RoundingOptions& rounding = {},
                                   const RunOptions& run = {});

}  // namespace thetaset
