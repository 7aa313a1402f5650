// The whole graph under cyclic struction. It changes only through windows: balls that are copied
// out, reduced, and written back.
//
// The balls that are out at one time share no vertex. A step in one reads only the rows of
// inner vertices and edges within the ball, and adds edges only at new vertices. So the windows may
// be reduced at once, and their logs are valid one after the other.

#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "reduce/reduce.hpp"
#include "reduce/window_reducer.hpp"

namespace thetaset {

/// Where a vertex is kept. One that comes and goes within a window has a number, but no place.
using Place = std::int32_t;

/// The vertices of a window, in the order of a breadth-first search.
struct Ball {
  std::vector<Place> places;
  std::vector<char> is_inner;
  std::size_t inner_count = 0;
};

class WindowedGraph {
 public:
  /// Vertices of weight 0 are dropped. Those on a region's border are inner vertices of no ball.
  WindowedGraph(const Graph& graph, std::span<const Units> weights,
                std::span<const char> is_border);

  Place place_count() const { return static_cast<Place>(nodes_.size()); }
  Vertex vertex_count() const { return vertex_count_; }
  std::int64_t edge_count() const { return edge_count_; }
  Units total_weight() const { return total_weight_; }
  Vertex numbers_used() const { return kernel_.original_count + kernel_.made_count; }
  double bytes() const;
  /// Without a log.
  static double least_bytes(Place places, std::int64_t edges);
  /// The level for which a vertex waits; kNoLevel if it has gone.
  Level level(Place v) const { return states_[v].level; }
  /// Makes a living vertex whose attempt has failed wait for another.
  void allow_attempt(Place v) {
    if (alive(v) && level(v) == kNoLevel) states_[v].level = 1;
  }
  bool alive(Place v) const { return states_[v].alive; }

  /// Claims a ball of at most `size` vertices. Fails if another ball is too near.
  bool claim(Place center, std::size_t size, Ball& ball);
  /// Several balls may be loaded at once. Returns the number of arcs read.
  std::int64_t load(const Ball& ball, WindowReducer& reducer) const;
  /// Ends the claim, and takes over the window's changes. Appends the vertices that are new, or
  /// wait for a lower level than before, to `woken`. The other balls must be reduced by now.
  void write_back(const Ball& ball, const WindowReducer& reducer, std::vector<Place>& woken);

  Kernel kernel(const WeightUnit& unit) const& { return with_graph(kernel_, unit); }
  Kernel kernel(const WeightUnit& unit) && { return with_graph(std::move(kernel_), unit); }

 private:
  struct Node {
    Units weight = 0;
    std::vector<Place> row;  // In increasing order. It may still list vertices that have gone.
    Vertex number = 0;
    Vertex degree = 0;
  };
  // What is read for each arc.
  struct State {
    std::int16_t slot = -1;  // In the ball that claims it.
    Level level = 0;
    bool alive : 1 = true;
    bool is_border : 1 = false;
  };

  Kernel with_graph(Kernel kernel, const WeightUnit& unit) const;
  bool is_in(const Ball& ball, Place v) const;
  void release(const Ball& ball);
  void append_log(const Ball& ball, const WindowReducer& reducer);
  void add_made(const WindowReducer& reducer, std::vector<Place> places, Vertex number_shift,
                std::vector<Place>& woken);
  void remove(Place v, std::vector<Place>& woken);

  std::vector<Node> nodes_;
  std::vector<State> states_;
  Vertex vertex_count_ = 0;
  std::int64_t edge_count_ = 0;
  Units total_weight_ = 0;
  Kernel kernel_;  // Only the log and the offset.
};

}  // namespace thetaset
