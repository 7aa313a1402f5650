// The patch bound as an anytime solver. docs/patches.md explains the method.
//
// It works in generations. Each covers the graph with balls (ball_cover.hpp), cools their shares
// (cooling.hpp), and proves the bound after each level (patch_bound.hpp). The first has small balls
// and is over at once. Each later one has larger balls where the gap lies, and keeps the old ones
// elsewhere.

#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "patches/cooling.hpp"
#include "patches/generation_plan.hpp"
#include "patches/patch_bound.hpp"

namespace thetaset {

/// A generation that has been cooled to its end. It is the value function approximation that the
/// rounding uses.
struct CooledPatches {
  std::shared_ptr<const PatchSystem> system;
  PatchShares state;
  double temperature = 0;
  /// The bound in plain floating point, and Cooling::latest_yield().
  double estimate = 0;
  double latest_yield = 0;
};

/// Where a solver stood at its best bound, for a checkpoint.
struct SavedPatches {
  PatchCover cover;
  GenerationPlan plan;
  double temperature = 0;
};

class PatchSolver {
 public:
  /// What the solver must know of the run.
  struct Goal {
    /// A bound of this or less proves the best set optimal. The gap is measured to it.
    Units weight = 0;
    /// A bound is proved only if it is under this.
    Units useful_below = 0;
    /// The nominal seconds in which the present generation should end.
    double work_left = 0;
  };

  /// For a graph with at least one vertex, and positive weights. Both must outlive it.
  PatchSolver(const Graph& graph, std::span<const Units> weights, std::uint64_t seed);

  /// Proves a stored bound again, and goes on from it. Returns whether it could.
  bool resume(const SavedPatches& saved, const Budget& budget);
  /// Keeps the patches of a graph that differs from this one in a few places.
  void inherit(SavedPatches saved) { inheritance_ = std::move(saved); }
  /// Warms those patches a little, and goes on from them. Returns whether there were any that fit.
  bool take_up_inheritance(const Budget& budget);
  bool is_heir() const { return is_heir_; }

  /// Whether a generation is under way.
  bool is_busy() const { return cover_ || cooling_; }
  /// Goes on cooling the latest generation, if a heavier set has made that worthwhile. Says
  /// whether.
  bool cool_further(Units set_weight);
  /// Begins the next generation. From the third on, its new balls go to the slack of the stable
  /// `set`.
  void start_generation(std::span<const Vertex> set);
  /// Does a short piece of the present generation. It may find that none fits, and end the solver.
  void advance(const Goal& goal, const Budget& budget);
  /// Whether no further generation can help.
  bool has_ended() const { return has_ended_; }
  bool lacked_memory() const { return lacked_memory_; }
  /// Frees all but the best bound, and ends the solver.
  void release();

  /// The lowest bound that it has proved.
  const std::optional<PatchBound>& best() const { return best_; }
  /// Needs best().
  SavedPatches saved() const { return {best_->cover(), best_plan_, best_temperature_}; }
  /// The latest generation, from its end until the next one has its patches.
  const std::shared_ptr<const CooledPatches>& cooled() const { return cooled_; }
  /// How many have been cooled, and the plan of the latest to begin.
  int generations() const { return generations_; }
  const GenerationPlan& plan() const { return plan_; }

  const ScaledWeights& weights() const { return weights_; }
  /// In nominal seconds, summed over the threads.
  double work() const { return work_; }
  double held_bytes() const;

 private:
  void start_cover();
  void extend_cover(const Goal& goal, const Budget& budget);
  bool keeps_plan(const Goal& goal, const Budget& budget);
  void cool(const Goal& goal, const Budget& budget);
  bool has_cooled_enough(const Goal& goal) const;
  void prove(const Goal& goal, const Budget& budget);

  const Graph& graph_;
  ScaledWeights weights_;
  std::uint64_t seed_;

  GenerationPlan plan_;
  GenerationPlan last_plan_;     // Of the latest generation that was cooled.
  std::vector<Vertex> centres_;  // Of the present cover.
  SystemSize kept_;              // The patches that it takes over,
  SystemSize balls_;             // and those that it adds.
  bool is_plan_fitted_ = false;
  std::optional<BallCover> cover_;
  std::optional<Cooling> cooling_;
  std::shared_ptr<const CooledPatches> cooled_;

  std::optional<SavedPatches> inheritance_;
  bool is_heir_ = false;

  std::optional<PatchBound> best_;
  GenerationPlan best_plan_;
  double best_temperature_ = 0;
  int generations_ = 0;
  bool has_ended_ = false;
  bool lacked_memory_ = false;
  double work_ = 0;
};

}  // namespace thetaset
