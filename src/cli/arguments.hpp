// The command line as a value. Parsing checks all that can be checked without opening a file, so
// bad usage is refused before any work starts.

#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "thetaset/batch.hpp"
#include "thetaset/generate.hpp"
#include "thetaset/io.hpp"
#include "thetaset/options.hpp"
#include "thetaset/sets.hpp"

namespace thetaset::cli {

enum class Command { solve, theta, verify, check, enumerate, batch, info, convert, generate };

/// What the command line asks for. Paths that were not given are empty.
struct Arguments {
  Command command = Command::solve;
  bool json = false;
  bool quiet = false;
  bool verbose = false;
  bool measures_work = false;

  std::filesystem::path graph;
  ReadOptions read;
  /// Each command takes the part that it needs.
  SolveOptions options;
  std::filesystem::path certificate;
  /// The files of vertices that are read: --initial-set, or the SET of `check`; and two more.
  std::filesystem::path given_set;
  std::filesystem::path keep;
  std::filesystem::path exclude;
  std::optional<SetFormat> set_format;
  std::filesystem::path output;
  std::filesystem::path removed;
  /// How `solve` writes those two, and how `convert` and `generate` write a graph.
  std::optional<SetFormat> output_set_format;
  std::optional<Format> output_format;
  std::optional<std::uint64_t> limit;

  std::vector<std::filesystem::path> batch_paths;
  /// Less the fields that are above.
  BatchOptions batch;

  std::string family;
  std::vector<double> family_parameters;
  GenerateOptions generate;
};

/// Nothing if the answer is `message`, the help or the version. Throws InputError for bad usage.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv, std::string& message);

}  // namespace thetaset::cli
