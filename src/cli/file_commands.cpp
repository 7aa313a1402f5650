#include <fmt/core.h>

#include "commands.hpp"
#include "graph_stream.hpp"
#include "outputs.hpp"
#include "report.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::cli {
namespace {

Format output_format(const Arguments& arguments, const std::filesystem::path& output) {
  if (const auto format =
          arguments.output_format ? arguments.output_format : format_of_path(output)) {
    return *format;
  }
  if (output.extension() == ".txt") return Format::edge_list;
  if (!output.has_extension()) return Format::dimacs;
  throw InputError(
      fmt::format("{}: the extension names no format; use .dimacs, .graph, .mtx, "
                  ".edges, .csv, .g6 or .dat-s, or pass --to",
                  output.native()));
}

void print_summary(const GraphFile& file, const Arguments& arguments, Console& console) {
  const GraphSummary summary = summarize(file.graph);
  console.print(arguments.json ? to_json(file, summary) + '\n' : describe(file, summary));
}

// Writes the graph to file.path, and reports it unless that is where reports go.
void write_and_report(GraphFile file, const Arguments& arguments, Console& console) {
  console.set_status("writing");
  if (is_standard_output(file.path)) console.start_work("");
  file.warnings = write_graph(file.path, file.graph, file.labels, file.format);
  console.warn(file.warnings);
  if (!is_standard_output(file.path)) print_summary(file, arguments, console);
}

}  // namespace

int run_info(const Arguments& arguments, Console& console) {
  for_each_graph(arguments, console, "",
                 [&](const GraphFile& file) { print_summary(file, arguments, console); });
  return kSuccess;
}

int run_convert(const Arguments& arguments, Console& console) {
  const Format format = output_format(arguments, arguments.output);
  check_outputs(arguments, {arguments.output});
  for_each_graph(arguments, console, "convert", [&](const GraphFile& file) {
    write_and_report({file.graph, file.labels, format, arguments.output}, arguments, console);
  });
  return kSuccess;
}

int run_generate(const Arguments& arguments, Console& console) {
  const std::filesystem::path output = arguments.output.empty() ? "-" : arguments.output;
  const Format format = output_format(arguments, output);
  check_outputs(arguments, {output});
  console.start_work("generating");
  Graph graph = generate(arguments.family, arguments.family_parameters, arguments.generate);
  Labels labels(graph.vertex_count());
  write_and_report({std::move(graph), std::move(labels), format, output}, arguments, console);
  return kSuccess;
}

}  // namespace thetaset::cli
