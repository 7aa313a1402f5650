#include "pipeline/engine/run/run.hpp"

#include <algorithm>
#include <iterator>

#include "arithmetic/directed.hpp"
#include "checker/digest.hpp"
#include "pipeline/engine/run/history.hpp"

namespace thetaset {
namespace {

constexpr double kSecondsBetweenReports = 0.2;

std::optional<Checkpoint> open_checkpoint(const Graph& graph, const ThetaOptions& options) {
  if (options.checkpoint.empty()) return std::nullopt;
  return Checkpoint(options.checkpoint, graph);
}

// For each vertex and edge on one thread: splitting a kernel, and its first sets and covers.
constexpr double kFirstAnswerSecondsPerItem = 6e-8;

double total_weight(const Graph& graph) {
  double total = 0;
  for (const double weight : graph.weights()) total = add_up(total, std::max(weight, 0.0));
  return total;
}

}  // namespace

Run::Run(const Graph& graph, CertificateKind kind, RuleSet rules, const ThetaOptions& options,
         const Budget& budget)
    : graph_(graph),
      kind_(kind),
      options_(options),
      budget_(budget),
      booked_until_(budget.elapsed_seconds()),
      checkpoint_(open_checkpoint(graph, options)),
      parts_(decompose(options.reductions ? rules : RuleSet::none())),
      resources_(graph, parts_),
      sdp_(parts_, options),
      patches_(options.seed) {
  book("reduce");
  announce("reduce");
  if (!checkpoint_) return;
  checkpoint_->restore(state(), budget);
  book("checkpoint");
}

Decomposition Run::decompose(RuleSet rules) {
  if (options_.on_progress) {
    options_.on_progress({"reduce", budget_.elapsed_seconds(), 0, total_weight(graph_)});
  }
  const WeightUnit unit(graph_);
  // The other half is for the refinements, and for the checks of a checkpoint's duals.
  const Lineage top{.unit = unit,
                    .keeps_proofs = options_.certify,
                    .failure_probability = kRunFailureProbability / 2};
  const Budget reducing =
      budget_.within(budget_.remaining_seconds() -
                     kFirstAnswerSecondsPerItem * size_of(graph_) / budget_.threads());
  if (rules != RuleSet::stable_set()) return {reduce(graph_, unit, rules, reducing), top, budget_};
  if (!checkpoint_) {
    return {reduce_unless_hurried(graph_, unit.units_up(graph_), unit, reducing), top, budget_};
  }
  // A later run, with another time limit, must find the same kernel.
  Kernel kernel = reduce_while_cheap(graph_, unit.units_up(graph_), unit, reducing);
  checkpoint_->choose_kernel(kernel, reducing);
  return {std::move(kernel), top, budget_};
}

void Run::restore(const Decomposition& refinement) {
  if (checkpoint_) checkpoint_->restore_refinement(refinement, state(), budget_);
}

Interval Run::bounds() const {
  if (kind_ == CertificateKind::theta) return sdp_.theta();
  return {parts_.unit().value_nearest(parts_.weight()), parts_.unit().value_up(parts_.bound())};
}

// A round that found nothing adds its time to the last stage of its name.
void Run::book(std::string_view stage, double share) {
  const double now = budget_.elapsed_seconds();
  const Interval best = bounds();
  const bool changed = stages_.empty() || best.lower != stages_.back().weight ||
                       best.upper != stages_.back().upper_bound;
  auto entry = std::ranges::find(stages_.rbegin(), stages_.rend(), stage, &Stage::name);
  if (entry == stages_.rend() || (changed && entry != stages_.rbegin())) {
    stages_.push_back({std::string(stage)});
    entry = stages_.rbegin();
  }
  const double seconds = share * (now - booked_until_);
  entry->seconds += seconds;
  booked_until_ += seconds;
  stages_.back().weight = best.lower;
  stages_.back().upper_bound = best.upper;
  record_milestone(history_, {now, best.lower, best.upper});
}

void Run::announce(std::string_view stage) {
  if (!options_.on_progress) return;
  const Interval best = bounds();
  const SolverSummary solvers = sdp_.summary();
  Progress progress{std::string(stage), budget_.elapsed_seconds(), best.lower, best.upper,
                    solvers.iterations};
  if (solvers.largest != nullptr) {
    progress.rank = solvers.largest->rank();
    progress.diagnostics = solvers.largest->diagnostics();
  }
  options_.on_progress(progress);
  next_report_ = budget_.elapsed_seconds() + kSecondsBetweenReports;
}

void Run::report_if_due(std::string_view stage) {
  if (budget_.elapsed_seconds() >= next_report_) announce(stage);
}

void Run::save_if_due() {
  if (checkpoint_ && checkpoint_->is_due(budget_) && !budget_.expired()) {
    checkpoint_->save(state(), budget_);
  }
}

void Run::end_round(std::string_view stage) {
  book(stage);
  report_if_due(stage);
  save_if_due();
}

void Run::warn(std::string warning) {
  const std::scoped_lock lock(warnings_mutex_);
  warnings_.insert(std::move(warning));
}

std::vector<std::string> Run::finish() {
  announce("done");
  std::vector<std::string> warnings = sdp_.warnings();
  std::ranges::move(patches_.warnings(parts_), std::back_inserter(warnings));
  warnings.insert(warnings.end(), warnings_.begin(), warnings_.end());
  if (checkpoint_) {
    checkpoint_->save(state(), budget_);
    std::ranges::move(checkpoint_->warnings(), std::back_inserter(warnings));
  }
  return warnings;
}

Certificate Run::certificate(Interval claims, std::vector<Vertex> set) const {
  ProofNode proof = kind_ == CertificateKind::theta ? sdp_.theta_proof() : parts_.proof();
  return Certificate(std::make_shared<CertificateData>(CertificateData{
      kind_, graph_digest(graph_), claims.lower, claims.upper, std::move(set), std::move(proof)}));
}

}  // namespace thetaset
