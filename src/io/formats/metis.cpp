#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <utility>

#include "arithmetic/random.hpp"
#include "graph/row_builder.hpp"
#include "io/formats/readers.hpp"
#include "io/text/plain_lines.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// The rows go straight into compressed form, since that is how the file holds them.
class MetisParser {
 public:
  explicit MetisParser(TextInput& input) : input_(input) {}

  GraphFile parse() {
    parse_header();
    std::string_view line;
    const auto parse_line = [&] {
      if (rows() == vertex_count_ || !input_.next_line(line)) return false;
      if (!is_comment(trim(line))) parse_row(line);
      return true;
    };
    read_mostly_plain(input_, {.accepts = [&](PlainLines& lines) { return tidy_rows(lines); },
                               .take = [&](const PlainLines& lines) { return take_rows(lines); },
                               .parse_line = parse_line});
    if (input_.next_record(line)) {
      input_.fail_unless_lenient(
          input_.line_number(),
          fmt::format("the file goes on after the lines of all {} vertices", vertex_count_),
          "an empty line counts as a vertex; correct the file, name another format with --format, "
          "or pass --lenient to ignore the rest");
    }
    add_missing_rows();
    const std::optional<Edge> one_way =
        is_large_and_symmetric() ? std::nullopt : find_one_way_arc();
    if (one_way) report(*one_way);
    check_arc_count();
    return {one_way ? symmetrised() : adopt_rows(), Labels(vertex_count_), Format::metis};
  }

 private:
  Vertex rows() const { return static_cast<Vertex>(offsets_.size() - 1); }

  void parse_header() {
    std::string_view line;
    const auto header = input_.next_record(line) ? MetisHeader::parse(line) : std::nullopt;
    if (!header) {
      input_.fail(
          fmt::format("expected the METIS header 'VERTICES EDGES [FMT [NCON]]', found {}; "
                      "correct it, or name another format with --format",
                      excerpt(line)));
    }
    header_ = *header;
    header_line_ = input_.line_number();
    input_.require_room_for(header_.vertices, header_.edges);
    vertex_count_ = static_cast<Vertex>(header_.vertices);
    reserve_large(heads_, 2 * header_.edges);
    reserve_large(offsets_, std::size_t{1} + vertex_count_);
    reserve_large(row_lines_, vertex_count_);
    if (header_.weights_per_vertex > 0) reserve_large(weights_, vertex_count_);
    if (header_.has_edge_weights) input_.warn("edge weights are ignored");
    if (header_.weights_per_vertex > 1) {
      input_.warn(fmt::format("each vertex has {} weights, of which the first is used",
                              header_.weights_per_vertex));
    }
  }

  // Numbers the neighbours from 0, and sorts them. Returns false if there is anything to say.
  bool tidy_rows(PlainLines& lines) const {
    if (header_.has_sizes || header_.has_edge_weights || header_.weights_per_vertex > 1)
      return false;
    for (std::uint32_t start = 0; const std::uint32_t end : lines.ends) {
      const std::uint32_t first = std::exchange(start, end) + header_.weights_per_vertex;
      if (first > end) return false;
      const auto row = std::span(lines.numbers).first(end).subspan(first);
      const auto is_rising = [&] {
        return std::ranges::adjacent_find(row, std::greater_equal()) == row.end();
      };
      if (!is_rising()) {
        std::ranges::sort(row);
        if (!is_rising()) return false;
      }
      if (!row.empty() && (row.front() < 1 || row.back() > vertex_count_)) return false;
      for (Vertex& v : row) --v;
    }
    return true;
  }

  bool take_rows(const PlainLines& lines) {
    const Vertex first_row = rows();
    const std::size_t most_arcs =
        heads_.size() + lines.numbers.size() - header_.weights_per_vertex * lines.ends.size();
    if (std::ssize(lines.ends) > vertex_count_ - first_row || most_arcs > heads_.capacity())
      return false;
    const auto row_of = [&](std::size_t k) {
      return std::span(lines.numbers).first(lines.ends[k]).subspan(k == 0 ? 0 : lines.ends[k - 1]);
    };
    for (Vertex k = 0; k < std::ssize(lines.ends); ++k) {
      const auto row = row_of(k).subspan(header_.weights_per_vertex);
      if (std::ranges::count(row, first_row + k) > 0) return false;
    }
    fetch_pages_for(most_arcs);
    arcs_ += static_cast<std::int64_t>(most_arcs - heads_.size());
    for (std::size_t k = 0; k < lines.ends.size(); ++k) {
      const auto row = row_of(k);
      if (header_.weights_per_vertex > 0) weights_.push_back(row[0]);
      heads_.insert(heads_.end(), row.begin() + header_.weights_per_vertex, row.end());
      offsets_.push_back(std::ssize(heads_));
      row_lines_.push_back(input_.line_number() + 1 + static_cast<std::int64_t>(k));
    }
    return true;
  }

  // As far ahead again as the file has shown its header to be true.
  void fetch_pages_for(std::size_t arcs) {
    if (arcs <= fetched_arcs_) return;
    fetched_arcs_ = 2 * arcs;
    fetch_pages(heads_, heads_.size(), fetched_arcs_, input_.threads());
  }

  void parse_row(std::string_view line) {
    const Vertex u = rows();
    row_lines_.push_back(input_.line_number());
    if (header_.has_sizes) take_word(line);
    for (std::int64_t k = 0; k < header_.weights_per_vertex; ++k) {
      const double weight = input_.weight_in(take_word(line));
      if (k == 0) weights_.push_back(weight);
    }
    for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
      add_arc(u, input_.vertex_in(word, vertex_count_));
      if (header_.has_edge_weights && !to_real(take_word(line))) {
        input_.fail(
            fmt::format("the edge to {} lacks the weight that the header's format calls "
                        "for; correct this line or the header",
                        word));
      }
    }
    const auto row = heads_.begin() + offsets_.back();
    std::sort(row, heads_.end());
    if (const auto end = std::unique(row, heads_.end()); end != heads_.end()) {
      input_.warn_once("repeats", "repeated edges are merged");
      heads_.erase(end, heads_.end());
    }
    offsets_.push_back(std::ssize(heads_));
  }

  void add_arc(Vertex u, Vertex v) {
    ++arcs_;
    if (u == v) {
      ++loops_;
      input_.warn_once("loops", "dropped a loop, and any that follow");
      return;
    }
    if (heads_.size() == heads_.capacity()) input_.require_room_for(0, std::ssize(heads_) / 2);
    heads_.push_back(v);
  }

  // Editors drop empty lines at the end. If the rows were not empty, the other checks tell.
  void add_missing_rows() {
    if (rows() == vertex_count_) return;
    if (header_.weights_per_vertex > 0 || arcs_ + loops_ < 2 * header_.edges) {
      input_.fail_on_count(header_line_, "vertex lines", vertex_count_, rows());
    }
    if (header_.weights_per_vertex > 0) weights_.resize(vertex_count_, 1.0);
    offsets_.resize(std::size_t{1} + vertex_count_, offsets_.back());
  }

  void check_arc_count() {
    // A loop may be listed once or twice.
    if (arcs_ == 2 * header_.edges || arcs_ + loops_ == 2 * header_.edges) return;
    input_.fail_on_count(header_line_, "neighbours (two for each edge)", 2 * header_.edges, arcs_);
  }

  // Finding each arc's twin misses the cache twice. So a large graph is tested in one pass: the
  // hashes of its arcs cancel in pairs, and under a key that no file can know, those of any
  // others do so with a chance of about 2⁻⁶⁴.
  bool is_large_and_symmetric() const {
    constexpr std::size_t kLeastLargeArcs = 1 << 18;
    if (heads_.size() < kLeastLargeArcs) return false;
    const std::uint64_t key = unpredictable_seed();
    std::atomic<std::uint64_t> total = 0;
    for_each_range(vertex_count_, kRowsPerPiece, input_.threads(), [&](ItemRange range) {
      std::uint64_t sum = 0;
      for (auto u = static_cast<Vertex>(range.begin); u < range.end; ++u) {
        for (std::int64_t arc = offsets_[u]; arc < offsets_[u + 1]; ++arc) {
          const Vertex v = heads_[arc];
          const auto edge = static_cast<std::uint64_t>(std::min(u, v)) << 32 | std::max(u, v);
          sum += Random(key ^ edge).next() * (u < v ? 1 : UINT64_MAX);
        }
      }
      total += sum;
    });
    return total == 0;
  }

  // In a symmetric graph, the arcs into v arrive in the order of v's own sorted row.
  std::optional<Edge> find_one_way_arc() const {
    std::vector<std::int64_t> next(offsets_.begin(), offsets_.end());
    for (Vertex u = 0; u < vertex_count_; ++u) {
      for (std::int64_t arc = offsets_[u]; arc < offsets_[u + 1]; ++arc) {
        const Vertex v = heads_[arc];
        if (next[v] == offsets_[v + 1] || heads_[next[v]] > u) return Edge{u, v};
        if (const Vertex back = heads_[next[v]++]; back < u) return Edge{v, back};
      }
    }
    return std::nullopt;
  }

  void report(Edge one_way) {
    input_.fail_unless_lenient(
        row_lines_[one_way.u],
        fmt::format("vertex {0} lists {1}, but the arc from {1} to {0} is missing", one_way.u + 1,
                    one_way.v + 1),
        "METIS lists each edge from both ends: pass --lenient to add missing arcs, or name another "
        "format with --format");
  }

  Graph symmetrised() {
    std::vector<Edge> edges;
    for (Vertex u = 0; u < vertex_count_; ++u) {
      for (auto arc = offsets_[u]; arc < offsets_[u + 1]; ++arc) edges.push_back({u, heads_[arc]});
    }
    return {vertex_count_, edges, std::move(weights_)};
  }

  Graph adopt_rows() {
    heads_.shrink_to_fit();
    return Adjacency::adopt(std::move(offsets_), std::move(heads_), std::move(weights_));
  }

  TextInput& input_;
  MetisHeader header_;
  std::int64_t header_line_ = 0;
  Vertex vertex_count_ = 0;
  std::int64_t arcs_ = 0;
  std::int64_t loops_ = 0;
  std::vector<std::int64_t> offsets_{0};
  std::vector<std::int64_t> row_lines_;
  std::vector<Vertex> heads_;
  std::size_t fetched_arcs_ = 0;
  std::vector<double> weights_;
};

}  // namespace

std::optional<MetisHeader> MetisHeader::parse(std::string_view line) {
  std::vector<std::int64_t> numbers;
  for (auto word = take_word(line); !word.empty() && !is_comment(word); word = take_word(line)) {
    numbers.push_back(to_integer(word).value_or(-1));
    if (numbers.back() < 0 || numbers.size() > 4) return std::nullopt;
  }
  if (numbers.size() < 2) return std::nullopt;
  numbers.resize(4);
  // The three digits of FMT: vertex sizes, vertex weights, edge weights.
  const std::int64_t format = numbers[2];
  if (format > 111 || format / 10 % 10 > 1 || format % 10 > 1) return std::nullopt;
  const bool has_weights = format / 10 % 10 == 1;
  return MetisHeader{numbers[0], numbers[1], format >= 100,
                     has_weights ? std::max<std::int64_t>(numbers[3], 1) : 0, format % 10 == 1};
}

GraphFile read_metis(TextInput& input) { return MetisParser(input).parse(); }

}  // namespace thetaset::io
