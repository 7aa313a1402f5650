#include "commands.hpp"
#include "report.hpp"
#include "signals.hpp"

namespace thetaset::cli {

BatchOptions batch_options(const Arguments& arguments) {
  BatchOptions options = arguments.batch;
  options.read = arguments.read;
  options.run = arguments.options;
  options.run.stop = stop_token();
  options.keep = arguments.keep;
  options.exclude = arguments.exclude;
  options.set_format = arguments.set_format;
  return options;
}

int run_batch_command(const Arguments& arguments, Console& console, const BatchRunner& runner) {
  BatchOptions options = batch_options(arguments);
  options.on_progress = [&](const BatchProgress& progress) {
    console.set_status(status_line(progress));
    console.warn(progress.messages);
    if (arguments.verbose && !progress.status.empty()) {
      console.note(progress.graph + ": " + progress.status);
    }
  };
  console.start_work("starting");
  const GracefulStop graceful;
  const BatchSummary summary = runner(arguments.batch_paths, options);
  console.print(arguments.json ? to_json(summary) + '\n' : describe(summary));
  return summary.statuses.contains("error") ? kRejected : kSuccess;
}

}  // namespace thetaset::cli
