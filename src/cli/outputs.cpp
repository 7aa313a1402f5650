#include "outputs.hpp"

#include <algorithm>

#include "thetaset/errors.hpp"

namespace thetaset::cli {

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
  std::vector<fs::path> taken{resolved(arguments.graph), resolved(arguments.read.weights),
                              resolved(arguments.keep), resolved(arguments.exclude)};
  for (const fs::path& output : outputs) {
    if (output.empty()) continue;
    check_writable(output);
    if (is_standard_output(output) || (fs::exists(output) && !fs::is_regular_file(output)))
      continue;
    // Only a better set may take the place of the initial one.
    const bool is_initial_set =
        output != arguments.output && resolved(output) == resolved(arguments.given_set);
    if (is_initial_set || std::find(taken.begin(), taken.end(), resolved(output)) != taken.end()) {
      throw InputError(output.string() +
                       ": this command already uses that file, and writing would "
                       "destroy it; choose another name");
    }
    taken.push_back(resolved(output));
  }
}

}  // namespace thetaset::cli
