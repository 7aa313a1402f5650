#include "io/detection/column_names.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// Wider tables are matrices or measurements, and their names are no pairs.
constexpr std::size_t kMostNamedColumns = 64;

// "Source Node", "node_1" and "FromNodeId" give "source", "1" and "from".
std::string column_role(std::string_view name) {
  std::string role = plain_name(name);
  for (const std::string_view noise : {"node", "vertex", "name", "id"}) {
    if (const auto at = role.find(noise); at != std::string::npos) role.erase(at, noise.size());
  }
  return role;
}

std::optional<ColumnPair> columns_with(const TableRow& header,
                                       std::string (*simplify)(std::string_view),
                                       std::initializer_list<std::string_view> first_names,
                                       std::initializer_list<std::string_view> second_names) {
  const auto column_of = [&](std::initializer_list<std::string_view> names) -> std::size_t {
    const auto is_named = [&](const auto& name) { return is_one_of(simplify(name), names); };
    return std::find_if(header.cells.begin(), header.cells.end(), is_named) - header.cells.begin();
  };
  const std::size_t first = column_of(first_names);
  const std::size_t second = first == header.size() ? first : column_of(second_names);
  if (second == header.size()) return std::nullopt;
  return {{std::min(first, second), std::max(first, second)}};
}

std::optional<std::size_t> column_headed(TextInput& input, const TableRow& header,
                                         std::string_view name) {
  for (const bool is_exact : {true, false}) {
    const auto matches = [&](const std::string& cell) {
      return is_exact ? cell == name
                      : is_word(cell, lower_case(name.substr(is_comment(name) ? 1 : 0)));
    };
    const auto found = std::find_if(header.cells.begin(), header.cells.end(), matches);
    if (found == header.cells.end()) continue;
    if (std::none_of(found + 1, header.cells.end(), matches)) return found - header.cells.begin();
    input.fail_at(header.line,
                  fmt::format("two columns are headed {}; give the number of one", excerpt(name)));
  }
  return std::nullopt;
}

}  // namespace

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(name);
  std::erase_if(plain, [](char c) { return is_blank(c) || c == '_' || c == '-' || c == '.'; });
  return plain;
}

std::optional<ColumnPair> sure_ends(const TableRow& header) {
  if (const auto ends = columns_with(header, plain_name, {"iid1", "snpa"}, {"iid2", "snpb"}))
    return ends;
  if (const auto ends = columns_with(header, plain_name, {"qseqid", "query", "queryid"},
                                     {"sseqid", "subject", "subjectid", "target", "targetid"})) {
    return ends;
  }
  if (!is_one_of(header[0], {"fid", "fid1", "chrom_a"})) return std::nullopt;
  return columns_with(header, plain_name, {"id1", "ida"}, {"id2", "idb"});
}

std::optional<ColumnPair> named_ends(const TableRow& header) {
  // PLINK's and KING's come first, since their tables also have pairs of families and positions.
  if (const auto ends = sure_ends(header)) return ends;
  return columns_with(header, column_role, {"source", "from", "src", "origin", "start", "tail"},
                      {"target", "to", "dst", "dest", "destination", "end", "head"});
}

bool are_twin_names(std::string_view first, std::string_view second) {
  if (first.size() != second.size() || first.size() < 2) return false;
  const auto [one, other] = std::mismatch(first.begin(), first.end(), second.begin());
  if (one == first.end() || !std::equal(one + 1, first.end(), other + 1)) return false;
  const std::string marks = lower_case(std::string{*one, *other});
  const bool stands_apart =
      one + 1 == first.end() || one[1] == '_' || one[1] == ' ' || one[1] == '.';
  return stands_apart && (one == first.begin() || !is_digit(one[-1])) &&
         is_one_of(marks, {"12", "21", "01", "ab", "ba", "xy", "ij", "uv"});
}

std::vector<ColumnPair> twin_columns(const TableRow& header) {
  std::vector<ColumnPair> twins;
  const std::size_t width = std::min(header.size(), kMostNamedColumns);
  for (std::size_t i = 0; i < width; ++i) {
    for (std::size_t j = i + 1; j < width; ++j) {
      if (are_twin_names(header[i], header[j])) twins.push_back({i, j});
    }
  }
  return twins;
}

bool is_index_name(std::string_view name) {
  const std::string plain = plain_name(name);
  return plain.empty() || plain.starts_with("unnamed:") ||
         is_one_of(plain, {"id", "index", "idx", "row", "rowid", "no", "nr", "number", "edge",
                           "edgeid", "pair", "pairid", "key"});
}

bool is_weight_name(std::string_view name) {
  return is_one_of(plain_name(name),
                   {"weight", "weights", "w", "value", "cost", "length", "distance", "dist",
                    "score", "count", "time", "timestamp", "capacity", "rating", "sign"});
}

std::optional<Axis> axis_named(std::string_view name) {
  std::string plain = plain_name(name.substr(0, name.find_first_of("([")));
  for (const std::string_view noise : {"decimal", "coordinate", "coord", "pos", "deg", "utm"}) {
    if (const auto at = plain.find(noise); at != std::string::npos) plain.erase(at, noise.size());
  }
  // As in "stop_lat".
  const std::string last = lower_case(name.substr(name.find_last_of("_ .") + 1));
  for (const std::string& word : {plain, last}) {
    if (is_one_of(word, {"lon", "lng", "long", "longitude"})) return Axis::longitude;
    if (is_one_of(word, {"lat", "latitude"})) return Axis::latitude;
  }
  if (is_one_of(plain, {"x", "east", "easting"})) return Axis::x;
  if (is_one_of(plain, {"y", "north", "northing"})) return Axis::y;
  return plain == "z" ? std::optional(Axis::z) : std::nullopt;
}

std::vector<std::size_t> find_columns(TextInput& input, const TableRow& header, std::size_t width,
                                      const std::vector<std::string>& wanted) {
  // pandas heads its columns 0, 1, ... Numbers are names only if the header has them all.
  const bool are_all_headers = std::all_of(wanted.begin(), wanted.end(), [&](const auto& name) {
    return column_headed(input, header, name).has_value();
  });
  std::vector<std::size_t> columns;
  for (const std::string& name : wanted) {
    const std::int64_t number = to_integer(name).value_or(0);
    const bool is_number = number >= 1 && static_cast<std::size_t>(number) <= width;
    const auto headed = column_headed(input, header, name);
    if (!headed && !is_number) {
      input.fail_at(
          header.line,
          fmt::format(
              "there is no column {}{}; give a header, or a number from 1 to {}", excerpt(name),
              header.size() == 0 ? ", and no header" : fmt::format(" in {}", excerpt(header.text)),
              width));
    }
    columns.push_back(headed && (are_all_headers || !is_number) ? *headed : number - 1);
    if (is_number && columns.back() != static_cast<std::size_t>(number - 1)) {
      input.warn_at(header.line,
                    fmt::format("{} was taken for a header, which is that of column {}",
                                excerpt(name), columns.back() + 1));
    }
    if (std::count(columns.begin(), columns.end(), columns.back()) > 1) {
      input.fail_at(0, fmt::format("the column {} is named twice; name each once", excerpt(name)));
    }
  }
  return columns;
}

}  // namespace thetaset::io
