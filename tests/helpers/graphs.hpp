#pragma once

#include <cstdint>

#include "thetaset/graph.hpp"

// Small graphs for tests, built apart from the library's generators.

namespace thetaset::testing {

Graph path(Vertex n);
Graph cycle(Vertex n);
Graph complete(Vertex n);
Graph edgeless(Vertex n);
Graph torus(Vertex rows, Vertex columns);
/// `prime` ≡ 1 (mod 4); θ = √prime.
Graph paley(Vertex prime);
/// θ = C(n − 1, k − 1). kneser(5, 2) is the Petersen graph.
Graph kneser(int n, int k);
Graph disjoint_union(const Graph& first, const Graph& second);
Graph join(const Graph& first, const Graph& second);
Graph random_graph(Vertex n, double density, std::uint64_t seed);
/// Each vertex is joined, with the chance `density`, to each of the `width` vertices before it.
Graph random_band(Vertex n, int width, double density, std::uint64_t seed);
/// Columns of `rows` vertices, one after the other: a grid with a random diagonal in each cell.
Graph triangulated_strip(Vertex rows, Vertex columns, std::uint64_t seed);
/// The same graph and weights under random vertex numbers.
Graph shuffled(const Graph& graph, std::uint64_t seed);

/// Weights from 1, ..., largest.
Graph with_integer_weights(const Graph& graph, int largest, std::uint64_t seed);
/// Weights 10^e, with e uniform in [0, orders].
Graph with_real_weights(const Graph& graph, double orders, std::uint64_t seed);

}  // namespace thetaset::testing
