#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

#include "reduce/reduce.hpp"
#include "reduce/working_graph.hpp"

namespace thetaset {

/// The rules. Each try_ function applies its rule at a living vertex if it can, logs the step in
/// the kernel, and says whether it did. docs/certificates.md proves them.
class Reducer {
 public:
  Reducer(const Graph& original, const WeightUnit& unit)
      : unit_(unit), graph_(original, unit.units_up(original)) {
    kernel_.original_count = original.vertex_count();
  }

  WorkingGraph& graph() { return graph_; }
  std::size_t step_count() const { return kernel_.steps.size(); }
  Kernel finish(const Graph& original) &&;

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
  /// Takes every vertex that is 1 in some optimal solution of the edge LP.
  void remove_crowns(const Budget& budget);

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
  void take_crown(std::span<const Vertex> crown, std::span<const Vertex> pairs);
  void fold(Vertex v);
  bool try_funnel_to(Vertex v, Vertex u);

  // The search of try_unconfined(), for a set S that every optimal set would have to hold.
  enum class Child { useless, extends, refutes };
  void confine(Vertex v);
  Child examine_child(Vertex u);

  WeightUnit unit_;
  WorkingGraph graph_;
  Kernel kernel_;
  std::vector<Vertex> neighbors_;
  std::vector<Vertex> listed_;
  /// An open-addressed table of vertices by neighbourhood hash. Entries may be out of date.
  std::vector<Vertex> twin_table_;

  enum class Place : char { outside, confined, boundary };
  std::vector<Place> places_;
  std::vector<Vertex> placed_;
  std::vector<Vertex> inner_;
  std::vector<Vertex> outer_;
  std::vector<Vertex> swaps_;
};

}  // namespace thetaset
