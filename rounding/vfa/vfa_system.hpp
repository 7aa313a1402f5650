// The value function approximation (VFA) of a feasible dual (t, q, Q), as a sparse linear system.
// Both evaluators read it, and so do the algorithms of rounding/perfect.
//
// For a set I of vertices and a regularisation λ ≥ 0,
//
//   A = Q + λ·identity,   b = −q + λ/2,
//   V(I) = max { 2bᵀy − yᵀAy : y = 0 outside I } = b_Iᵀy,   where A_I y = b_I.
//
// Moving q with Q keeps the dual's inequality, 2b_i − A_ii ≥ w_i, and A is zero off the edges. So
// the 0/1 vector of a stable set gives at least that set's weight, and V(I) ≥ α(I) for every λ. On
// the whole graph, V is close to θ, and y to the primal x.

#pragma once

#include <span>
#include <vector>

#include "thetaset/graph.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

/// A and b, in the graph's own weights.
struct VfaSystem {
  Graph graph;
  std::vector<double> diagonal;    ///< A_vv
  std::vector<double> arc_values;  ///< A_uv, for each arc of Adjacency
  std::vector<double> right_side;  ///< b
};

/// λ is regularization · weight_scale(graph).
VfaSystem make_vfa_system(const Graph& graph, const Dual& dual, double regularization);

/// The system of an induced subgraph, whose vertex i is vertices[i]. `vertices` are increasing.
VfaSystem induced_system(const VfaSystem& system, std::span<const Vertex> vertices);

/// v and its neighbours, in increasing order: what the choice of v removes.
std::vector<Vertex> closed_neighborhood(const Graph& graph, Vertex v);

}  // namespace thetaset
