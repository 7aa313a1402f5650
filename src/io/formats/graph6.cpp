#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "io/formats/readers.hpp"
#include "io/text/words.hpp"

// Both formats pack six bits into each of the characters '?' to '~', the highest bit first.

namespace thetaset::io {
namespace {

constexpr std::string_view kGraph6Header = ">>graph6<<";
constexpr std::string_view kSparse6Header = ">>sparse6<<";

bool is_six_bit_character(char c) { return c >= '?' && c <= '~'; }

class SixBitReader {
 public:
  explicit SixBitReader(std::string_view text) : text_(text) {}

  std::int64_t bits_left() const { return 6 * std::ssize(text_) - position_; }

  std::int64_t take(int bits) {
    std::int64_t value = 0;
    for (; bits > 0; --bits, ++position_) {
      value = value << 1 | (((text_[position_ / 6] - '?') >> (5 - position_ % 6)) & 1);
    }
    return value;
  }

  // 6 bits; or 18 after one '~'; or 36 after two.
  std::optional<std::int64_t> take_vertex_count() {
    const int marks = text_.starts_with("~~") ? 2 : text_.starts_with('~') ? 1 : 0;
    const int bits = marks == 0 ? 6 : 18 * marks;
    position_ = 6 * marks;
    if (bits_left() < bits) return std::nullopt;
    return take(bits);
  }

 private:
  std::string_view text_;
  std::int64_t position_ = 0;
};

bool holds_triangle(const SixBitReader& bits, std::int64_t vertices) {
  const __int128_t padding = bits.bits_left() - __int128_t{vertices} * (vertices - 1) / 2;
  return padding >= 0 && padding < 6;
}

void read_triangle(SixBitReader& bits, Vertex vertex_count, EdgeRecords& records) {
  for (Vertex v = 1; v < vertex_count; ++v) {
    for (Vertex u = 0; u < v; ++u) {
      if (bits.take(1) == 1) records.add(u, v);
    }
  }
}

// Each item is a bit that advances the current vertex v, and a number x: a larger x becomes v, and
// any other gives the edge x-v.
void read_sparse_items(SixBitReader& bits, Vertex vertex_count, EdgeRecords& records) {
  if (vertex_count == 0) return;
  const int width = static_cast<int>(std::bit_width(static_cast<unsigned>(vertex_count - 1)));
  for (std::int64_t v = 0; bits.bits_left() > width;) {
    v += bits.take(1);
    const std::int64_t x = bits.take(width);
    if (v >= vertex_count) return;
    if (x > v) {
      v = x;
    } else {
      records.add(static_cast<Vertex>(x), static_cast<Vertex>(v));
    }
  }
}

std::string_view without_graph6_header(std::string_view line) {
  for (const std::string_view header : {kGraph6Header, kSparse6Header}) {
    if (is_word(line.substr(0, header.size()), header)) return line.substr(header.size());
  }
  return line;
}

}  // namespace

std::optional<Format> graph6_alphabet(std::string_view line) {
  if (without_graph6_header(line).size() < line.size()) {
    return line[2] == 'g' || line[2] == 'G' ? Format::graph6 : Format::sparse6;
  }
  const bool is_sparse = line.starts_with(':');
  if (is_sparse) line.remove_prefix(1);
  if (line.empty() || !std::all_of(line.begin(), line.end(), is_six_bit_character)) {
    return std::nullopt;
  }
  return is_sparse ? Format::sparse6 : Format::graph6;
}

bool has_graph6_length(std::string_view line) {
  if (line.starts_with(':') || line.starts_with('>')) return true;
  SixBitReader bits(line);
  const auto vertices = bits.take_vertex_count();
  return vertices && holds_triangle(bits, *vertices);
}

bool next_graph6_line(TextInput& input, std::string_view& line) {
  while (input.next_record(line)) {
    line = without_graph6_header(line);
    if (!line.empty()) return true;
  }
  return false;
}

GraphFile parse_graph6_line(TextInput& input, std::string_view line) {
  const auto format = line.starts_with('>') ? std::nullopt : graph6_alphabet(line);
  if (!format) {
    input.fail(
        fmt::format("{} has characters that graph6 and sparse6 do not use; correct the "
                    "line, or name another format with --format",
                    excerpt(line)));
  }
  const bool is_sparse = format == Format::sparse6;
  SixBitReader bits(line.substr(is_sparse ? 1 : 0));
  const auto vertices = bits.take_vertex_count();
  if (!vertices || (!is_sparse && !holds_triangle(bits, *vertices))) {
    input.fail(
        fmt::format("{} is cut short or too long for its {} vertex count; correct the line, "
                    "or name another format with --format",
                    excerpt(line), to_string(*format)));
  }
  input.require_room_for(*vertices, 0);
  const auto vertex_count = static_cast<Vertex>(*vertices);
  EdgeRecords records(input);
  (is_sparse ? read_sparse_items : read_triangle)(bits, vertex_count, records);
  return GraphFile{records.build(vertex_count), Labels(vertex_count, 0), *format};
}

}  // namespace thetaset::io
