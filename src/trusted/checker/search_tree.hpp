// The leaf of a proof that records a whole branch and bound on a small graph. The tree stores only
// the moves, in two bytes each; the check computes every node's greedy clique cover again.

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/weights.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// The search and its check hold the adjacency matrix, and the check recurses once for each vertex.
inline constexpr Vertex kMostSearchVertices = 4096;

/// A branch and bound, node by node in preorder. A node bounds α of its candidates P by moves:
enum class Move : std::uint8_t {
  close,    ///< Ends the node: a greedy clique cover of the node's first P bounds what is left.
  branch,   ///< The next node has P − N[v]; then v leaves P.
  drop,     ///< A neighbour can replace v in any set, so v leaves P.
  descend,  ///< Ends the node: the next node has what is left.
  split,    ///< Ends the node: the next two have the component of v, and the rest.
};
inline constexpr int kMoveKinds = 5;

struct SearchTree {
  /// The vertices in the order in which the greedy covers take them.
  std::vector<Vertex> order;
  /// Each is kMoveKinds · (the position of v in `order`, or 0) + the kind.
  std::vector<std::uint16_t> moves;
  /// In place of the moves, a tree may have the records of group_records.hpp.
  std::vector<std::uint8_t> records;
};

inline std::uint16_t encode_move(Move kind, Vertex position = 0) {
  return static_cast<std::uint16_t>(kMoveKinds * position + static_cast<int>(kind));
}

/// The bound on α that `tree` proves. Trusts nothing in it. Gives nothing if the tree is malformed
/// or the budget expires.
std::optional<Units> check_tree(const Graph& graph, std::span<const Units> weights,
                                const SearchTree& tree, const Budget& budget = {});

}  // namespace thetaset
