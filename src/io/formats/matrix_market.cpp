#include <fmt/core.h>

#include <cmath>

#include "io/formats/cutoff.hpp"
#include "io/formats/readers.hpp"
#include "io/text/plain_lines.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

struct MatrixBanner {
  bool is_array = false;
  bool has_values = false;
  bool is_general = false;
  bool is_skew = false;
};

// Leaves the size line in `line`.
MatrixBanner read_banner(TextInput& input, std::string_view& line) {
  MatrixBanner banner;
  while (input.next_line(line)) {
    line = trim(line);
    if (!line.empty() && !is_comment(line)) return banner;
    if (!is_matrix_market_banner(line)) continue;
    for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
      banner.is_array |= is_word(word, "array");
      banner.has_values |= is_one_of(word, {"integer", "real", "double", "complex"});
      banner.is_general |= is_word(word, "general");
      banner.is_skew |= is_word(word, "skew-symmetric");
    }
  }
  input.fail("the size line is missing; add 'ROWS COLUMNS ENTRIES' after the banner");
}

void add_entry(TextInput& input, EdgeRecords& records, Edge place, std::string_view word) {
  const std::optional<Cutoff>& cutoff = input.options().edge_if;
  if (!cutoff) {
    records.add(place.u, place.v);
    records.ignore_weight(word, "; --edge-if sets a cut-off");
    return;
  }
  const auto value = to_real(word);
  if (!value)
    input.fail("the entry has no value for the cut-off; drop --edge-if, or give the values");
  if (passes(*cutoff, is_on_magnitude(input, *cutoff) ? std::abs(*value) : *value) &&
      place.u != place.v) {
    records.add(place.u, place.v);
  }
}

// Returns how many entries there are.
std::int64_t read_coordinates(TextInput& input, MatrixBanner banner, Vertex order,
                              EdgeRecords& records) {
  if (const auto& cutoff = input.options().edge_if; cutoff && passes(*cutoff, 0)) {
    input.warn_at(
        0, "only the listed entries can be edges, although the zeros left out pass the cut-off");
  }
  bool first_has_value = false;
  std::int64_t count = 0;
  const auto parse_line = [&] {
    std::string_view line;
    if (!input.next_record(line)) return false;
    const Vertex row = input.vertex_in(take_word(line), order);
    const Vertex column = input.vertex_in(take_word(line), order);
    const std::string_view value = take_word(line);
    if (count++ == 0) first_has_value = banner.has_values && !value.empty();
    if (first_has_value && value.empty() && !input.options().lenient) {
      input.fail(
          "the value is missing, as if the line were cut short; complete it, or pass "
          "--lenient");
    }
    add_entry(input, records, {row, column}, value);
    return true;
  };
  const auto take = [&](const PlainLines& lines) {
    const bool is_taken = count > 0 && !first_has_value && !input.options().edge_if &&
                          records.add_pairs(lines.numbers, 1, order);
    if (is_taken) count += std::ssize(lines.ends);
    return is_taken;
  };
  read_mostly_plain(input, {.accepts = holds_pairs, .take = take, .parse_line = parse_line});
  return count;
}

// All entries column by column, or only the lower triangle. Those that are not zero are edges.
void read_array(TextInput& input, MatrixBanner banner, Vertex order, EdgeRecords& records) {
  std::string_view line;
  for (Vertex column = 0; column < order; ++column) {
    const Vertex first_row = banner.is_general ? 0 : column + (banner.is_skew ? 1 : 0);
    for (Vertex row = first_row; row < order; ++row) {
      if (!input.next_record(line)) input.fail("the matrix is cut short; copy the file again");
      const std::string_view word = take_word(line);
      const auto value = to_real(word);
      if (!value || !line.empty()) input.fail("expected one real number; correct the line");
      if (*value != 0 || input.options().edge_if) add_entry(input, records, {row, column}, word);
    }
  }
  if (input.next_record(line)) input.fail("the matrix has too many entries; correct its size line");
}

}  // namespace

bool is_matrix_market_banner(std::string_view line) {
  if (!line.starts_with('%')) return false;
  while (line.starts_with('%')) line.remove_prefix(1);
  return is_word(take_word(line), "matrixmarket");
}

GraphFile read_matrix_market(TextInput& input) {
  std::string_view line;
  const MatrixBanner banner = read_banner(input, line);
  const std::int64_t size_line = input.line_number();
  const std::int64_t rows = input.count_in(take_word(line), "rows");
  const std::int64_t columns = input.count_in(take_word(line), "columns");
  if (rows != columns) {
    input.fail(
        fmt::format("the matrix has {} rows and {} columns, but a graph's is square; give "
                    "its adjacency matrix",
                    rows, columns));
  }
  const std::int64_t entries = banner.is_array ? 0 : input.count_in(take_word(line), "entries");
  input.require_room_for(rows, entries);
  const auto order = static_cast<Vertex>(rows);

  EdgeRecords records(input);
  if (banner.is_general) records.ignore_direction();
  if (banner.is_array) {
    read_array(input, banner, order, records);
  } else {
    const std::int64_t found = read_coordinates(input, banner, order, records);
    if (found != entries) input.fail_on_count(size_line, "entries", entries, found);
  }
  return {records.build(order), Labels(order), Format::matrix_market};
}

}  // namespace thetaset::io
