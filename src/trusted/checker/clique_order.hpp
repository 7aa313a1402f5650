// The root of a proof about the cliques of a sparse graph, whose complement is never built.
// docs/certificates.md has the argument.
//
// Put the vertices in any order. A clique lies among the later neighbours of its first vertex, so
// there is one small problem for each vertex. A sum of weights or a greedy colouring bounds most of
// them, and the check computes those again. Each other problem becomes a stable set problem in the
// complement of those few neighbours, which a child bounds.

#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "checker/steps.hpp"
#include "support/budget.hpp"

namespace thetaset {

/// No clique weighs more than `bound`. The children are those of `vertices`, and then the core's.
struct CliqueOrder {
  std::vector<Vertex> order;
  Units bound = 0;
  /// The vertices whose problems have a child, each with the weight of its rival, or 0.
  std::vector<Vertex> vertices;
  std::vector<Units> rivals;
  /// So many of the last vertices of the order form one problem together.
  Vertex core = 0;
};

/// A graph with each edge kept at its earlier end. It has no edge at a vertex without weight.
class OrderedGraph {
 public:
  /// `order` must be an order of the graph. The graph must outlive it.
  OrderedGraph(const Graph& graph, std::vector<Vertex> order);

  const Graph& graph() const { return graph_; }
  const WeightUnit& unit() const { return unit_; }
  std::span<const Units> weights() const { return weights_; }
  const std::vector<Vertex>& order() const { return order_; }
  Vertex position(Vertex v) const { return positions_[v]; }
  std::span<const Vertex> later(Vertex v) const {
    return {later_.data() + starts_[v], later_.data() + starts_[v + 1]};
  }
  /// The weight of v and its later neighbours: a bound on the cliques that start at v.
  Units sum_bound(Vertex v) const;
  /// Those of the last `count` vertices that have weight.
  std::vector<Vertex> tail(Vertex count) const;

 private:
  const Graph& graph_;
  WeightUnit unit_;
  std::vector<Units> weights_;
  bool has_unit_weights_;
  std::vector<Vertex> order_;
  std::vector<Vertex> positions_;
  std::vector<std::int64_t> starts_;
  std::vector<Vertex> later_;
};

/// The subgraph on a few vertices, as rows of bits. One object serves one thread, for one subgraph
/// after the other.
class SmallProblem {
 public:
  using Word = std::uint64_t;

  explicit SmallProblem(const OrderedGraph& ordered) : ordered_(ordered) {}

  /// Numbers the distinct `vertices`, which have weight, from the last in the order to the first.
  /// Throws ResourceError if the rows do not fit the budget's memory.
  void assign(std::span<const Vertex> vertices, const Budget& budget);

  const std::vector<Vertex>& vertices() const { return vertices_; }
  std::span<const Word> row(std::size_t i) const { return {rows_.data() + i * words_, words_}; }

  /// A bound on its cliques. Greedy stable sets get amounts until each vertex's weight is covered,
  /// and a clique has at most one vertex in each.
  Units colour_bound() const;

  /// The graph whose stable sets are its cliques. A positive `rival` adds a last vertex of about
  /// that weight, joined to all the others, so that a search can skip the lighter sets. Each weight
  /// is a whole number of units. Throws ResourceError if it does not fit the budget's memory.
  Graph complement(Units rival, const Budget& budget) const;

 private:
  const OrderedGraph& ordered_;
  std::vector<Vertex> places_;  // In `vertices_`, for each vertex of the graph; −1 outside.
  std::vector<Vertex> vertices_;
  std::size_t words_ = 0;
  std::vector<Word> rows_;
};

/// Two entries of `set` that are the same or not adjacent, if there are any.
std::optional<Edge> find_missing_edge(const Graph& graph, std::span<const Vertex> set);

/// Gives the bound that a child proves on α of a graph, in the units of that graph.
using ChildCheck = std::function<Units(std::size_t child, const Graph&, const Budget&)>;

/// Throws Rejection unless `proof.bound` holds for every clique. Trusts nothing in `proof`. It may
/// check several children at once.
void check_clique_order(const Graph& graph, const CliqueOrder& proof, const ChildCheck& check_child,
                        const Budget& budget);

}  // namespace thetaset
