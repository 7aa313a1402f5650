// Cyclic struction, with most of the time while the graph shrinks, and next to none otherwise.
//
// Its kernel helps no other activity until the component is refined, and that makes them all start
// anew. So it refines when nothing is left, or when it has stalled on a clearly smaller kernel.

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "pipeline/engine/activities/activities.hpp"
#include "reduce/regional_struction.hpp"

namespace thetaset {
namespace {

class StructionActivity final : public Activity {
 public:
  explicit StructionActivity(const OpenComponent& open)
      : Activity(open),
        first_count_(component_.graph().vertex_count()),
        count_(first_count_),
        count_before_level_(first_count_),
        has_ended_(!options_.reductions || component_.size() > kMostSizePerVertex * first_count_) {}

  double claim() const override {
    if (has_ended_) return 0;
    // The first turn may be a sprint, which a small claim would have to pay off for long.
    if (!struction_) return is_time_to_start() ? kShrinkingClaim : 0;
    const bool is_probing = struction_->level() <= kLastProbingLevel;
    if (must_make_way()) return kStalledClaim;
    const double promise = std::min(std::max(pace(), thrift()), 1.0);
    return std::max(kShrinkingClaim * promise * promise * promise,
                    is_probing ? kProbingClaim : kStalledClaim);
  }

  int useful_threads() const override { return threads_by_size(kSizePerThread); }
  double least_work() const override { return struction_ ? 0 : copying_work(); }
  bool deserves_overtime() const override { return pace() >= 1; }

  double advance(double work, const Budget& budget, Findings& found) override {
    const Budget share = budget.with_memory(budget.memory() / kPartsOfMemory);
    const double sprint = claim() >= kShrinkingClaim ? longest_sprint() : 0;
    double done = 0;
    if (!struction_) {
      has_ended_ = kScratchBytes + CyclicStruction::least_bytes(component_.graph()) >
                   static_cast<double>(share.memory());
      if (has_ended_) return 0;
      struction_.emplace(component_.graph(), component_.weights(), component_.unit(),
                         useful_threads(), share);
      done = copying_work();
    }
    do {
      done += advance_in_level(work, share);
      if (should_refine(budget)) return done + refine(budget, found);
      has_ended_ = struction_->has_ended();
    } while ((done < work || (done < sprint && thrift() >= 1)) && !has_ended_ && !must_make_way() &&
             !budget.expired());
    if (has_ended_) struction_.reset();
    return done;
  }

  double held_bytes() const override { return struction_ ? struction_->bytes() : 0; }

 private:
  // Finishing ends the run. The first levels are cheap, and tell whether there is hope.
  static constexpr double kShrinkingClaim = 40;
  static constexpr double kProbingClaim = 0.2;
  static constexpr double kStalledClaim = 0.03;
  static constexpr int kLastProbingLevel = 3;
  // With more edges for each vertex, no window holds the neighbours' neighbours.
  static constexpr double kMostSizePerVertex = 250;
  static constexpr std::uint64_t kPartsOfMemory = 2;
  // Its windows and their logs take this much, however small the graph is.
  static constexpr double kScratchBytes = 1e5;

  // The rate of removal is that of about this last share of its work.
  static constexpr double kRecentShare = 0.2;
  // A vertex that goes for this much work is cheaper than what it would cost the other activities.
  static constexpr double kCheapWorkPerVertex = 6e-5;
  // While they go so cheaply, a turn may last this long, since many graphs are gone by then.
  static constexpr double kLongestSprint = 0.5;
  // Graphs that it finishes take less than this for each vertex, and soon lose this share.
  static constexpr double kMostWorkPerVertex = 2e-3;
  static constexpr double kLeastRemovedShare = 0.1;
  // A run without a time limit waits this long for it to finish.
  static constexpr double kOvertime = 30;
  // It has stalled if a level that chains structions removes less than this share.
  static constexpr int kFirstStallingLevel = 5;
  static constexpr double kStalledShare = 0.02;

  // A kernel is worth a new start if it has at most these shares of the vertices and the edges.
  static constexpr double kMostVertexShare = 0.7;
  static constexpr double kMostEdgeShare = 1.15;
  // For each vertex and edge: copying a graph, and making components of a kernel.
  static constexpr double kCopyingWorkPerItem = 3e-8;
  static constexpr double kRefiningWorkPerItem = 5e-7;
  // The others need this many times the work of refining to make use of a kernel.
  static constexpr double kLeastWorkAfterRefining = 4;

  // On a graph of this size a first set and bound come first, since a sprint cannot finish it.
  static constexpr double kLeastWaitingSize = 1e6;
  static constexpr double kLargeGraphPatience = 0.4;
  // To leave a kernel worth refining takes at least this work for each vertex and edge.
  static constexpr double kLeastWorkPerItem = 4e-6;

  // What a first generation of patches takes, with room to spare.
  static constexpr double kFirstPatchesWorkPerItem = 3e-6;

  static constexpr double kSizePerThread = 2e3;

  // Its rates count the work of two threads as one, since that saves the time of the others too.
  double team() const { return std::min(open_.context.threads(), 2); }
  // What is left in those terms.
  double left() const {
    return options_.time_limit ? open_.context.work_left * open_.context.threads() / team()
                               : kOvertime;
  }
  double copying_work() const { return kCopyingWorkPerItem * component_.size(); }
  double longest_sprint() const { return team() * std::min(kLongestSprint, left() / 10); }

  bool is_time_to_start() const {
    if (component_.size() < kLeastWaitingSize) return true;
    const double work = open_.context.work_left * open_.context.threads();
    return !open_.awaits_patches(1) &&
           (!options_.time_limit || work >= kLeastWorkPerItem * component_.size());
  }

  double rate() const { return recent_work_ > 0 ? recent_removed_ / recent_work_ : 0; }
  // At least 1 while vertices go cheaply.
  double thrift() const { return rate() * kCheapWorkPerVertex; }
  bool has_shrunk() const { return count_ <= (1 - kLeastRemovedShare) * first_count_; }
  // At least 1 while it is on course to finish.
  double pace() const {
    if (has_ended_ || !has_shrunk()) return 0;
    return rate() * std::min(left(), kMostWorkPerVertex * first_count_) / count_;
  }

  // Whether it will not finish, and the first patches need the time that is left.
  bool must_make_way() const {
    const double needed = kFirstPatchesWorkPerItem * component_.size();
    const bool has_shown_its_pace = has_shrunk() || work_ > kLeastRemovedShare * needed;
    return options_.time_limit && open_.awaits_patches(1) && has_shown_its_pace && pace() < 1 &&
           open_.team_work_left() < needed;
  }

  double advance_in_level(double work, const Budget& budget) {
    const int level = struction_->level();
    const double done = struction_->advance(work, budget) / team();
    const double before = std::exchange(count_, struction_->vertex_count());
    work_ += done;
    const double kept = work_ > 0 ? std::exp(-done / (kRecentShare * work_)) : 0;
    recent_work_ = kept * recent_work_ + done;
    recent_removed_ = kept * recent_removed_ + std::max(before - count_, 0.0);
    if (struction_->level() > level) {
      has_stalled_ =
          level >= kFirstStallingLevel && count_ > (1 - kStalledShare) * count_before_level_;
      count_before_level_ = count_;
    }
    return done * team();
  }

  double refining_work() const {
    return kRefiningWorkPerItem * (count_ + static_cast<double>(struction_->edge_count()));
  }

  bool should_refine(const Budget& budget) const {
    if (count_ == 0) return true;
    const auto edges = static_cast<double>(component_.graph().edge_count());
    if (budget.expired() || count_ > kMostVertexShare * first_count_ ||
        static_cast<double>(struction_->edge_count()) > kMostEdgeShare * edges) {
      return false;
    }
    if (left() < kLeastWorkAfterRefining * refining_work()) return false;
    // The last vertices cost the most, so on a large graph no prediction is worth the risk of
    // ending with a kernel that nobody has bounded.
    if (component_.size() >= kLeastWaitingSize && work_ > kLargeGraphPatience * left()) return true;
    // Cheap gains are left too, once it has had more time than remains.
    return has_stalled_ || struction_->has_ended() ||
           (pace() < 1 && (thrift() < 1 || work_ > left()));
  }

  double refine(const Budget& budget, Findings& found) {
    const double work = refining_work();
    found.kernel = std::move(*struction_).kernel(budget.threads());
    struction_.reset();
    has_ended_ = true;
    return work;
  }

  std::optional<RegionalStruction> struction_;
  // Counts of vertices.
  double first_count_;
  double count_;
  double count_before_level_;
  double work_ = 0;
  // Sums in which the older slices fade.
  double recent_work_ = 0;
  double recent_removed_ = 0;
  bool has_stalled_ = false;
  bool has_ended_;
};

}  // namespace

std::unique_ptr<Activity> make_struction_activity(const OpenComponent& open) {
  return std::make_unique<StructionActivity>(open);
}

}  // namespace thetaset
