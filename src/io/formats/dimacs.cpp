#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/formats/readers.hpp"
#include "io/text/plain_lines.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// The lines of a DIMACS file, or of the preamble of a binary one.
class DimacsParser {
 public:
  explicit DimacsParser(TextInput& input) : input_(input), records_(input) {}

  void parse_line(std::string_view line) {
    std::string_view rest = line;
    const std::string_view key = take_word(rest);
    if (key.empty() || is_comment(key) || key.front() == 'c' || key.front() == 'C') return;
    if (!has_header_) {
      parse_header(key, rest);
    } else if (is_digit(key.front())) {
      parse_edge(line);
    } else if (is_word(key, "e") || is_word(key, "p")) {
      parse_edge(rest);
    } else if (is_word(key, "a")) {
      records_.ignore_direction();
      parse_edge(rest);
    } else if (is_word(key, "n") || (is_word(key, "v") && !is_geometric_)) {
      parse_weight(rest);
    } else if (is_word(key, "d")) {
      is_geometric_ = true;  // After a dimension line, `v` gives coordinates.
    } else if (!is_one_of(key, {"v", "x"})) {
      input_.fail(fmt::format(
          "a DIMACS line cannot start with {}; start an edge with e, a weight with n and a comment "
          "with c",
          excerpt(key)));
    }
  }

  bool take_edges(const PlainLines& lines) {
    return has_header_ && records_.add_pairs(lines.numbers, 1, vertex_count_);
  }

  // Row v holds one bit for each of the vertices 0, ..., v, the highest bit of a byte first.
  void parse_bit_rows() {
    require_header();
    for (Vertex v = 0; v < vertex_count_; ++v) {
      const std::size_t size = v / 8 + 1;
      const std::string_view row = input_.take_bytes(size);
      if (row.size() < size) {
        input_.fail_at(0, fmt::format("the binary matrix is cut short in row {} of {}; copy the "
                                      "file again, in binary mode",
                                      v + 1, vertex_count_));
      }
      for (Vertex u = 0; u <= v; ++u) {
        if ((row[u / 8] & (0x80 >> (u % 8))) != 0) records_.add(u, v);
      }
    }
    if (!trim(input_.take_rest()).empty()) {
      input_.fail_at(0, "bytes follow the binary matrix; copy the file again, in binary mode");
    }
  }

  GraphFile finish(Format format) {
    require_header();
    check_edge_count();
    complete_weights();
    return {records_.build(vertex_count_, std::move(weights_)), Labels(vertex_count_), format};
  }

 private:
  void parse_header(std::string_view key, std::string_view rest) {
    if (!is_word(key, "p")) {
      input_.fail(
          fmt::format("{} comes before the DIMACS header; put 'p edge VERTICES EDGES' "
                      "first, start comments with c, or name another format with --format",
                      excerpt(key)));
    }
    std::string_view counts = rest;
    const std::string_view problem = take_word(counts);
    if (is_one_of(problem, {"cnf", "wcnf", "sat", "min", "max", "asn", "hs"})) {
      input_.fail(fmt::format("the problem is of type {}, not a plain graph; give a 'p edge' file",
                              excerpt(problem)));
    }
    if (to_integer(problem)) counts = rest;
    const std::int64_t vertices = input_.count_in(take_word(counts), "vertices");
    declared_edges_ = input_.count_in(take_word(counts), "edges");
    input_.require_room_for(vertices, declared_edges_);
    vertex_count_ = static_cast<Vertex>(vertices);
    header_line_ = input_.line_number();
    has_header_ = true;
  }

  void parse_edge(std::string_view rest) {
    const Vertex u = input_.vertex_in(take_word(rest), vertex_count_);
    const Vertex v = input_.vertex_in(take_word(rest), vertex_count_);
    records_.add(u, v);
    if (!rest.empty()) records_.ignore_weight(take_word(rest));
  }

  void parse_weight(std::string_view rest) {
    const Vertex v = input_.vertex_in(take_word(rest), vertex_count_);
    const double weight = input_.weight_in(take_word(rest));
    if (const auto extra = take_word(rest); to_real(extra)) {
      input_.fail("a weight line has a second number; write 'n VERTEX WEIGHT'");
    }
    weights_.resize(vertex_count_, NAN);
    if (!std::isnan(weights_[v]) && weights_[v] != weight) {
      input_.fail(fmt::format("vertex {} already has the weight {}; keep one of the two lines",
                              v + 1, weights_[v]));
    }
    weights_[v] = weight;
  }

  void require_header() const {
    if (has_header_) return;
    input_.fail("the DIMACS header is missing; add the line 'p edge VERTICES EDGES'");
  }

  void check_edge_count() {
    const std::int64_t found = records_.count();
    if (found == declared_edges_ || found == 2 * declared_edges_) return;
    if (2 * found != declared_edges_) {
      input_.fail_on_count(header_line_, "edges", declared_edges_, found);
      return;
    }
    input_.warn_at(header_line_,
                   fmt::format("the header declares {} edges, and the file has {}; the header is "
                               "taken to count both directions",
                               declared_edges_, found));
  }

  void complete_weights() {
    const auto is_missing = [](double weight) { return std::isnan(weight); };
    const auto missing = std::count_if(weights_.begin(), weights_.end(), is_missing);
    if (missing == 0) return;
    std::replace_if(weights_.begin(), weights_.end(), is_missing, 1.0);
    input_.warn_at(0, fmt::format("{} of the {} vertices have no weight line, and weigh 1", missing,
                                  vertex_count_));
  }

  TextInput& input_;
  EdgeRecords records_;
  bool has_header_ = false;
  bool is_geometric_ = false;
  std::int64_t header_line_ = 0;
  Vertex vertex_count_ = 0;
  std::int64_t declared_edges_ = 0;
  std::vector<double> weights_;
};

}  // namespace

GraphFile read_dimacs(TextInput& input) {
  DimacsParser parser(input);
  const auto parse_line = [&] {
    std::string_view line;
    if (!input.next_line(line)) return false;
    parser.parse_line(line);
    return true;
  };
  read_mostly_plain(input,
                    {.prefix = "e ",
                     .accepts = holds_pairs,
                     .take = [&](const PlainLines& lines) { return parser.take_edges(lines); },
                     .parse_line = parse_line});
  return parser.finish(Format::dimacs);
}

GraphFile read_dimacs_binary(TextInput& input) {
  std::string_view line;
  input.next_line(line);
  std::string_view preamble = input.take_bytes(input.count_in(trim(line), "bytes in the preamble"));
  DimacsParser parser(input);
  while (!preamble.empty()) {
    line = preamble.substr(0, preamble.find('\n'));
    parser.parse_line(line);
    preamble.remove_prefix(std::min(preamble.size(), line.size() + 1));
  }
  parser.parse_bit_rows();
  return parser.finish(Format::dimacs_binary);
}

}  // namespace thetaset::io
