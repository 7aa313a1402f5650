// The evidence for formats that look like an edge list, line by line, and mean another graph:
// adjacency lists, SIF, TGF, and a list of vertices above the edges. It also names the tables that
// are no graphs at all.

#pragma once

#include <cstdint>

#include "io/detection/table_sample.hpp"

namespace thetaset::io {

/// The comment that networkx puts above its adjacency lists.
bool is_networkx_stamp(std::string_view line);
/// "a: b c", or igraph's LGL, where "# a" heads the neighbours of a.
bool has_marked_heads(const Sample& sample, const TableSample& table);
bool is_lgl(const Sample& sample, const TableSample& table);
/// Rows of unequal length, each for another vertex, that name no vertex without a row.
bool is_adjacency_table(const TableSample& table);

bool is_sif(const TableSample& table);
bool is_tgf(const Sample& sample);

/// The last of the lines that list the vertices above the edges; 0 if there is no such list.
std::int64_t find_vertex_list(TextInput& input);

}  // namespace thetaset::io
