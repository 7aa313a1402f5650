// Pajek: "*Vertices n", their labels, and sections of edges, of lists of neighbours, or a matrix.

#include <fmt/core.h>

#include "io/formats/node_list.hpp"
#include "io/formats/readers.hpp"
#include "io/text/table.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

class PajekParser {
 public:
  explicit PajekParser(TextInput& input) : input_(input), nodes_(input) {}

  GraphFile parse() {
    for (std::string_view line; input_.next_record(line);) {
      line.starts_with('*') ? start_section(line) : parse_line(line);
    }
    end_section();
    if (order_ < 0)
      input_.fail_at(0, "has no '*Vertices' line; add it, or name another format with --format");
    return nodes_.finish(Format::pajek);
  }

 private:
  enum class Section { none, vertices, edges, lists, matrix, other };

  void start_section(std::string_view line) {
    end_section();
    const std::string_view name = take_word(line);
    if (is_word(name, "*vertices") && section_ == Section::other)
      return;  // It counts a vector's entries.
    if (is_one_of(name, {"*network", "*vertices"}) && order_ >= 0) {
      input_.fail("a second graph starts here; put each in a file of its own");
    }
    if (is_word(name, "*network")) return;
    if (is_word(name, "*vertices")) return start_vertices(line);
    if (order_ < 0)
      input_.fail(fmt::format("{} comes before '*Vertices'; put that first", excerpt(name)));
    is_directed_ = is_one_of(name, {"*arcs", "*arcslist"});
    if (is_one_of(name, {"*edges", "*arcs"})) {
      section_ = Section::edges;
    } else if (is_one_of(name, {"*edgeslist", "*arcslist"})) {
      section_ = Section::lists;
    } else if (is_word(name, "*matrix")) {
      section_ = Section::matrix;
      entries_read_ = 0;
    } else if (is_one_of(name,
                         {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"})) {
      section_ = Section::other;
      input_.warn_once("section", "partitions and vectors are ignored; --weights gives weights");
    } else {
      input_.fail(
          fmt::format("Pajek has no section {}; write *Edges, *Arcs or *Matrix", excerpt(name)));
    }
  }

  void start_vertices(std::string_view counts) {
    const std::int64_t order = input_.count_in(take_word(counts), "vertices");
    input_.require_room_for(order, 0);
    order_ = static_cast<Vertex>(order);
    first_mode_ = std::clamp<std::int64_t>(to_integer(take_word(counts)).value_or(0), 0, order);
    if (first_mode_ == order) first_mode_ = 0;
    for (Vertex v = 0; v < order_; ++v) nodes_.add_node(std::to_string(v + 1));
    section_ = Section::vertices;
  }

  // A two-mode matrix has a row for each vertex of the first mode, and a column for each other one.
  std::int64_t matrix_width() const { return order_ - first_mode_; }
  std::int64_t matrix_size() const {
    return (first_mode_ > 0 ? first_mode_ : order_) * matrix_width();
  }

  void end_section() {
    if (section_ == Section::matrix && entries_read_ < matrix_size()) {
      input_.fail("the matrix is cut short; copy the file again");
    }
  }

  void parse_line(std::string_view line) {
    if (section_ == Section::none)
      input_.fail("this line comes before '*Vertices'; start comments with %");
    if (section_ == Section::other) return;
    if (section_ == Section::vertices) return parse_vertex(line);
    if (section_ == Section::matrix) return parse_entries(line);
    if (is_directed_) nodes_.records().ignore_direction();
    std::string_view word = take_word(line);
    if (word.ends_with(':')) word = take_word(line);  // The number of a relation.
    const Vertex u = input_.vertex_in(word, order_);
    if (section_ == Section::edges) {
      nodes_.records().add(u, input_.vertex_in(take_word(line), order_));
      nodes_.records().ignore_weight(take_word(line));
      return;
    }
    while (!(word = take_word(line)).empty())
      nodes_.records().add(u, input_.vertex_in(word, order_));
  }

  // "1 label x y shape", and then names and values.
  void parse_vertex(std::string_view line) {
    row_.split_continued(input_, line);
    const Vertex v = input_.vertex_in(row_[0], order_);
    nodes_.set_label(v, std::string(row_[1]));
    for (std::size_t i = 2; i + 1 < row_.size(); ++i) {
      if (!to_real(row_[i]) && (nodes_.is_weight(row_[i]) || to_real(row_[i + 1])))
        nodes_.set_attribute(v, row_[i], row_[i + 1]);
    }
  }

  void parse_entries(std::string_view line) {
    for (auto word = take_word(line); !word.empty(); word = take_word(line), ++entries_read_) {
      const auto value = to_real(word);
      if (!value || entries_read_ == matrix_size()) {
        input_.fail(fmt::format("{} is none of the {} numbers of the matrix; correct the line",
                                excerpt(word), matrix_size()));
      }
      if (*value == 0) continue;
      nodes_.records().add(static_cast<Vertex>(entries_read_ / matrix_width()),
                           static_cast<Vertex>(first_mode_ + entries_read_ % matrix_width()));
      nodes_.records().ignore_weight(word);
    }
  }

  TextInput& input_;
  NodeList nodes_;
  RowSplitter row_{kBlanks};
  Section section_ = Section::none;
  bool is_directed_ = false;
  Vertex order_ = -1;
  std::int64_t first_mode_ = 0;
  std::int64_t entries_read_ = 0;
};

}  // namespace

GraphFile read_pajek(TextInput& input) { return PajekParser(input).parse(); }

}  // namespace thetaset::io
