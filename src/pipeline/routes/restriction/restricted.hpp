// A run with kept or excluded vertices. It is an ordinary run under the weights that
// graph/restriction.hpp gives, so its checkpoint is tied to those weights, and serves no other
// problem. Its certificate names the caller's graph and the restriction.

#pragma once

#include "graph/restriction.hpp"
#include "support/budget.hpp"
#include "thetaset/solve.hpp"

namespace thetaset {

using SolveFunction = SolveResult (*)(const Graph&, const SolveOptions&, const Budget&);

/// `unrestricted` finds maximal sets of this `kind`. It gets options without a restriction.
SolveResult solve_restricted(SolveFunction unrestricted, SetKind kind, const Graph& graph,
                             SolveOptions options, const Budget& budget);

/// In increasing order, and without the vertices of weight ≤ 0. Throws InputError unless the list
/// is a set of this kind.
std::vector<Vertex> checked_initial_set(const Graph& graph, std::span<const Vertex> list,
                                        SetKind kind);

}  // namespace thetaset
