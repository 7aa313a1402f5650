// What all the stages of one call of solve() or theta() share: the decomposed graph, the solvers,
// the progress reports, the list of stages and the checkpoint.

#pragma once

#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "checker/certificate_data.hpp"
#include "pipeline/engine/run/checkpoint.hpp"

namespace thetaset {

class Run {
 public:
  /// Reduces and splits the graph, gives each component a first set and bound, and restores the
  /// checkpoint. RuleSet::stable_set() goes only as far as it is cheap.
  Run(const Graph& graph, CertificateKind kind, RuleSet rules, const ThetaOptions& options,
      const Budget& budget);

  Decomposition& parts() { return parts_; }
  const Decomposition& parts() const { return parts_; }
  const Budget& budget() const { return budget_; }
  std::uint64_t seed() const { return options_.seed; }
  const Resources& resources() const { return resources_; }
  SdpBounds& sdp() { return sdp_; }
  const SdpBounds& sdp() const { return sdp_; }

  PatchBounds& patches() { return patches_; }

  /// Whether the proved relative gap is at most `gap`, if one is given.
  bool has_reached(std::optional<double> gap) const { return gap && bounds().width() <= *gap; }

  /// Hands the components of a new refinement what the checkpoint holds of them.
  void restore(const Decomposition& refinement);

  /// Says what is about to start, where it has no rounds to report.
  void announce(std::string_view stage);
  void report_if_due(std::string_view stage);
  /// Books this share of the time since the last booking to `stage`, with what has been gained.
  void book(std::string_view stage, double share = 1);
  void save_if_due();
  /// Ends a round of work with all three.
  void end_round(std::string_view stage);
  /// Adds to the run's warnings, unless it has this one. Any thread may call it.
  void warn(std::string warning);
  /// Saves the checkpoint, and returns the run's warnings.
  std::vector<std::string> finish();

  const std::vector<Stage>& stages() const { return stages_; }
  const std::vector<Milestone>& history() const { return history_; }
  Certificate certificate(Interval claims, std::vector<Vertex> set = {}) const;

 private:
  RunState state() { return {parts_, resources_, sdp_, patches_}; }
  Interval bounds() const;
  Decomposition decompose(RuleSet rules);

  const Graph& graph_;
  CertificateKind kind_;
  const ThetaOptions& options_;
  const Budget& budget_;
  double booked_until_;
  std::optional<Checkpoint> checkpoint_;
  Decomposition parts_;
  Resources resources_;
  SdpBounds sdp_;
  PatchBounds patches_;
  std::vector<Stage> stages_;
  std::vector<Milestone> history_;
  double next_report_ = 0;
  std::mutex warnings_mutex_;
  std::set<std::string> warnings_;  // Sorted, so that their order does not depend on the threads.
};

}  // namespace thetaset
