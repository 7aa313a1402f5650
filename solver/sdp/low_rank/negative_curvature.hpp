// The two eigenvalue problems of an escape from a saddle: where Q is negative, and which directions
// the vectors leave unused. Eigen and Spectra stay behind this header.
//
// The wanted eigenvalues of Q lie just under a cluster at zero, where Lanczos is slow. So it runs
// on a Chebyshev polynomial of Q, which has the same eigenvectors, and is small on the positive
// eigenvalues and large on the negative ones.

#pragma once

#include <cstdint>
#include <vector>

#include "definite/graph_matrix.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// A unit vector ξ with ξᵀAξ = value.
struct Curvature {
  double value = 0;
  std::vector<double> vector;
};

/// Approximate eigenvectors of the lowest eigenvalues of A, lowest first, from about `products`
/// products. It aims at the negative ones, may miss any of them, and proves nothing.
std::vector<Curvature> lowest_curvatures(const GraphMatrix& matrix, int products,
                                         std::uint64_t seed, const Budget& budget);

/// Orthonormal directions that a positive semidefinite matrix (dense, of this order) all but
/// annihilates: its eigenvectors with eigenvalues under `share` of the mean, lowest first.
std::vector<std::vector<double>> weak_directions(const std::vector<double>& gram, int order,
                                                 double share);

}  // namespace thetaset
