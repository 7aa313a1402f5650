#include "patches/patch_solver.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "arithmetic/directed.hpp"
#include "patches/slack_focus.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// New balls go where this share of the slack lies; the rest is what the cooling has left
// everywhere.
constexpr double kFocusShare = 0.9;
// If that is more than this share of the graph, old patches at its rim would cost more than they
// save.
constexpr double kMostFocus = 0.7;
// The size of a system is predicted from so many of its balls.
constexpr std::size_t kSampledBalls = 100;
// Above these temperatures, a gain that is small against the gap means only that the set is still
// poor.
constexpr double kWarmestFirstEnd = 0.006;
constexpr double kWarmestEnd = 0.001;
// Cooling further is followed by a further rounding, so it must promise so many times the usual
// gain.
constexpr double kFurtherGain = 3;
// With fewer steps, a level does not even make up for its change of temperature.
constexpr int kLeastLateSteps = 4;
// Smaller balls are no better than cliques.
constexpr int kLeastSize = 8;

// Around a branch the shares must move by a good part of a weight, which they cannot when colder.
constexpr double kHeirsTemperature = 0.02;

constexpr double kSecondsPerRebuiltNode = 4.5e-8;
constexpr double kSecondsPerProvedNode = 6e-9;
constexpr double kSecondsPerProvedShare = 4.5e-8;

SystemSize size_of(const PatchSystem& system) {
  return {static_cast<double>(system.share_count()), static_cast<double>(system.node_count)};
}

}  // namespace

PatchSolver::PatchSolver(const Graph& graph, std::span<const Units> weights, std::uint64_t seed)
    : graph_(graph), weights_(weights), seed_(seed) {}

bool PatchSolver::resume(const SavedPatches& saved, const Budget& budget) {
  const bool is_sane = saved.temperature > 0 && saved.temperature <= Cooling::kFirstTemperature &&
                       saved.plan.size > 0 && saved.plan.size <= int{kMostSoftVertices} &&
                       saved.plan.steps > 0 && saved.plan.steps <= INT16_MAX;
  best_ = is_sane ? prove_stored(graph_, saved.cover, weights_, budget) : std::nullopt;
  if (!best_) return false;
  plan_ = best_plan_ = saved.plan;
  best_temperature_ = saved.temperature;
  balls_ = size_of(*best_->system);
  cooling_.emplace(best_->system, best_->state(weights_), weights_.scaled, saved.temperature, 1,
                   seed_);
  return true;
}

bool PatchSolver::take_up_inheritance(const Budget& budget) {
  auto saved = std::exchange(inheritance_, std::nullopt);
  if (!saved) return false;
  saved->temperature = std::max(saved->temperature, kHeirsTemperature);
  is_heir_ = resume(*saved, budget);
  if (is_heir_) work_ += kSecondsPerRebuiltNode * balls_.nodes;
  return is_heir_;
}

bool PatchSolver::cool_further(Units set_weight) {
  THETASET_ASSERT(!is_busy());
  // The first generation has too few steps to be worth it.
  if (!cooled_ || is_quick(last_plan_)) return false;
  const double gap = cooled_->estimate - static_cast<double>(set_weight) / weights_.mean;
  if (!is_worth_cooling(cooled_->temperature, cooled_->latest_yield, kFurtherGain * gap))
    return false;
  const auto cooled = std::exchange(cooled_, nullptr);
  cooling_.emplace(cooled->system, cooled->state, weights_.scaled, cooled->temperature,
                   Cooling::kUsualLevels, derive_seed(seed_, generations_));
  return true;
}

void PatchSolver::start_generation(std::span<const Vertex> set) {
  THETASET_ASSERT(!is_busy() && !has_ended_);
  const auto plan = cooled_ ? next_plan(last_plan_, balls_) : first_plan(graph_);
  has_ended_ = !plan;
  if (has_ended_) return;
  plan_ = *plan;
  centres_.clear();
  // The quick first generation has slack everywhere, and patches that are not worth keeping.
  if (!is_quick(last_plan_))
    centres_ = vertices_with_slack(*cooled_->system, cooled_->state, set, kFocusShare);
  if (centres_.empty() ||
      static_cast<double>(centres_.size()) > kMostFocus * graph_.vertex_count()) {
    centres_.resize(graph_.vertex_count());
    std::iota(centres_.begin(), centres_.end(), 0);
  }
  start_cover();
}

void PatchSolver::start_cover() {
  const bool is_focused = std::ssize(centres_) < graph_.vertex_count();
  PatchSystem kept = is_focused ? patches_beyond(*cooled_->system, centres_) : PatchSystem();
  kept_ = size_of(kept);
  cover_.emplace(graph_, std::move(kept), centres_, plan_.shape());
  is_plan_fitted_ = false;
}

void PatchSolver::advance(const Goal& goal, const Budget& budget) {
  THETASET_ASSERT(is_busy());
  if (cover_) return extend_cover(goal, budget);
  cool(goal, budget);
}

void PatchSolver::extend_cover(const Goal& goal, const Budget& budget) {
  work_ += cover_->advance(budget);
  const SystemSize built = size_of(cover_->system());
  balls_ = {(built.shares - kept_.shares) / cover_->progress(),
            (built.nodes - kept_.nodes) / cover_->progress()};
  const bool is_sampled = built.shares - kept_.shares >= double{kSampledBalls} * plan_.size;
  const bool has_outgrown_memory = cover_->system().bytes() > static_cast<double>(budget.memory());
  if (has_outgrown_memory || (!is_plan_fitted_ && (is_sampled || cover_->is_complete()))) {
    if (!keeps_plan(goal, budget)) return;
  }
  if (!cover_->is_complete()) return;

  auto system = std::make_shared<const PatchSystem>(std::move(*cover_).take());
  cover_.reset();
  cooled_.reset();
  centres_ = std::vector<Vertex>();
  PatchShares state = equal_shares(*system, weights_.scaled);
  cooling_.emplace(std::move(system), std::move(state), weights_.scaled, Cooling::kFirstTemperature,
                   0, derive_seed(seed_, generations_));
}

// If the plan does not fit, this starts on a smaller one, or ends the solver.
bool PatchSolver::keeps_plan(const Goal& goal, const Budget& budget) {
  const SystemSize whole{kept_.shares + balls_.shares, kept_.nodes + balls_.nodes};
  const auto bytes = static_cast<double>(budget.memory());
  const bool fits_memory = fit_plan(plan_, whole, {kInfinity, bytes}).size == plan_.size;
  GenerationPlan fitted = fit_plan(plan_, whole, {goal.work_left, bytes});
  // Smaller balls would not make the first generation quicker, and any level of it may give a
  // bound.
  if (!cooled_) fitted = {fits_memory ? plan_.size : fitted.size, plan_.steps};
  is_plan_fitted_ = fitted.size == plan_.size;
  plan_ = fitted;
  const bool is_better = plan_.size > last_plan_.size ||
                         (plan_.size == last_plan_.size && plan_.steps > last_plan_.steps);
  if (!is_better || plan_.size < kLeastSize) {
    lacked_memory_ = !fits_memory;
    has_ended_ = true;
    cover_.reset();
    return false;
  }
  if (!is_plan_fitted_) start_cover();
  return is_plan_fitted_;
}

void PatchSolver::cool(const Goal& goal, const Budget& budget) {
  // A generation that is behind its time takes fewer steps, since a cold end matters most.
  const int levels_left = std::max(Cooling::kUsualLevels - cooling_->levels(), 2);
  const double affordable =
      goal.work_left / (levels_left * level_work(size_of(*cooling_->system()), plan_.steps));
  const int steps =
      is_quick(plan_)
          ? plan_.steps
          : std::max(kLeastLateSteps, static_cast<int>(std::min(1.0, affordable) * plan_.steps));
  const double room = static_cast<double>(budget.memory()) - held_bytes() + cooling_->sweep_bytes();
  work_ +=
      cooling_->advance(plan_.cooling_factor(), steps, budget.with_memory(std::max(room, 0.0)));
  if (!cooling_->is_between_levels()) return;

  prove(goal, budget);
  if (!has_cooled_enough(goal)) return;
  CooledPatches cooled{cooling_->system(),
                       {},
                       cooling_->temperature(),
                       cooling_->estimate(),
                       cooling_->latest_yield()};
  cooled.state = std::move(*cooling_).take_state();
  cooled_ = std::make_shared<const CooledPatches>(std::move(cooled));
  cooling_.reset();
  last_plan_ = plan_;
  ++generations_;
}

bool PatchSolver::has_cooled_enough(const Goal& goal) const {
  if (best_ && best_->value <= goal.weight) return true;
  if (cooling_->temperature() > (is_quick(plan_) ? kWarmestFirstEnd : kWarmestEnd)) return false;
  const double gap = cooling_->estimate() - static_cast<double>(goal.weight) / weights_.mean;
  return !is_worth_cooling(cooling_->temperature(), cooling_->latest_yield(), gap);
}

void PatchSolver::prove(const Goal& goal, const Budget& budget) {
  const Units useful_below = best_ ? std::min(goal.useful_below, best_->value) : goal.useful_below;
  constexpr double kRounding = 1e-13;
  if (cooling_->estimate() * weights_.mean * (1 - kRounding) >= static_cast<double>(useful_below)) {
    return;
  }
  auto bound = prove_shares(cooling_->system(), cooling_->state().shares, cooling_->temperature(),
                            weights_, budget);
  const SystemSize size = size_of(*cooling_->system());
  work_ += kSecondsPerProvedNode * size.nodes + kSecondsPerProvedShare * size.shares;
  if (!bound || (best_ && bound->value >= best_->value)) return;
  best_ = std::move(bound);
  best_plan_ = plan_;
  best_temperature_ = cooling_->temperature();
}

void PatchSolver::release() {
  inheritance_.reset();
  cover_.reset();
  cooling_.reset();
  cooled_.reset();
  has_ended_ = true;
}

double PatchSolver::held_bytes() const {
  const PatchSystem* present = cooling_  ? cooling_->system().get()
                               : cooled_ ? cooled_->system.get()
                                         : nullptr;
  double bytes = cover_ ? cover_->system().bytes() : 0;
  if (present != nullptr) {
    bytes += present->bytes() + PatchShares::kBytesPerShare * size_of(*present).shares;
  }
  if (cooling_) bytes += cooling_->sweep_bytes();
  if (best_) {
    bytes += static_cast<double>(best_->shares.size() * sizeof(std::int64_t));
    if (best_->system.get() != present) bytes += best_->system->bytes();
  }
  return bytes;
}

}  // namespace thetaset
