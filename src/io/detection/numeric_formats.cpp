#include "io/detection/numeric_formats.hpp"

#include <algorithm>
#include <limits>

#include "io/formats/readers.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// The numbers of a line; kNotInteger stands for any other word.
using Numbers = std::vector<std::int64_t>;
constexpr std::int64_t kNotInteger = std::numeric_limits<std::int64_t>::min();

struct NumericSample {
  std::string_view first_line;
  std::int64_t first_line_number = 0;
  Numbers first;
  std::vector<Numbers> body;  // With its empty lines, which METIS counts.
  std::int64_t filled_rows = 0;
  std::size_t narrowest = SIZE_MAX;
  std::size_t widest = 0;
  bool has_text = false;
  bool is_whole_file = false;
};

NumericSample parse_numbers(const Sample& sample) {
  NumericSample parsed{.is_whole_file = sample.is_whole_file};
  for (std::string_view line : sample.lines) {
    const bool is_first = parsed.first.empty();
    if (is_first) ++parsed.first_line_number;
    if (is_comment(line)) continue;
    if (is_first) parsed.first_line = line;
    Numbers& row = is_first ? parsed.first : parsed.body.emplace_back();
    for (auto word = take_word(line); !word.empty() && !is_comment(word); word = take_word(line)) {
      row.push_back(to_integer(word).value_or(kNotInteger));
      parsed.has_text |= row.back() == kNotInteger && !to_real(word);
    }
    if (is_first || row.empty()) continue;
    ++parsed.filled_rows;
    parsed.narrowest = std::min(parsed.narrowest, row.size());
    parsed.widest = std::max(parsed.widest, row.size());
  }
  return parsed;
}

// Whether the sample is right as METIS: neighbours in range, each arc with its reverse, and as many
// as declared. Other formats next to never pass this.
bool is_valid_metis(const NumericSample& sample, const MetisHeader& header) {
  const std::int64_t rows = std::min(std::ssize(sample.body), header.vertices);
  if (header.weights_per_vertex > INT32_MAX) return false;
  const std::size_t skipped = header.weights_per_vertex + (header.has_sizes ? 1 : 0);
  std::vector<std::pair<std::int64_t, std::int64_t>> arcs;
  for (std::int64_t u = 1; u <= std::ssize(sample.body); ++u) {
    const Numbers& row = sample.body[u - 1];
    if (u > rows ? !row.empty() : row.size() < skipped) return false;
    for (std::size_t i = skipped; i < row.size(); i += header.has_edge_weights ? 2 : 1) {
      if (row[i] < 1 || row[i] > header.vertices || row[i] == u) return false;
      arcs.emplace_back(u, row[i]);
    }
  }
  std::sort(arcs.begin(), arcs.end());
  std::int64_t matched = 0;
  for (const auto& [u, v] : arcs) {
    if (v > rows && !sample.is_whole_file) continue;
    if (!std::binary_search(arcs.begin(), arcs.end(), std::pair(v, u))) return false;
    ++matched;
  }
  if (!sample.is_whole_file) return matched > 0;
  // "0 1" or "5 0" alone is as likely an edge; the edge list's reader says how it took it.
  // Only "0 0", which as an edge would be a lone loop, is the graph without vertices.
  return (!sample.body.empty() || header.vertices == 0) && matched % 2 == 0 &&
         matched / 2 == header.edges;
}

bool ends_are_at_most(const NumericSample& sample, std::int64_t largest) {
  return std::all_of(sample.body.begin(), sample.body.end(), [&](const Numbers& row) {
    return row.empty() || (row.size() >= 2 && std::min(row[0], row[1]) >= 0 &&
                           std::max(row[0], row[1]) <= largest);
  });
}

bool is_bare_matrix_market(const NumericSample& sample) {
  const Numbers& size = sample.first;
  return size.size() == 3 && size[0] == size[1] && sample.filled_rows > 0 &&
         ends_are_at_most(sample, size[0]) &&
         (sample.widest == 2 || size[2] == sample.filled_rows ||
          (!sample.is_whole_file && size[2] > sample.filled_rows));
}

// "n m" above rows of three, of which the last may be cut short.
bool is_weighted_gset(const NumericSample& sample) {
  if (sample.first.size() != 2 || sample.widest != 3) return false;
  const auto short_rows = std::count_if(sample.body.begin(), sample.body.end(),
                                        [](const Numbers& row) { return row.size() % 3 != 0; });
  return short_rows == 0 || (short_rows == 1 && sample.body.back().size() % 3 != 0);
}

}  // namespace

bool is_sound_metis(TextInput& input, const Sample& sample, std::optional<Format> hint) {
  if (hint == Format::gset || hint == Format::edge_list || input.options().header) return false;
  const NumericSample numbers = parse_numbers(sample);
  const auto metis = MetisHeader::parse(numbers.first_line);
  if (numbers.first.size() < 2 || !metis || !is_valid_metis(numbers, *metis)) return false;
  // A 2-regular graph has the shape of an edge list too.
  if (hint != Format::metis && numbers.first.size() == 2 && numbers.narrowest == 2 &&
      numbers.widest == 2) {
    input.warn_at(numbers.first_line_number,
                  "this line was read as a METIS header; pass --format edge-list if it is an "
                  "edge, or --format gset if edges follow it");
  }
  return true;
}

bool starts_with_counts(const Sample& sample) {
  const NumericSample numbers = parse_numbers(sample);
  const auto metis = MetisHeader::parse(numbers.first_line);
  return metis && metis->vertices >= numbers.filled_rows;
}

std::optional<Format> find_numeric_format(TextInput& input, const Sample& sample,
                                          std::optional<Format> hint) {
  const NumericSample numbers = parse_numbers(sample);
  const Numbers& first = numbers.first;
  if (first.empty() ||
      !to_real(numbers.first_line.substr(0, numbers.first_line.find_first_of(" \t")))) {
    return std::nullopt;
  }
  if (input.options().header) return Format::edge_list;
  const bool is_count = first[0] >= 0;
  if (first.size() == 1) return is_count ? std::optional(Format::gset) : std::nullopt;

  const auto metis = MetisHeader::parse(numbers.first_line);
  if (hint == Format::gset) return hint;
  if (is_bare_matrix_market(numbers) || (hint == Format::matrix_market && first.size() == 3)) {
    return Format::matrix_market;
  }
  if (is_count && is_weighted_gset(numbers) && hint != Format::edge_list &&
      (hint != Format::metis || first[1] == numbers.filled_rows)) {
    return Format::gset;
  }

  // What is left is an edge list, or a METIS file with a fault that its reader will name.
  const bool is_ragged = numbers.filled_rows > 0 &&
                         (numbers.narrowest != numbers.widest || numbers.widest != first.size());
  if (metis && hint == Format::metis &&
      (is_ragged || ends_are_at_most(numbers, metis->vertices) ||
       numbers.filled_rows == metis->vertices)) {
    return Format::metis;
  }
  const bool has_edge_shape = numbers.narrowest >= 2 && numbers.widest <= 3 && first.size() <= 3;
  if (!is_ragged || numbers.has_text || hint == Format::edge_list) return Format::edge_list;
  if (metis && numbers.is_whole_file && numbers.filled_rows == metis->vertices)
    return Format::metis;
  if (has_edge_shape) return Format::edge_list;
  if (metis && metis->vertices >= numbers.filled_rows) return Format::metis;
  if (numbers.widest == 2 || !input.options().columns.empty()) return Format::edge_list;
  input.fail_at(0,
                "its lines hold different counts of numbers, but it has no METIS header that "
                "fits; pass --format adjacency if each lists a vertex and its neighbours, or "
                "--format edge-list to take the first two numbers of each");
}

}  // namespace thetaset::io
