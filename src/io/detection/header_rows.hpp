// Tells the title and the header of a table of pairs from its first edges. Nothing marks them, so
// the evidence is in their words, and in how they differ from the rows below.

#pragma once

#include "io/detection/table_sample.hpp"

namespace thetaset::io {

struct TableHead {
  /// How many rows come before the first edge.
  std::size_t row_count = 0;
  /// A name for each column; no cells if there is no header.
  TableRow names;
};

/// Obeys --header and --no-header, and warns of each reading that is a guess.
TableHead find_table_head(TextInput& input, const TableSample& table);

}  // namespace thetaset::io
