// One thread's depth-first search with the bound of group_bound.hpp, and its part of the proof.

#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/search/group_bound.hpp"

namespace thetaset {

using ProofBytes = std::vector<std::uint8_t>;

/// A node, with the branches that are still to be taken.
struct OpenNode {
  /// Takes the last branch out of the branches and the candidates.
  Vertex take_branch();

  std::shared_ptr<const LocalGraph> graph;
  Units weight = 0;  ///< Of its chosen vertices.
  std::vector<LocalGraph::Word> candidates;
  std::vector<Vertex> branches;
};

/// Finds the branches of nodes, such that no other set can weigh more than `best`.
class NodeOpener {
 public:
  /// Each appends the node's records to `proof`, unless that is null.
  OpenNode open_root(const SearchGraph& graph, Units best, ProofBytes* proof);
  /// For a v that take_branch() gave. If the child has no branches, the rest of it is unspecified.
  void open_child(const OpenNode& parent, Vertex v, Units best, OpenNode& child, ProofBytes* proof);

  std::int64_t work() const { return verdict_.work; }

 private:
  void open(const std::shared_ptr<const LocalGraph>& graph, Units best, OpenNode& node,
            ProofBytes* proof);
  void renumber(const LocalGraph& graph, OpenNode& node, ProofBytes* proof);
  void write_record(std::size_t head, ProofBytes* proof) const;

  GroupBound bound_;
  NodeVerdict verdict_;
};

/// A stable set, in positions of the SearchGraph.
struct BestSet {
  Units weight = 0;
  std::vector<Vertex> positions;
};

/// The search below one open node. It can stop after any node, and give away some of its branches.
class SubtreeSearch {
 public:
  /// `chosen` are the node's chosen vertices.
  SubtreeSearch(OpenNode top, std::vector<Vertex> chosen);

  /// Goes on for about `work`, and returns the work done. Improves `best`, and appends to `proof`
  /// unless that is null.
  std::int64_t run(std::int64_t work, BestSet& best, ProofBytes* proof);
  bool complete() const { return depth_ == 0; }
  std::span<const OpenNode> path() const { return std::span(path_).first(depth_); }

  /// How much it has to give away, as the number of candidates of the node that split() divides;
  /// 0 if there is none.
  int size_to_split() const;
  /// Gives away the branches that it would take last, so the new search's proof follows its own.
  SubtreeSearch split();

 private:
  std::optional<std::size_t> level_to_split() const;

  NodeOpener opener_;
  std::vector<OpenNode> path_;  // Those from `depth_` on only keep their memory.
  std::size_t depth_;
  std::vector<Vertex> chosen_;
  std::size_t chosen_at_top_;
};

}  // namespace thetaset
