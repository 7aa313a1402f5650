// Lowers the clique cover, and where it ends as low as the best bound and close above the set, asks
// a SAT solver for a set that meets it. Only the cover is a proof.

#include <algorithm>

#include "arithmetic/random.hpp"
#include "pipeline/engine/activities/activities.hpp"
#include "pipeline/engine/components/cover_descent.hpp"
#include "rounding/tight_cover/cover_formula.hpp"

namespace thetaset {
namespace {

class TightCoverActivity final : public Activity {
 public:
  explicit TightCoverActivity(const OpenComponent& open)
      : Activity(open),
        seed_(derive_seed(options_.seed + 1, component_.lineage().id)),
        heaviest_(std::ranges::max(component_.weights())),
        ceiling_(component_.bound()) {}

  double claim() const override {
    if (is_out_of_memory_ || yields_to_patches()) return 0;
    if (!is_packed()) return packing_claim();
    if (!is_worth_asking()) return 0;
    if (slack() > 0) return kLooseClaim * std::min(1.0, kLoosePatience / (asked_work_ + 1e-9));
    if (asked_work_ < kOpeningWork) return kOpeningClaim;
    return kTightClaim * std::min(1.0, kTightPatience / asked_work_);
  }

  bool deserves_overtime() const override {
    return is_packed() && slack() == 0 && asked_work_ < kOvertime;
  }

  int useful_threads() const override { return 1; }
  double least_work() const override { return pass_work_; }

  double advance(double work, const Budget& budget, Findings& found) override {
    double done = 0;
    if (!descent_) {
      is_out_of_memory_ = !fits(CoverDescent::bytes(component_), budget);
      if (is_out_of_memory_) return 0;
      done = descent_.emplace(component_, options_.seed, budget).work();
    }
    // The passes go on between the questions, since a lower cover makes them far easier.
    do {
      done += pass_work_ = descent_->repack(budget);
      if (is_packed() && is_worth_asking()) done += ask(budget, found);
    } while (done < work && found.sets.empty() && descent_->total() > component_.weight() &&
             claim() > 0 && !budget.expired());
    found.bound = {descent_->total(), Proof::combinatorial,
                   [this] { return ProofNode{descent_->cover()}; }};
    return done;
  }

  double held_bytes() const override {
    return (descent_ ? CoverDescent::bytes(component_) : 0) +
           (formula_ ? CoverFormula::bytes(component_.graph(), kMostSlack) : 0);
  }

 private:
  // A cover that may come close to the set is worth more time than one that only lowers the bound.
  static constexpr double kHopefulClaim = 0.5;
  static constexpr double kBoundingClaim = 0.02;
  // On a local graph the patches hold the cliques, and beyond this size a pass takes too long to
  // risk. That does not hold while the cover is the best bound, and within this share of the set.
  static constexpr double kMostLocalSize = 3e4;
  static constexpr Units kNearDivisor = 12;
  // A set that meets the cover ends the run, so the claim is high, but only once the local search
  // has had its chance. With slack, the cover is a weak guide. Each fades after its patience.
  static constexpr double kOpeningClaim = 1;
  static constexpr double kOpeningWork = 0.25;
  static constexpr double kTightClaim = 3;
  static constexpr double kTightPatience = 5;
  static constexpr double kLooseClaim = 0.2;
  static constexpr double kLoosePatience = 0.5;
  // A run without a time limit waits this long for a set that meets the cover.
  static constexpr double kOvertime = 4;
  // In steps of the weights. Each further one makes the formula many times harder.
  static constexpr int kMostSlack = 2;
  // The set is close if it lacks at most this share of the bound, or so many heaviest vertices.
  static constexpr Units kCloseDivisor = 50;
  static constexpr Units kCloseVertices = 3;

  static constexpr double kFirstPassWorkPerItem = 2e-7;
  static constexpr double kShareOfMemory = 0.25;

  static bool fits(double bytes, const Budget& budget) {
    return bytes <= kShareOfMemory * static_cast<double>(budget.memory());
  }

  bool yields_to_patches() const {
    const Units cover = component_.rounded_bound(component_.cover_bound().value);
    if (cover <= component_.bound() && cover - component_.weight() <= cover / kNearDivisor)
      return false;
    return open_.awaits_patches(1) || (open_.is_local && component_.size() > kMostLocalSize);
  }

  bool is_packed() const { return descent_ && descent_->is_at_rest(); }

  bool is_close(Units value) const {
    const Units gap = value - component_.weight();
    return gap <= value / kCloseDivisor || gap / kCloseVertices <= heaviest_;
  }

  double packing_claim() const {
    const std::optional<Units> hope = descent_ ? descent_->hope() : std::nullopt;
    return !hope || is_close(*hope) ? kHopefulClaim : kBoundingClaim;
  }

  // The weight to ask for: the most that a set may still have.
  Units target() const {
    return std::min({component_.bound(), component_.rounded_bound(descent_->total()), ceiling_});
  }
  Units slack() const { return (descent_->total() - target()) / component_.weight_step(); }

  bool is_worth_asking() const {
    return target() > component_.weight() && slack() <= kMostSlack && is_close(target());
  }

  double ask(const Budget& budget, Findings& found) {
    const std::pair question(target(), slack());
    const bool is_new = !formula_ || question != question_;
    const double before = is_new ? 0 : formula_->work();
    if (is_new) {
      formula_.reset();
      is_out_of_memory_ = !fits(CoverFormula::bytes(component_.graph(), kMostSlack), budget);
      if (is_out_of_memory_) return 0;
      question_ = question;
      formula_.emplace(component_.graph(), component_.weights(), descent_->cover(),
                       static_cast<int>(slack()), seed_);
    }
    if (auto set = formula_->search(budget)) found.sets.push_back(std::move(*set));
    if (formula_->is_refuted()) ceiling_ = question.first - component_.weight_step();
    const double work = formula_->work() - before;
    asked_work_ += work;
    if (!is_worth_asking()) formula_.reset();
    return work;
  }

  std::uint64_t seed_;
  Units heaviest_;
  Units ceiling_;  // The solver has found no set to be heavier. That is not proved.
  std::pair<Units, Units> question_;  // The target and the slack of the formula.
  std::optional<CoverDescent> descent_;
  std::optional<CoverFormula> formula_;
  double pass_work_ = kFirstPassWorkPerItem * component_.size();
  double asked_work_ = 0;
  bool is_out_of_memory_ = false;
};

}  // namespace

std::unique_ptr<Activity> make_tight_cover_activity(const OpenComponent& open) {
  return std::make_unique<TightCoverActivity>(open);
}

}  // namespace thetaset
