// Lets threads reduce one graph at once, each in a region of its own.
//
// A vertex with a neighbour in another region is on the border. A step in a region reads all the
// neighbours only of the others, and adds edges only within the region. It may remove a border
// vertex or change its weight, since no other region reads those. So the regions' logs are valid
// one after the other, and their kernels and the edges between them are a kernel of the graph.

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "reduce/reduce.hpp"

namespace thetaset {

/// Whether a large ball has few vertices on its border, as in meshes and maps but not expanders.
bool has_small_borders(const Graph& graph);

struct Region {
  Graph graph;
  std::vector<Units> weights;
  std::vector<char> is_border;
};

/// A few balls, which may overlap, to try a method on. None if the graph has no small borders.
std::vector<Region> sample_regions(const Graph& graph, std::span<const Units> weights);

class Regions {
 public:
  /// Cuts the graph, which must outlive the result, into about `count` regions of equal size.
  /// Nothing if their borders would be a large part of them. The threads change nothing.
  static std::optional<Regions> cut(const Graph& graph, int count, int threads);

  std::size_t size() const { return members_.size(); }
  /// `weights` are the whole graph's.
  Region region(std::size_t index, std::span<const Units> weights) const;
  /// The kernel of the whole graph, from one of each region.
  Kernel join(std::vector<Kernel> kernels, int threads) const;

 private:
  struct Place {
    std::int32_t region = 0;
    Vertex position = 0;
  };

  Regions(const Graph& graph, std::vector<std::vector<Vertex>> members, int threads);
  double border_share() const;

  const Graph* graph_;
  std::vector<std::vector<Vertex>> members_;  // Each in increasing order.
  std::vector<Place> places_;
  std::vector<char> is_border_;
};

}  // namespace thetaset
