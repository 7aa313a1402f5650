// One reader for each format, and the tests by which detect.hpp knows some of them. Each reader
// fills the graph, the labels and the format of its result. reader.cpp chooses among them, and then
// applies the options that all formats share, such as weights and the complement.

#pragma once

#include <optional>
#include <string_view>

#include "io/formats/edge_records.hpp"
#include "io/text/text_input.hpp"
#include "thetaset/io.hpp"

namespace thetaset::io {

GraphFile read_dimacs(TextInput& input);
GraphFile read_dimacs_binary(TextInput& input);
GraphFile read_metis(TextInput& input);
GraphFile read_matrix_market(TextInput& input);
GraphFile read_gset(TextInput& input);
/// Most edge lists name only the vertices that have edges; `lists_vertices` says if this one has
/// all.
GraphFile read_edge_list(TextInput& input, bool& lists_vertices);
GraphFile read_gml(TextInput& input);
GraphFile read_graphml(TextInput& input);
GraphFile read_sdpa(TextInput& input);
GraphFile read_matrix(TextInput& input);
GraphFile read_adjacency(TextInput& input);
GraphFile read_sif(TextInput& input);
GraphFile read_tgf(TextInput& input);
GraphFile read_dot(TextInput& input);
GraphFile read_pajek(TextInput& input);
GraphFile read_node_link(TextInput& input);
GraphFile read_points(TextInput& input);

inline bool holds_many_graphs(Format format) {
  return format == Format::graph6 || format == Format::sparse6;
}
/// The next graph of a graph6 or sparse6 file, as text without its header.
bool next_graph6_line(TextInput& input, std::string_view& line);
GraphFile parse_graph6_line(TextInput& input, std::string_view line);
/// The format of a line that has a header, or else only the characters of graph6 or sparse6.
std::optional<Format> graph6_alphabet(std::string_view line);
/// Whether a line is sparse6, or has the length that its graph6 vertex count calls for.
bool has_graph6_length(std::string_view line);

/// Whether a line is the banner of a MatrixMarket file.
bool is_matrix_market_banner(std::string_view line);

/// Removes the blanks and DOT's comments from the start of `text`.
void skip_dot_blanks(std::string_view& text);

/// Builds a GSet graph from records that hold the file's own numbers, each in [0, vertex_count].
GraphFile finish_gset(TextInput& input, EdgeRecords& records, Vertex vertex_count);

/// The first line of a METIS file.
struct MetisHeader {
  std::int64_t vertices = 0;
  std::int64_t edges = 0;
  bool has_sizes = false;
  std::int64_t weights_per_vertex = 0;
  bool has_edge_weights = false;

  /// Nothing if the line is no such header.
  static std::optional<MetisHeader> parse(std::string_view line);
};

}  // namespace thetaset::io
