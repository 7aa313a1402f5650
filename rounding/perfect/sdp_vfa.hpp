// The SDP's VFA, as accurately as Algorithms 1 and 2 need it.
//
// They test values of V for equality, where Algorithm 3 only ranks them. So they use the exact
// evaluator of rounding/vfa, and a regularisation that is tiny beside each vertex's own weight.

#pragma once

#include <memory>
#include <optional>
#include <span>

#include "rounding/perfect/shrinking_vfa.hpp"
#include "rounding/vfa/exact_evaluator.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// The regularisation of Algorithms 1 and 2. It raises V by at most this share, and keeps the
/// rounding errors of an explicit inverse at about the same size.
inline constexpr double kExactRegularization = 3e-8;

/// As make_vfa_system, but each vertex gets its own λ = regularization · w_v, so that light
/// vertices keep their digits beside heavy ones.
VfaSystem make_relative_system(const Graph& graph, const Dual& dual, double regularization);

/// V(N), by a dense factorisation; nothing if A is not positive definite.
std::optional<double> dense_value(const VfaSystem& system);

/// Whether there is room for the few dense inverses that Algorithms 1 and 2 hold at a time.
bool inverses_fit(std::size_t order, const Budget& budget);

/// V_SDP on `vertices`, which are increasing; vertex i of the result is vertices[i]. It is null if
/// the budget expires first. Throws ResourceError unless inverses_fit().
std::unique_ptr<ExactEvaluator> make_evaluator(const VfaSystem& system,
                                               std::span<const Vertex> vertices,
                                               const Budget& budget);

/// The same, as a ShrinkingVfa.
std::unique_ptr<ShrinkingVfa> make_sdp_vfa(const VfaSystem& system,
                                           std::span<const Vertex> vertices, const Budget& budget);

}  // namespace thetaset
