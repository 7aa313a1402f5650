#pragma once

#include <span>
#include <vector>

#include "thetaset/graph.hpp"
#include "thetaset/relaxation.hpp"

// The value function approximation (VFA) of a feasible dual (t, q, Q), regularised by λ:
//   A = Q + λI,   b = −q + λ/2,   V(I) = b_Iᵀy,   where A_I y = b_I.
// Moving q with Q keeps the dual feasible, so V is a true VFA for every λ ≥ 0. On the whole graph,
// y is close to the primal x.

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
