// Turns the rows of a dense matrix into a graph. It keeps one bit for each entry, because only the
// last row shows whether a triangle of zeros holds values or is mere filling.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "io/text/text_input.hpp"

namespace thetaset::io {

class MatrixEntries {
 public:
  /// Takes the cut-off from the options of `input`; without one, each entry but 0 is an edge.
  explicit MatrixEntries(TextInput& input);

  /// The next row, from `first_column` on. NaN stands for a missing entry.
  void add_row(std::span<const double> values, std::size_t first_column = 0);
  Vertex row_count() const { return static_cast<Vertex>(rows_.size()); }

  /// Uses the rows up. They and their columns must be fewer than `order`, or as many.
  Graph build(Vertex order);

 private:
  using Bits = std::vector<std::uint64_t>;

  void drop_filling();
  std::int64_t mirror();

  TextInput& input_;
  Cutoff cutoff_;
  bool takes_magnitude_;
  std::vector<Bits> rows_;
  bool has_upper_values_ = false;
  bool has_lower_values_ = false;
};

}  // namespace thetaset::io
