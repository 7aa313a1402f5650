// An edge list has no standard: it may have a title, a header row, further columns and any
// separator. This finds its layout from a sample, before edge_list.cpp reads the rows.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/detection/column_names.hpp"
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
  /// The lines up to this one each name a vertex.
  std::int64_t last_listed_line = 0;
  /// The line that names the columns, which may be a comment; 0 if there is none.
  std::int64_t names_line = 0;
  std::size_t width = 2;
  /// A row with more is faulty.
  std::size_t most_cells = SIZE_MAX;
  std::size_t fewest_cells = 0;
  /// It comes again where files were joined.
  std::string header;
  ColumnPair ends{0, 1};
  /// The columns that complete the labels in `ends`.
  std::optional<ColumnPair> families;
  /// The column that the cut-off is on.
  std::optional<std::size_t> value_column;
  bool has_country_codes = false;
  /// Whether the sample would also fit the first half of a TGF file.
  bool may_be_node_list = false;
  /// KONECT numbers the two sides of a bipartite graph separately.
  bool is_bipartite = false;
  bool has_vertex_lines = false;
  /// From the comments of SNAP and KONECT.
  std::int64_t declared_edges = 0;
};

/// Tells the layout from the start of the file, and warns of each reading that is a guess. Throws
/// InputError if the file fits another reading as well.
EdgeLayout find_edge_layout(TextInput& input);

}  // namespace thetaset::io
