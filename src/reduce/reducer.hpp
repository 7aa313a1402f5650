// The reduction rules, applied to a WorkingGraph. kernelizer.hpp decides where and when each is
// tried.
//
// theta_rules.cpp and crown_search.hpp hold those that keep θ, and stable_set_rules.cpp those that
// keep α alone. Each says there why it is right; docs/reductions.md has the full proofs. A rule
// logs its step, with the neighbours that kernel.cpp will need to undo it.

#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <utility>
#include <vector>

#include "reduce/reduce.hpp"
#include "reduce/working_graph.hpp"

namespace thetaset {

/// Each try_ function applies its rule at a living vertex that is on no border if it can, logs the
/// step in the kernel, and says whether it did.
class Reducer {
 public:
  Reducer(WorkingGraph graph, const WeightUnit& unit) : unit_(unit), graph_(std::move(graph)) {
    kernel_.original_count = graph_.size();
  }

  WorkingGraph& graph() { return graph_; }
  const WorkingGraph& graph() const { return graph_; }
  Subgraph snapshot(int threads) { return graph_.snapshot(unit_, threads); }
  std::size_t step_count() const { return kernel_.steps.size(); }
  /// The graph that is left, with the log.
  Kernel finish(int threads) &&;

  /// Asks the cache for what the rules will read at the next two vertices.
  void prefetch_for(Vertex sooner, Vertex later) const {
    graph_.prefetch_around(sooner, later);
    if (twin_table_.empty()) return;
    __builtin_prefetch(&twin_table_[graph_.neighborhood_hash(later) & (twin_table_.size() - 1)]);
  }

  // These keep θ.
  bool try_optimal_leaf(Vertex v);
  bool try_simplicial(Vertex v);
  bool try_heavy(Vertex v);
  /// Drops the neighbours that u dominates.
  bool try_domination(Vertex u);
  /// Finds only a twin that was tried before, with the neighbours that it has now.
  bool try_twin(Vertex v);
  /// `pairs` lists the two ends of each edge with one of the `flows`, the crown's end first.
  void take_crown(std::span<const Vertex> crown, std::span<const Vertex> pairs,
                  std::span<const Units> flows);

  // These keep α alone.
  /// The folds that shrink the graph.
  bool try_fold(Vertex v);
  /// The fold of a vertex of degree 2 that is lighter than both its neighbours.
  bool try_light_fold(Vertex v);
  bool try_funnel(Vertex v);
  bool try_unconfined(Vertex v);

 private:
  void log(StepKind kind, std::span<const Vertex> vertices,
           std::span<const Vertex> surroundings = {}) {
    kernel_.steps.add(kind, vertices);
    kernel_.surroundings.push_back(surroundings);
  }
  void log(StepKind kind, std::initializer_list<Vertex> vertices,
           std::span<const Vertex> surroundings = {}) {
    log(kind, std::span(vertices.begin(), vertices.size()), surroundings);
  }
  /// A copy that survives changes to the graph, until the next call.
  std::vector<Vertex>& copy_neighbors(Vertex v) {
    const auto row = graph_.neighbors(v);
    neighbors_.assign(row.begin(), row.end());
    return neighbors_;
  }

  bool adjacent_to_all(Vertex v, std::span<const Vertex> others);
  bool is_clique(std::span<const Vertex> vertices);
  void transfer_weight(Vertex v);
  void take(Vertex v);
  void fold(Vertex v);
  bool try_funnel_to(Vertex v, Vertex u);

  // The search of try_unconfined(), for a set S that every optimal set would have to hold.
  // A child is a neighbour of S: it may show that S must hold more, or that S is not needed.
  enum class Child { useless, extends, refutes };
  void confine(Vertex v);
  Child examine_child(Vertex u);

  WeightUnit unit_;
  WorkingGraph graph_;
  Kernel kernel_;
  std::vector<Vertex> neighbors_;
  std::vector<Vertex> listed_;  // Scratch space, mostly for the vertices of the next step.
  /// An open-addressed table of vertices by neighbourhood hash. Entries may be out of date.
  std::vector<Vertex> twin_table_;

  // The state of try_unconfined(). A vertex is confined if in S, and on the boundary if in N(S).
  enum class Place : char { outside, confined, boundary };
  std::vector<Place> places_;
  std::vector<Vertex> placed_;  // N[S]
  std::vector<Vertex> inner_;   // N(u) ∩ S, for the child u last examined.
  std::vector<Vertex> outer_;   // N(u) − N[S]
  std::vector<Vertex> swaps_;   // Both lists of each child used, each after its length.
};

}  // namespace thetaset
