#include "pipeline/run.hpp"

#include <algorithm>

#include "checker/digest.hpp"

namespace thetaset {
namespace {

constexpr double kSecondsBetweenReports = 0.2;

std::optional<Checkpoint> open_checkpoint(const Graph& graph, const ThetaOptions& options) {
  if (options.checkpoint.empty()) return std::nullopt;
  return Checkpoint(options.checkpoint, graph);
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
      parts_(graph, options.reductions ? rules : RuleSet::none(), options, budget) {
  book("reduce");
  announce("reduce");
  if (!checkpoint_) return;
  checkpoint_->restore(parts_, budget);
  book("checkpoint");
}

Interval Run::bounds() const {
  if (kind_ == CertificateKind::theta) return parts_.theta();
  return {parts_.unit().value_nearest(parts_.weight()), parts_.unit().value_up(parts_.bound())};
}

// A round that found nothing adds its time to the last stage of its name.
void Run::book(std::string_view stage) {
  const double now = budget_.elapsed_seconds();
  const Interval best = bounds();
  const bool changed = stages_.empty() || best.lower != stages_.back().weight ||
                       best.upper != stages_.back().upper_bound;
  auto entry = std::ranges::find(stages_.rbegin(), stages_.rend(), stage, &Stage::name);
  if (entry == stages_.rend() || (changed && entry != stages_.rbegin())) {
    stages_.push_back({std::string(stage)});
    entry = stages_.rbegin();
  }
  entry->seconds += now - std::exchange(booked_until_, now);
  stages_.back().weight = best.lower;
  stages_.back().upper_bound = best.upper;
}

void Run::announce(std::string_view stage) {
  if (!options_.on_progress) return;
  const Interval best = bounds();
  const SolverSummary solvers = summarize_solvers(parts_);
  options_.on_progress({std::string(stage), budget_.elapsed_seconds(), best.lower, best.upper,
                        solvers.iterations, solvers.rank});
  next_report_ = budget_.elapsed_seconds() + kSecondsBetweenReports;
}

void Run::end_round(std::string_view stage) {
  book(stage);
  if (budget_.elapsed_seconds() >= next_report_) announce(stage);
  if (checkpoint_ && checkpoint_->is_due(budget_) && !budget_.expired()) {
    checkpoint_->save(parts_, budget_);
  }
}

std::vector<std::string> Run::finish() {
  announce("done");
  std::vector<std::string> warnings = parts_.warnings();
  if (checkpoint_) {
    checkpoint_->save(parts_, budget_);
    if (!checkpoint_->failure().empty()) warnings.push_back(checkpoint_->failure());
  }
  return warnings;
}

Certificate Run::certificate(Interval claims, std::vector<Vertex> set) const {
  auto data = std::make_shared<CertificateData>(parts_.evidence(kind_));
  data->digest = graph_digest(graph_);
  data->lower = claims.lower;
  data->upper = claims.upper;
  data->set = std::move(set);
  return Certificate(std::move(data));
}

SolverSummary summarize_solvers(const Decomposition& parts) {
  SolverSummary summary;
  double largest = 0;
  for (const Component* component : parts.components()) {
    const SdpSolver* sdp = component->sdp_if_any();
    if (sdp == nullptr || !sdp->solver()) continue;
    summary.iterations += sdp->iterations();
    if (component->size() <= largest) continue;
    largest = component->size();
    summary.solver = sdp->solver();
    summary.rank = sdp->rank();
  }
  return summary;
}

}  // namespace thetaset
