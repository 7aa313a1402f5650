#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "thetaset/batch.hpp"
#include "thetaset/generate.hpp"
#include "thetaset/io.hpp"
#include "thetaset/options.hpp"

namespace thetaset::cli {

enum class Command { solve, theta, verify, enumerate, batch, info, convert, generate };

/// What the command line asks for. Paths that were not given are empty.
struct Arguments {
  Command command = Command::solve;
  bool json = false;
  bool quiet = false;
  bool verbose = false;

  std::filesystem::path graph;
  ReadOptions read;
  /// Each command takes the part that it needs.
  SolveOptions options;
  std::filesystem::path certificate;
  std::filesystem::path initial_set;
  std::filesystem::path output;
  std::optional<Format> output_format;
  std::optional<std::uint64_t> limit;

  std::vector<std::filesystem::path> batch_paths;
  /// Less `read` and `options`, which are above.
  BatchOptions batch;

  std::string family;
  std::vector<double> family_parameters;
  GenerateOptions generate;
};

/// Nothing if the answer is `message`, the help or the version. Throws InputError for bad usage.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv, std::string& message);

}  // namespace thetaset::cli
