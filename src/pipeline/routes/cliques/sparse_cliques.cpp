#include "pipeline/routes/cliques/sparse_cliques.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include "checker/certificate_data.hpp"
#include "checker/digest.hpp"
#include "checker/totals.hpp"
#include "io/complement.hpp"
#include "pipeline/engine/components/component.hpp"
#include "pipeline/engine/run/history.hpp"
#include "pipeline/routes/cliques/clique_ledger.hpp"
#include "pipeline/routes/entry.hpp"
#include "pipeline/routes/restriction/restricted.hpp"
#include "solver/cliques/degeneracy.hpp"
#include "solver/cliques/greedy_clique.hpp"
#include "support/float_mode.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// The problems of a wave all try to beat the same weight, so the threads' timing changes nothing.
// Waves grow while they are cheap, and stay short where a better clique would save searches.
constexpr std::size_t kLongestWave = 4096;
constexpr std::size_t kSearchesPerThread = 8;

// The search of the sweep, and the one that a hard problem gets in a run without a time limit.
constexpr double kQuickSearchWork = 0.05;
constexpr double kLongSearchWork = 2;
// After so many quick searches have failed, the rest of the sweep only colours.
constexpr int kMostFailedSearches = 64;
// A run without a time limit ends once so many problems have resisted all of solve().
constexpr int kMostFailedSolves = 2;
// Under a time limit, a hard problem gets at least this long, and each round multiplies that.
constexpr double kFirstRoundSeconds = 0.2;
constexpr double kRoundGrowth = 4;

// A tail of this density becomes one problem once so many of its own have resisted. They overlap
// almost wholly, so one run of solve() does better than hundreds.
constexpr double kCoreDensity = 0.25;
constexpr int kFailuresForCore = 3;

constexpr double kSecondsBetweenCliqueReports = 0.2;

// The better of the initial clique and a greedy one in the problem with the highest sum. It most
// often dismisses nearly all problems, which then need not even be sorted.
std::vector<Vertex> first_clique(const OrderedGraph& ordered, std::vector<Vertex> initial,
                                 const Budget& budget) {
  CliqueProblem highest;
  for (Vertex v = 0; v < ordered.graph().vertex_count(); ++v) {
    if (const Units sum = ordered.sum_bound(v); sum > highest.bound) highest = {sum, v};
  }
  if (highest.bound == 0) return initial;
  std::vector<Vertex> clique;
  if (!budget.expired()) {  // Else the order may be unfinished, and the problem huge.
    SmallProblem problem(ordered);
    problem.assign(ordered.later(highest.vertex), budget);
    clique = greedy_clique(problem, ordered.graph());
  }
  clique.push_back(highest.vertex);
  const bool is_better = sum_over(ordered.weights(), clique) > sum_over(ordered.weights(), initial);
  return is_better ? clique : initial;
}

SolveOptions options_for_problems(SolveOptions options) {
  options.initial_set.clear();
  options.checkpoint.clear();
  options.locate_gap = false;
  options.on_progress = nullptr;
  return options;
}

class CliqueRun {
 public:
  CliqueRun(const Graph& graph, std::vector<Vertex> initial, const SolveOptions& options,
            const Budget& budget)
      : options_(options),
        inner_options_(options_for_problems(options)),
        budget_(budget),
        booked_until_(budget.elapsed_seconds()),
        ordered_(graph, degeneracy_order(graph, budget)),
        ledger_(ordered_, first_clique(ordered_, std::move(initial), budget)) {
    book("order");
  }

  SolveResult run() {
    sweep();
    if (budget_.has_deadline()) {
      for (double seconds = kFirstRoundSeconds; is_open() && seconds < kEndless;) {
        work_on_hard_problems(seconds);
        seconds *= kRoundGrowth;
      }
    } else {
      work_on_hard_problems(std::nullopt);
    }
    return result();
  }

 private:
  // The rounds end here if memory keeps every attempt from starting.
  static constexpr double kEndless = 1e9;

  bool has_reached_gap() const {
    const WeightUnit& unit = ordered_.unit();
    const Interval proved{unit.value_down(ledger_.weight()), unit.value_up(ledger_.bound())};
    return options_.gap && proved.width() <= *options_.gap;
  }

  bool is_open() const {
    return !budget_.expired() && ledger_.bound() > ledger_.weight() && !has_reached_gap();
  }

  void sweep() {
    const Vertex tail = dense_tail(ordered_, kCoreDensity);
    const Vertex tail_start = ordered_.graph().vertex_count() - tail;
    int failures = 0;
    int failures_in_tail = 0;
    for (std::size_t length = 1; is_open();) {
      const std::vector<CliqueProblem> wave = ledger_.take_fresh(length);
      if (wave.empty()) break;
      const Effort effort{.search_work = failures < kMostFailedSearches ? kQuickSearchWork : 0};
      const std::vector<Outcome> outcomes = attempt(wave, effort);
      for (std::size_t k = 0; k < wave.size(); ++k) {
        if (outcomes[k] != Outcome::resisted) continue;
        ++failures;
        if (ordered_.position(wave[k].vertex) >= tail_start) ++failures_in_tail;
      }
      if (failures_in_tail >= kFailuresForCore && ledger_.core() == 0) {
        ledger_.merge_core(tail);
        failures_in_tail = 0;
      }
      const auto searches = wave.size() - std::ranges::count(outcomes, Outcome::cheap);
      length = searches < kSearchesPerThread * budget_.threads()
                   ? std::min(2 * length, kLongestWave)
                   : length / 2;
      book("cliques");
    }
  }

  // One round. The core goes first and alone, since it most likely holds the best clique.
  void work_on_hard_problems(std::optional<double> least_seconds) {
    std::deque<CliqueProblem> waiting;
    for (const CliqueProblem problem : ledger_.hard_problems()) {
      waiting.insert(problem.vertex == CliqueProblem::kCore ? waiting.begin() : waiting.end(),
                     problem);
    }
    std::int64_t failures = 0;
    while (!waiting.empty() && is_open() && (least_seconds || failures < kMostFailedSolves)) {
      const bool is_core = waiting.front().vertex == CliqueProblem::kCore;
      const std::size_t count =
          is_core ? 1 : std::min<std::size_t>(budget_.threads(), waiting.size());
      Effort effort{.search_work = kLongSearchWork, .solves = true};
      if (least_seconds) {
        // The core may take half of the time that is left, and the others share theirs evenly.
        const auto turns = static_cast<double>(is_core ? std::min<std::size_t>(waiting.size(), 2)
                                                       : 2 * waiting.size() / count);
        effort.solve_seconds = std::max(*least_seconds, budget_.remaining_seconds() / turns);
        effort.search_work = *effort.solve_seconds;
      }
      const auto end = waiting.begin() + static_cast<std::ptrdiff_t>(count);
      failures += std::ranges::count(attempt({waiting.begin(), end}, effort), Outcome::resisted);
      waiting.erase(waiting.begin(), end);
      book("hard-cliques");
    }
  }

  enum class Outcome { cheap, searched, resisted };

  std::vector<Outcome> attempt(const std::vector<CliqueProblem>& wave, const Effort& effort) {
    const int threads = static_cast<int>(std::min<std::size_t>(budget_.threads(), wave.size()));
    while (std::ssize(workers_) < threads) workers_.emplace_back(ordered_, inner_options_);
    const Budget share =
        threads == 1 ? budget_ : budget_.with_threads(1).with_memory(budget_.memory() / threads);
    inner_options_.on_progress = threads == 1 ? progress_of(wave[0]) : nullptr;
    std::vector<CliqueFindings> findings(wave.size());
    run_tasks(wave.size(), threads, [&](std::size_t k, int worker) {
      findings[k] = attempt_one(workers_[worker], wave[k], effort, share);
    });

    std::vector<Outcome> outcomes;
    for (std::size_t k = 0; k < wave.size(); ++k) {
      const bool was_costly = findings[k].has_searched || effort.solves;
      const Units bound = std::min(wave[k].bound, findings[k].bound);
      if (findings[k].proof && findings[k].proof->strength == Proof::lanczos) ++randomised_proofs_;
      ledger_.record(wave[k], std::move(findings[k]));
      const Outcome if_costly = bound > ledger_.weight() ? Outcome::resisted : Outcome::searched;
      outcomes.push_back(was_costly ? if_costly : Outcome::cheap);
    }
    return outcomes;
  }

  CliqueFindings attempt_one(CliqueAttempts& worker, CliqueProblem problem, const Effort& effort,
                             const Budget& budget) const {
    if (budget.expired() || problem.bound <= ledger_.weight()) return {.bound = problem.bound};
    return problem.vertex == CliqueProblem::kCore
               ? worker.at_core(ledger_.core(), ledger_.weight(), effort, budget)
               : worker.at_vertex(problem.vertex, ledger_.weight(), effort, budget);
  }

  // Passes on the progress of solve() on the core, which may take the whole run.
  std::function<void(const Progress&)> progress_of(CliqueProblem problem) const {
    if (!options_.on_progress || problem.vertex != CliqueProblem::kCore) return nullptr;
    return [this](Progress progress) {
      if (progress.stage == "done") return;
      progress.lower = std::max(progress.lower, stages_.back().weight);
      progress.upper = stages_.back().upper_bound;
      options_.on_progress(progress);
    };
  }

  void book(std::string_view stage) {
    const double now = budget_.elapsed_seconds();
    if (stages_.empty() || stages_.back().name != stage) stages_.push_back({std::string(stage)});
    stages_.back().seconds += now - std::exchange(booked_until_, now);
    stages_.back().weight = ordered_.unit().value_nearest(ledger_.weight());
    stages_.back().upper_bound = ordered_.unit().value_up(ledger_.bound());
    record_milestone(history_, {now, stages_.back().weight, stages_.back().upper_bound});
    if (now >= next_report_) announce(stage);
  }

  void announce(std::string_view stage) {
    if (!options_.on_progress) return;
    options_.on_progress({std::string(stage), budget_.elapsed_seconds(), stages_.back().weight,
                          stages_.back().upper_bound});
    next_report_ = budget_.elapsed_seconds() + kSecondsBetweenCliqueReports;
  }

  SolveStatus status(bool optimal) const {
    if (optimal) return SolveStatus::optimal;
    if (has_reached_gap()) return SolveStatus::finished;
    if (budget_.interrupted()) return SolveStatus::interrupted;
    return budget_.expired() ? SolveStatus::time_limit : SolveStatus::finished;
  }

  SolveResult result() {
    const Graph& graph = ordered_.graph();
    SolveResult result;
    if (!ledger_.clique().empty()) result.set = make_maximal_clique(graph, ledger_.clique());
    const SolveTotals totals = solve_totals(graph, ordered_.unit(), result.set, ledger_.bound());
    result.status = status(totals.optimal);
    result.optimal = totals.optimal;
    result.weight = stages_.back().weight = totals.weight;
    result.upper_bound = totals.upper_bound;
    result.gap = totals.optimal ? 0 : Interval{totals.weight, totals.upper_bound}.width();
    result.proof = ledger_.strength();
    if (result.proof == Proof::lanczos) {
      result.failure_probability = kRunFailureProbability * randomised_proofs_;
    }
    result.stages = stages_;
    record_milestone(history_, {budget_.elapsed_seconds(), totals.weight, totals.upper_bound});
    result.history = history_;
    announce("done");
    if (options_.certify) {
      result.certificate = Certificate(std::make_shared<CertificateData>(
          CertificateData{CertificateKind::solve, graph_digest(graph), totals.weight,
                          totals.upper_bound, result.set, ledger_.take_proof()}));
    }
    result.seconds = budget_.elapsed_seconds();
    return result;
  }

  const SolveOptions& options_;
  SolveOptions inner_options_;
  const Budget& budget_;
  double booked_until_;
  OrderedGraph ordered_;
  CliqueLedger ledger_;
  std::deque<CliqueAttempts> workers_;
  std::vector<Stage> stages_;
  std::vector<Milestone> history_;
  double next_report_ = 0;
  int randomised_proofs_ = 0;
};

}  // namespace

SolveResult solve_sparse_cliques(const Graph& graph, const SolveOptions& options,
                                 const Budget& budget) {
  if (!options.restriction.empty()) {
    return solve_restricted(solve_sparse_cliques, SetKind::clique, graph, options, budget);
  }
  const DefaultFloatMode mode;
  std::vector<Vertex> initial = checked_initial_set(graph, options.initial_set, SetKind::clique);
  SolveResult result = CliqueRun(graph, std::move(initial), options, budget).run();
  if (!options.checkpoint.empty() && !result.optimal) {
    result.warnings.emplace_back(
        "no checkpoint is kept for the cliques of a sparse graph; to go on from this set, give it "
        "as the initial set");
  }
  return result;
}

SolveResult solve_clique(const Graph& graph, const SolveOptions& options, const Budget& budget) {
  // Only a run on the whole complement writes a checkpoint, and so only such a run can use one.
  std::error_code ignored;
  const bool resumes = std::filesystem::is_regular_file(options.checkpoint, ignored);
  const bool is_sparse = options.checkpoint.empty() ? io::has_sparse_cliques(graph)
                                                    : !resumes && io::has_bulky_complement(graph);
  if (options.method == Method::automatic && is_sparse) {
    return solve_sparse_cliques(graph, options, budget);
  }
  return solve(io::complement_within(graph, budget.memory()), options, budget);
}

SolveResult solve_clique(const Graph& graph, const SolveOptions& options) {
  validate(options);
  return solve_clique(graph, options, Budget(options));
}

}  // namespace thetaset
