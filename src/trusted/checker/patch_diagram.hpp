// All the stable sets of a patch, as the paths of one small diagram. A patch is a list of vertices.
//
// For the set F of a patch's vertices that are still free, and its first vertex v,
//
//     α(F) = max(α(F − v), s_v + α(F − N[v])),      α(∅) = 0.
//
// The diagram has one node for each F that this recursion reaches, with a "skip" and a "take" arc
// for its two terms. The nodes whose first vertex is the k-th of the patch form layer k. If the
// order sweeps across the patch, few vertices ahead are blocked at a time, and so the nodes are
// few. The diagram does not depend on the weights s: α under any of them is a longest path.

#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "thetaset/graph.hpp"

namespace thetaset {

/// Adjacent vertices of a patch stand less than so many places apart, so that F fits in one word.
inline constexpr int kPatchWindow = 128;
/// No diagram has more nodes. Building one of this size takes a tenth of a second.
inline constexpr std::size_t kMostDiagramNodes = std::size_t{1} << 22;

struct PatchDiagram {
  /// How many places ahead the two successors are. The place after the last node stands for ∅.
  struct Node {
    std::uint16_t skip = 0;
    std::uint16_t take = 0;
  };

  /// The root is the first.
  std::vector<Node> nodes;
  /// Layer k has the nodes from layer_starts[k] up to layer_starts[k + 1].
  std::vector<std::uint32_t> layer_starts;
};

/// α of the patch under `shares`, one for each of its vertices. Leaves α(F) of each node in `rest`.
template <typename Value>
Value longest_path(const PatchDiagram& diagram, std::span<const Value> shares,
                   std::vector<Value>& rest) {
  if (rest.size() <= diagram.nodes.size()) rest.resize(diagram.nodes.size() + 1);
  rest[diagram.nodes.size()] = 0;
  for (std::size_t k = shares.size(); k-- > 0;) {
    const Value share = shares[k];
    const std::size_t first = diagram.layer_starts[k];
    for (std::size_t a = diagram.layer_starts[k + 1]; a-- > first;) {
      const PatchDiagram::Node node = diagram.nodes[a];
      rest[a] = std::max(rest[a + node.skip], share + rest[a + node.take]);
    }
  }
  return rest[0];
}

/// Finds the edges inside a patch, in a time that does not grow with the degree of a hub.
class PatchIndex {
 public:
  /// The graph must outlive it.
  explicit PatchIndex(const Graph& graph)
      : graph_(graph), places_(graph.vertex_count(), kOutside) {}

  /// False if the patch repeats a vertex, or names one that is not in the graph.
  bool assign(std::span<const Vertex> patch);

  /// Calls visit(j, i) for each neighbour patch[j] of patch[k], which is its i-th in the graph.
  template <typename Visit>
  void for_each_neighbor(std::size_t k, Visit&& visit) const {
    constexpr std::size_t kReadsPerSearch = 8;
    const auto row = graph_.neighbors(patch_[k]);
    if (row.size() <= kReadsPerSearch * patch_.size()) {
      for (std::size_t i = 0; i < row.size(); ++i) {
        if (places_[row[i]] != kOutside) visit(static_cast<std::size_t>(places_[row[i]]), i);
      }
      return;
    }
    for (std::size_t j = 0; j < patch_.size(); ++j) {
      const auto found = std::ranges::lower_bound(row, patch_[j]);
      if (found != row.end() && *found == patch_[j]) visit(j, found - row.begin());
    }
  }

 private:
  static constexpr Vertex kOutside = -1;

  const Graph& graph_;
  std::vector<Vertex> places_;
  std::vector<Vertex> patch_;
};

/// Builds diagrams one after the other, on one thread.
class DiagramBuilder {
 public:
  /// The graph must outlive it.
  explicit DiagramBuilder(const Graph& graph) : index_(graph) {}

  /// Trusts nothing in `patch`. Gives nothing if it is no list of distinct vertices, if an edge
  /// spans kPatchWindow places or more, if an arc would pass over 65,535 nodes, or if there would
  /// be more than `most_nodes`.
  std::optional<PatchDiagram> build(std::span<const Vertex> patch,
                                    std::size_t most_nodes = kMostDiagramNodes);

  /// Free for other uses between builds.
  PatchIndex& index() { return index_; }

 private:
  // Bit i tells whether the vertex i places after the first free one is blocked.
  using Blocked = __uint128_t;
  // An arc whose head has no node yet: arc 2a skips, and arc 2a + 1 takes, the vertex of node a.
  struct [[gnu::packed]] OpenArc {
    Blocked head;
    std::uint32_t arc;
  };

  bool find_later_neighbors(std::span<const Vertex> patch);
  bool close_arcs_into(std::size_t layer);
  void open_arc(std::size_t layer, Blocked blocked, std::uint32_t arc);

  PatchIndex index_;
  std::vector<Blocked> later_neighbors_;
  std::vector<std::vector<OpenArc>> open_arcs_;  // By the layer of their head, in a ring.
  std::vector<Blocked> layer_;                   // The sets of the nodes of the latest layer.
  std::vector<std::uint32_t> table_;             // A hash table of places in `layer_`, from 1.
  std::vector<PatchDiagram::Node> nodes_;
};

}  // namespace thetaset
