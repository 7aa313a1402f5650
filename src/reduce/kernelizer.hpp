// The order in which the rules are tried.
//
// A rule can newly apply only near a change, so vertices wait in queues, and each change wakes
// those around it. Cheap rules go before dear ones, which then see a smaller graph. Crowns need a
// flow through the whole graph, so they are sought in rounds, whenever the queues are empty. The
// graph is a valid kernel after every step, so the work may pause or stop anywhere, and the pauses
// do not change where it ends.
//
// Checkpoints name the components of that last kernel, so the order must stay as it is.

#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "reduce/crown_search.hpp"
#include "reduce/reducer.hpp"

namespace thetaset {

/// Its work is counted in arcs read.
class Kernelizer {
 public:
  /// The graph must outlive it. No rule needs all the neighbours of a vertex that `is_border`.
  Kernelizer(const Graph& graph, std::vector<Units> weights, const WeightUnit& unit, RuleSet rules,
             int threads, std::vector<char> is_border = {});

  /// Goes on for about `work`, or until it has ended or the budget expires.
  void advance(std::int64_t work, const Budget& budget);
  /// Whether no rule applies, or the rules have had all the work that they may.
  bool has_ended() const { return has_ended_; }
  std::int64_t work() const { return reducer_.graph().work() + flow_work_; }
  Vertex vertex_count() const { return reducer_.graph().alive_count(); }
  /// The vertices and edges that are left.
  double size() const { return reducer_.graph().living_size(); }
  Kernel kernel(int threads) && { return std::move(reducer_).finish(threads); }

 private:
  // A vertex waits in each tier that may apply to it. A tier runs only when those before are empty.
  enum Tier : std::uint8_t {
    kLowDegree,   // Degree 2 or less: the rules that keep θ, and the folds that shrink the graph.
    kLocal,       // The same rules, up to kWideDegree.
    kWide,        // Above it: the rules that keep θ, within their own allowance.
    kUnconfined,  // The search for a refutation, which looks beyond the neighbours.
    kRewiring,    // Funnels and light folds, which may add edges.
    kTierCount
  };
  struct Queue {
    std::vector<Vertex> vertices;
    std::size_t next = 0;
  };

  bool visit_next();
  void start_round(const Budget& budget);
  void seek_crowns(const Budget& budget);
  void wake_after_crowns();
  void enqueue(Tier tier, Vertex v);
  void wake(Vertex v);
  void wake_all();
  void visit(Tier tier, Vertex v);
  void visit_wide(Vertex v);
  bool try_theta_rules(Vertex v);
  bool try_shrinking_folds(Vertex v);

  Reducer reducer_;
  WorkingGraph& graph_ = reducer_.graph();
  RuleSet rules_;
  Vertex most_twin_degree_ = INT32_MAX;
  std::array<Queue, kTierCount> queues_;
  std::vector<std::uint8_t> waiting_;  // One bit for each tier.
  std::size_t steps_at_waking_ = 0;
  std::optional<CrownSearch> crowns_;
  int rounds_ = 0;
  Vertex count_before_round_ = 0;
  std::int64_t work_limit_ = 0;
  std::int64_t wide_work_left_ = 0;
  std::int64_t flow_work_ = 0;
  std::int64_t next_poll_ = 0;
  bool has_ended_ = false;
};

}  // namespace thetaset
