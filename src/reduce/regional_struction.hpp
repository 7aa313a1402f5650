// Cyclic struction on all threads. A graph with small borders is cut into regions (regions.hpp),
// which go through a level each by itself. Their kernels are then joined and cut anew, so no vertex
// stays on a border. Any other graph is one region, whose windows share the threads.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "reduce/cyclic_struction.hpp"
#include "reduce/regions.hpp"

namespace thetaset {

class RegionalStruction {
 public:
  /// The graph must outlive it. The regions are chosen for so many threads.
  RegionalStruction(const Graph& graph, std::span<const Units> weights, const WeightUnit& unit,
                    int planned_threads, const Budget& budget);
  RegionalStruction(const RegionalStruction&) = delete;
  RegionalStruction& operator=(const RegionalStruction&) = delete;

  /// Works for about `work` on all threads together, and not beyond the end of a level. Returns the
  /// work done.
  double advance(double work, const Budget& budget);
  bool has_ended() const;

  /// These are as in CyclicStruction. The edges between regions are not counted.
  int level() const { return level_; }
  Vertex vertex_count() const;
  std::int64_t edge_count() const;
  double bytes() const;
  Kernel kernel(int threads) &&;

 private:
  void cut(const Graph& graph, std::span<const Units> weights, const Budget& budget);
  void join(int threads);

  WeightUnit unit_;
  int planned_threads_;
  Level level_ = 0;
  std::optional<Kernel>
      joined_;  // What the present regions were cut from, unless that is the graph.
  std::optional<Regions> regions_;
  std::vector<std::optional<CyclicStruction>> parts_;
};

}  // namespace thetaset
