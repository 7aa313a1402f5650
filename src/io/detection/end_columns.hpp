// Finds the two columns of a table that hold the ends of its edges. The first two are taken only if
// nothing speaks for another reading: the ends of edges draw on one set of labels, and are neither
// measurements nor the numbers of the rows.

#pragma once

#include "io/detection/column_names.hpp"
#include "io/detection/table_sample.hpp"

namespace thetaset::io {

/// `body` lies below `header`, which may be empty, and `is_whole` says that no row is beyond it.
/// Throws InputError, naming the readings and the flag for each, unless one reading stands out or
/// the options settle it.
ColumnPair find_end_columns(TextInput& input, const TableRow& header, TableRows body,
                            bool is_whole);

}  // namespace thetaset::io
