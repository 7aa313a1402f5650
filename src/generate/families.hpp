// The builders behind thetaset/generate.hpp: algebraic graphs whose θ is known, random graphs, and
// perfect graphs, on which θ = α. generate.cpp holds the table of their names and parameters.
//
// Each builder takes parameters that generate() has found in range one by one. It checks how they
// fit together, and calls require_room() before it allocates.

#pragma once

#include <array>
#include <cstdint>

#include "arithmetic/random.hpp"
#include "thetaset/graph.hpp"

namespace thetaset::families {

/// Throws ResourceError unless a graph of about this size can be built.
void require_room(double vertices, double edges);

Graph cycle(Vertex n);
Graph torus(Vertex rows, Vertex columns);
/// Words are adjacent if they differ in fewer than `distance` places, so stable sets are codes.
Graph hamming(int length, int distance, int alphabet);
Graph paley(Vertex prime);
Graph kneser(int n, int k);

/// Sloane's graphs of binary codes that correct one deletion, or one change of a 1 into a 0.
Graph deletion_code(int length);
Graph z_channel_code(int length);
/// Disjoint cliques with random edges between them, which spare one hidden vertex of each.
Graph forced_rb(Vertex cliques, Vertex size, Random& random);

Graph random_by_count(Vertex n, std::int64_t edge_count, Random& random);
Graph random_by_density(Vertex n, double density, Random& random);
Graph geometric(Vertex n, double mean_degree, Random& random);
Graph triangulated_grid(Vertex rows, Vertex columns, Random& random);
/// Keeps the share `filling` of a board's squares, and joins those that are a king's move apart.
Graph kings(Vertex rows, Vertex columns, double filling, Random& random);
/// The points of a box, with each unit cube cut into six tetrahedra that fit those of the next.
Graph tetrahedral_mesh(std::array<Vertex, 3> sides, Random& random);

// Models of large networks. A mean degree over n - 1 counts as n - 1.
Graph power_law(Vertex n, double mean_degree, Random& random);
Graph hyperbolic(Vertex n, double mean_degree, Random& random);
/// Starts from a clique of links + 1 vertices. Each later vertex joins `links` earlier ones.
Graph barabasi_albert(Vertex n, Vertex links, Random& random);
/// The triangulated grid whose side is the whole number nearest to the root of n.
Graph square_mesh(Vertex n, Random& random);
/// Keeps each edge of square_mesh(n) with probability mean_degree / 6.
Graph road(Vertex n, double mean_degree, Random& random);

// Chordal graphs, as the intersection graphs of n random subtrees of a random tree on n nodes.
Graph chordal_growing(Vertex n, Vertex largest_subtree, Random& random);
Graph chordal_connecting(Vertex n, double mean_nodes, Random& random);
Graph chordal_pruned(Vertex n, Vertex cut_edges, Random& random);

/// Uniform among the pairs of a graph and its division into a centre and clusters.
Graph unipolar(Vertex n, Random& random);

}  // namespace thetaset::families
