#include "batch/csv.hpp"

#include "io/text/output_file.hpp"
#include "io/text/table.hpp"
#include "io/text/words.hpp"
#include "thetaset/json.hpp"

namespace thetaset::batch {
namespace {

std::vector<std::string_view> csv_columns(Task task) {
  if (task == Task::theta) {
    return {"path",  "index", "format", "vertices", "edges",   "status",
            "lower", "upper", "proof",  "solver",   "seconds", "error"};
  }
  return {"path", "index",       "format", "vertices", "edges",   "status", "weight",
          "size", "upper_bound", "gap",    "proof",    "seconds", "error"};
}

std::string csv_cell(const ResultFields& fields, std::string_view column) {
  if (const auto number = fields.number(column)) {
    if (column.starts_with("upper")) return upper_bound_text(*number);
    return column == "lower" ? lower_bound_text(*number) : io::number_text(*number);
  }
  std::string text(fields.text(column));
  if (text.empty()) return text;
  // A spreadsheet would run these as formulas, unless an apostrophe comes first.
  if (io::trim(text).find_first_of("=+-@") == 0) text.insert(0, 1, '\'');
  return io::table_field(text, ',');
}

}  // namespace

void write_csv(const std::filesystem::path& path, const ResultsFile& results, Task task) {
  const std::vector<std::string_view> columns = csv_columns(task);
  io::OutputFile file(path);
  const auto write_row = [&](const auto& cell_of) {
    for (const std::string_view column : columns) {
      file.write(cell_of(column));
      file.write(column == columns.back() ? "\n" : ",");
    }
  };
  write_row([](std::string_view column) { return column; });
  results.for_each([&](const ResultFields& fields) {
    write_row([&](std::string_view column) { return csv_cell(fields, column); });
  });
  file.commit();
}

}  // namespace thetaset::batch
