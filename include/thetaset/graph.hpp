// The graph with vertex weights that every function of the library takes. Build one from its edges,
// or get one from io.hpp or generate.hpp.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace thetaset {

/// Vertices are numbered from 0.
using Vertex = std::int32_t;

struct Edge {
  Vertex u = 0;
  Vertex v = 0;
  friend auto operator<=>(const Edge&, const Edge&) = default;
};

namespace detail {
struct Adjacency;
}

/// A simple undirected graph with a finite weight on each vertex. A vertex of weight ≤ 0 is never
/// chosen. A graph does not change once built, so threads may share it.
class Graph {
 public:
  Graph() = default;

  /// Ignores direction, merges repeated edges and drops loops. No weights means weights of 1.
  /// Throws InputError for an end outside [0, vertex_count) or a weight that is not finite.
  Graph(Vertex vertex_count, std::span<const Edge> edges, std::vector<double> weights = {});

  Vertex vertex_count() const { return static_cast<Vertex>(weights_.size()); }
  std::int64_t edge_count() const { return static_cast<std::int64_t>(neighbors_.size() / 2); }
  Vertex degree(Vertex v) const { return static_cast<Vertex>(offsets_[v + 1] - offsets_[v]); }
  double weight(Vertex v) const { return weights_[v]; }
  std::span<const double> weights() const { return weights_; }

  /// In increasing order.
  std::span<const Vertex> neighbors(Vertex v) const {
    return {neighbors_.data() + offsets_[v], neighbors_.data() + offsets_[v + 1]};
  }
  bool adjacent(Vertex u, Vertex v) const;

  /// Each edge once, with u < v, sorted. Values given for each edge follow this order.
  std::vector<Edge> edges() const;

  /// The same edges with other weights; no weights means weights of 1.
  Graph with_weights(std::vector<double> weights) const&;
  Graph with_weights(std::vector<double> weights) &&;

  /// Throws ResourceError, before it allocates, if the complement would not fit in memory.
  Graph complement() const;

  friend bool operator==(const Graph&, const Graph&) = default;

 private:
  friend struct detail::Adjacency;

  std::vector<std::int64_t> offsets_{0};
  std::vector<Vertex> neighbors_;
  std::vector<double> weights_;
};

}  // namespace thetaset
