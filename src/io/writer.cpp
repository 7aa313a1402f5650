#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "graph/adjacency.hpp"
#include "io/detection/edge_layout.hpp"
#include "io/text/output_file.hpp"
#include "io/text/table.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"
#include "support/float_mode.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/io.hpp"

namespace thetaset {
namespace {

class GraphWriter {
 public:
  GraphWriter(const std::filesystem::path& path, const Graph& graph, const Labels& labels)
      : path_(path), file_(path), graph_(graph), labels_(labels), n_(graph.vertex_count()) {}

  void write_dimacs() {
    comment_on_labels('c');
    print("p edge {} {}\n", n_, graph_.edge_count());
    if (is_weighted()) {
      for (Vertex v = 0; v < n_; ++v) print("n {} {}\n", v + 1, weight_text(v));
    }
    for_each_edge(graph_, [&](Vertex u, Vertex v, auto) { print("e {} {}\n", u + 1, v + 1); });
  }

  void write_metis() {
    const bool weighted = is_weighted();
    if (!all_weights([](double w) { return w >= 0 && w == std::trunc(w); })) {
      warn("some weights are negative or not whole, which other readers of METIS may refuse");
    }
    comment_on_labels('%');
    print("{} {} {}\n", n_, graph_.edge_count(), weighted ? 10 : 0);
    for (Vertex u = 0; u < n_; ++u) {
      std::string row = weighted ? weight_text(u) : "";
      for (const Vertex v : graph_.neighbors(u)) {
        row.append(row.empty() ? "" : " ").append(std::to_string(v + 1));
      }
      print("{}\n", row);
    }
  }

  void write_matrix_market() {
    warn_if_weighted();
    file_.write("%%MatrixMarket matrix coordinate pattern symmetric\n");
    comment_on_labels('%');
    print("{0} {0} {1}\n", n_, graph_.edge_count());
    for_each_edge(graph_, [&](Vertex u, Vertex v, auto) { print("{} {}\n", v + 1, u + 1); });
  }

  // Other readers take the lines that start with # for comments.
  void write_edge_list() {
    const auto extension = io::plain_file_name(path_).extension();
    const char separator = extension == ".csv" ? ',' : extension == ".tsv" ? '\t' : io::kBlanks;
    const auto field = [&](Vertex v) { return io::table_field(labels_[v], separator); };
    const bool lists_vertices = needs_vertex_lines();
    // Bare numbers between commas can be nothing but edges.
    if (lists_vertices || separator != ',') {
      print("{}{}{}\n", io::kEdgeListMark, io::kEdgeListVersion,
            separator == ','    ? " (,)"
            : separator == '\t' ? " (tab)"
                                : "");
    }
    for (Vertex v = 0; v < n_ && lists_vertices; ++v) {
      print("{0}{1}{2}{1}{3}\n", io::kVertexMark, separator, field(v), weight_text(v));
    }
    for_each_edge(graph_, [&](Vertex u, Vertex v, auto) {
      print("{}{}{}\n", field(u), separator, field(v));
    });
  }

  void write_graph6() {
    warn_if_weighted();
    if (!counts_from(0) && !counts_from(1)) warn("graph6 holds no labels, so they are left out");
    constexpr Vertex kLargestShort = 62;
    constexpr Vertex kLargestMedium = 258047;
    const int marks = n_ <= kLargestShort ? 0 : n_ <= kLargestMedium ? 1 : 2;
    std::string text(marks, '~');
    for (int shift = marks == 0 ? 0 : 18 * marks - 6; shift >= 0; shift -= 6) {
      text += static_cast<char>('?' + ((n_ >> shift) & 63));
    }
    // Bit v(v − 1)/2 + u stands for the edge u < v. `text` holds the characters from `first` on.
    std::int64_t first = -std::ssize(text);
    for (std::int64_t v = 1; v < n_; ++v) {
      const std::int64_t column = v * (v - 1) / 2;
      text.resize((column + v + 5) / 6 - first, '?');
      for (const Vertex u : graph_.neighbors(static_cast<Vertex>(v))) {
        if (u < v) text[(column + u) / 6 - first] += static_cast<char>(32 >> ((column + u) % 6));
      }
      file_.write(std::string_view(text).substr(0, text.size() - 1));
      first += std::ssize(text) - 1;
      text.erase(0, text.size() - 1);
    }
    print("{}\n", text);
  }

  // max Σ w_i X_ii over X ⪰ 0 of order n + 1, with X_00 = 1, X_ii = X_0i, and X_uv = 0 on edges.
  void write_sdpa() {
    const std::int64_t constraints = 1 + n_ + graph_.edge_count();
    print("\"The maximum is the weighted Lovasz number. Row 1 is the constant.\n{}\n1\n{}\n1",
          constraints, n_ + 1);
    for (std::int64_t k = 1; k < constraints; ++k) file_.write(" 0");
    file_.write("\n");
    for (Vertex v = 0; v < n_; ++v) {
      if (graph_.weight(v) > 0) print("0 1 {0} {0} {1}\n", v + 2, graph_.weight(v));
    }
    file_.write("1 1 1 1 1\n");
    for (Vertex v = 0; v < n_; ++v) print("{0} 1 1 {0} -0.5\n{0} 1 {0} {0} 1\n", v + 2);
    for_each_edge(graph_, [&](Vertex u, Vertex v, std::int64_t edge) {
      print("{} 1 {} {} 1\n", edge + n_ + 2, u + 2, v + 2);
    });
  }

  std::vector<std::string> commit() {
    file_.commit();
    return std::move(warnings_);
  }

 private:
  template <typename... Values>
  void print(fmt::format_string<Values...> format, Values&&... values) {
    file_.write(fmt::format(format, std::forward<Values>(values)...));
  }
  void warn(std::string_view message) {
    warnings_.push_back(fmt::format("{}: {}", path_.native(), message));
  }

  bool all_weights(bool (*holds)(double)) const {
    return std::all_of(graph_.weights().begin(), graph_.weights().end(), holds);
  }
  bool is_weighted() const {
    return !all_weights([](double w) { return w == 1; });
  }
  std::string weight_text(Vertex v) const { return io::number_text(graph_.weight(v)); }
  void warn_if_weighted() {
    if (is_weighted()) warn("this format holds no vertex weights; write DIMACS to keep them");
  }

  bool counts_from(std::int64_t first) const {
    for (Vertex v = 0; v < n_; ++v) {
      if (labels_[v] != std::to_string(first + v)) return false;
    }
    return true;
  }

  void comment_on_labels(char mark) {
    if (counts_from(1)) return;
    if (counts_from(0)) return warn("this format counts from 1, so each label is one higher");
    warn("this format numbers the vertices from 1; its comments give their labels");
    for (Vertex v = 0; v < n_; ++v)
      print("{} vertex {} is {}\n", mark, v + 1, io::printable(labels_[v]));
  }

  // Whether the edges alone would not give this graph back.
  bool needs_vertex_lines() const {
    if (n_ == 0 || is_weighted() || !labels_.are_integers()) return true;
    for (Vertex v = 0; v < n_; ++v) {
      if (graph_.degree(v) == 0) return true;
    }
    return false;
  }

  std::filesystem::path path_;
  io::OutputFile file_;
  const Graph& graph_;
  const Labels& labels_;
  Vertex n_;
  std::vector<std::string> warnings_;
};

auto writing_method(Format format) {
  switch (format) {
    case Format::dimacs:
      return &GraphWriter::write_dimacs;
    case Format::metis:
      return &GraphWriter::write_metis;
    case Format::matrix_market:
      return &GraphWriter::write_matrix_market;
    case Format::edge_list:
      return &GraphWriter::write_edge_list;
    case Format::graph6:
      return &GraphWriter::write_graph6;
    case Format::sdpa:
      return &GraphWriter::write_sdpa;
    default:
      throw InputError(
          fmt::format("{} is read but not written; choose dimacs, metis, "
                      "matrix-market, edge-list, graph6 or sdpa",
                      to_string(format)));
  }
}

}  // namespace

std::vector<std::string> write_graph(const std::filesystem::path& path, const Graph& graph,
                                     const Labels& labels, Format format) {
  const DefaultFloatMode float_mode;
  if (labels.size() != graph.vertex_count()) {
    throw InputError(
        fmt::format("{} labels were given for {} vertices", labels.size(), graph.vertex_count()));
  }
  const auto write = writing_method(format);
  GraphWriter writer(path, graph, labels);
  (writer.*write)();
  return writer.commit();
}

}  // namespace thetaset
