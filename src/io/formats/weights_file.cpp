#include "io/formats/weights_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "graph/adjacency.hpp"
#include "io/detection/column_names.hpp"
#include "io/formats/look_alike.hpp"
#include "io/label_order.hpp"
#include "io/text/number_style.hpp"
#include "io/text/table.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::io {
namespace {

class WeightsParser {
 public:
  WeightsParser(TextInput& input, const Labels& labels, bool takes_new_labels)
      : input_(input),
        labels_(labels),
        takes_new_labels_(takes_new_labels),
        weights_(labels.size(), NAN) {
    const std::vector<SampleRow> rows = table_rows(input.sample());
    const auto holds_semicolon = [](const SampleRow& row) {
      return row.text.find(';') != std::string_view::npos;
    };
    row_ = RowSplitter(find_separator(rows));
    if (row_.separator() == kBlanks && std::any_of(rows.begin(), rows.end(), holds_semicolon)) {
      row_ = RowSplitter(';');
    }
    // Blanks beside a tab mark thousands.
    const auto has_one_tab = [](const SampleRow& row) {
      return std::count(row.text.begin(), row.text.end(), '\t') == 1;
    };
    if (row_.separator() == kBlanks && std::all_of(rows.begin(), rows.end(), has_one_tab))
      row_ = RowSplitter('\t');
    style_ = NumberStyle(row_.separator());
    find_columns(rows);
  }

  bool has_labels() const { return has_labels_; }
  /// They follow the graph's own.
  const std::vector<std::string>& new_labels() const { return new_labels_; }

  std::vector<double> parse() {
    for (std::string_view line; input_.next_line(line);) {
      if (input_.line_number() <= last_header_line_ || is_beside_rows(line)) continue;
      row_.split_continued(input_, line);
      if (row_.size() == 0) continue;
      const Vertex v = has_labels_ ? labelled_vertex() : next_vertex();
      check_width();
      const std::string_view number = row_[weight_column_];
      if (style_.observe(number)) {
        undecided_.push_back({v, input_.line_number(), std::string(number)});
      } else {
        set_weight(v, number);
      }
    }
    for (const auto& [v, line, number] : undecided_) {
      input_.set_line_number(line);
      set_weight(v, number);
    }
    require_all();
    return std::move(weights_);
  }

 private:
  // A weight such as 1,250, which waits for the others.
  struct Undecided {
    Vertex vertex = 0;
    std::int64_t line = 0;
    std::string number;
  };

  // Rows at the top whose weight is no number are a title and a header.
  void find_columns(const std::vector<SampleRow>& rows) {
    if (rows.empty()) return;
    row_.split(rows[rows.size() / 2].text);
    has_labels_ = row_.size() >= 2;
    weight_column_ = has_labels_ ? 1 : 0;
    column_count_ = weight_column_ + 1;
    const std::size_t width = row_.size();
    std::size_t numbers = 0;
    for (std::size_t column = 0; column < width; ++column)
      numbers += is_styled_number(row_[column]) ? 1 : 0;
    if (numbers == 1 && is_styled_number(row_[0]) && has_labels_ && find_vertex(row_[1]))
      weight_column_ = 0;
    TableRow header;
    constexpr std::size_t kMostTitleRows = 4;
    for (std::size_t i = 0; i + 1 < rows.size() && i < kMostTitleRows; ++i) {
      row_.split(rows[i].text);
      const bool is_vertex = has_labels_ && find_vertex(row_[1 - weight_column_]);
      const bool is_number = is_styled_number(row_[weight_column_]) &&
                             !(has_labels_ && row_[0].empty()) && !is_pandas_header(rows, i);
      if (is_number && !is_vertex && i == 0) refuse_numeric_header(rows[i]);
      if (is_vertex || is_number) break;
      last_header_line_ = rows[i].line_number;
      refuse_lone_labels(rows[i]);
      header = {rows[i].line_number, std::string(rows[i].text)};
      // Trimming took the tab before a first column that has no name.
      if (row_.separator() == '\t' && row_.size() + 1 == width) header.cells.emplace_back();
      for (std::size_t column = 0; column < row_.size(); ++column)
        header.cells.emplace_back(row_[column]);
      if (input_.options().weight_attribute.empty() && take_named_column(header)) return;
    }
    // Further columns of text are remarks.
    has_remarks_ = header.size() > 2 && numbers == 1;
    if (const std::string& name = input_.options().weight_attribute; !name.empty()) {
      column_count_ = std::max(width, header.size());
      weight_column_ = io::find_columns(input_, header, column_count_, {name}).front();
    }
  }

  // "sample,0", above the values of a Series that has no name.
  bool is_pandas_header(const std::vector<SampleRow>& rows, std::size_t row) const {
    return row == 0 && rows.size() > 1 && has_labels_ && row_[1] == "0";
  }

  // "site,2024" would pass for a heavy isolated vertex.
  void refuse_numeric_header(const SampleRow& row) const {
    const std::int64_t number = to_integer(row_[1]).value_or(0);
    const bool is_year = number >= 1900 && number <= 2100;
    if (!has_labels_ || !takes_new_labels_ || !(is_year || is_index_name(row_[0]))) return;
    input_.fail_at(row.line_number,
                   fmt::format("{} may be a header or an isolated vertex; put a header of "
                               "words, such as 'id,weight', at the top",
                               excerpt(row.text)));
  }

  // Whether one of several columns is headed "weight". The labels are in the first other one.
  bool take_named_column(const TableRow& header) {
    for (std::size_t column = 0; column < header.size() && has_labels_; ++column) {
      if (header.size() < 2 || !is_one_of(header[column], {"weight", "weights"})) continue;
      weight_column_ = column;
      column_count_ = header.size();
      return true;
    }
    return false;
  }

  // A column of vertex numbers would pass for weights.
  void refuse_lone_labels(const SampleRow& header) const {
    const std::size_t end = header.text.find_first_of(",;\t");
    if (has_labels_ || !is_one_of(header.text.substr(0, end), {"vertex", "node", "id", "label"})) {
      return;
    }
    input_.fail_at(header.line_number,
                   "the only column with values holds vertices; put a weight beside each");
  }

  std::optional<Vertex> find_vertex(std::string_view label) const {
    if (const auto v = labels_.find(as_utf8(label))) return v;
    const auto number = whole_real(label);
    return number ? labels_.find(std::to_string(*number)) : std::nullopt;
  }

  Vertex labelled_vertex() {
    const std::string_view label = row_[weight_column_ == 0 ? 1 : 0];
    if (const auto v = find_vertex(label)) return *v;
    // A look-alike leaves a vertex without its weight, so it is sought just for the first few.
    if (new_labels_.size() < 10 && has_look_alike(labels_, label)) {
      input_.fail(
          fmt::format("{} looks like a label of the graph, but its spaces or accents are stored "
                      "differently; copy the label from there",
                      excerpt(label)));
    }
    if (may_be_new_vertex(label)) return new_vertex(label);
    const bool may_be_decimal = row_.separator() == ',' && to_integer(label);
    input_.fail(fmt::format("the graph has no vertex {}; use the graph's own labels{}",
                            excerpt(label),
                            may_be_decimal ? ", and put ; before a decimal comma" : ""));
  }

  // Anything but a footer.
  bool may_be_new_vertex(std::string_view label) const {
    const bool fits = !labels_.are_integers() || labels_.size() == 0 || is_plain_integer(label) ||
                      whole_real(label);
    return takes_new_labels_ && fits && !label.empty() &&
           !is_one_of(plain_name(label.substr(0, label.find(':'))),
                      {"total", "totals", "grandtotal", "subtotal", "sum", "mean", "average"});
  }

  Vertex new_vertex(std::string_view label) {
    const auto number = labels_.are_integers() ? whole_real(label) : std::nullopt;
    const auto [entry, is_new] = vertex_of_new_label_.try_emplace(
        number ? std::to_string(*number) : as_utf8(label), std::ssize(weights_));
    if (!is_new) return entry->second;
    if (weights_.size() == weights_.capacity())
      input_.require_room_for(2 * std::ssize(weights_), 0);
    new_labels_.push_back(entry->first);
    weights_.push_back(NAN);
    return entry->second;
  }

  std::string label_of(Vertex v) const {
    return v < labels_.size() ? labels_[v] : new_labels_[v - labels_.size()];
  }

  Vertex next_vertex() {
    if (rows_read_ < labels_.size()) return rows_read_++;
    input_.fail(fmt::format(
        "there are more weights than the graph's {} vertices; give one for each", labels_.size()));
  }

  void check_width() const {
    std::size_t width = row_.size();
    while (has_remarks_ && width > column_count_ && !is_styled_number(row_[width - 1])) --width;
    if (width <= column_count_) return;
    input_.fail(fmt::format(
        "expected {}, found {} fields; quote labels and numbers that hold the separator, "
        "put ; before a decimal comma, or name the column with --weight-attribute",
        has_labels_ ? "a label and a weight" : "one weight", row_.size()));
  }

  void set_weight(Vertex v, std::string_view number) {
    const std::optional<std::string> plain = style_.plain(number);
    if (!plain) {
      input_.fail(
          fmt::format("the comma in {} may mark decimals or thousands; write a decimal "
                      "point, and no mark for thousands",
                      excerpt(number)));
    }
    const double weight = input_.weight_in(*plain);
    if (!std::isnan(weights_[v]) && weights_[v] != weight) {
      input_.fail(fmt::format("vertex {} already has the weight {}; keep one of the two lines",
                              excerpt(label_of(v)), weights_[v]));
    }
    weights_[v] = weight;
  }

  void require_all() const {
    const auto is_missing = [](double weight) { return std::isnan(weight); };
    const auto first = std::find_if(weights_.begin(), weights_.end(), is_missing);
    if (first == weights_.end()) return;
    input_.fail_at(0,
                   fmt::format("vertex {} has no weight ({} of {} lack one); give one for each",
                               excerpt(label_of(static_cast<Vertex>(first - weights_.begin()))),
                               std::count_if(first, weights_.end(), is_missing), labels_.size()));
  }

  TextInput& input_;
  const Labels& labels_;
  bool takes_new_labels_;
  std::vector<double> weights_;
  std::vector<std::string> new_labels_;
  std::unordered_map<std::string, Vertex> vertex_of_new_label_;
  std::vector<Undecided> undecided_;
  RowSplitter row_{kBlanks};
  NumberStyle style_{kBlanks};
  bool has_labels_ = false;
  bool has_remarks_ = false;
  std::size_t weight_column_ = 0;
  std::size_t column_count_ = 1;
  std::int64_t last_header_line_ = 0;
  Vertex rows_read_ = 0;
};

void add_isolated_vertices(GraphFile& file, const std::vector<std::string>& labels) {
  std::vector<std::string> names;
  std::vector<std::int64_t> offsets{0};
  std::vector<Vertex> heads;
  heads.reserve(2 * file.graph.edge_count());
  for (Vertex v = 0; v < file.graph.vertex_count(); ++v) {
    names.push_back(file.labels[v]);
    heads.insert(heads.end(), file.graph.neighbors(v).begin(), file.graph.neighbors(v).end());
    offsets.push_back(std::ssize(heads));
  }
  names.insert(names.end(), labels.begin(), labels.end());
  offsets.resize(names.size() + 1, std::ssize(heads));
  file.graph = Adjacency::adopt(std::move(offsets), std::move(heads), {});
  file.labels = Labels::from_names(std::move(names));
}

}  // namespace

bool apply_weights_file(TextInput& graph_input, GraphFile& file, bool lists_vertices) {
  TextInput input(graph_input, graph_input.options().weights);
  WeightsParser parser(input, file.labels, !lists_vertices);
  std::vector<double> weights = parser.parse();
  const std::vector<std::string>& added = parser.new_labels();
  if (!added.empty()) {
    add_isolated_vertices(file, added);
    graph_input.warn_at(
        0, fmt::format("{} has weights for labels that no edge names, such as {}; isolated "
                       "vertices added: {}",
                       input_name(input.path()), excerpt(added.front()), added.size()));
  }
  try {
    file.graph = std::move(file.graph).with_weights(std::move(weights));
  } catch (const InputError& too_heavy) {
    input.fail_at(0, too_heavy.what());
  }
  if (!added.empty() && file.labels.are_integers()) sort_by_label(file);
  return parser.has_labels();
}

}  // namespace thetaset::io
