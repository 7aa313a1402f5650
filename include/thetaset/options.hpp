// What a caller may set for solve(), theta(), enumerate() and relax(), and the progress that they
// report. Every field has a default, so `{}` is a valid set of options.

#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "thetaset/graph.hpp"

namespace thetaset {

/// How an SDP solver's iteration is going. Nothing here is proved, and each solver has a scaling of
/// its own. A field is empty if the solver has no such quantity, or has not yet measured it.
struct Diagnostics {
  /// How far the primal matrix is from being zero on the edges.
  std::optional<double> violation;
  /// The size of the Lagrangian's gradient, which is the error in the dual's equations.
  std::optional<double> gradient;
  /// The penalty of the augmented Lagrangian, or the interior-point method's barrier parameter.
  std::optional<double> penalty;
  /// The least eigenvalue of the dual's Q that the low-rank solver last saw.
  std::optional<double> least_eigenvalue;
  /// The length of the last interior-point step; 1 is a full Newton step.
  std::optional<double> step;
};

/// The state of a run. lower and upper are proved: they enclose θ for theta(), and the weight of
/// the best stable set for solve(), where lower is the weight of the best set so far.
struct Progress {
  std::string stage;
  double seconds = 0;
  double lower = 0;
  double upper = 0;
  std::int64_t iterations = 0;  ///< Of the SDP solvers.
  int rank = 0;
  Diagnostics diagnostics = {};  ///< Of the same SDP solver as the rank.
};

/// What every computation takes. Without a time limit, the same graph, options, seed and thread
/// count give the same result.
struct RunOptions {
  /// 0 takes every core that CPU affinity and the container allow.
  int threads = 0;
  std::uint64_t seed = 1;
  /// In seconds from `start`.
  std::optional<double> time_limit;
  /// When the clock started; by default, at the call.
  std::optional<std::chrono::steady_clock::time_point> start;
  /// In bytes; by default, what the machine has free.
  std::optional<std::uint64_t> memory_limit;
  /// A request to stop ends the run as `interrupted`, with the best result so far.
  std::stop_token stop;
  /// Called now and then, from any thread of the run, but never from two at once.
  std::function<void(const Progress&)> on_progress;
};

enum class Solver { automatic, low_rank, dense, interior_point };

struct ThetaOptions : RunOptions {
  /// The width (upper − lower) / upper to reach. Digits that cost next to nothing are taken too.
  double tolerance = 1e-4;
  Solver solver = Solver::automatic;
  /// The most columns that the low-rank solver may use.
  std::optional<int> max_rank;
  bool reductions = true;
  /// Whether the result carries a certificate.
  bool certify = false;
  /// If not empty, the solver saves its state here now and then, and starts from it if it exists.
  std::filesystem::path checkpoint;
};

enum class Method {
  automatic,  ///< All that there is: reductions, patches, SDP, roundings, local and exact search.
  vfa,        ///< The paper's Algorithm 3, after one SDP solve.
  lookahead,  ///< The paper's Algorithm 1: optimal on chordal, co-chordal and generalised split
              ///< graphs.
  benson_ye,  ///< Randomised hyperplane rounding, the paper's baseline.
  patches,    ///< Reductions, the patch bound and its rounding, with no local search.
};

/// How a value function approximation (VFA) is evaluated and rounded.
struct RoundingOptions {
  /// λ, added to the diagonal of Q once the weights are scaled to a mean near 1.
  double regularization = 1e-4;
  /// The accuracy of the iterative evaluator.
  double vfa_tolerance = 1e-6;
  /// Whether Algorithm 1 tests each choice before it keeps it.
  bool look_ahead = true;
};

/// Vertices that must be in the set, and vertices that must not. It is bad input if two kept
/// vertices are neighbours, or a kept one is excluded too, or has no positive weight.
struct Restriction {
  std::vector<Vertex> keep;
  std::vector<Vertex> exclude;

  bool empty() const { return keep.empty() && exclude.empty(); }
  friend bool operator==(const Restriction&, const Restriction&) = default;
};

struct SolveOptions : ThetaOptions, RoundingOptions {
  Method method = Method::automatic;
  /// A stable set to start from. The result is never lighter.
  std::vector<Vertex> initial_set;
  /// The run ends, as `finished`, once (upper_bound − weight) / upper_bound is at most this.
  std::optional<double> gap;
  /// The set, the bound and the certificate are then those of the sets that obey it. The initial
  /// set first loses the vertices that it rules out.
  Restriction restriction = {};
  /// Whether the result has `gap_shares`.
  bool locate_gap = false;
};

struct EnumerateOptions : RunOptions {
  /// Stop after this many sets.
  std::optional<std::uint64_t> limit;
  /// If given, it gets each set as soon as it is known to be optimal, and the result keeps none.
  std::function<void(std::span<const Vertex> set, double weight)> on_set;
};

/// Each throws InputError, naming the field, its value and the rule that it breaks.
void validate(const RunOptions& options);
void validate(const ThetaOptions& options);
void validate(const RoundingOptions& options);
void validate(const SolveOptions& options);
void validate(const EnumerateOptions& options);

}  // namespace thetaset
