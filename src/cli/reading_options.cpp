#include "reading_options.hpp"

#include "option_kinds.hpp"

namespace thetaset::cli {

void add_reading_options(CLI::App& app, ReadOptions& read) {
  app.option_defaults()->group("Reading");
  add_value(app, "--format", "NAME",
            "dimacs, dimacs-binary, metis, matrix-market, gset, edge-list,\n"
            "graph6, sparse6, gml or graphml (default: told from the content)",
            store(read.format, format_named));
  add_switch(app, "--complement", "Use the complement, whose stable sets are the cliques",
             read.complement);
  add_path(app, "--weights", "Vertex weights: one number a line, or label and number",
           read.weights);
  add_switch(app, "--unweighted", "Give every vertex the weight 1", read.unweighted);
  add_switch(app, "--lenient", "Accept a wrong edge count, and one-sided METIS edges",
             read.lenient);
  app.add_flag_callback(
      "--header", [&read] { read.header = true; }, "The edge list starts with a header row");
  app.add_flag_callback(
      "--no-header", [&read] { read.header = false; }, "The edge list starts with an edge");
}

}  // namespace thetaset::cli
