// The bound at one node of the search: which candidates need a branch?
//
// Greedy cliques cover as many candidates as the node can afford. Each other candidate v is then
// put to the test of unit propagation. Choose v; while some clique has one member left, choose that
// too. If a clique ends up with none, no stable set with v meets all the cliques of this group, so
// v can take the place of a missed one and needs no branch. Vertices that are adjacent may use the
// same cliques, since no set holds both. checker/group_records.hpp has the proof.

#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "solver/search/local_graph.hpp"

namespace thetaset {

/// What one node comes to.
struct NodeVerdict {
  /// In increasing order.
  std::vector<Vertex> branches;
  /// The body of the node's record in the proof.
  std::vector<std::uint8_t> record;
  /// In the units of BranchAndBound::work().
  std::int64_t work = 0;
};

/// Holds scratch space only, which one thread may use for any number of nodes.
class GroupBound {
 public:
  GroupBound();
  GroupBound(GroupBound&&) noexcept;
  GroupBound& operator=(GroupBound&&) noexcept;
  ~GroupBound();

  /// Finds branches without which no stable set of the candidates weighs more than `affordable`.
  /// Gives up, and returns false, if the cliques leave more than `most_left` candidates.
  bool judge(const LocalGraph& graph, const LocalGraph::Word* candidates, Units affordable,
             Vertex most_left, NodeVerdict& verdict);

  struct Scratch;

 private:
  std::unique_ptr<Scratch> scratch_;
};

}  // namespace thetaset
