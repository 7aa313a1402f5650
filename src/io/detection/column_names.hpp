// What the words in a header say about their columns, and the look-up of a column that an option
// names.

#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/detection/table_sample.hpp"

namespace thetaset::io {

using ColumnPair = std::array<std::size_t, 2>;

/// In lower case, without blanks, dots, dashes and underscores.
std::string plain_name(std::string_view name);

/// Columns that only ever hold the ends, such as IID1 and IID2.
std::optional<ColumnPair> sure_ends(const TableRow& header);
/// Those, or columns such as "source" and "target".
std::optional<ColumnPair> named_ends(const TableRow& header);
/// Whether two names differ just as gene_a and gene_b, or exam1 and exam2, do.
bool are_twin_names(std::string_view first, std::string_view second);
std::vector<ColumnPair> twin_columns(const TableRow& header);

/// Whether a column with this name numbers or names the rows.
bool is_index_name(std::string_view name);
bool is_weight_name(std::string_view name);

enum class Axis { x, y, z, longitude, latitude };
std::optional<Axis> axis_named(std::string_view name);

/// The columns that --columns, --edge-if or --weight-attribute name, by header or by number from 1.
std::vector<std::size_t> find_columns(TextInput& input, const TableRow& header, std::size_t width,
                                      const std::vector<std::string>& wanted);

}  // namespace thetaset::io
