// Results and progress as text for people. The JSON for programs is in thetaset/json.hpp.

#pragma once

#include <string>

#include "thetaset/batch.hpp"
#include "thetaset/io.hpp"
#include "thetaset/json.hpp"
#include "thetaset/results.hpp"
#include "thetaset/sets.hpp"
#include "thetaset/verify.hpp"

namespace thetaset::cli {

/// A few aligned lines.
std::string describe(const GraphFile& file);
std::string describe(const GraphFile& file, const SolveResult& result,
                     const Restriction& restriction);
std::string describe(const GraphFile& file, const CheckResult& result);
std::string describe(const GraphFile& file, const ThetaResult& result);
std::string describe(const GraphFile& file, const GraphSummary& summary);
std::string describe(const EnumerateResult& result);
std::string describe(const VerifyResult& result);
std::string describe(const BatchSummary& summary);
std::string describe_set(const GraphFile& file, std::span<const Vertex> set);

/// Why the interval is wider than was asked, and the remedy; empty if it converged.
std::string shortfall(const ThetaResult& result);

/// The live line. `lower_name` says what the lower end is.
std::string status_line(const Progress& progress, std::string_view lower_name);
std::string status_line(const BatchProgress& progress);

/// The table of --verbose.
std::string progress_heading();
std::string progress_row(const Progress& progress);

}  // namespace thetaset::cli
