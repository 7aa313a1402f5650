// The second form of a search tree: a record of a few bytes for each node, in preorder.
//
// The check covers a node's candidates by greedy cliques C with amounts a_C, up to the total that
// the record names. Let A be the candidates whose weight is covered. Each other candidate v gets a
// branch, or is paid for by groups: lists of cliques, one of which any stable set with v misses in
// A. The check sees that by unit propagation. From each clique of a group, v claims the same share.
//
// Take a stable set S without branch vertices. The cliques that S meets in A pay for S ∩ A. Charge
// each share of the rest of S to a clique of its group that S misses. A vertex never claims more
// than its non-neighbours have left of a_C, so no clique is charged more than a_C, and w(S) ≤ Σ
// a_C.
//
// docs/certificates.md defines the bytes.

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/weights.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// A record starts with this, or with one more than the number of its branches.
inline constexpr int kReorderHead = 0;
/// Stands for a candidate that gets a branch. A clique is named by its index plus one.
inline constexpr int kBranchMark = 0;

/// No group of a node starts after this many shares have been claimed.
inline constexpr std::size_t kMostClaims = 1 << 16;

/// Each new order drops a tenth of the vertices, so the matrices on a path take little memory.
inline bool may_reorder(Vertex candidates, Vertex vertices) {
  return 10 * candidates < 9 * vertices;
}

/// Seven bits to a byte, the lowest first; the top bit says that another byte follows.
template <typename Number>
void append_number(std::vector<std::uint8_t>& bytes, Number number) {
  for (; number >= 128; number >>= 7) bytes.push_back(static_cast<std::uint8_t>(number | 128));
  bytes.push_back(static_cast<std::uint8_t>(number));
}

/// The bound on α that the records prove, for a graph of at most kMostSearchVertices vertices.
/// Gives nothing if they are malformed or the budget expires.
std::optional<Units> check_records(const Graph& graph, std::span<const Units> weights,
                                   std::span<const std::uint8_t> records, const Budget& budget);

}  // namespace thetaset
