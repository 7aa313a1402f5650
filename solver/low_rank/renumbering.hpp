#pragma once

#include <cstdint>
#include <vector>

#include "graph/subgraph.hpp"
#include "solver/proof/dual_prover.hpp"

namespace thetaset {

/// A graph in an order that suits the cache, and the way there and back for its values.
class Renumbering {
 public:
  explicit Renumbering(const Graph& original);

  const Graph& graph() const { return order_.empty() ? original_ : renumbered_; }

  Factor to_original(Factor factor) const;
  DualEstimate to_original(DualEstimate dual) const;
  Factor from_original(Factor factor) const;
  std::vector<double> edges_from_original(std::vector<double> values) const;

 private:
  const Graph& original_;
  Graph renumbered_;
  // The original number of each vertex and edge; empty if the original order is kept.
  std::vector<Vertex> order_;
  std::vector<std::int64_t> edge_order_;
};

}  // namespace thetaset
