// Cyclic struction (Gellner, Lamm, Schulz, Strash and Zaválnij, 2021): reductions that may enlarge
// the graph for a while, and are kept only where it ends up smaller. They keep α, not θ. They go
// on where reduce() ends, and often leave nothing of a mesh, a road map or a geometric graph.
//
// The work goes by levels, from cheap attempts to dear ones. At each level, windows are opened
// around the vertices that wait for it (windowed_graph.hpp) and reduced (window_reducer.hpp), until
// none waits. Work is counted, in nominal seconds of one 2 GHz core, so that runs repeat.

#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "arithmetic/random.hpp"
#include "reduce/reduce.hpp"
#include "reduce/windowed_graph.hpp"

namespace thetaset {

class CyclicStruction {
 public:
  /// At this level a struction may make as many vertices as the checker allows.
  static constexpr Level kLastLevel = 9;
  /// Leaves the vertices' numbers far from overflow.
  static constexpr Vertex kMostNumbers = 1 << 30;

  struct Start {
    Level level;
    /// For a region (regions.hpp): its border, and by how much its total weight may rise.
    std::span<const char> is_border;
    std::optional<Units> room;
  };
  /// By how much a whole graph's total weight may rise.
  static Units room_above(Units total_weight, const WeightUnit& unit);

  /// It keeps no reference to its arguments.
  CyclicStruction(const Graph& graph, std::span<const Units> weights, const WeightUnit& unit,
                  const Start& start = {});

  /// Works for about `work` on each of the budget's threads, or for one window if that is longer,
  /// and not beyond the end of a level. Returns the work of the busiest thread.
  double advance(double work, const Budget& budget);
  bool has_ended() const { return is_full_ || level_ > kLastLevel || graph_.vertex_count() == 0; }
  /// Whether it has used up the memory, or the numbers for its vertices.
  bool is_full() const { return is_full_; }
  double work() const { return work_; }

  /// The level that the next work belongs to.
  int level() const { return level_; }
  Vertex vertex_count() const { return graph_.vertex_count(); }
  std::int64_t edge_count() const { return graph_.edge_count(); }
  double bytes() const;
  /// What it takes for this graph at the start.
  static double least_bytes(const Graph& graph) {
    return WindowedGraph::least_bytes(graph.vertex_count(), graph.edge_count());
  }

  /// What is left so far, with all the steps that have been kept.
  Kernel kernel() const& { return graph_.kernel(unit_); }
  /// The same without a copy of the log.
  Kernel kernel() && { return std::move(graph_).kernel(unit_); }

 private:
  struct Task {
    Ball ball;
    WindowReducer reducer;
    std::int64_t work = 0;
  };

  void start_level(Level level);
  std::size_t claim_balls(std::size_t most);
  void reduce_ball(Task& task, WindowLimits limits, const Budget& budget) const;
  std::int64_t run_batch(std::int64_t work, const Budget& budget);

  WeightUnit unit_;
  WindowedGraph graph_;
  Units most_total_weight_;
  Level level_ = 0;
  bool is_full_ = false;
  double work_ = 0;
  /// Holds every vertex that waits for this level or a lower one, and perhaps others.
  std::vector<Place> waiting_;
  std::vector<Task> tasks_;
  Random random_{0};
};

/// The kernel after about `work_limit` of cyclic struction, or sooner if that ends.
Kernel reduce_further(const Graph& graph, std::span<const Units> weights, const WeightUnit& unit,
                      double work_limit, const Budget& budget = {});

}  // namespace thetaset
