#pragma once

#include <memory>
#include <span>

#include "rounding/perfect/clique_lp.hpp"
#include "rounding/perfect/shrinking_vfa.hpp"

namespace thetaset {

/// V_LP(I) = Σ μ_C over the cliques that meet I, on the distinct `vertices`; vertex i of the result
/// is vertices[i]. The solution must outlive it.
std::unique_ptr<ShrinkingVfa> make_clique_vfa(const CliqueLpSolution& solution,
                                              std::span<const Vertex> vertices);

}  // namespace thetaset
