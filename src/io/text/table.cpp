#include "io/text/table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <unordered_set>

#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

bool is_visible_ascii(char c) { return static_cast<signed char>(c) > ' '; }

// Spreadsheets and web pages leave no-break spaces around their cells.
std::string_view trim_cell(std::string_view cell) {
  constexpr std::string_view kNoBreakSpace = "\xc2\xa0";
  for (cell = trim(cell); cell.starts_with(kNoBreakSpace);) cell = trim(cell.substr(2));
  while (cell.ends_with(kNoBreakSpace)) cell = trim(cell.substr(0, cell.size() - 2));
  return cell;
}

bool starts_with_two_numbers(const RowSplitter& row) { return to_real(row[0]) && to_real(row[1]); }

// Whether blanks separate the cells, and each holds the other mark: as labels of one kind do, such
// as "sp|P1 sp|P2", or numbers with decimal commas.
bool is_inside_cells(const std::vector<SampleRow>& rows, char separator) {
  std::unordered_set<std::string_view> sources;
  std::vector<std::string_view> targets;
  bool shares_prefix = false;
  for (const SampleRow& row : rows) {
    std::string_view rest = row.text;
    const std::array ends{take_word(rest), take_word(rest)};
    const auto holds_it = [&](std::string_view word) {
      const std::size_t at = word.find(separator);
      return at != std::string_view::npos && at > 0 && word.back() != separator && word[0] != '"';
    };
    if (!holds_it(ends[0]) || !holds_it(ends[1])) {
      if (&row == rows.data() && row.text.find(separator) == std::string_view::npos) continue;
      return false;
    }
    const std::string_view prefix = ends[0].substr(0, ends[0].find(separator) + 1);
    shares_prefix |= separator == '|' && !is_digit(prefix[0]) && ends[1].starts_with(prefix);
    sources.insert(ends[0]);
    targets.push_back(ends[1]);
  }
  const auto is_decimal = [](std::string_view word) { return cell_value(word, ';').has_value(); };
  const auto is_source = [&](std::string_view word) { return sources.contains(word); };
  return shares_prefix || std::ranges::any_of(targets, is_source) ||
         (!targets.empty() && std::ranges::all_of(sources, is_decimal) &&
          std::ranges::all_of(targets, is_decimal));
}

}  // namespace

bool RowSplitter::take_quoted(std::string_view& row) {
  const std::size_t start = unquoted_.size();
  for (std::size_t i = 1; i < row.size(); ++i) {
    if (row[i] == '"' && row.substr(++i, 1) != "\"") {
      fields_.push_back(std::string_view(unquoted_).substr(start));
      row.remove_prefix(i);
      return true;
    }
    unquoted_ += row[i];
  }
  return false;
}

bool RowSplitter::split(std::string_view row) {
  fields_.clear();
  unquoted_.clear();
  if (unquoted_.capacity() < row.size()) unquoted_.reserve(row.size());  // Fields point into it.
  const bool by_blanks = separator_ == kBlanks;
  for (;;) {
    while (!row.empty() && is_blank(row[0]) && (by_blanks || row[0] != separator_)) {
      row.remove_prefix(1);
    }
    if (row.empty()) break;
    const std::string_view cell = row;
    const bool is_quoted = row.front() == '"';
    if (is_quoted && !take_quoted(row)) return false;
    const auto end = by_blanks ? std::find_if(row.begin(), row.end(), is_blank)
                               : std::find(row.begin(), row.end(), separator_);
    // Quotes that do not enclose the whole field are part of it.
    if (!is_quoted || !trim_cell({row.begin(), end}).empty()) {
      if (is_quoted) fields_.pop_back();
      const std::string_view field(cell.begin(), end);
      const bool is_bare =
          !field.empty() && is_visible_ascii(field.front()) && is_visible_ascii(field.back());
      fields_.push_back(is_bare ? field : trim_cell(field));
    }
    if (end == row.end()) break;
    row = {end + 1, row.end()};
  }
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
  return true;
}

bool RowSplitter::is_quoted(std::size_t column) const {
  const char* const start = (*this)[column].data();
  return std::less_equal()(unquoted_.data(), start) &&
         std::less()(start, unquoted_.data() + unquoted_.size());
}

void RowSplitter::split_continued(TextInput& input, std::string_view line) {
  if (split(line)) return;
  constexpr int kMostLines = 100;  // More than any real cell spans.
  const std::int64_t first_line = input.line_number();
  joined_ = line;
  for (int lines = 1; lines < kMostLines; ++lines) {
    joined_ += input.take_line_end();
    if (!input.next_line(line)) break;
    joined_ += line;
    if (split(joined_)) return;
  }
  input.fail_at(first_line, "a quote is never closed; close it, and write \"\" for one inside");
}

bool is_rule(std::string_view line) {
  return line.find_first_not_of("-+=|: \t") == std::string_view::npos &&
         (line.find("--") != std::string_view::npos || line.starts_with("=="));
}

bool is_remark(std::string_view line) {
  return line.starts_with("// ") || (line.starts_with('(') && line.ends_with(" rows)")) ||
         line == "(1 row)";
}

std::vector<SampleRow> table_rows(const Sample& sample, std::size_t most) {
  std::vector<SampleRow> rows;
  for (std::size_t i = 0; i < sample.lines.size() && rows.size() < most; ++i) {
    const std::string_view line = sample.lines[i];
    if (line.find_first_not_of(",;\t\" ") == std::string_view::npos || is_beside_rows(line))
      continue;
    rows.push_back({static_cast<std::int64_t>(i + 1), line});
  }
  return rows;
}

char find_separator(const std::vector<SampleRow>& rows) {
  const auto count_rows = [&](char separator, auto holds) {
    RowSplitter splitter(separator);
    return std::count_if(rows.begin(), rows.end(), [&](const SampleRow& row) {
      // networkx ends a row with a dictionary, which holds commas.
      return splitter.split(row.text.substr(0, row.text.find(" {"))) && holds(splitter);
    });
  };
  const auto numeric_rows = count_rows(kBlanks, starts_with_two_numbers);
  char best = kBlanks;
  std::ptrdiff_t most_rows = (std::ssize(rows) - 1) / 2;
  for (const char separator : {'\t', ';', ',', '|'}) {
    // "1 2 0,5" has a decimal comma, and "1 2<tab>5" mixes its blanks.
    if (2 * numeric_rows > std::ssize(rows) &&
        count_rows(separator, starts_with_two_numbers) < numeric_rows) {
      continue;
    }
    if (separator != '\t' && is_inside_cells(rows, separator)) continue;
    const auto split_rows = count_rows(separator, [](const auto& row) { return row.size() >= 2; });
    // A header may hold a separator that the rows below it do not.
    if (split_rows > most_rows + (best == kBlanks ? 0 : 1)) {
      best = separator;
      most_rows = split_rows;
    }
  }
  return best;
}

bool is_missing_mark(std::string_view cell) {
  if (cell.empty() || cell.size() > 4) return false;
  if (cell.size() == 1) return cell == "-" || cell == "." || cell == "?";
  if (cell[0] != 'N' && cell[0] != 'n') return cell == "<NA>" || cell == "\\N" || cell == "#N/A";
  return cell == "NA" || cell == "NaN" || cell == "nan" || is_one_of(cell, {"n/a", "null", "none"});
}

bool is_spreadsheet_error(std::string_view cell) {
  return cell.starts_with('#') &&
         is_one_of(cell, {"#n/a", "#ref!", "#div/0!", "#value!", "#name?", "#num!", "#null!"});
}

bool may_group_thousands(std::string_view number, char mark) {
  if (number.starts_with('-') || number.starts_with('+')) number.remove_prefix(1);
  const std::size_t at = number.find(mark);
  return at >= 1 && at <= 3 && number.size() == at + 4 && number.front() != '0' &&
         std::count_if(number.begin(), number.end(), is_digit) == std::ssize(number) - 1;
}

std::optional<double> cell_value(std::string_view cell, char separator) {
  if (const auto value = to_real(cell)) {
    if (!std::isnan(*value) || cell.find_first_of("nN") != std::string_view::npos) return value;
    // It is out of range, as BLAST's and PLINK's smallest probabilities are.
    const bool is_tiny = cell.find('-', 1) != std::string_view::npos;
    return (cell.starts_with('-') ? -1 : 1) *
           (is_tiny ? std::numeric_limits<double>::denorm_min() : HUGE_VAL);
  }
  if (cell.empty() || is_missing_mark(cell)) return NAN;
  if (is_one_of(cell, {"true", "false"})) return is_word(cell, "true") ? 1 : 0;
  if (cell.starts_with("\u2212")) {  // The typographer's minus.
    const auto magnitude =
        cell.size() > 3 && is_digit(cell[3]) ? cell_value(cell.substr(3), separator) : std::nullopt;
    return magnitude ? std::optional(-*magnitude) : std::nullopt;
  }
  const std::size_t comma = cell.find(',');
  if (comma == std::string_view::npos || (separator != ';' && may_group_thousands(cell, ','))) {
    return std::nullopt;
  }
  return to_real(std::string(cell).replace(comma, 1, 1, '.'));
}

std::string table_field(std::string_view text, char separator) {
  const std::string_view special = separator == kNoSeparator ? "\r\n" : "\r\n\t\",;|{";
  const bool has_blanks = std::any_of(text.begin(), text.end(), is_blank);
  if (!text.empty() && trim_cell(text) == text && !is_comment(text) && text.front() != '"' &&
      !text.starts_with("\xef\xbb\xbf") && text.find_first_of(special) == std::string_view::npos &&
      !(separator == kBlanks && has_blanks)) {
    return std::string(text);
  }
  std::string field = "\"";
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

}  // namespace thetaset::io
