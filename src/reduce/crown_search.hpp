// The crown rule: take a stable set I that pays for all its neighbours.
//
// Suppose that each i in I sends at most w_i along its edges, and that each neighbour h of I
// receives exactly w_h. Those edges, and each i alone with what it kept, are a clique cover of N[I]
// with the total w(I). So no set gains more within N[I] than I does, and I excludes nothing outside
// N[I]. Such amounts are read from a maximum flow through the double cover.
//
// A set of nodes that no residual arc leaves, and that holds no vertex twice, is a crown: its left
// nodes are stable, and their flow fills all their neighbours. The first such set is what the
// unsent supply reaches. The others are strongly connected components, taken sinks first (Iwata,
// Oka and Yoshida); these are what solves a bipartite graph with a perfect matching.

#pragma once

#include <optional>

#include "reduce/double_cover_flow.hpp"
#include "reduce/reducer.hpp"

namespace thetaset {

/// Takes every vertex that is 1 in some optimal solution of the edge LP. Nothing else may change
/// the reducer's graph until it has ended.
class CrownSearch {
 public:
  CrownSearch(Reducer& reducer, const Budget& budget);

  /// One sweep of the flow, and the crowns after the last. Returns about the arcs that it read.
  std::int64_t advance(const Budget& budget);
  bool has_ended() const { return !flow_; }

 private:
  void take_crowns(const Budget& budget);
  void take_if_crown(std::span<const Vertex> left);

  Reducer& reducer_;
  Subgraph living_;
  std::vector<Units> weights_;
  std::vector<Units> received_;
  std::vector<Vertex> pairs_;
  std::vector<Units> flows_;
  std::optional<DoubleCoverFlow> flow_;
};

}  // namespace thetaset
