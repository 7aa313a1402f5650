#include "io/text/notation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/table.hpp"
#include "io/text/words.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::io {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

bool opens_group(char c) { return c == '(' || c == '[' || c == '{'; }
bool closes_group(char c) { return c == ')' || c == ']' || c == '}'; }
bool is_quote(char c) { return c == '"' || c == '\''; }

// Just past the string that starts `text`.
std::size_t string_end(std::string_view text) {
  for (std::size_t i = 1; i < text.size(); i += text[i] == '\\' ? 2 : 1) {
    if (text[i] == text[0]) return i + 1;
  }
  return kNowhere;
}

// Just past the bracket that closes the one at the start of `text`.
std::size_t group_end(std::string_view text) {
  std::size_t depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (is_quote(text[i]) && i > 0 && (opens_group(text[i - 1]) || is_blank(text[i - 1]))) {
      const std::size_t length = string_end(text.substr(i));
      if (length == kNowhere) break;
      i += length - 1;
    } else if (opens_group(text[i])) {
      ++depth;
    } else if (closes_group(text[i]) && --depth == 0) {
      return i + 1;
    }
  }
  return kNowhere;
}

std::string_view without_leading(std::string_view text, std::string_view characters) {
  return text.substr(std::min(text.size(), text.find_first_not_of(characters)));
}

void append_cell(std::string& rows, std::string_view cell) {
  const auto is_special = [](char c) { return c == '"' || c == '#' || c == '%' || is_blank(c); };
  if (std::none_of(cell.begin(), cell.end(), is_special)) {
    rows += cell;
  } else {
    rows += table_field(cell, '\t');
  }
  rows += '\t';
}

void end_row(std::string& rows) {
  if (rows.ends_with('\t')) rows.back() = '\n';
}

// Drops "edges = " and "np.array(" before a list.
std::string_view without_preamble(std::string_view text) {
  constexpr std::string_view kName =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.";
  if (const auto rest = without_leading(without_leading(text, kName), " "); rest.starts_with('=')) {
    text = without_leading(rest.substr(1), " ");
  }
  const std::string_view call = without_leading(text, kName);
  return call.size() < text.size() && call.starts_with("([") ? call.substr(1) : text;
}

// Whether the groups that start `text` are rows, and not labels such as (a) or (0, 1).
bool starts_with_rows(std::string_view text) {
  const std::string_view line = trim(text.substr(0, text.find_first_of("\r\n")));
  const std::size_t end = group_end(line);
  if (end == kNowhere) return text.front() == '[';
  if (line.substr(0, end).find_first_of(", \t") == kNowhere) return false;
  const std::string_view rest = without_leading(line.substr(end), " \t");
  if (without_leading(rest, ",;").empty()) return true;
  const std::string_view others = without_leading(rest, ", ");
  if (others.empty() || others.front() != line.front() || line.find(',') > end) return false;
  // Two to a line are the ends of an edge, unless a comma shows that the list goes on.
  return line.size() == trim(text).size()
             ? !line.ends_with('}')
             : rest.starts_with(',') && group_end(others) < others.size();
}

// At which depth of brackets the rows lie, or 0 if this is no list.
int row_depth(std::string_view text) {
  if (text.empty() || !opens_group(text.front())) return 0;
  const std::string_view inside = without_leading(text.substr(1), " \t\r\n");
  if (inside.empty() || !opens_group(inside.front())) return starts_with_rows(text) ? 1 : 0;
  const std::size_t end = group_end(text);
  const auto after = end == kNowhere ? "" : without_leading(text.substr(end), " \t\r\n,");
  return after.empty() || !opens_group(after.front()) ? 2 : starts_with_rows(text) ? 1 : 0;
}

class ListRewriter {
 public:
  ListRewriter(TextInput& input, std::string_view text, int row_depth)
      : input_(input), rest_(text), row_depth_(row_depth) {}

  std::string rewrite() {
    while (!rest_.empty() && !(is_closed_ && row_depth_ == 2)) step();
    if (depth_ > 0) input_.fail("a bracket is never closed; the list is probably cut short");
    if (rest_.find_first_of("[{(") != kNowhere) {
      input_.fail("a second list follows the first; put each in a file of its own");
    }
    return std::move(rows_);
  }

 private:
  void step() {
    const char c = rest_.front();
    if (opens_group(c) && depth_ < row_depth_) {
      ++depth_;
      spans_rows_ =
          row_depth_ == 1 && c == '[' && rest_.substr(0, group_end(rest_)).find(',') == kNowhere;
    } else if (closes_group(c)) {
      if (depth_ == 0) input_.fail("a bracket closes nothing; remove it");
      is_closed_ = --depth_ == 0;
      end_row(rows_);
      input_.keep_watch();
    } else if (c == ';' || (c == '\n' && spans_rows_)) {
      end_row(rows_);  // As MATLAB writes a matrix.
    } else if (c != ',' && !is_blank(c)) {
      return take_cell();
    }
    if (c == '\n') input_.set_line_number(input_.line_number() + 1);
    rest_.remove_prefix(1);
  }

  std::size_t word_end() const {
    const auto ends_word = [](char c) {
      return c == ',' || c == ';' || is_blank(c) || closes_group(c) || opens_group(c);
    };
    return std::find_if(rest_.begin(), rest_.end(), ends_word) - rest_.begin();
  }

  void take_cell() {
    if (depth_ < row_depth_ && is_comment(rest_)) {
      return rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_of("\r\n")));
    }
    std::string_view cell = take_token();
    // NumPy prints its scalars as np.int64(3).
    if (cell.starts_with("np.") && rest_.starts_with('(')) {
      cell = take_token();
      cell = cell.substr(1, cell.size() - 2);
    }
    if (cell == "...") {
      input_.fail("'...' stands for entries that were not printed; save them all, as with savetxt");
    }
    if (depth_ < row_depth_) {
      input_.fail(fmt::format("{} lies outside the rows of the list; put each row in brackets",
                              excerpt(cell)));
    }
    if (cell.size() >= 2 && is_quote(cell.front())) cell = cell.substr(1, cell.size() - 2);
    append_cell(rows_, cell);
  }

  std::string_view take_token() {
    const char c = rest_.front();
    const std::size_t end = is_quote(c)      ? string_end(rest_)
                            : opens_group(c) ? group_end(rest_)
                                             : word_end();
    if (end == kNowhere) input_.fail("a quote or a bracket is never closed; close it");
    const std::string_view token = rest_.substr(0, end);
    rest_.remove_prefix(end);
    return token;
  }

  TextInput& input_;
  std::string_view rest_;
  int row_depth_;
  int depth_ = 0;
  bool is_closed_ = false;
  bool spans_rows_ = false;
  std::string rows_;
};

// Replaces each line by the cells that split(line, rows) appends; line numbers stay.
template <typename Split>
void rewrite_lines(TextInput& input, Split split) {
  std::string rows;
  for (std::string_view line; input.next_line(line);) {
    if (line = trim(line); !line.empty() && !is_beside_rows(line)) split(line, rows);
    if (rows.ends_with('\t')) rows.pop_back();
    rows += '\n';
    if (rows.capacity() - rows.size() < line.size()) {
      input.require_memory(2.0 * static_cast<double>(rows.size()), "its text");
    }
  }
  input.replace_rest(std::move(rows), "line");
}

template <typename Test>
bool holds_for_most(const std::vector<SampleRow>& rows, Test test) {
  const auto holds = [&](const SampleRow& row) { return test(row.text); };
  return 2 * std::count_if(rows.begin(), rows.end(), holds) > std::ssize(rows);
}

std::string_view without_quotes(std::string_view cell) {
  const bool is_quoted = cell.starts_with('"') && string_end(cell) == cell.size();
  return is_quoted ? cell.substr(1, cell.size() - 2) : cell;
}

std::string_view find_arrow(const std::vector<SampleRow>& rows) {
  for (const std::string_view arrow : {"<-->", "<->", "-->", "---", "--", "->", "=>", "<-", " - ",
                                       " \u2013 ", " \u2014 ", "\u2192", "\u2194"}) {
    const auto joins_two = [&](std::string_view line) {
      const std::size_t at = line.find(arrow);
      if (at == kNowhere || at == 0 || at + arrow.size() == line.size()) return false;
      const std::string_view left = trim(line.substr(0, at));
      const std::string_view right = line.substr(at + arrow.size());
      // Elsewhere it may be part of a label, in a table of some other kind.
      if (arrow.front() == ' ' || (is_blank(line[at - 1]) && is_blank(right.front()))) {
        return left.find_first_of(",;|\t") == kNowhere &&
               trim(right).find_first_of(",|\t") == kNowhere;
      }
      return line.substr(0, line.size() - 1).find_first_of(",;|\t ") == kNowhere;
    };
    if (holds_for_most(rows, joins_two)) return arrow;
  }
  return {};
}

void rewrite_arrows(TextInput& input, const std::vector<SampleRow>& sample,
                    std::string_view arrow) {
  // If no label on the left has a blank, words after the one on the right are further columns.
  const bool has_plain_labels = std::none_of(sample.begin(), sample.end(), [&](const auto& row) {
    const std::size_t at = row.text.find(arrow);
    return at != kNowhere && trim(row.text.substr(0, at)).find(' ') != kNowhere;
  });
  rewrite_lines(input, [&](std::string_view line, std::string& rows) {
    if (line.ends_with(';') || line.ends_with(',')) line = trim(line.substr(0, line.size() - 1));
    const std::size_t at = line.find(arrow);
    append_cell(rows, without_quotes(trim(line.substr(0, at))));
    if (at == kNowhere) return;
    std::string_view right = trim(line.substr(at + arrow.size()));
    const bool is_quoted = without_quotes(right) != right;
    if (right.find(arrow) != kNowhere || (!is_quoted && right.find(',') != kNowhere) ||
        (!is_quoted && has_plain_labels && right.find(' ') != kNowhere &&
         (to_real(right.substr(right.rfind(' ') + 1)) || right.find_first_of("[({:") != kNowhere ||
          is_digit(right.back())))) {
      input.fail(
          fmt::format("more than one label may follow the arrow in {}; write one edge a "
                      "line and nothing else, and quote labels that hold blanks",
                      excerpt(line)));
    }
    append_cell(rows, without_quotes(right));
  });
}

// "(0, 0) (1, 0) {}", as networkx writes the edges of a grid.
bool has_tuple_labels(std::string_view line) {
  const std::size_t end = line.starts_with('(') ? group_end(line) : kNowhere;
  if (end == kNowhere || line.substr(0, end).find(',') == kNowhere) return false;
  return end == line.size() || line[end] == ' ' || line[end] == ',';
}

void split_tuples(std::string_view line, std::string& rows) {
  while (!(line = without_leading(line, " \t,")).empty()) {
    const std::size_t end =
        opens_group(line.front()) ? group_end(line) : line.find_first_of(" \t,");
    append_cell(rows, line.substr(0, end));
    line.remove_prefix(std::min(end, line.size()));
  }
}

// R prints [,1] [,2] above the columns that have no names, and [1,] before such rows.
bool has_marks_of_r(const std::vector<SampleRow>& rows) {
  return rows[0].text.starts_with("[,1]") || (rows.size() > 1 && rows[1].text.starts_with("[1,]"));
}

void drop_marks_of_r(TextInput& input) {
  bool is_first = true;
  std::size_t marked_rows = 0;
  rewrite_lines(input, [&](std::string_view line, std::string& rows) {
    if (std::exchange(is_first, false) && line.starts_with("[,1]")) return;
    if (const std::string mark = fmt::format("[{},]", marked_rows + 1); line.starts_with(mark)) {
      ++marked_rows;
      line = trim(line.substr(mark.size()));
    } else if (marked_rows > 0 || line.starts_with('[')) {
      input.fail("R printed this matrix in parts, or not in full; save it with write.csv");
    }
    rows += line;
  });
}

void check_nesting(const TextInput& input, std::string_view text) {
  int depth = 0;
  for (const char c : text) {
    depth += opens_group(c) ? 1 : closes_group(c) && depth > 0 ? -1 : 0;
    if (depth > kDeepestNesting) fail_on_nesting(input);
  }
}

}  // namespace

void fail_on_nesting(const TextInput& input) {
  throw ResourceError(input.located(
      input.line_number(),
      fmt::format("brackets are nested past the limit of {}; check the file", kDeepestNesting)));
}

bool rewrite_notation(TextInput& input) {
  const Sample sample = input.sample();
  const std::vector<SampleRow> rows = table_rows(sample);
  if (rows.empty()) return false;
  const std::string_view start =
      without_preamble(sample.text.substr(rows.front().text.data() - sample.text.data()));
  const auto has_two_tuples = [](std::string_view line) {
    return has_tuple_labels(line) && line.substr(group_end(line)).starts_with(" (");
  };
  const bool joins_tuples = rows.size() > 1 && holds_for_most(rows, has_tuple_labels) &&
                            std::any_of(rows.begin(), rows.end(), [&](const SampleRow& row) {
                              return has_two_tuples(row.text);
                            });
  if (has_marks_of_r(rows)) {
    drop_marks_of_r(input);
  } else if (const int depth = joins_tuples ? 0 : row_depth(start)) {
    const std::size_t offset = start.data() - sample.text.data();
    input.set_line_number(rows.front().line_number);
    const std::string_view text = input.take_rest().substr(offset);
    check_nesting(input, text);
    input.replace_rest(ListRewriter(input, text, depth).rewrite(), "row");
  } else if (const std::string_view arrow = find_arrow(rows); !arrow.empty()) {
    rewrite_arrows(input, rows, arrow);
  } else if (holds_for_most(rows, has_tuple_labels)) {
    rewrite_lines(input, split_tuples);
  } else {
    return false;
  }
  return true;
}

}  // namespace thetaset::io
