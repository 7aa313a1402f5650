// The one type of all proofs of upper bounds: a tree, each of whose nodes bounds α of one weighted
// graph. A leaf bounds it outright. Any other node turns its graph into smaller ones, which its
// children bound. docs/certificates.md proves each rule, and checker.hpp walks the tree.

#pragma once

#include <cstdint>
#include <utility>
#include <variant>
#include <vector>

#include "checker/clique_cover.hpp"
#include "checker/clique_order.hpp"
#include "checker/patch_cover.hpp"
#include "checker/search_tree.hpp"
#include "checker/settlement.hpp"
#include "checker/steps.hpp"
#include "definite/dual_check.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

/// α = offset + α(kernel), for the offset and the kernel that the steps leave.
struct Reduction {
  StepLog steps;
};

/// α is the sum over the connected components, which are taken in the order of their least vertex.
struct Split {
  std::int64_t parts = 0;
};

/// The same graph under other numbers: vertex k of the child is order[k].
struct Reordering {
  std::vector<Vertex> order;
};

/// α = max(w_v + α(G − N[v]), α(G − v)), and the two children bound these in this order.
struct Branch {
  Vertex vertex = 0;
};

using ProofRule = std::variant<CliqueCover, DualProof, SearchTree, Reduction, Split, Reordering,
                               Branch, PatchCover, Settlement, CliqueOrder>;

/// The graph of a child numbers its vertices from 0, in the order that they have in the parent.
struct ProofNode {
  ProofRule rule;
  std::vector<ProofNode> children;
  /// In a leaf of a certificate of θ, the better of these two gives the lower bound.
  Factor factor;
  std::vector<Vertex> set;
};

/// No path from the root has more nodes. This keeps every walk within a thread's stack.
inline constexpr std::size_t kDeepestProof = 2000;

/// How many children a node with this rule has.
inline std::int64_t child_count(const ProofRule& rule) {
  if (const auto* split = std::get_if<Split>(&rule)) return split->parts;
  if (const auto* cliques = std::get_if<CliqueOrder>(&rule)) {
    return std::ssize(cliques->vertices) + (cliques->core != 0 ? 1 : 0);
  }
  if (std::holds_alternative<Branch>(rule)) return 2;
  const bool has_one = std::holds_alternative<Reduction>(rule) ||
                       std::holds_alternative<Reordering>(rule) ||
                       std::holds_alternative<Settlement>(rule);
  return has_one ? 1 : 0;
}

/// A node with one child.
inline ProofNode node_above(ProofRule rule, ProofNode child) {
  ProofNode node{std::move(rule)};
  node.children.push_back(std::move(child));
  return node;
}

/// Reduces, splits the kernel, and bounds each component by its entry of `parts`.
inline ProofNode reduce_and_split(StepLog steps, std::vector<ProofNode> parts) {
  const Split split{std::ssize(parts)};
  return node_above(Reduction{std::move(steps)}, {split, std::move(parts)});
}

}  // namespace thetaset
