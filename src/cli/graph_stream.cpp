#include "graph_stream.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "signals.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::cli {

void for_each_graph(const Arguments& arguments, Console& console, std::string_view single_use,
                    const std::function<void(const GraphFile&)>& visit) {
  console.start_work("reading");
  GraphReader reader(arguments.graph, arguments.read);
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

bool is_standard_output(const std::filesystem::path& path) {
  return path == "-" || path == "/dev/stdout";
}

void check_outputs(const Arguments& arguments,
                   std::initializer_list<std::filesystem::path> outputs) {
  namespace fs = std::filesystem;
  if (std::count_if(outputs.begin(), outputs.end(), is_standard_output) >
      (arguments.json ? 0 : 1)) {
    throw InputError(arguments.json ? "a file and the --json report cannot share standard output; "
                                      "name the file, or drop --json"
                                    : "two files cannot share standard output; name one of them");
  }
  if (is_standard_output(arguments.options.checkpoint)) {
    throw InputError("a checkpoint is read back, so it cannot be standard output; name a file");
  }
  std::error_code ignored;
  const auto resolved = [&](const fs::path& path) {
    return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  };
  std::vector<fs::path> taken{resolved(arguments.graph), resolved(arguments.read.weights)};
  for (const fs::path& output : outputs) {
    if (output.empty()) continue;
    check_writable(output);
    if (is_standard_output(output) || (fs::exists(output) && !fs::is_regular_file(output)))
      continue;
    if (std::find(taken.begin(), taken.end(), resolved(output)) != taken.end()) {
      throw InputError(output.string() +
                       ": this command already uses that file, and writing would "
                       "destroy it; choose another name");
    }
    taken.push_back(resolved(output));
  }
}

}  // namespace thetaset::cli
