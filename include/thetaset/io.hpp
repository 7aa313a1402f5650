// Graph files; docs/file-formats.md describes them. The path "-" stands for standard input or
// output. A file that cannot be used throws InputError, which names the file, the line, the cause
// and the remedy. A lack of memory or disk space throws ResourceError.

#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "thetaset/errors.hpp"
#include "thetaset/graph.hpp"

namespace thetaset {

enum class Format {
  dimacs,
  dimacs_binary,
  metis,
  matrix_market,
  gset,
  edge_list,
  graph6,
  sparse6,
  gml,
  graphml,
  sdpa,  ///< The θ problem of a graph, as SDP solvers take it.
  matrix,
  adjacency,
  sif,
  tgf,
  dot,
  pajek,
  json,  ///< Node-link.
  points,
};

/// The name on the command line and in the JSON output.
std::string_view to_string(Format format);
/// Takes that name or a usual extension, in either case. Throws InputError for any other.
Format format_named(std::string_view name);
/// What a file's extension suggests; .gz and the like are looked through.
std::optional<Format> format_of_path(const std::filesystem::path& path);

/// The names that a file gives its vertices.
class Labels {
 public:
  /// first, first + 1, ...
  explicit Labels(Vertex count = 0, std::int64_t first = 1) : count_(count), first_(first) {}
  /// Each throws InputError if a label comes twice, or the numbers do not increase.
  static Labels from_numbers(std::vector<std::int64_t> increasing);
  static Labels from_names(std::vector<std::string> names);

  Vertex size() const { return count_; }
  /// Whether every label is an integer as JSON writes it: 7, but not 007.
  bool are_integers() const { return are_integers_; }
  std::string operator[](Vertex v) const;
  std::optional<Vertex> find(std::string_view label) const;

 private:
  Vertex count_;
  std::int64_t first_;
  bool are_integers_ = true;
  std::vector<std::int64_t> numbers_;
  std::vector<std::string> names_;
  std::vector<Vertex> by_name_;
};

enum class Comparison { greater, at_least, less, at_most };

/// Which rows of a table, or entries of a matrix, are edges.
struct Cutoff {
  /// A column's header, or its number from 1. For a matrix, "value" or "abs".
  std::string column = "value";
  Comparison comparison = Comparison::greater;
  double threshold = 0;
};

/// Points at most this far apart are joined.
struct Radius {
  double length = 0;
  /// Whether the points are longitudes and latitudes in degrees, and `length` is in metres.
  bool on_sphere = false;
};

/// Takes text such as "KINSHIP>=0.0884" or "abs>0.8". Throws InputError for any other.
Cutoff parse_cutoff(std::string_view text);
/// Takes text such as "2.5", "500m" or "10km". Throws InputError for any other.
Radius parse_radius(std::string_view text);
/// Text that those two read back.
std::string to_string(const Cutoff& cutoff);
std::string to_string(const Radius& radius);

/// ReadOptions::time_limit or ReadOptions::stop ended the reading, so there is no graph.
class ReadingStopped : public ResourceError {
 public:
  using ResourceError::ResourceError;
};

struct ReadOptions {
  /// By default it is told from the content.
  std::optional<Format> format;
  /// Whether an edge list starts with a header row. By default it is told from the content.
  std::optional<bool> header;
  bool complement = false;
  /// If not empty, a file of vertex weights that replace the graph's own.
  std::filesystem::path weights;
  bool unweighted = false;
  /// Accept a wrong edge count, and add the arcs that a METIS file lacks.
  bool lenient = false;
  /// In bytes; by default, what the machine has free.
  std::optional<std::uint64_t> memory_limit;
  /// With `complement`: leave that of a large sparse graph unbuilt, and say so in the GraphFile.
  bool defer_complement = false;
  /// The columns of a table that hold the two ends, or the coordinates: headers, or numbers from 1.
  std::vector<std::string> columns = {};
  /// Only the rows or entries that pass are edges. Every item that the table names is a vertex.
  std::optional<Cutoff> edge_if = {};
  /// The file is a table of points.
  std::optional<Radius> radius = {};
  /// The attribute of the nodes, or the column, that holds the weights; by default "weight".
  std::string weight_attribute = {};
  /// Order the vertices by label, so that the order of the rows cannot change a result.
  bool sort_labels = false;
  /// In seconds, from opening the file until its first graph is read. A file always gets a second.
  std::optional<double> time_limit = {};
  std::stop_token stop = {};
  /// As in RunOptions. They change nothing in what is read.
  int threads = 0;
};

/// A graph, and how it was read.
struct GraphFile {
  Graph graph;
  Labels labels;
  Format format = Format::dimacs;
  std::string path;
  /// The position in its file, from 0, for the formats that hold one graph a line.
  std::optional<std::int64_t> index;
  /// What may surprise: dropped loops, ignored edge weights, a line taken for a header.
  std::vector<std::string> warnings;
  /// Whether the file stands for the complement of `graph`, as ReadOptions::defer_complement
  /// allows. Then `graph` goes to solve_clique() and verify_clique().
  bool complement_deferred = false;

  /// Of the graph that the file stands for.
  std::int64_t edge_count() const;
};

/// Reads the graphs of a file or pipe one at a time, each as soon as it has arrived.
class GraphReader {
 public:
  explicit GraphReader(const std::filesystem::path& path, const ReadOptions& options = {});
  GraphReader(GraphReader&&) noexcept;
  GraphReader& operator=(GraphReader&&) noexcept;
  ~GraphReader();

  Format format() const;
  /// Nothing after the last graph. After an error it goes on with the next graph, if there is one.
  std::optional<GraphFile> next();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// The graph in a file. Of several it gives the first, with a warning.
GraphFile read_graph(const std::filesystem::path& path, const ReadOptions& options = {});

/// The graph of a square matrix, given row by row. Two vertices are joined if either of their two
/// entries passes `edge_if` or, without it, is not 0. The diagonal, each NaN, and a triangle of
/// zeros opposite one that has other values are ignored.
Graph graph_from_matrix(std::span<const double> entries, Vertex order,
                        const std::optional<Cutoff>& edge_if = {});

/// Joins the points that are at most `radius` apart. Each has `dimension` coordinates in a row; on
/// the sphere these are its longitude and its latitude.
Graph graph_from_points(std::span<const double> coordinates, int dimension, const Radius& radius);

/// Writes DIMACS, METIS, MatrixMarket, an edge list, graph6 or SDPA. Returns a warning for each
/// thing that the format cannot hold. Like every file that we write, it is written whole or not at
/// all, and compressed if its name ends in .gz, .bz2, .xz or .zst.
std::vector<std::string> write_graph(const std::filesystem::path& path, const Graph& graph,
                                     const Labels& labels, Format format);

/// One label a line.
void write_vertex_set(const std::filesystem::path& path, std::span<const Vertex> set,
                      const Labels& labels);
/// Throws InputError unless the labels are those of a stable set of this graph.
std::vector<Vertex> read_stable_set(const std::filesystem::path& path, const GraphFile& file);

/// Throws now what writing to `path` would throw later, and changes nothing.
void check_writable(const std::filesystem::path& path);

}  // namespace thetaset
