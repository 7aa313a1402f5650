// Results as the program prints them with --json: one object, on one line, without a line end.

#pragma once

#include <optional>
#include <span>
#include <string>

#include "thetaset/io.hpp"
#include "thetaset/results.hpp"
#include "thetaset/verify.hpp"

namespace thetaset {

std::string to_json(const GraphFile& file, const SolveResult& result);
std::string to_json(const GraphFile& file, const ThetaResult& result);
std::string to_json(const VerifyResult& result);
/// An array of labels.
std::string to_json(const Labels& labels, std::span<const Vertex> set);

/// What `thetaset info` tells of a graph.
struct GraphSummary {
  Vertex components = 0;
  Vertex largest_component = 0;
  Vertex isolated_vertices = 0;
  Vertex min_degree = 0;
  Vertex max_degree = 0;
  double density = 0;
  /// Whether some weight is not 1.
  bool weighted = false;
  double total_weight = 0;
  double min_weight = 0;
  double max_weight = 0;
};
GraphSummary summarize(const Graph& graph);
std::string to_json(const GraphFile& file, const GraphSummary& summary);

/// An enumeration is printed as it goes: this, then to_json() of each set with ", " between them,
/// then enumeration_json_end().
std::string enumeration_json_start(const GraphFile& file);
std::string enumeration_json_end(const GraphFile& file, const EnumerateResult& result);

/// A decimal number that is at most, or at least, `bound`. Whole numbers are written in full;
/// others with at most `digits` significant digits or, by default, enough to read back as `bound`.
std::string lower_bound_text(double bound, std::optional<int> digits = {});
std::string upper_bound_text(double bound, std::optional<int> digits = {});

}  // namespace thetaset
