// Rounding by a value function approximation: that of the patches after each of their generations,
// and that of the SDP once. Its sets feed the local search.

#include <algorithm>
#include <cmath>

#include "arithmetic/random.hpp"
#include "patches/slack_focus.hpp"
#include "pipeline/engine/activities/activities.hpp"
#include "rounding/local_search/recombine.hpp"
#include "rounding/patches/islands.hpp"
#include "rounding/patches/patch_rounding.hpp"
#include "rounding/vfa/vfa_rounding.hpp"

namespace thetaset {
namespace {

class VfaActivity final : public Activity {
 public:
  using Activity::Activity;

  double claim() const override {
    if (open_.is_rounding_due()) return open_.is_local || is_alone() ? kBlockingClaim : kUsualClaim;
    if (loop_) return patches_ ? kSpareClaim : sdp_claim();
    if (can_round_sdp()) return sdp_claim();
    return open_.is_local && cooled_patches() && !is_hurried_ && !is_alone() ? kSpareClaim : 0;
  }

  int useful_threads() const override { return threads_by_size(kSizePerThread); }
  bool deserves_overtime() const override { return is_alone(); }

  double advance(double work, const Budget& budget, Findings& found) override {
    if (!loop_ || (open_.is_rounding_due() && patches_ != cooled_patches())) begin();
    const double before = loop_->work();
    if (!is_hurried_) loop_->run(work, budget);
    double done = loop_->work() - before;
    // Close to the end of the run, what is left is completed greedily.
    const bool is_late = !is_unhurried() && open_.work_left() < kLatestEnd * component_.size();
    if ((loop_->is_complete() || is_late || is_hurried_) && !budget.expired())
      done += finish(budget, found);
    return done;
  }

  double held_bytes() const override {
    if (!loop_) return 0;
    return patches_ ? predicted_rounding_bytes(*patches_) : kSdpBytesPerItem * component_.size();
  }

 private:
  // The next generation of patches waits for the rounding. Further roundings of the last one, with
  // other seeds, give the local search sets to recombine.
  static constexpr double kBlockingClaim = 8;
  static constexpr double kUsualClaim = 1;
  static constexpr double kSpareClaim = 0.3;
  // A rounding may take this share of the work that is left, and its effort grows with the
  // generations.
  static constexpr double kShareOfWork = 0.3;
  static constexpr double kLeastEffort = 0.05;
  static constexpr double kFirstEffort = 0.15;
  static constexpr double kMostEffort = 3;
  static constexpr double kEffortGrowth = 2.5;
  static constexpr double kLongestFirstRounding = 0.5;
  // Completing and handing in a set takes this for each vertex and edge, with room to spare.
  static constexpr double kLatestEnd = 4e-7;
  // The local search concentrates on the patches with this share of the slack, if they are few.
  static constexpr double kFocusShare = 0.9;
  static constexpr double kMostFocus = 0.5;

  // The SDP's VFA is at its best near perfection, where the graphs are small. On large ones the
  // local search soon overtakes it.
  static constexpr Vertex kSmallForSdp = 600;
  static constexpr double kLargeSdpClaim = 0.1;
  static constexpr double kSdpBytesPerItem = 100;

  static constexpr double kSizePerThread = 5e3;

  // With no local search behind it, each generation is rounded once, and in earnest.
  bool is_alone() const { return options_.method == Method::patches; }
  bool is_unhurried() const { return is_alone() && !options_.time_limit; }
  bool is_small() const { return component_.graph().vertex_count() <= kSmallForSdp; }
  double sdp_claim() const { return is_small() ? kUsualClaim : kLargeSdpClaim; }

  bool can_round_sdp() const {
    if (has_rounded_sdp_ || !open_.board.sdp.dual) return false;
    return is_small() || longest_sdp_pick(component_.graph()) <= kLargeSdpClaim * open_.work_left();
  }

  std::shared_ptr<const CooledPatches> cooled_patches() const { return open_.board.patches.cooled; }

  void begin() {
    const Graph& graph = component_.graph();
    loop_.reset();
    is_hurried_ = false;
    patches_ = open_.is_rounding_due() || !can_round_sdp() ? cooled_patches() : nullptr;
    if (!patches_) {
      has_rounded_sdp_ = true;
      loop_.emplace(graph, make_sdp_rounding(graph, *open_.board.sdp.dual, options_));
      return;
    }
    generation_ = open_.board.patches.generations;
    const double most_work = is_unhurried() ? kInfinity : kShareOfWork * open_.team_work_left();
    double effort = std::min(kFirstEffort * std::pow(kEffortGrowth, roundings_), kMostEffort);
    if (is_alone()) effort = roundings_ == 0 ? kQuickRoundingEffort : 1;
    while (effort > kLeastEffort && predicted_rounding_work(*patches_, effort) > most_work)
      effort /= 2;
    // A first set that would take long is better had from the ranking alone.
    const double patience =
        roundings_ == 0 && !is_alone() ? std::min(most_work, kLongestFirstRounding) : most_work;
    is_hurried_ = predicted_rounding_work(*patches_, effort) > patience;
    const auto seed = derive_seed(options_.seed + component_.lineage().id, ++roundings_);
    loop_.emplace(
        graph, make_patch_rounding(graph, *patches_, {effort, component_.rounded_weight(), seed}));
  }

  // Returns the work done.
  double finish(const Budget& budget, Findings& found) {
    const Graph& graph = component_.graph();
    std::vector<Vertex> set = loop_->result().set;
    loop_.reset();
    const auto patches = std::exchange(patches_, nullptr);
    if (patches) found.rounded_generations = generation_;
    if (!patches || is_hurried_) {
      found.sets.push_back(std::move(set));
      return 0;
    }
    RoundedSet mended =
        solve_islands(graph, component_.weights(), component_.unit(), *patches, set, budget);
    RoundedSet best = recombine(graph, component_.weights(), component_.set(), mended.set, budget);
    found.focus = vertices_with_slack(*patches->system, patches->state, best.set, kFocusShare);
    if (static_cast<double>(found.focus->size()) > kMostFocus * graph.vertex_count()) {
      found.focus->clear();
    }
    found.sets.push_back(std::move(mended.set));
    found.best_set = std::move(best.set);
    return mended.work + best.work;
  }

  std::optional<RoundingLoop> loop_;
  std::shared_ptr<const CooledPatches> patches_;  // Those being rounded, if it is not the SDP.
  int generation_ = 0;
  int roundings_ = 0;
  bool is_hurried_ = false;
  bool has_rounded_sdp_ = false;
};

}  // namespace

std::unique_ptr<Activity> make_vfa_activity(const OpenComponent& open) {
  return std::make_unique<VfaActivity>(open);
}

}  // namespace thetaset
