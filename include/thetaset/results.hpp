// What solve(), theta() and enumerate() return. A result's status says why the run ended; its
// bounds are proved under every status.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "thetaset/certificate.hpp"
#include "thetaset/graph.hpp"
#include "thetaset/options.hpp"

namespace thetaset {

/// The steps that can stand behind an upper bound, strongest first. `lanczos` is randomised.
enum class Proof { combinatorial, search, cholesky, lanczos };

/// Under each, lower ≤ θ ≤ upper.
enum class ThetaStatus { converged, stalled, rank_limit, memory_limit, time_limit, interrupted };

/// Under each, the set is stable and the bound holds.
enum class SolveStatus { optimal, finished, time_limit, interrupted };

/// The proved interval at a moment of a run at which it had just changed.
struct Milestone {
  double seconds = 0;
  double lower = 0;
  double upper = 0;
};

struct ThetaResult {
  ThetaStatus status = ThetaStatus::converged;
  double lower = 0;
  double upper = 0;
  /// The weakest step behind `upper`.
  Proof proof = Proof::combinatorial;
  /// The most that the chance of a false bound can be; 0 unless the proof is `lanczos`.
  double failure_probability = 0;
  /// The solver of the largest component; none if no SDP was needed.
  std::optional<Solver> solver;
  int rank = 0;
  std::int64_t iterations = 0;
  double seconds = 0;
  /// What the caller should know, such as a rank capped by the memory limit.
  std::vector<std::string> warnings;
  std::optional<Certificate> certificate;
  /// In order of time. Changes in quick succession count as one.
  std::vector<Milestone> history = {};
};

/// One step of solve(): the time that it took, and the best weight and bound after it.
struct Stage {
  std::string name;
  double seconds = 0;
  double weight = 0;
  double upper_bound = 0;
};

/// The trials of Method::benson_ye.
struct Trials {
  std::int64_t count = 0;
  double mean = 0;
  double best = 0;
};

struct SolveResult {
  SolveStatus status = SolveStatus::finished;
  /// Proved: the bound meets the set's weight in exact arithmetic.
  bool optimal = false;
  /// A maximal stable set among the vertices of positive weight, in increasing order.
  std::vector<Vertex> set;
  double weight = 0;
  /// No stable set is heavier. An integer if the weights are.
  double upper_bound = 0;
  /// (upper_bound − weight) / upper_bound; 0 if optimal.
  double gap = 0;
  Proof proof = Proof::combinatorial;
  double failure_probability = 0;
  double seconds = 0;
  std::vector<Stage> stages;
  std::optional<Trials> trials;
  std::vector<std::string> warnings;
  std::optional<Certificate> certificate;
  /// The set's weight and the bound, in order of time. Changes in quick succession count as one.
  std::vector<Milestone> history = {};
  /// Where the proof leaves room: a share of upper_bound − weight for each vertex. It is 0 in the
  /// parts that are solved. Empty without SolveOptions::locate_gap, if the set is optimal, and for
  /// the cliques of a sparse graph.
  std::vector<double> gap_shares = {};
};

enum class EnumerateStatus { complete, limit, time_limit, interrupted };

struct EnumerateResult {
  EnumerateStatus status = EnumerateStatus::complete;
  /// Whether these are all the maximum weight stable sets.
  bool complete = false;
  double weight = 0;
  std::uint64_t count = 0;
  std::vector<std::vector<Vertex>> sets;
  double seconds = 0;
  std::vector<std::string> warnings = {};
};

/// The names of the command line and of the JSON output.
std::string_view to_string(Proof proof);
std::string_view to_string(ThetaStatus status);
std::string_view to_string(SolveStatus status);
std::string_view to_string(EnumerateStatus status);
std::string_view to_string(Solver solver);
std::string_view to_string(Method method);

}  // namespace thetaset
