// Tables that hold no graph, or hold one in a way that we do not read. Their first two columns
// would pass for edges, so they are looked for and refused.

#pragma once

#include "io/detection/table_sample.hpp"

namespace thetaset::io {

/// Throws InputError for clauses, for a pair in each column, for a faulty matrix and for raw data.
void refuse_other_tables(const TextInput& input, const TableSample& table);

}  // namespace thetaset::io
