#include "graph_stream.hpp"

#include <fmt/core.h>

#include "signals.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::cli {

void for_each_graph(const Arguments& arguments, Console& console, std::string_view single_use,
                    const std::function<void(const GraphFile&)>& visit) {
  console.start_work("reading");
  ReadOptions read = arguments.read;
  read.time_limit = arguments.options.time_limit;
  read.threads = arguments.options.threads;
  read.defer_complement =
      arguments.command == Command::verify || arguments.command == Command::check ||
      (arguments.command == Command::solve && arguments.options.method == Method::automatic);
  GraphReader reader(arguments.graph, read);
  std::optional<GraphFile> file = reader.next();
  if (!file) {
    throw InputError(arguments.graph.string() +
                     ": holds no graph; check the command that wrote it");
  }
  if (!single_use.empty() && reader.next()) {
    throw InputError(
        fmt::format("{}: holds several graphs, but {} serves only one; give one graph, "
                    "or use `thetaset batch`",
                    file->path, single_use));
  }
  while (file) {
    console.warn(file->warnings);
    if (file->index > 0 && !arguments.json) console.print("\n");
    visit(*file);
    if (signal_exit_code() != 0) return;
    console.start_work("reading");
    file = reader.next();
  }
}

}  // namespace thetaset::cli
