#include <new>
#include <optional>
#include <system_error>

#include "commands.hpp"
#include "signals.hpp"
#include "support/work_meter.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::cli {
namespace {

int run_command(const Arguments& arguments, const BatchRunner& runner) {
  Console console(arguments.quiet);
  std::optional<WorkMeter> meter;
  if (arguments.measures_work) meter.emplace();
  switch (arguments.command) {
    case Command::solve:
      return run_solve(arguments, console);
    case Command::theta:
      return run_theta(arguments, console);
    case Command::verify:
      return run_verify(arguments, console);
    case Command::check:
      return run_check(arguments, console);
    case Command::enumerate:
      return run_enumerate(arguments, console);
    case Command::batch:
      return run_batch_command(arguments, console, runner);
    case Command::info:
      return run_info(arguments, console);
    case Command::convert:
      return run_convert(arguments, console);
    case Command::generate:
      return run_generate(arguments, console);
  }
  return kBadInput;
}

int fail_with(ExitCode code, std::string_view message) {
  print_error(message);
  return code;
}

}  // namespace

int run_program(int argc, const char* const* argv, const BatchRunner& runner) {
  const auto start = std::chrono::steady_clock::now();
  try {
    install_signal_handlers();
    std::string message;
    std::optional<Arguments> arguments = parse_arguments(argc, argv, message);
    if (!arguments) {
      Console(true).print(message);
      return kSuccess;
    }
    arguments->options.start = start;
    const int code = run_command(*arguments, runner);
    return signal_exit_code() != 0 ? signal_exit_code() : code;
  } catch (const InputError& error) {
    return fail_with(kBadInput, error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    return fail_with(kBadInput, error.what());
  } catch (const std::bad_alloc&) {
    return fail_with(kOutOfResources, "out of memory; set --memory-limit below what is free");
  } catch (const std::exception& error) {  // ResourceError, or the system refused a thread.
    return fail_with(kOutOfResources, error.what());
  }
}

}  // namespace thetaset::cli
