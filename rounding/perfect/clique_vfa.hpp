// The VFA of the clique LP, which Algorithm 1 can use in place of the SDP's.
//
// The cliques that meet I cover the weights of I, so their μ_C add up to a bound on α(I). Choosing
// j removes every clique through j whole, and those are worth at least w_j, so V(I) ≥ w_j + V(I ∖
// N[j]).

#pragma once

#include <memory>
#include <span>

#include "rounding/perfect/shrinking_vfa.hpp"
#include "solver/clique_lp/clique_lp.hpp"

namespace thetaset {

/// V_LP(I) = Σ μ_C over the cliques that meet I, on the distinct `vertices`; vertex i of the result
/// is vertices[i]. The solution must outlive it.
std::unique_ptr<ShrinkingVfa> make_clique_vfa(const CliqueLpSolution& solution,
                                              std::span<const Vertex> vertices);

}  // namespace thetaset
