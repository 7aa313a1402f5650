#include "rounding/patches/patch_rounding.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "graph/adjacency.hpp"
#include "graph/stable_set.hpp"
#include "rounding/vfa/partial_set.hpp"

namespace thetaset {
namespace {

// Warmer, the chances reflect the number of sets more than their weight. Colder, the shares cannot
// move far enough between two rounds. Where the gap for each vertex is small, as it is with
// weights, the temperature is a multiple of that.
constexpr double kWarmestRounding = 1.5e-3;
constexpr double kTemperaturePerGap = 3;
// Taking all the vertices over 0.97 at once is clearly worse.
constexpr float kSure = 0.999F;
// A vertex in doubt is taken if it is more likely than not, or nearly the likeliest of all.
constexpr float kLikely = 0.5F;
constexpr float kNearlyLikeliest = 0.9F;
// Breaks the ties of symmetric graphs, and makes roundings with different seeds differ.
constexpr double kNoise = 1e-3;
// At an effort of 1: the steps between two rounds, and the free vertices that a pick in doubt keeps
// from being picked in its round.
constexpr double kSteps = 12;
constexpr double kSpacing = 150;

constexpr double kSecondsPerFreeVertex = 3e-7;

double rounding_temperature(const Graph& graph, const CooledPatches& patches, double best_weight) {
  const double total = std::accumulate(graph.weights().begin(), graph.weights().end(), 0.0);
  const double gap_per_vertex = patches.estimate / graph.vertex_count() - best_weight / total;
  return std::min(kWarmestRounding,
                  std::max(kTemperaturePerGap * gap_per_vertex, patches.temperature));
}

class PatchRounding final : public RoundingVfa {
 public:
  PatchRounding(const Graph& graph, const CooledPatches& patches, const RoundingPlan& plan)
      : graph_(graph),
        system_(patches.system),
        state_(patches.state),
        sweeper_(*system_, state_, plan.seed),
        plan_{rounding_temperature(graph, patches, plan.best_weight),
              static_cast<int>(std::ceil(kSteps * std::sqrt(plan.effort)))},
        spacing_(static_cast<std::size_t>(kSpacing * std::sqrt(plan.effort))),
        random_(plan.seed),
        partial_(graph),
        free_(partial_.remaining()),
        live_patches_(all_patches(*system_)),
        chances_(mean_chances(*system_, state_, live_patches_)),
        held_in_round_(graph.vertex_count()) {}

  bool has_free_vertices() const override { return !free_.empty(); }
  double work() const override { return work_; }

  std::vector<Vertex> ranking() const override {
    std::vector<Vertex> ranked = free_;
    std::ranges::stable_sort(ranked, std::greater(), [&](Vertex v) { return chances_[v]; });
    return ranked;
  }

  std::vector<Vertex> pick(const Budget& budget) override {
    if (sweeper_.is_done()) work_ += sweeper_.start(live_patches_, plan_, budget);
    if (!sweeper_.is_done()) work_ += sweeper_.advance(budget);
    if (!sweeper_.is_done()) return {};

    chances_ = mean_chances(*system_, state_, live_patches_);
    const std::size_t taken_before = partial_.taken().size();
    take_a_round();
    work_ += kSecondsPerFreeVertex * static_cast<double>(free_.size());
    drop_gone_vertices();
    return {partial_.taken().begin() + static_cast<std::ptrdiff_t>(taken_before),
            partial_.taken().end()};
  }

 private:
  void take_a_round() {
    ++round_;
    float likeliest = 0;
    for (const Vertex v : free_) likeliest = std::max(likeliest, chances_[v]);
    const float least = std::min(kLikely, kNearlyLikeliest * likeliest);
    std::vector<std::pair<float, Vertex>> candidates;
    for (const Vertex v : free_) {
      if (chances_[v] >= least)
        candidates.emplace_back(chances_[v] + kNoise * random_.uniform(), v);
    }
    std::ranges::sort(candidates, std::greater());
    for (const auto& [rank, v] : candidates) {
      const bool is_sure = chances_[v] >= kSure;
      if (!partial_.remains(v) || (!is_sure && held_in_round_[v] == round_)) continue;
      if (!is_sure) hold_around(v);
      partial_.take(v);
    }
    partial_.take_leaves();
  }

  // Marks the nearest free vertices, whether or not another pick has marked them.
  void hold_around(Vertex centre) {
    std::vector<Vertex> near{centre};
    for (std::size_t next = 0; next < near.size() && near.size() < spacing_; ++next) {
      for (const Vertex u : graph_.neighbors(near[next])) {
        if (!partial_.remains(u) || u == centre || held_in_round_[u] < 0) continue;
        held_in_round_[u] = -1;
        near.push_back(u);
      }
    }
    for (const Vertex v : near) held_in_round_[v] = round_;
  }

  void drop_gone_vertices() {
    std::erase_if(free_, [&](Vertex v) { return !partial_.remains(v); });
    std::erase_if(live_patches_, [&](PatchId p) {
      bool is_live = false;
      std::size_t i = system_->patches.start(p);
      for (const Vertex v : system_->patches[p]) {
        is_live = is_live || partial_.remains(v);
        if (!partial_.remains(v)) state_.shares[i] = PatchShares::kGone;
        ++i;
      }
      return !is_live;
    });
  }

  const Graph& graph_;
  std::shared_ptr<const PatchSystem> system_;
  PatchShares state_;
  ShareSweeper sweeper_;
  SweepPlan plan_;
  std::size_t spacing_;
  Random random_;

  PartialSet partial_;
  std::vector<Vertex> free_;
  std::vector<PatchId> live_patches_;  // Those with a free vertex.
  std::vector<float> chances_;
  std::vector<int> held_in_round_;  // −1 while hold_around() is at the vertex.
  int round_ = 0;
  double work_ = 0;
};

}  // namespace

std::unique_ptr<RoundingVfa> make_patch_rounding(const Graph& graph, const CooledPatches& patches,
                                                 const RoundingPlan& plan) {
  return std::make_unique<PatchRounding>(graph, patches, plan);
}

double predicted_rounding_bytes(const CooledPatches& patches) {
  return PatchShares::kBytesPerShare * static_cast<double>(patches.system->share_count()) +
         ShareSweeper::bytes_for(*patches.system);
}

double predicted_rounding_work(const CooledPatches& patches, double effort) {
  constexpr double kSecondsPerShare = 9e-6;
  constexpr double kSecondsPerNode = 4e-7;
  return std::pow(effort, 0.7) *
         (kSecondsPerShare * static_cast<double>(patches.system->share_count()) +
          kSecondsPerNode * static_cast<double>(patches.system->node_count));
}

}  // namespace thetaset
