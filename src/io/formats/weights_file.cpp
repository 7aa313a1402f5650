#include "io/formats/weights_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/formats/look_alike.hpp"
#include "io/text/table.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::io {
namespace {

std::string with_decimal_point(std::string_view number) {
  std::string text(number);
  std::replace(text.begin(), text.end(), ',', '.');
  return text;
}

// 1,234 is about one in Paris and over a thousand in London.
bool may_group_thousands(std::string_view number) {
  const std::size_t comma = number.find(',');
  return comma != std::string_view::npos && comma >= 1 && comma <= 3 &&
         number.size() == comma + 4 && number.front() != '0';
}

class WeightsParser {
 public:
  WeightsParser(TextInput& input, const Labels& labels)
      : input_(input), labels_(labels), weights_(labels.size(), NAN) {
    const std::vector<SampleRow> rows = table_rows(input.sample());
    const auto holds = [&](char c) {
      return [c](const SampleRow& row) { return row.text.find(c) != std::string_view::npos; };
    };

    row_ = RowSplitter(find_separator(rows));
    has_decimal_commas_ =
        row_.separator() == ';' || std::any_of(rows.begin(), rows.end(), [](const SampleRow& row) {
          const auto last = row.text.substr(row.text.find_last_of("\t ") + 1);
          return last.find(',') != last.npos && !may_group_thousands(last);
        });
    if (row_.separator() == kBlanks && std::any_of(rows.begin(), rows.end(), holds(';'))) {
      row_ = RowSplitter(';');
    }
    find_columns(rows);
  }

  std::vector<double> parse() {
    for (std::string_view line; input_.next_line(line);) {
      if (input_.line_number() <= last_header_line_ || is_comment(trim(line))) continue;
      row_.split_continued(input_, line);
      if (row_.size() == 0) continue;
      const Vertex v = has_labels_ ? labelled_vertex() : next_vertex();
      const double weight = weight_of_row();
      if (!std::isnan(weights_[v]) && weights_[v] != weight) {
        input_.fail(fmt::format("vertex {} already has the weight {}; keep one of the two lines",
                                excerpt(labels_[v]), weights_[v]));
      }
      weights_[v] = weight;
    }
    require_all();
    return std::move(weights_);
  }

 private:
  // Rows at the top whose weight is no number are a title and a header.
  void find_columns(const std::vector<SampleRow>& rows) {
    if (rows.empty()) return;
    row_.split(rows[rows.size() / 2].text);
    has_labels_ = row_.size() >= 2;
    weight_column_ = has_labels_ ? 1 : 0;
    column_count_ = weight_column_ + 1;
    constexpr std::size_t kMostTitleRows = 4;
    for (std::size_t i = 0; i + 1 < rows.size() && i < kMostTitleRows; ++i) {
      row_.split(rows[i].text);
      const bool is_vertex = has_labels_ && find_vertex(row_[0]);
      const bool is_number =
          to_real(with_decimal_point(row_[weight_column_])) && !(has_labels_ && row_[0].empty());
      if (is_vertex || is_number) return;
      last_header_line_ = rows[i].line_number;
      refuse_lone_labels(rows[i]);
      if (take_named_columns()) return;
    }
  }

  // Whether this row heads one of several columns "weight". The labels are in the first other one.
  bool take_named_columns() {
    for (std::size_t column = 0; column < row_.size() && has_labels_; ++column) {
      if (row_.size() < 2 || !is_one_of(row_[column], {"weight", "weights"})) continue;
      weight_column_ = column;
      column_count_ = row_.size();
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

  Vertex labelled_vertex() const {
    const std::string_view label = row_[weight_column_ == 0 ? 1 : 0];
    if (const auto v = find_vertex(label)) return *v;
    if (has_look_alike(labels_, label)) {
      input_.fail(
          fmt::format("{} looks like a label of the graph, but its spaces or accents are stored "
                      "differently; copy the label from there",
                      excerpt(label)));
    }
    const bool may_be_decimal = row_.separator() == ',' && to_integer(label);
    input_.fail(fmt::format("the graph has no vertex {}; use the graph's own labels{}",
                            excerpt(label),
                            may_be_decimal ? ", and put ; before a decimal comma" : ""));
  }

  Vertex next_vertex() {
    if (rows_read_ < labels_.size()) return rows_read_++;
    input_.fail(fmt::format(
        "there are more weights than the graph's {} vertices; give one for each", labels_.size()));
  }

  double weight_of_row() const {
    if (row_.size() > column_count_) {
      input_.fail(
          fmt::format("expected {}, found {} fields; quote labels that hold the separator, "
                      "put ; before a decimal comma, or head the column 'weight'",
                      has_labels_ ? "a label and a weight" : "one weight", row_.size()));
    }
    const std::string_view number = row_[weight_column_];
    if (may_group_thousands(number) && !has_decimal_commas_) {
      input_.fail(
          fmt::format("the comma in {} may mark decimals or thousands; write a decimal "
                      "point, and no mark for thousands",
                      excerpt(number)));
    }
    const std::string with_point = with_decimal_point(number);
    return input_.weight_in(to_real(with_point) ? with_point : number);
  }

  void require_all() const {
    const auto is_missing = [](double weight) { return std::isnan(weight); };
    const auto first = std::find_if(weights_.begin(), weights_.end(), is_missing);
    if (first == weights_.end()) return;
    input_.fail_at(0,
                   fmt::format("vertex {} has no weight ({} of {} lack one); give one for each",
                               excerpt(labels_[static_cast<Vertex>(first - weights_.begin())]),
                               std::count_if(first, weights_.end(), is_missing), labels_.size()));
  }

  TextInput& input_;
  const Labels& labels_;
  std::vector<double> weights_;
  RowSplitter row_{kBlanks};
  bool has_decimal_commas_ = false;
  bool has_labels_ = false;
  std::size_t weight_column_ = 0;
  std::size_t column_count_ = 1;
  std::int64_t last_header_line_ = 0;
  Vertex rows_read_ = 0;
};

}  // namespace

void apply_weights_file(const ReadOptions& options, GraphFile& file) {
  TextInput input(options.weights, options);
  std::vector<double> weights = WeightsParser(input, file.labels).parse();
  try {
    file.graph = std::move(file.graph).with_weights(std::move(weights));
  } catch (const InputError& too_heavy) {
    input.fail_at(0, too_heavy.what());
  }
}

}  // namespace thetaset::io
