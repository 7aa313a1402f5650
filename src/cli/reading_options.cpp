#include "reading_options.hpp"

#include "io/text/table.hpp"
#include "option_kinds.hpp"

namespace thetaset::cli {
namespace {

std::vector<std::string> to_columns(std::string_view text) {
  io::RowSplitter names(',');
  if (!names.split(text) || names.size() == 0) {
    throw InputError("expected headers or numbers from 1, with commas between them, such as 2,3");
  }
  std::vector<std::string> columns;
  columns.reserve(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) columns.emplace_back(names[i]);
  return columns;
}

}  // namespace

void add_reading_options(CLI::App& app, ReadOptions& read) {
  app.option_defaults()->group("Reading");
  add_value(app, "--format", "NAME",
            "dimacs, dimacs-binary, metis, matrix-market, gset, edge-list,\n"
            "graph6, sparse6, gml, graphml, sdpa, matrix, adjacency, sif,\n"
            "tgf, dot, pajek, json or points (default: told from the content)",
            store(read.format, format_named));
  add_value(app, "--columns", "A,B", "The columns of the two ends, or of the coordinates",
            store(read.columns, to_columns));
  add_value(app, "--edge-if", "TEST",
            "A cut-off, such as 'KINSHIP>=0.0884' or, for a matrix, 'abs>0.8'",
            store(read.edge_if, parse_cutoff));
  add_value(app, "--radius", "R", "Join the points at most R apart, such as 2.5, 500m or 10km",
            store(read.radius, parse_radius));
  add_switch(app, "--sort-labels", "Order the vertices by label, whatever the order of the rows",
             read.sort_labels);
  add_switch(app, "--complement", "Use the complement, whose stable sets are the cliques",
             read.complement);
  add_path(app, "--weights", "Vertex weights: one number a line, or label and number",
           read.weights);
  add_value(app, "--weight-attribute", "NAME", "The attribute or column that holds the weights",
            [&read](const std::string& name) { read.weight_attribute = name; });
  add_switch(app, "--unweighted", "Give every vertex the weight 1", read.unweighted);
  add_switch(app, "--lenient", "Accept a wrong edge count, one-sided METIS edges and odd rows",
             read.lenient);
  app.add_flag_callback(
      "--header", [&read] { read.header = true; }, "The table starts with a header row");
  app.add_flag_callback(
      "--no-header", [&read] { read.header = false; }, "The table has no header row");
}

}  // namespace thetaset::cli
