// Graphs of known families, for examples, tests and benchmarks. The command `thetaset generate`
// calls this.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "thetaset/graph.hpp"

namespace thetaset {

/// A family of graphs that generate() can build.
struct GraphFamily {
  std::string name;
  /// The names of its parameters, in order. Those after the first `required` may be left out.
  std::vector<std::string> parameters;
  std::size_t required = 0;
  /// One line, for a list of the families.
  std::string description;
};

struct GenerateOptions {
  std::uint64_t seed = 1;
  /// If given, weights are drawn uniformly from 1, ..., max_weight. The edges stay the same.
  std::optional<std::int64_t> max_weight;
  /// Whether to number the vertices in a random order.
  bool shuffle = false;
};

std::vector<GraphFamily> graph_families();

/// The same arguments always give the same graph. Throws InputError for an unknown family or bad
/// parameters, and ResourceError, before it allocates, for a graph that would not fit in memory.
Graph generate(std::string_view family, const std::vector<double>& parameters,
               const GenerateOptions& options = {});

}  // namespace thetaset
