// The reductions that were too dear for the start of the run. They get a little of one thread, and
// more while they shrink the graph quickly.
//
// Their kernel helps no other activity until the component is refined, and that makes them all
// start anew. So it refines only with a clearly smaller kernel, once the gains have dried up. Where
// that happens depends on counted work alone, so a checkpoint's states are found again.

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "pipeline/engine/activities/activities.hpp"
#include "reduce/kernelizer.hpp"

namespace thetaset {
namespace {

// Nothing if it is not bipartite, which a short odd cycle most often shows at once.
std::optional<std::vector<Vertex>> heavier_side(const Component& component) {
  const Graph& graph = component.graph();
  std::vector<signed char> sides(graph.vertex_count());
  std::vector<Vertex> queue{0};
  sides[0] = 1;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Vertex u = queue[next];
    for (const Vertex v : graph.neighbors(u)) {
      if (sides[v] == sides[u]) return std::nullopt;
      if (std::exchange(sides[v], -sides[u]) == 0) queue.push_back(v);
    }
  }
  Units lead = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) lead += sides[v] * component.weights()[v];
  std::vector<Vertex> side;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if ((sides[v] > 0) == (lead > 0)) side.push_back(v);
  }
  return side;
}

bool is_full_of_triangles(const Graph& graph) {
  constexpr std::int64_t kSamples = 200;
  constexpr std::size_t kMostNeighbors = 48;
  std::int64_t in_triangles = 0;
  for (std::int64_t k = 0; k < kSamples; ++k) {
    auto row = graph.neighbors(static_cast<Vertex>(k * graph.vertex_count() / kSamples));
    row = row.first(std::min(row.size(), kMostNeighbors));
    in_triangles += std::ranges::any_of(row, [&](Vertex a) {
      return std::ranges::any_of(row, [&](Vertex b) { return a < b && graph.adjacent(a, b); });
    });
  }
  return 4 * in_triangles > 3 * kSamples;
}

bool is_mesh(const OpenComponent& open) {
  constexpr double kMostSizePerVertex = 50;
  const Graph& graph = open.component.graph();
  return open.is_local && size_of(graph) <= kMostSizePerVertex * graph.vertex_count() &&
         is_full_of_triangles(graph);
}

class ReduceActivity final : public Activity {
 public:
  // On a mesh these rules gain little, and cyclic struction gains more on all threads.
  explicit ReduceActivity(const OpenComponent& open)
      : Activity(open),
        has_ended_(!component_.lineage().may_reduce_further || is_mesh(open)),
        side_(has_ended_ ? std::nullopt : heavier_side(component_)),
        is_bipartite_(side_.has_value()) {}

  double claim() const override {
    if (has_ended_) return 0;
    if (is_bipartite_) return kSolvingClaim;
    return std::clamp(earnings_ * earnings_, kLeastClaim, kMostClaim);
  }

  int useful_threads() const override { return 1; }
  double least_work() const override { return kernelizer_ || side_ ? 0 : copying_work(); }
  bool deserves_overtime() const override {
    return !has_ended_ && (is_bipartite_ || earnings_ >= 1);
  }
  double held_bytes() const override { return kernelizer_ ? kBytesPerItem * component_.size() : 0; }

  double advance(double work, const Budget& budget, Findings& found) override {
    // On a regular graph that is the answer.
    found.best_set = std::exchange(side_, std::nullopt);
    if (found.best_set) return 0;
    double done = 0;
    if (!kernelizer_) {
      has_ended_ = kBytesPerItem * component_.size() > static_cast<double>(budget.memory());
      if (has_ended_) return 0;
      // One flow solves a bipartite graph.
      const RuleSet rules = is_bipartite_ ? RuleSet{.crowns = true} : RuleSet::stable_set();
      const auto weights = component_.weights();
      kernelizer_.emplace(component_.graph(), std::vector(weights.begin(), weights.end()),
                          component_.unit(), rules, budget.threads());
      done = copying_work();
    }
    while (done < work && !has_dried_up() && !budget.expired()) done += take_step(budget);
    if (!has_dried_up()) return done;
    has_ended_ = true;
    if (kernelizer_->size() <= kMostShareLeft * component_.size()) {
      found.kernel = std::move(*kernelizer_).kernel(budget.threads());
      found.kernel->was_cut_short = !kernelizer_->has_ended();
    }
    kernelizer_.reset();
    return done + copying_work();
  }

 private:
  // A flow that will solve the component goes before a struction that may.
  static constexpr double kSolvingClaim = 1000;
  static constexpr double kMostClaim = 4;
  static constexpr double kLeastClaim = 0.1;
  // Removing a vertex or an edge for this much work earns its keep.
  static constexpr double kFairWorkPerItem = 3e-6;
  // A kernel is worth a new start at the first share of the size, and at the second even if dearer
  // rules are still to come.
  static constexpr double kMostShareLeft = 0.9;
  static constexpr double kClearlySmallerShare = 0.6;
  static constexpr double kSecondsPerArcRead = 1.5e-8;
  static constexpr double kCopyingWorkPerItem = 3e-8;
  static constexpr double kBytesPerItem = 60;

  double copying_work() const { return kCopyingWorkPerItem * component_.size(); }

  bool has_dried_up() const {
    const bool is_smaller = kernelizer_->size() <= kClearlySmallerShare * component_.size();
    return kernelizer_->has_ended() || (is_smaller && earnings_ < 1 && !is_bipartite_);
  }

  // The earnings are a mean over about one pass through the graph.
  double take_step(const Budget& budget) {
    constexpr std::int64_t kArcsPerStep = 200'000;
    const double size = kernelizer_->size();
    const std::int64_t before = kernelizer_->work();
    kernelizer_->advance(kArcsPerStep, budget);
    const auto arcs = static_cast<double>(std::max<std::int64_t>(kernelizer_->work() - before, 1));
    const double earned =
        kFairWorkPerItem * std::max(size - kernelizer_->size(), 0.0) / (kSecondsPerArcRead * arcs);
    earnings_ = std::lerp(earned, earnings_, std::exp(-arcs / size));
    return kSecondsPerArcRead * arcs;
  }

  std::optional<Kernelizer> kernelizer_;
  double earnings_ = 0;  // At least 1 while it earns its keep.
  bool has_ended_;
  std::optional<std::vector<Vertex>> side_;  // Until it is posted.
  bool is_bipartite_;
};

}  // namespace

std::unique_ptr<Activity> make_reduce_activity(const OpenComponent& open) {
  return std::make_unique<ReduceActivity>(open);
}

}  // namespace thetaset
