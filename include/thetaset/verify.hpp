// Checks a certificate against its graph, so that a result can be believed without trusting the
// solvers that found it.

#pragma once

#include <filesystem>
#include <string>

#include "thetaset/certificate.hpp"
#include "thetaset/graph.hpp"
#include "thetaset/options.hpp"
#include "thetaset/results.hpp"

namespace thetaset {

struct VerifyResult {
  bool valid = false;
  /// Why the certificate was rejected. The fields below hold only for a valid one.
  std::string reason;
  /// Whether it is a certificate of theta() rather than of solve().
  bool is_theta = false;
  /// The weight of the set and a bound on the heaviest one; or lower ≤ θ ≤ upper.
  double lower = 0;
  double upper = 0;
  /// Whether the bound meets the set's weight in exact arithmetic. Never for θ.
  bool optimal = false;
  /// The weakest step behind `upper`.
  Proof proof = Proof::combinatorial;
  /// The most that the chance of accepting a false bound can be; 0 unless the proof is `lanczos`.
  double failure_probability = 0;
};

/// Checks a certificate against the graph, trusting nothing in it. Randomised checks ignore the
/// seed and draw their own. Throws ResourceError if memory or time runs out, or a stop is
/// requested, before there is a verdict.
VerifyResult verify(const Graph& graph, const Certificate& certificate,
                    const RunOptions& options = {});

/// The same for a file. One that is malformed, cut off or of an unknown version is not valid; one
/// that cannot be opened throws InputError.
VerifyResult verify(const Graph& graph, const std::filesystem::path& certificate,
                    const RunOptions& options = {});

/// verify() for graph.complement(). That is built only for a certificate that was made with it.
VerifyResult verify_clique(const Graph& graph, const Certificate& certificate,
                           const RunOptions& options = {});
VerifyResult verify_clique(const Graph& graph, const std::filesystem::path& certificate,
                           const RunOptions& options = {});

/// The same four for a run with SolveOptions::restriction. A certificate is valid only under the
/// very restriction that it was made with, so those above reject it.
VerifyResult verify(const Graph& graph, const Certificate& certificate, const RunOptions& options,
                    const Restriction& restriction);
VerifyResult verify(const Graph& graph, const std::filesystem::path& certificate,
                    const RunOptions& options, const Restriction& restriction);
VerifyResult verify_clique(const Graph& graph, const Certificate& certificate,
                           const RunOptions& options, const Restriction& restriction);
VerifyResult verify_clique(const Graph& graph, const std::filesystem::path& certificate,
                           const RunOptions& options, const Restriction& restriction);

}  // namespace thetaset
