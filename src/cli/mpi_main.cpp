// thetaset-mpi. Rank 0 runs the ordinary program, with the cluster as its batch runner, and alone
// prints. The other ranks parse the same arguments and serve its jobs.

#include <cstdlib>

#include "batch/cluster.hpp"
#include "commands.hpp"
#include "signals.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::cli {
namespace {

// Rank 0 alone reports bad usage, and then hands out no job.
BatchOptions worker_options(int argc, const char* const* argv) {
  try {
    std::string message;
    return batch_options(parse_arguments(argc, argv, message).value_or(Arguments()));
  } catch (const InputError&) {
    return {};
  }
}

int run_rank(int argc, char** argv) {
  batch::Cluster cluster(argc, argv);
  if (!cluster.allows_threads()) {
    if (cluster.is_coordinator()) {
      print_error(
          "this MPI does not provide MPI_THREAD_FUNNELED; use one that is built with threads, or "
          "run `thetaset batch` on one machine");
    }
    return kOutOfResources;
  }
  if (!cluster.is_coordinator()) {
    install_signal_handlers();
    const GracefulStop graceful;
    cluster.serve(worker_options(argc, argv));
    return signal_exit_code();
  }
  const int code = run_program(argc, argv, [&](const auto& paths, const BatchOptions& options) {
    return cluster.coordinate(paths, options);
  });
  cluster.dismiss(code);
  return code;
}

}  // namespace
}  // namespace thetaset::cli

int main(int argc, char** argv) { std::_Exit(thetaset::cli::run_rank(argc, argv)); }
