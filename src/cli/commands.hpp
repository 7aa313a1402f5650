// The commands of the program, one function each, and their exit codes. `thetaset` and
// `thetaset-mpi` share them, and differ only in what runs a batch.

#pragma once

#include <functional>

#include "arguments.hpp"
#include "console.hpp"

namespace thetaset::cli {

enum ExitCode { kSuccess = 0, kRejected = 1, kBadInput = 2, kOutOfResources = 3 };

/// What runs the graphs of a batch: threads here, or the ranks of an MPI job.
using BatchRunner =
    std::function<BatchSummary(const std::vector<std::filesystem::path>&, const BatchOptions&)>;

// Each returns the exit code.
int run_solve(const Arguments& arguments, Console& console);
int run_theta(const Arguments& arguments, Console& console);
int run_verify(const Arguments& arguments, Console& console);
int run_check(const Arguments& arguments, Console& console);
int run_enumerate(const Arguments& arguments, Console& console);
int run_info(const Arguments& arguments, Console& console);
int run_convert(const Arguments& arguments, Console& console);
int run_generate(const Arguments& arguments, Console& console);
int run_batch_command(const Arguments& arguments, Console& console, const BatchRunner& runner);

/// With the stop token of the signals.
BatchOptions batch_options(const Arguments& arguments);

/// Parses the command line, runs the command, and reports any error.
int run_program(int argc, const char* const* argv, const BatchRunner& runner);

}  // namespace thetaset::cli
