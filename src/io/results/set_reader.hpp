// Reads a file that gives a set of vertices, and tells which of the three formats it has.
//
// Where vertices are numbered, a 0/1 vector looks like a list of the labels 0 and 1. So the file is
// read in both ways at once. No list names a vertex twice and a vector has one entry for each
// vertex, which settles it on any graph of more than two vertices.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "io/text/text_input.hpp"
#include "thetaset/sets.hpp"

namespace thetaset::io {

struct ListedSet {
  SetFormat format = SetFormat::labels;
  /// In the order of the file, without repeats.
  std::vector<Vertex> vertices;
  /// The line of each. Empty for PACE's format, which lists the other vertices.
  std::vector<std::int64_t> lines;

  /// For a vertex of the set; 0 if no line lists it.
  std::int64_t line_of(Vertex v) const;
};

ListedSet read_listed_set(TextInput& input, const Labels& labels, std::optional<SetFormat> format);

}  // namespace thetaset::io
