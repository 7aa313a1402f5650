#include "report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace thetaset::cli {
namespace {

// More than any tolerance that the solvers reach.
constexpr int kResultDigits = 10;
constexpr int kProgressDigits = 8;

std::string row(std::string_view name, std::string_view value) {
  return fmt::format("{:<13}{}\n", name, value);
}

std::string counted(std::int64_t count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", count, count == 1 ? one : many);
}

std::string weight_text(double weight) {
  return weight == std::trunc(weight) ? lower_bound_text(weight) : fmt::format("{:.15g}", weight);
}

std::string weight_row(double weight, std::int64_t size) {
  return row("weight",
             fmt::format("{} ({})", weight_text(weight), counted(size, "vertex", "vertices")));
}

double relative_width(double lower, double upper) {
  return upper > 0 ? (upper - lower) / upper : 0;
}

std::string time_row(double seconds) { return row("time", fmt::format("{:.2f} s", seconds)); }

std::string proof_row(Proof proof, double failure_probability) {
  if (proof != Proof::lanczos) return row("proof", to_string(proof));
  return row("proof", fmt::format("lanczos (randomised: wrong with probability at most {})",
                                  failure_probability));
}

std::string interval_row(double lower, double upper) {
  return row("theta", fmt::format("[{}, {}]", lower_bound_text(lower, kResultDigits),
                                  upper_bound_text(upper, kResultDigits)));
}

// A bound that meets the weight is shown with all its digits, or it would seem not to.
std::string bound_row(double bound, bool optimal) {
  return row("upper bound",
             optimal ? upper_bound_text(bound) : upper_bound_text(bound, kResultDigits));
}

std::string shortened_set_row(const GraphFile& file, std::span<const Vertex> set) {
  constexpr std::size_t kMostShown = 30;
  if (set.size() <= kMostShown) return describe_set(file, set);
  std::string start = to_json(file.labels, set.first(kMostShown / 3));
  start.pop_back();
  return row("set", start + ", ...]  (--output or --json gives all of it)");
}

std::string duration_text(double seconds) {
  const auto whole = static_cast<std::int64_t>(std::min(seconds, 1e9));
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

}  // namespace

std::string describe(const GraphFile& file) {
  return row("graph",
             fmt::format("{}{} ({}): {}, {}", file.path,
                         file.index ? fmt::format(" #{}", *file.index) : "", to_string(file.format),
                         counted(file.graph.vertex_count(), "vertex", "vertices"),
                         counted(file.edge_count(), "edge", "edges")));
}

std::string describe_set(const GraphFile& file, std::span<const Vertex> set) {
  return row("set", to_json(file.labels, set));
}

std::string describe(const GraphFile& file, const SolveResult& result,
                     const Restriction& restriction) {
  std::string text = describe(file);
  if (!restriction.empty()) {
    text += row("restricted", fmt::format("{} kept, {} excluded", restriction.keep.size(),
                                          restriction.exclude.size()));
  }
  text += row("status", to_string(result.status));
  text += weight_row(result.weight, std::ssize(result.set));
  text += bound_row(result.upper_bound, result.optimal);
  if (!result.optimal) text += row("gap", fmt::format("{:.3g}%", 100 * result.gap));
  text += proof_row(result.proof, result.failure_probability);
  if (const auto& trials = result.trials) {
    text += row("trials", fmt::format("{}, mean {:.6g}, best {}", trials->count, trials->mean,
                                      weight_text(trials->best)));
  }
  return text + shortened_set_row(file, result.set) + time_row(result.seconds);
}

std::string describe(const GraphFile& file, const CheckResult& result) {
  if (const auto& pair = result.conflict) {
    return describe(file) + row("stable", "no") +
           row("conflict", to_json(file.labels, std::array{pair->u, pair->v}));
  }
  std::string text =
      describe(file) + row("stable", "yes") + row("maximal", result.maximal ? "yes" : "no");
  if (const auto& v = result.addable)
    text += row("could add", to_json(file.labels, std::array{*v}));
  return text + weight_row(result.weight, result.size);
}

std::string describe(const GraphFile& file, const ThetaResult& result) {
  const std::string solver =
      result.solver ? fmt::format("{}, rank {}, {}", to_string(*result.solver), result.rank,
                                  counted(result.iterations, "iteration", "iterations"))
                    : "none";
  return describe(file) + row("status", to_string(result.status)) +
         interval_row(result.lower, result.upper) +
         row("width", fmt::format("{:.2g}", relative_width(result.lower, result.upper))) +
         proof_row(result.proof, result.failure_probability) + row("solver", solver) +
         time_row(result.seconds);
}

std::string describe(const GraphFile& file, const GraphSummary& summary) {
  const Vertex n = file.graph.vertex_count();
  if (n == 0) return describe(file);
  const std::string weights =
      summary.weighted
          ? fmt::format("{} to {}, total {}", weight_text(summary.min_weight),
                        weight_text(summary.max_weight), weight_text(summary.total_weight))
          : "all 1";
  const std::vector<Vertex> ends = n == 1 ? std::vector{0} : std::vector{0, n - 1};
  return describe(file) +
         row("components", fmt::format("{} (the largest has {}; {} isolated)", summary.components,
                                       counted(summary.largest_component, "vertex", "vertices"),
                                       summary.isolated_vertices)) +
         row("degrees", fmt::format("{} to {}, density {:.3g}", summary.min_degree,
                                    summary.max_degree, summary.density)) +
         row("weights", weights) +
         row("labels",
             fmt::format("{}, first and last {}", file.labels.are_integers() ? "integers" : "text",
                         to_json(file.labels, ends)));
}

std::string describe(const EnumerateResult& result) {
  return row("weight", weight_text(result.weight)) + row("count", std::to_string(result.count)) +
         row("complete",
             result.complete ? "yes" : fmt::format("no ({})", to_string(result.status))) +
         time_row(result.seconds);
}

std::string describe(const VerifyResult& result) {
  if (!result.valid) return row("certificate", "not valid") + row("reason", result.reason);
  const std::string claims = result.is_theta
                                 ? interval_row(result.lower, result.upper)
                                 : row("weight", weight_text(result.lower)) +
                                       bound_row(result.upper, result.optimal) +
                                       row("optimal", result.optimal ? "yes" : "not proved");
  return row("certificate", "valid") + claims + proof_row(result.proof, result.failure_probability);
}

std::string describe(const BatchSummary& summary) {
  std::string text =
      row("graphs", fmt::format("{} ({} from earlier runs)", summary.graphs, summary.reused));
  for (const auto& [status, count] : summary.statuses) text += row(status, std::to_string(count));
  if (summary.interrupted) text += row("stopped", "run the same command again to go on");
  return text + time_row(summary.seconds);
}

std::string shortfall(const ThetaResult& result) {
  const auto advice = [&]() -> std::string_view {
    switch (result.status) {
      case ThetaStatus::stalled:
        return "the solver stalled; try a larger --tolerance or another --solver";
      case ThetaStatus::rank_limit:
        return "the rank limit was reached; raise --max-rank";
      case ThetaStatus::memory_limit:
        return "the memory limit was reached; raise --memory-limit";
      case ThetaStatus::time_limit:
        return "the time limit was reached; raise --time-limit";
      default:
        return "the run was interrupted";
    }
  };
  if (result.status == ThetaStatus::converged) return {};
  return fmt::format("not converged ({}): the interval holds, but its relative width is {:.2g}: {}",
                     to_string(result.status), relative_width(result.lower, result.upper),
                     advice());
}

std::string status_line(const Progress& progress, std::string_view lower_name) {
  return fmt::format("{}  {} {}  bound {}  gap {:.3g}%", progress.stage, lower_name,
                     lower_bound_text(progress.lower, kProgressDigits),
                     upper_bound_text(progress.upper, kProgressDigits),
                     100 * relative_width(progress.lower, progress.upper));
}

std::string status_line(const BatchProgress& progress) {
  constexpr std::int64_t kBarWidth = 24;
  const std::int64_t filled =
      kBarWidth * progress.done / std::max<std::int64_t>({progress.total, progress.done, 1});
  return fmt::format(
      "[{:<{}}] {}/{}{}", std::string(filled, '#'), kBarWidth, progress.done, progress.total,
      progress.seconds_left ? "  " + duration_text(*progress.seconds_left) + " left" : "");
}

std::string progress_heading() {
  return fmt::format("{:>9}  {:<14}{:>11}{:>6}{:>17}{:>17}{:>10}{:>11}{:>10}{:>10}{:>12}{:>10}",
                     "seconds", "stage", "iterations", "rank", "lower", "upper", "gap", "violation",
                     "gradient", "penalty", "eigenvalue", "step");
}

std::string progress_row(const Progress& progress) {
  const auto cell = [](std::optional<double> value) {
    return value ? fmt::format("{:.1e}", *value) : std::string("-");
  };
  const Diagnostics& solver = progress.diagnostics;
  return fmt::format(
      "{:>9.3f}  {:<14}{:>11}{:>6} {:>16} {:>16}{:>10.1e}{:>11}{:>10}{:>10}{:>12}{:>10}",
      progress.seconds, progress.stage, progress.iterations, progress.rank,
      lower_bound_text(progress.lower, kResultDigits),
      upper_bound_text(progress.upper, kResultDigits),
      relative_width(progress.lower, progress.upper), cell(solver.violation), cell(solver.gradient),
      cell(solver.penalty), cell(solver.least_eigenvalue), cell(solver.step));
}

}  // namespace thetaset::cli
