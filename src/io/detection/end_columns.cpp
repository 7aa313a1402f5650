#include "io/detection/end_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

// 09:30, 2024-01-31 and 31/01/2024, but not an address such as 10.0.0.1 or 00:11:22:33:44:55.
bool is_time(std::string_view cell) {
  const std::size_t mark = cell.find_first_not_of("0123456789");
  if (mark == 0 || mark > 4 || cell.size() < mark + 3 || !is_digit(cell[mark + 1])) return false;
  const auto marks = std::ranges::count(cell, cell[mark]);
  return cell[mark] == ':' ? mark <= 2 && marks <= 2
                           : (cell[mark] == '-' || cell[mark] == '/') && marks == 2;
}

// How a label is built: HG0096 gives "A9", and rs12 gives "a9".
std::string build_of(std::string_view label) {
  std::string build;
  for (const char c : label) {
    const char kind = is_digit(c)            ? '9'
                      : c >= 'A' && c <= 'Z' ? 'A'
                      : c >= 'a' && c <= 'z' ? 'a'
                                             : c;
    if (!build.ends_with(kind)) build += kind;
  }
  return build;
}

// Whether most labels of one column are built like one of the other.
bool are_built_alike(const ColumnProfile& one, const ColumnProfile& other) {
  std::unordered_set<std::string> builds;
  for (const std::string_view label : other.values) builds.insert(build_of(label));
  const auto is_alike = [&](std::string_view label) { return builds.contains(build_of(label)); };
  return 2 * std::ranges::count_if(one.values, is_alike) > std::ssize(one.values);
}

// Whether at least half of the values of one column are in the other.
bool lies_mostly_in(const ColumnProfile& one, const ColumnProfile& other) {
  const auto is_shared = [&](std::string_view value) { return other.values.contains(value); };
  return 2 * std::ranges::count_if(one.values, is_shared) >= std::ssize(one.values);
}

class EndFinder {
 public:
  EndFinder(TextInput& input, const TableRow& header, TableRows body, bool is_whole)
      : input_(input), header_(header), body_(body), is_whole_(is_whole) {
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
    const auto named = named_ends(header_);
    if (input_.options().format || body_.empty() || sure_ends(header_))
      return named.value_or(usual);
    if (named) return checked(*named);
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
    if (const auto rival = find_rival()) refuse_rivals(usual, *rival);
    refuse_longer_rows();
    refuse_split_brackets();
    refuse_lists_in_cells();
    refuse_properties();
    const auto is_on_chromosome = [&](const TableRow& row) {
      return row[first_].starts_with("chr");
    };
    if (all_rows(body_, is_on_chromosome) && are_ordered({first_ + 1, first_ + 2}))
      refuse_intervals({first_ + 1, first_ + 2});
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

  [[noreturn]] void refuse_rivals(ColumnPair one, ColumnPair other) const {
    fail(
        fmt::format("the ends of the edges may be in the columns {} and {}, or in {} and {}; "
                    "pass --columns {},{} or --columns {},{}, or --radius if the rows are "
                    "points, or quote labels that hold blanks",
                    name(one[0]), name(one[1]), name(other[0]), name(other[1]), one[0] + 1,
                    one[1] + 1, other[0] + 1, other[1] + 1));
  }

  [[noreturn]] void refuse_intervals(ColumnPair pair) const {
    fail(
        fmt::format("the columns {} and {} seem to bound intervals, and to name no vertices; list "
                    "the pairs that overlap, or name the two ends, as in --columns {},{}",
                    name(pair[0]), name(pair[1]), pair[0] + 1, pair[1] + 1));
  }

  bool are_ordered(ColumnPair pair) const {
    return body_.size() >= 3 && all_rows(body_, [&](const TableRow& row) {
             return to_real(row[pair[0]]).value_or(NAN) <= to_real(row[pair[1]]).value_or(NAN);
           });
  }

  // Words such as "start" and "end" also head periods and positions.
  ColumnPair checked(ColumnPair named) const {
    const ColumnPair usual{first_, first_ + 1};
    const bool follows_pair = named[0] > usual[1] && may_be_ends(usual[0], usual[1]) &&
                              (are_twin_names(header_[usual[0]], header_[usual[1]]) ||
                               (column(0).is_text() && column(0).overlaps(column(1))));
    if (follows_pair) refuse_rivals(usual, named);
    const auto has_times = [&](const TableRow& row) {
      return is_time(row[named[0]]) && is_time(row[named[1]]);
    };
    const bool is_start = is_word(header_[named[0]], "start");
    if ((is_start || is_word(header_[named[0]], "from")) &&
        (all_rows(body_, has_times) ||
         (are_ordered(named) &&
          ((is_start && named[0] > first_) || ColumnProfile(body_, named[0]).is_measured())))) {
      refuse_intervals(named);
    }
    if (named == usual) refuse_lists_in_cells();
    return named;
  }

  // The only two columns with names such as exam1 and exam2, if the first two are no ends.
  std::optional<ColumnPair> find_twins() const {
    std::vector<ColumnPair> twins = twin_columns(header_);
    std::erase_if(twins, [&](ColumnPair pair) {
      return pair[1] >= width_ || !may_be_ends(pair[0], pair[1]);
    });
    if (twins.size() != 1 || starts_series(twins[0]) || twins[0] == ColumnPair{first_, first_ + 1})
      return std::nullopt;
    const bool follows_index = column(0).is_unique() && is_index_name(header_[first_]);
    const bool is_close = twins[0][0] <= first_ + 1;
    return follows_index || (is_close && !column(0).overlaps(column(1))) ? std::optional(twins[0])
                                                                         : std::nullopt;
  }

  // n1 and n2 are no pair if n3 follows.
  bool starts_series(ColumnPair twins) const {
    std::string third(header_[twins[1]]);
    std::replace(third.begin(), third.end(), '2', '3');
    return third != header_[twins[1]] && third == header_[twins[1] + 1];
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

  // Whether the first column, such as a time or a family, groups pairs in the next two.
  bool has_group_column() const {
    if (column(0).overlaps(column(1)) || !may_be_ends(first_ + 1, first_ + 2) ||
        is_weight_name(header_[first_ + 2]) || has_loop(1) || column(0).values.size() < 2 ||
        column(2).values.size() <= column(0).values.size() / 2)
      return false;
    if (column(2).is_text()) {
      return column(2).values.size() > column(0).values.size() &&
             are_built_alike(column(1), column(2)) && !are_built_alike(column(0), column(1));
    }
    return body_.size() >= 4 && lies_mostly_in(column(1), column(2)) &&
           lies_mostly_in(column(2), column(1));
  }

  // In "fam1 ind1 fam2 ind2", the first two columns describe the same end.
  std::optional<ColumnPair> find_late_twin() const {
    const auto twin_of = [&](std::size_t i) {
      std::size_t j = first_ + 2;
      while (j < width_ && !are_twin_names(header_[i], header_[j]) &&
             (header_[i].empty() || header_[i] != header_[j]))
        ++j;
      return j;
    };
    if (are_twin_names(header_[first_], header_[first_ + 1]) || twin_of(first_) == width_)
      return std::nullopt;
    const std::size_t end = twin_of(first_ + 1) < width_ ? first_ + 1 : first_;
    return {{end, twin_of(end)}};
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
    if (has_index_column() || has_group_column()) return {{first_ + 1, first_ + 2}};
    if (const auto twins = find_late_twin()) return twins;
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

  // The comma of "edge(1,2)." separates no columns.
  void refuse_split_brackets() const {
    const auto depth = [](std::string_view cell) {
      return std::ranges::count(cell, '(') + std::ranges::count(cell, '[') -
             std::ranges::count(cell, ')') - std::ranges::count(cell, ']');
    };
    const auto is_split = [&](const TableRow& row) {
      return depth(row[first_]) > 0 && depth(row[row.size() - 1]) < 0;
    };
    if (2 * std::ranges::count_if(body_, is_split) <= std::ssize(body_)) return;
    fail(
        "the rows hold brackets with more text around them; write each pair as 'a,b' or '(a, b)', "
        "or pass --columns if the brackets are part of the labels");
  }

  // "a,b;c" gives a vertex and its neighbours.
  void refuse_lists_in_cells() const {
    constexpr std::string_view kMarks = ",;| [](){}'";
    const auto has_mark = [&](std::string_view cell) {
      return cell.find_first_of(kMarks) != std::string_view::npos;
    };
    if (std::ranges::any_of(column(0).values, has_mark)) return;
    const auto lists_vertices = [&](const TableRow& row) {
      std::size_t vertices = 0;
      for (std::string_view rest = row[first_ + 1]; has_mark(row[first_ + 1]) && !rest.empty();) {
        const std::string_view part = rest.substr(0, rest.find_first_of(kMarks));
        vertices += column(0).values.contains(part) ? 1 : 0;
        rest.remove_prefix(std::min(rest.size(), part.size() + 1));
      }
      return vertices >= 2;
    };
    const auto row = std::find_if(body_.begin(), body_.end(), lists_vertices);
    if (row == body_.end()) return;
    input_.fail_at(row->line, fmt::format("the cell {} seems to list several vertices; write one "
                                          "pair a row, or pass --columns {},{} if it is one label",
                                          excerpt((*row)[first_ + 1]), first_ + 1, first_ + 2));
  }

  // "name,age,city": each item has one row, and a number that is no item.
  bool describes_items() const {
    if (body_.size() < 3 || !column(0).is_unique() || column(0).overlaps(column(1))) return false;
    if (width_ == 2 && header_.size() == 2 && header_[0].empty()) return column(0).is_counter;
    if (!column(1).is_numeric) return false;
    if (header_.size() == 0) return is_whole_ && column(0).is_text() && width_ > first_ + 2;
    const std::string_view first = header_[first_];
    if (first.size() == 1 || are_twin_names(first, header_[first_ + 1])) return false;
    const bool is_named = is_index_name(first) || is_word(first, "name");
    return (is_whole_ || is_named) &&
           (column(0).is_text() || (width_ > first_ + 2 && !is_weight_name(header_[first_ + 2])));
  }

  void refuse_properties() const {
    if (!describes_items()) return;
    fail(fmt::format(
        "each row seems to describe one item, and to name no pair; give a table of pairs, or pass "
        "--radius if the rows are points, or --columns {},{} if these are the ends",
        first_ + 1, first_ + 2));
  }

  TextInput& input_;
  const TableRow& header_;
  TableRows body_;
  bool is_whole_;
  std::size_t width_ = 2;
  std::vector<ColumnProfile> columns_;  // With two empty ones past the last.
  std::size_t first_ = 0;
};

}  // namespace

ColumnPair find_end_columns(TextInput& input, const TableRow& header, TableRows body,
                            bool is_whole) {
  const std::vector<std::string>& wanted = input.options().columns;
  if (wanted.empty()) return EndFinder(input, header, body, is_whole).find();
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
