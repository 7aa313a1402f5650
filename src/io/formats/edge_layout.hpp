// An edge list has no standard: it may have a title, a header row, further columns and any
// separator. This finds its layout from a sample, before edge_list.cpp reads the rows.

#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "io/text/table.hpp"
#include "io/text/text_input.hpp"

namespace thetaset::io {

/// The comment that starts an edge list of our own which needs more than edges: isolated vertices,
/// weights or an order. Each vertex then has a line "#vertex LABEL WEIGHT".
inline constexpr std::string_view kEdgeListMark = "# thetaset edge list, version ";
inline constexpr std::string_view kEdgeListVersion = "1";
inline constexpr std::string_view kVertexMark = "#vertex";

/// Where the edges of an edge list are.
struct EdgeLayout {
  char separator = kBlanks;
  /// The lines up to this one are a title or a header.
  std::int64_t last_header_line = 0;
  std::size_t source_column = 0;
  std::size_t target_column = 1;
  /// KONECT numbers the two sides of a bipartite graph separately.
  bool is_bipartite = false;
  bool lists_vertices = false;
  /// From the comments of SNAP and KONECT.
  std::int64_t declared_edges = 0;
};

/// Tells the layout from the start of the file, and warns of each reading that is a guess.
EdgeLayout find_edge_layout(TextInput& input);

}  // namespace thetaset::io
