// The options that every command which reads a graph has.

#pragma once

#include <CLI/CLI.hpp>

#include "thetaset/io.hpp"

namespace thetaset::cli {

void add_reading_options(CLI::App& app, ReadOptions& read);

}  // namespace thetaset::cli
