#include "io/detection/end_columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

class EndFinder {
 public:
  EndFinder(TextInput& input, const TableRow& header, TableRows body)
      : input_(input), header_(header), body_(body) {
    constexpr std::size_t kMostColumns = 24;
    // networkx's dictionaries and trailing comments are no columns.
    for (const TableRow& row : body) {
      const auto is_tail = [](const std::string& cell) {
        return cell.starts_with('{') || is_comment(cell);
      };
      const auto from = row.cells.begin() + std::min<std::ptrdiff_t>(2, std::ssize(row.cells));
      const auto size = static_cast<std::size_t>(std::find_if(from, row.cells.end(), is_tail) -
                                                 row.cells.begin());
      width_ = std::max(width_, std::min(size, kMostColumns));
    }
    for (std::size_t i = 0; i < width_ + 2; ++i)
      columns_.emplace_back(body, i < width_ ? i : SIZE_MAX);
    // pandas and R number the rows in a first column with no name, once for each time they saved
    // it.
    const auto is_unnamed = [&](std::size_t column) {
      const bool is_pair_index = header[0].empty() && header[1].empty() && !columns_[0].is_unique();
      return header.size() >= column + 3 && !is_pair_index &&
             (header[column].empty() || header[column].starts_with("Unnamed: "));
    };
    while (first_ + 2 < width_ && (is_unnamed(first_) || columns_[first_].filled == 0)) ++first_;
  }

  ColumnPair find() const {
    const ColumnPair usual{first_, first_ + 1};
    if (input_.options().format || body_.empty()) return usual;
    if (const auto twins = find_twins()) {
      input_.warn_at(
          header_.line,
          fmt::format("the ends were read from the columns {} and {}; --columns names others",
                      name((*twins)[0]), name((*twins)[1])));
      return *twins;
    }
    refuse_words_before_attributes();
    refuse_measurements();
    if (column(2).filled < column(1).filled) refuse_longer_rows();
    if (const auto rival = find_rival()) {
      fail(
          fmt::format("the ends of the edges may be in the columns {} and {}, or in {} and {}; "
                      "pass --columns {},{} or --columns {},{}, or --radius if the rows are "
                      "points, or quote labels that hold blanks",
                      name(usual[0]), name(usual[1]), name((*rival)[0]), name((*rival)[1]),
                      usual[0] + 1, usual[1] + 1, (*rival)[0] + 1, (*rival)[1] + 1));
    }
    refuse_longer_rows();
    return usual;
  }

 private:
  const ColumnProfile& column(std::size_t offset) const { return columns_[first_ + offset]; }

  std::string name(std::size_t index) const {
    return header_[index].empty() ? std::to_string(index + 1) : excerpt(header_[index]);
  }

  [[noreturn]] void fail(std::string_view message) const {
    input_.fail_at(body_.front().line, message);
  }

  // The only two columns with names such as exam1 and exam2, if the first two are no ends.
  std::optional<ColumnPair> find_twins() const {
    std::vector<ColumnPair> twins = twin_columns(header_);
    std::erase_if(twins, [&](ColumnPair pair) {
      return pair[1] >= width_ || !may_be_ends(pair[0], pair[1]);
    });
    if (twins.size() != 1 || twins[0] == ColumnPair{first_, first_ + 1}) return std::nullopt;
    const bool follows_index = column(0).is_unique() && is_index_name(header_[first_]);
    const bool is_close = twins[0][0] <= first_ + 1;
    return follows_index || (is_close && !column(0).overlaps(column(1))) ? std::optional(twins[0])
                                                                         : std::nullopt;
  }

  bool may_be_ends(std::size_t i, std::size_t j) const {
    return columns_[i].filled > 0 && columns_[j].filled > 0 && !columns_[i].is_measured() &&
           !columns_[j].is_measured() && columns_[i].is_numeric == columns_[j].is_numeric;
  }

  void refuse_measurements() const {
    const auto is_axis = [&](std::size_t offset) {
      return axis_named(header_[first_ + offset]) && column(offset).is_numeric;
    };
    const bool has_axes = is_axis(1) && (is_axis(0) || is_axis(2));
    const bool has_weights =
        width_ == 2 && is_weight_name(header_[1]) && column(1).is_numeric && column(0).is_unique();
    if (!has_axes && !has_weights && !column(0).is_measured() && !column(1).is_measured()) return;
    fail(fmt::format(
        "the column {} holds measurements, and names no vertices; pass --radius if the "
        "rows are points, --format matrix for a matrix, or --columns to name the two ends",
        name(first_ + (column(0).is_measured() || is_axis(0) ? 0 : 1))));
  }

  // Whether the first column is that of a path or a cycle, whose rows go from v to v + 1.
  bool is_walk() const {
    std::size_t steps = 0;
    for (std::size_t i = 1; i < body_.size(); ++i)
      steps += body_[i][first_] == body_[i - 1][first_ + 1] ? 1 : 0;
    return steps + 1 == body_.size();
  }

  // Whether the first column names the rows, and the next two are a pair.
  bool has_index_column() const {
    if (!column(0).is_unique() || !may_be_ends(first_ + 1, first_ + 2) || is_walk()) return false;
    if (is_weight_name(header_[first_ + 2]) || column(2).values.size() < 2) return false;
    if (column(0).is_numeric != column(1).is_numeric) return body_.size() >= 2;
    const bool is_named = header_.size() > 0 && is_index_name(header_[first_]);
    if (!column(1).overlaps(column(2))) return is_named && !column(0).overlaps(column(1));
    return is_named || !column(0).overlaps(column(1)) ||
           (column(0).is_counter && body_.size() >= 4 && (!has_loop(1) || has_loop(0)));
  }

  bool has_loop(std::size_t offset) const {
    return std::any_of(body_.begin(), body_.end(), [&](const TableRow& row) {
      return row[first_ + offset] == row[first_ + offset + 1];
    });
  }

  std::size_t label_count(ColumnPair pair) const {
    return columns_[pair[0]].values.size() + columns_[pair[1]].values.size();
  }

  // Words of labels that hold blanks would pass for columns.
  void refuse_words_before_attributes() const {
    const auto has_late_attributes = [](const TableRow& row) {
      return row.size() > 3 && !row[2].starts_with('{') && row.cells.back().ends_with('}') &&
             row.text.find(" {") < row.text.find_first_of(",;\t");
    };
    const auto row = std::find_if(body_.begin(), body_.end(), has_late_attributes);
    if (row == body_.end()) return;
    input_.fail_at(
        row->line,
        "more than two words come before the attributes; quote labels that hold blanks, or write "
        "the file with a tab as its delimiter");
  }

  std::optional<ColumnPair> find_rival() const {
    if (are_twin_names(header_[first_], header_[first_ + 1]) && column(0).overlaps(column(1)))
      return std::nullopt;
    if (has_index_column()) return {{first_ + 1, first_ + 2}};
    if (column(0).overlaps(column(1)) && !has_families()) return std::nullopt;
    std::optional<ColumnPair> rival;
    for (std::size_t j = first_ + 2; j < width_; ++j) {
      for (std::size_t i = first_; i < j; ++i) {
        const bool is_pair =
            may_be_ends(i, j) && columns_[i].overlaps(columns_[j]) &&
            (columns_[j].is_text() || (i < first_ + 2 && are_twin_names(header_[i], header_[j])));
        if (is_pair && (!rival || label_count({i, j}) > label_count(*rival))) rival = {i, j};
      }
    }
    const bool are_unlike = column(0).is_numeric != column(1).is_numeric;
    if (!rival && are_unlike && may_be_ends(first_, first_ + 2) && column(0).overlaps(column(2)) &&
        !is_weight_name(header_[first_ + 2]) && column(1).values.size() == 1) {
      return {{first_, first_ + 2}};
    }
    return rival;
  }

  // PLINK without its header, where each sample is a family of its own: a a b b.
  bool has_families() const {
    return std::all_of(body_.begin(), body_.end(), [&](const TableRow& row) {
      return row.size() >= first_ + 4 && row[first_] == row[first_ + 1] &&
             row[first_ + 2] == row[first_ + 3];
    });
  }

  // Further columns that name vertices make the rows adjacency lists, cliques or hyperedges.
  void refuse_longer_rows() const {
    if (width_ < first_ + 3 || column(2).filled == 0 || is_weight_name(header_[first_ + 2])) return;
    const auto is_vertex = [&](std::string_view cell) {
      return column(0).values.contains(cell) || column(1).values.contains(cell);
    };
    const auto& third = column(2).values;
    const auto vertices =
        static_cast<std::size_t>(std::count_if(third.begin(), third.end(), is_vertex));
    const auto repeats_end = [&](const TableRow& row) {
      return row[first_ + 2] == row[first_] || row[first_ + 2] == row[first_ + 1];
    };
    if (std::any_of(body_.begin(), body_.end(), repeats_end)) return;
    const bool is_ragged = column(2).filled < column(1).filled;
    const bool may_be_lists = column(0).is_unique() && vertices == third.size() &&
                              body_.size() >= 4 && third.size() >= 2 &&
                              (is_ragged || width_ > first_ + 3) && header_.size() == 0;
    if (!may_be_lists && !(column(2).is_text() && 2 * vertices >= third.size())) return;
    fail(
        "the rows name more than two vertices; pass --format adjacency if each lists a vertex and "
        "its neighbours, or --columns 1,2 if just its first two cells are an edge");
  }

  TextInput& input_;
  const TableRow& header_;
  TableRows body_;
  std::size_t width_ = 2;
  std::vector<ColumnProfile> columns_;  // With two empty ones past the last.
  std::size_t first_ = 0;
};

}  // namespace

ColumnPair find_end_columns(TextInput& input, const TableRow& header, TableRows body) {
  const std::vector<std::string>& wanted = input.options().columns;
  if (wanted.empty()) {
    const auto named = named_ends(header);
    return named ? *named : EndFinder(input, header, body).find();
  }
  if (wanted.size() != 2) {
    input.fail_at(0, fmt::format("an edge has two ends, but --columns names {}; name two, or pass "
                                 "--radius if they are coordinates",
                                 wanted.size()));
  }
  const auto columns =
      find_columns(input, header, std::max(header.size(), widest_row(body)), wanted);
  return {columns[0], columns[1]};
}

}  // namespace thetaset::io
