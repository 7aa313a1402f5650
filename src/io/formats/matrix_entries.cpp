#include "io/formats/matrix_entries.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "graph/adjacency.hpp"
#include "io/formats/cutoff.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

std::uint64_t bit_of_column(std::size_t column) { return std::uint64_t{1} << (column % 64); }

template <typename Visit>
void for_each_column(const std::vector<std::uint64_t>& row, Visit visit) {
  for (std::size_t word = 0; word < row.size(); ++word) {
    for (std::uint64_t bits = row[word]; bits != 0; bits &= bits - 1) {
      visit(64 * word + std::countr_zero(bits));
    }
  }
}

}  // namespace

MatrixEntries::MatrixEntries(TextInput& input)
    : input_(input),
      cutoff_(input.options().edge_if.value_or(Cutoff{"abs"})),
      takes_magnitude_(is_on_magnitude(input, cutoff_)) {}

void MatrixEntries::add_row(std::span<const double> values, std::size_t first_column) {
  const std::size_t row = rows_.size();
  const std::size_t words = (first_column + values.size() + 63) / 64;
  if (std::has_single_bit(row)) {
    input_.require_memory(8.0 * static_cast<double>(row * words), "the matrix");
  }
  Bits& bits = rows_.emplace_back(words);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::size_t column = first_column + i;
    if (column == row) continue;
    const double magnitude = std::abs(values[i]);
    (column > row ? has_upper_values_ : has_lower_values_) |= magnitude > 0;
    const bool is_edge = passes(cutoff_, takes_magnitude_ ? magnitude : values[i]);
    bits[column / 64] |= is_edge ? bit_of_column(column) : 0;
  }
}

// The zeros that fill a triangular matrix would pass a cut-off such as value < 0.1.
void MatrixEntries::drop_filling() {
  if (has_upper_values_ == has_lower_values_ || !passes(cutoff_, 0)) return;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    for_each_column(rows_[row], [&](std::size_t column) {
      if ((column > row) != has_upper_values_) rows_[row][column / 64] &= ~bit_of_column(column);
    });
  }
}

// Adds the reverse of each arc, and returns how many were lacking.
std::int64_t MatrixEntries::mirror() {
  std::int64_t lacking = 0;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    for_each_column(rows_[row], [&](std::size_t column) {
      std::uint64_t& word = rows_[column][row / 64];
      lacking += (word & bit_of_column(row)) == 0 ? 1 : 0;
      word |= bit_of_column(row);
    });
  }
  return lacking;
}

Graph MatrixEntries::build(Vertex order) {
  drop_filling();
  rows_.resize(order);
  for (Bits& row : rows_) row.resize((order + std::size_t{63}) / 64);
  if (const std::int64_t lacking = mirror();
      lacking > 0 && has_upper_values_ && has_lower_values_) {
    input_.warn_at(0, fmt::format("the matrix is not symmetric: {} of its edges stand on one side "
                                  "of the diagonal only",
                                  lacking));
  }
  std::vector<std::int64_t> offsets{0};
  for (const Bits& row : rows_) {
    offsets.push_back(offsets.back());
    for (const std::uint64_t word : row) offsets.back() += std::popcount(word);
  }
  input_.require_room_for(order, offsets.back() / 2);
  std::vector<Vertex> heads;
  heads.reserve(offsets.back());
  for (const Bits& row : std::exchange(rows_, {})) {
    for_each_column(row, [&](std::size_t column) { heads.push_back(static_cast<Vertex>(column)); });
  }
  return Adjacency::adopt(std::move(offsets), std::move(heads), {});
}

}  // namespace thetaset::io
