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
