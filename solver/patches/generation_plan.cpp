#include "patches/generation_plan.hpp"

#include <algorithm>
#include <cmath>

#include "patches/cooling.hpp"

namespace thetaset {
namespace {

// The first balls hold a vertex with its neighbours twice over.
constexpr int kLeastFirstSize = 26;
constexpr int kMostFirstSize = 64;
constexpr int kFirstSteps = 4;
// The second is the first that is cooled in earnest. Up to about 12 nodes a share, the work on the
// shares themselves weighs as much as that on the nodes, so sizes in between would save little.
constexpr double kSecondGrowth = 8;
constexpr int kSecondSteps = 22;
// Each later one has so many more steps, and balls that grow by up to this over the logarithm of
// the nodes for each share.
constexpr int kFurtherSteps = 12;
constexpr double kGrowthStride = 1.5;
// The most steps of a level; time beyond that is better spent on larger balls.
constexpr int kMostSteps = 160;
// With a larger inner part there are fewer patches, and larger ones are affordable.
constexpr double kInnerShare = 0.55;
// The quick generation saves where it can. It is there for a first, rough bound.
constexpr double kQuickInnerShare = 0.9;
constexpr double kQuickCoolingFactor = 0.3;
// Each level's temperature against the last.
constexpr double kCoolingFactor = 0.55;
// A ball may have so many nodes for each pair of its vertices: some times what a planar one needs.
constexpr double kNodesPerPair = 2;

// The work of a step, in the mean over warm and cold levels, and the steps that starting and ending
// a level are worth.
constexpr double kSecondsPerNode = 3.4e-9;
constexpr double kSecondsPerShare = 3.3e-8;
constexpr double kOverheadSteps = 4;
// What a system and its state hold, and at the least its optimiser, which can work tile by tile.
constexpr double kBytesPerShare = 70;
constexpr double kBytesPerNode = 6;
// A generation costs about so many times the one before.
constexpr double kCostGrowth = 4;

}  // namespace

BallShape GenerationPlan::shape() const {
  const auto nodes = static_cast<std::size_t>(kNodesPerPair * size * size);
  return {size, std::min(nodes, kMostSoftNodes), is_quick(*this) ? kQuickInnerShare : kInnerShare};
}

double GenerationPlan::cooling_factor() const {
  return is_quick(*this) ? kQuickCoolingFactor : kCoolingFactor;
}

GenerationPlan first_plan(const Graph& graph) {
  const auto mean_degree = static_cast<int>(2 * graph.edge_count() / graph.vertex_count());
  return {std::clamp(2 * (mean_degree + 1), kLeastFirstSize, kMostFirstSize), kFirstSteps};
}

bool is_quick(const GenerationPlan& plan) { return plan.steps <= kFirstSteps; }

// The nodes for each share grow like exp(c √size), so the larger they are, the smaller is the next
// stride. Past the largest diagram only the steps can grow.
std::optional<GenerationPlan> next_plan(const GenerationPlan& last, SystemSize balls) {
  const double nodes_per_share = balls.nodes / balls.shares;
  if (is_quick(last)) {
    const double growth = std::clamp(kSecondGrowth / nodes_per_share, 1.4, 2.6);
    return GenerationPlan{static_cast<int>(growth * last.size), kSecondSteps};
  }
  const double growth = 1 + kGrowthStride / std::max(kGrowthStride, std::log(nodes_per_share * 2));
  const bool can_grow = last.size < static_cast<int>(kMostSoftVertices) &&
                        2 * nodes_per_share * last.size < kMostSoftNodes;
  if (!can_grow && last.steps >= kMostSteps) return std::nullopt;
  if (!can_grow) return GenerationPlan{last.size, 2 * last.steps};
  return GenerationPlan{std::min<int>(growth * last.size, kMostSoftVertices),
                        std::min(last.steps + kFurtherSteps, kMostSteps)};
}

double level_work(SystemSize system, int steps) {
  return (steps + kOverheadSteps) *
         (kSecondsPerNode * system.nodes + kSecondsPerShare * system.shares);
}

GenerationPlan fit_plan(const GenerationPlan& plan, SystemSize system, Allowance allowance) {
  const double room =
      allowance.bytes / (kBytesPerShare * system.shares + kBytesPerNode * system.nodes);
  const double time = allowance.work / (Cooling::kUsualLevels * level_work(system, plan.steps));
  const double stretch = time < kCostGrowth ? std::min(time, 2.5) : 1;
  // Down to two thirds of the steps, fewer steps cost less than smaller balls do.
  if (room >= 1 && time >= 2.0 / 3) {
    const int steps = static_cast<int>((plan.steps + kOverheadSteps) * stretch - kOverheadSteps);
    return {plan.size, std::clamp(steps, kFirstSteps + 1, std::max(kMostSteps, plan.steps))};
  }
  // The work goes about with the third power of the size, and the memory with the second.
  const double shrinking = std::min({0.9, std::cbrt(time), std::sqrt(room)});
  return {static_cast<int>(shrinking * plan.size),
          std::max(kFirstSteps + 1, static_cast<int>(std::min(1.0, std::cbrt(time)) * plan.steps))};
}

}  // namespace thetaset
