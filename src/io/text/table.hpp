// Files of rows and columns, as programs and spreadsheets write them. Edge lists, weights and sets
// of vertices are all such tables, and share these rules for separators and quotes.

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/text_input.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {

/// The separator that stands for any run of spaces and tabs.
inline constexpr char kBlanks = ' ';
/// The separator of a file that has one column.
inline constexpr char kNoSeparator = '\n';

/// Splits rows into trimmed fields. Double quotes protect separators, and "" inside is one quote.
class RowSplitter {
 public:
  explicit RowSplitter(char separator) : separator_(separator) {}

  /// False if a quote is left open. The fields are valid until the next call, and while `row` is.
  bool split(std::string_view row);
  /// Splits the line just read, and further ones while a quote is open.
  void split_continued(TextInput& input, std::string_view line);

  char separator() const { return separator_; }
  /// Empty fields at the end do not count.
  std::size_t size() const { return fields_.size(); }
  /// Empty past the end.
  std::string_view operator[](std::size_t column) const {
    return column < fields_.size() ? fields_[column] : std::string_view();
  }

  bool is_quoted(std::size_t column) const;

 private:
  bool take_quoted(std::string_view& row);

  char separator_;
  std::vector<std::string_view> fields_;
  std::string unquoted_;
  std::string joined_;
};

/// Whether a trimmed line is a rule, as in Markdown and in the tables that databases print.
bool is_rule(std::string_view line);
/// A remark after two slashes, or the count that ends PostgreSQL's tables: "(12 rows)".
bool is_remark(std::string_view line);

/// A rule or a remark.
inline bool is_decoration(std::string_view line) {
  const bool starts_plainly =
      line.empty() || is_digit(line[0]) || (line[0] >= 'A' && line[0] <= 'z');
  return !starts_plainly && (is_rule(line) || is_remark(line));
}

/// A comment or a decoration.
inline bool is_beside_rows(std::string_view line) {
  line = trim(line);
  return is_comment(line) || is_decoration(line);
}

/// A line of a sample that is neither blank nor beside the rows.
struct SampleRow {
  std::int64_t line_number = 0;
  std::string_view text;
};

/// The first rows of a table: by default, enough to tell its layout.
std::vector<SampleRow> table_rows(const Sample& sample, std::size_t most = 1000);

/// The tab, semicolon, comma or bar that most rows hold; otherwise kBlanks.
char find_separator(const std::vector<SampleRow>& rows);

/// How R, pandas, databases and people write that a cell has no value.
bool is_missing_mark(std::string_view cell);

/// #N/A, #DIV/0! and the like, which would pass for comments.
bool is_spreadsheet_error(std::string_view cell);

/// The number in a cell, which may have a decimal comma or be True or False. NaN if the cell is
/// empty or marked as missing, and nothing if it holds other text.
std::optional<double> cell_value(std::string_view cell, char separator);

/// Whether the comma or point in a number, as in 1,234, may stand for thousands.
bool may_group_thousands(std::string_view number, char mark);

/// `text` as a field that reads back as it is, in quotes if it needs them.
std::string table_field(std::string_view text, char separator);

}  // namespace thetaset::io
