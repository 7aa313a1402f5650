// Branch and bound, in earnest only where it is predicted to finish.

#include <algorithm>
#include <cmath>

#include "arithmetic/directed.hpp"
#include "arithmetic/random.hpp"
#include "pipeline/engine/activities/activities.hpp"
#include "solver/search/search.hpp"

namespace thetaset {
namespace {

// Components up to this size are first searched, for this much work a vertex.
constexpr Vertex kTinyVertices = 150;
constexpr double kTinyWorkPerVertex = 2e-5;

constexpr const char* kLostProofWarning =
    "the proof of an exact search outgrew the memory and was given up, so the search cannot lower "
    "the certified bound; raise the memory limit, or ask for no certificate";

// What a complete search proves. A certificate must prove the bound, so if one is wanted, a search
// without its tree is void.
std::optional<BoundOffer> bound_of_search(const Component& component, Units best_weight,
                                          std::optional<SearchTree>& tree) {
  if (component.lineage().keeps_proofs && !tree) return std::nullopt;
  return BoundOffer{best_weight, Proof::search, [&tree] { return ProofNode{std::move(*tree)}; }};
}

class SearchActivity final : public Activity {
 public:
  using Activity::Activity;

  double claim() const override {
    if (component_.graph().vertex_count() > kMostSearchVertices || has_ended_) return 0;
    if (!search_) return kLeastPromisingClaim;
    if (is_promising()) return promising_claim();
    return is_dense() ? kSamplingClaim : kProbingClaim;
  }

  int useful_threads() const override {
    return search_ && search_->uses_threads() && !is_sampling() ? open_.context.threads() : 1;
  }

  bool deserves_overtime() const override {
    return search_ && predicted_work_ + search_->work() < kLongestWait;
  }

  double work_to_finish() const override { return has_ended_ ? kInfinity : predicted_work_; }

  double advance(double work, const Budget& budget, Findings& found) override {
    const double before = search_ ? search_->work() : 0;
    if (!search_) {
      has_ended_ = Search::bytes(component_.graph()) > kShareOfMemory * budget.memory();
      if (has_ended_) return 0;
      search_.emplace(component_.graph(), component_.weights(), options_.certify);
    }
    search_->offer(component_.set());
    const int threads = is_sampling() || !search_->uses_threads() ? 1 : budget.threads();
    if (is_sampling()) {
      search_->sample(work, derive_seed(options_.seed, ++samplings_), budget);
    } else {
      search_->run(work / threads, budget);
    }
    if (search_->best_weight() > component_.weight()) found.sets.push_back(search_->best_set());
    predicted_work_ = search_->estimate_work_left(open_.context.threads());
    has_ended_ = search_->complete();
    if (options_.certify && !search_->has_tree()) open_.context.run.warn(kLostProofWarning);
    tree_ = search_->take_tree();
    if (has_ended_) found.bound = bound_of_search(component_, search_->best_weight(), tree_);
    return threads * (search_->work() - before);
  }

  double held_bytes() const override {
    return search_ ? Search::bytes(component_.graph()) + search_->tree_bytes() : 0;
  }

 private:
  // A search that will finish ends the run, one that samples competes with the local search, and
  // any other only keeps its prediction up to date.
  static constexpr double kLeastPromisingClaim = 1;
  static constexpr double kMostPromisingClaim = 60;
  static constexpr double kSamplingClaim = 0.5;
  static constexpr double kProbingClaim = 0.02;
  // A promising claim is this many times the work done over the work left. So the others first get
  // a few percent of what the search will take, in case they end the run sooner. They get a quarter
  // if θ may still prove the set optimal and the search needs only a comfortable share of the time.
  static constexpr double kClaimGrowth = 400;
  static constexpr double kClaimGrowthBesideTheta = 60;
  static constexpr double kShareOfMemory = 0.25;
  // From this density, greedy sets are short enough for sampling to find a hidden one.
  static constexpr double kSamplingDensity = 0.15;

  bool is_dense() const {
    const double n = component_.graph().vertex_count();
    return static_cast<double>(component_.graph().edge_count()) >= kSamplingDensity * n * n / 2;
  }

  bool is_sampling() const { return is_dense() && !is_promising(); }
  bool is_promising() const { return std::isfinite(work_to_finish()) && open_.is_near_its_end(); }

  double promising_claim() const {
    const double theta = open_.board.sdp.theta_lower;
    const double next_weight =
        component_.unit().value_down(component_.weight() + component_.weight_step());
    const double growth = theta < next_weight && !open_.is_racing_the_clock()
                              ? kClaimGrowthBesideTheta
                              : kClaimGrowth;
    if (growth * search_->work() >= kMostPromisingClaim * predicted_work_)
      return kMostPromisingClaim;
    return std::max(growth * search_->work() / predicted_work_, kLeastPromisingClaim);
  }

  std::optional<Search> search_;
  std::optional<SearchTree> tree_;
  double predicted_work_ = kInfinity;
  std::uint64_t samplings_ = 0;
  bool has_ended_ = false;
};

}  // namespace

std::unique_ptr<Activity> make_search_activity(const OpenComponent& open) {
  return std::make_unique<SearchActivity>(open);
}

void search_if_tiny(Component& component, const Budget& budget) {
  const Vertex n = component.graph().vertex_count();
  if (n > kTinyVertices || component.is_solved() || budget.expired()) return;
  SearchResult found = search(component.graph(), component.weights(), component.set(),
                              kTinyWorkPerVertex * n, component.lineage().keeps_proofs, budget);
  component.offer_set(std::move(found.set));
  if (!found.complete) return;
  if (const auto bound = bound_of_search(component, found.weight, found.tree)) {
    component.offer_bound(*bound);
  }
}

}  // namespace thetaset
