// The randomised proof that a dual matrix is positive semidefinite, for graphs whose Cholesky
// factor would cost too much. It needs only products with the matrix.
//
// From a random start, k steps of the Lanczos iteration give a tridiagonal matrix T of order k. Its
// eigenvalues, the Ritz values, approach the extreme eigenvalues of Z at a rate that does not
// depend on any gap between them. So if no Ritz value has fallen under a positive margin after
// enough steps, a negative eigenvalue is very unlikely. The pivots of T − margin·I tell that
// without any eigenvalue being computed: they are all positive exactly if every Ritz value is over
// the margin.

#pragma once

#include <cstdint>

#include "support/budget.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

/// A smaller margin would drown in rounding errors, and take millions of steps.
inline constexpr double kLeastLanczosMargin = 1e-10;

/// The steps after which Lanczos, from a random start, has missed the largest eigenvalue of a
/// positive semidefinite matrix by more than the share ε with at most this probability:
/// 1.648 √n exp(−√ε (2k − 1)) (Kuczyński and Woźniakowski, 1992; in exact arithmetic).
std::int64_t lanczos_steps(std::int64_t dimension, double epsilon, double failure_probability);

/// Whether Z, scaled to a unit diagonal, shows no Ritz value under `margin`. An indefinite Z passes
/// with at most `failure_probability`, provided that `seed` is independent of it. `dual` must be
/// finite and of the graph's size. Fails if the budget expires.
bool passes_lanczos_check(const Graph& graph, const Dual& dual, double margin, std::uint64_t seed,
                          double failure_probability, const Budget& budget);

}  // namespace thetaset
