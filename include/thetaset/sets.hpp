// Sets of vertices that come from elsewhere, or go elsewhere: their files, and a check of anyone's
// answer. docs/command-line.md describes the files. Errors are as in io.hpp.

#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "thetaset/io.hpp"
#include "thetaset/options.hpp"

namespace thetaset {

enum class SetFormat {
  labels,     ///< One label a line.
  indicator,  ///< A 0 or 1 for each vertex, one a line, in the order of the vertices.
  pace,       ///< PACE's `s vc` file, which lists the vertices outside the set, counted from 1.
};

/// The name on the command line.
std::string_view to_string(SetFormat format);
/// Throws InputError for any name but those three.
SetFormat set_format_named(std::string_view name);

/// Writes the set. PACE has no file for a stable set, so that format gives labels too.
void write_vertex_set(const std::filesystem::path& path, std::span<const Vertex> set,
                      const Labels& labels, SetFormat format);
/// Writes the vertices that are not in `set`. If the set is stable, they are a vertex cover.
void write_removed_vertices(const std::filesystem::path& path, std::span<const Vertex> set,
                            const Labels& labels, SetFormat format = SetFormat::labels);

/// The set that a file stands for, in increasing order; it need not be stable. By default the
/// format is told from the content, and a file that gives two different sets is refused.
std::vector<Vertex> read_vertex_set(const std::filesystem::path& path, const Labels& labels,
                                    std::optional<SetFormat> format = {});
/// The same, but it throws InputError unless the set is stable.
std::vector<Vertex> read_stable_set(const std::filesystem::path& path, const GraphFile& file,
                                    std::optional<SetFormat> format);

/// Reads the vertices to keep and to exclude, as labels or as a 0/1 vector. A path may be empty.
/// Throws InputError, in the file's own labels, unless solve() would take the restriction.
Restriction read_restriction(const std::filesystem::path& keep,
                             const std::filesystem::path& exclude, const GraphFile& file,
                             std::optional<SetFormat> format = {});

struct CheckResult {
  bool stable = false;
  /// Two neighbours in the set. The fields below hold only for a stable set.
  std::optional<Edge> conflict;
  /// Whether no vertex of positive weight can join the set. If one can, `addable` is the heaviest.
  bool maximal = false;
  std::optional<Vertex> addable;
  double weight = 0;
  Vertex size = 0;
};

/// A vertex that is listed twice counts once. Throws InputError for one that is not in the graph.
CheckResult check_stable_set(const Graph& graph, std::span<const Vertex> set);
/// The same for graph.complement(), which is not built.
CheckResult check_clique(const Graph& graph, std::span<const Vertex> set);

/// As `thetaset check --json` prints it.
std::string to_json(const GraphFile& file, const CheckResult& result);

}  // namespace thetaset
