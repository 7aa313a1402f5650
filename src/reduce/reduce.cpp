#include "reduce/reduce.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "checker/totals.hpp"
#include "graph/adjacency.hpp"
#include "reduce/kernelizer.hpp"
#include "reduce/regions.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// Work is in arcs read. Removing a vertex earns this much: about what the first set, the first
// cover and a few epochs of the schedule would spend on it.
constexpr double kEarningPerVertex = 600;
constexpr double kEarningPerItem = 10;  // For each vertex or edge, which counts on dense graphs.
// Up to either size, the rules may take a tenth of a second with no gain, which sees most graphs
// through. A larger graph gives them a tenth of that, and a region less still.
constexpr double kLargestSmallSize = 3e5;
constexpr Vertex kMostSmallVertices = 10'000;
constexpr double kSmallGraphCredit = 2e7;
constexpr double kLargeGraphCredit = 2e6;
constexpr double kRegionCreditPerVertex = 30;
constexpr std::int64_t kWorkBetweenAccounts = 50'000;
// Up to here an exact search costs less than the other rules.
constexpr Vertex kMostTinyVertices = 64;
constexpr RuleSet kTinyRules{.leaves = true, .simplicial = true, .domination = true, .folds = true};
// A region of this many vertices fits the second-level cache, and has a small border. Larger graphs
// get larger regions, which are still enough for any machine.
constexpr Vertex kRegionVertices = 8000;
constexpr int kLeastRegions = 6;
constexpr int kMostRegions = 128;
// Cutting and joining take about an eighth of this. With less time, the rules must shrink the
// graph.
constexpr double kAmpleSecondsPerItem = 5e-7;
constexpr double kMostShareLeftInAHurry = 0.7;

double worth_of(const Kernelizer& kernelizer) {
  return kEarningPerVertex * kernelizer.vertex_count() + kEarningPerItem * kernelizer.size();
}

// Advances while it is in credit. What it earns beyond `most_credit` is lost.
template <typename MostCredit>
void advance_while_earning(Kernelizer& kernelizer, MostCredit most_credit, const Budget& budget) {
  for (double credit = most_credit(); credit > 0 && !kernelizer.has_ended() && !budget.expired();) {
    const double worth = worth_of(kernelizer);
    const std::int64_t work = kernelizer.work();
    kernelizer.advance(kWorkBetweenAccounts, budget);
    credit += worth - worth_of(kernelizer);
    credit = std::min(credit - static_cast<double>(kernelizer.work() - work), most_credit());
  }
}

Kernel reduce_region(Region region, const WeightUnit& unit, RuleSet rules, const Budget& alone) {
  rules.crowns = false;  // A crown may reach across the whole graph.
  Kernelizer kernelizer(region.graph, std::move(region.weights), unit, rules, 1,
                        std::move(region.is_border));
  const double credit = kRegionCreditPerVertex * region.graph.vertex_count();
  advance_while_earning(
      kernelizer, [&] { return credit; }, alone);
  return std::move(kernelizer).kernel(1);
}

Kernel reduce_regions(const Regions& regions, std::span<const Units> weights,
                      const WeightUnit& unit, RuleSet rules, const Budget& budget) {
  const Budget alone = budget.with_threads(1);
  std::vector<Kernel> kernels(regions.size());
  run_tasks(regions.size(), budget.threads(), [&](std::size_t k) {
    kernels[k] = reduce_region(regions.region(k, weights), unit, rules, alone);
  });
  return regions.join(std::move(kernels), budget.threads());
}

// Whether cutting and copying would take much of the time, and samples show that little would go.
bool is_too_dear_to_cut(const Graph& graph, std::span<const Units> weights, const WeightUnit& unit,
                        RuleSet rules, const Budget& budget) {
  if (budget.remaining_seconds() > kAmpleSecondsPerItem * size_of(graph)) return false;
  double before = 0;
  double after = 0;
  for (Region& region : sample_regions(graph, weights)) {
    before += size_of(region.graph);
    after += size_of(reduce_region(std::move(region), unit, rules, budget.with_threads(1)).graph);
  }
  return after > kMostShareLeftInAHurry * before;
}

Kernel untouched(const Graph& graph, std::vector<Units> weights, const WeightUnit& unit) {
  std::vector<double> values(weights.size());
  std::ranges::transform(weights, values.begin(), [&](Units each) { return unit.value_up(each); });
  Kernel kernel{.graph = Graph(graph).with_weights(std::move(values)),
                .weights = std::move(weights),
                .was_cut_short = true,
                .original_count = graph.vertex_count()};
  kernel.vertices.resize(graph.vertex_count());
  std::iota(kernel.vertices.begin(), kernel.vertices.end(), 0);
  return kernel;
}

Kernel reduce_alone_while_cheap(const Graph& graph, std::vector<Units> weights,
                                const WeightUnit& unit, RuleSet rules, const Budget& budget) {
  Kernelizer kernelizer(graph, std::move(weights), unit, rules, budget.threads());
  const auto most_credit = [&] {
    const bool is_small =
        kernelizer.size() <= kLargestSmallSize || kernelizer.vertex_count() <= kMostSmallVertices;
    return is_small ? kSmallGraphCredit : kLargeGraphCredit;
  };
  advance_while_earning(kernelizer, most_credit, budget);
  const bool has_ended = kernelizer.has_ended();
  Kernel kernel = std::move(kernelizer).kernel(budget.threads());
  kernel.was_cut_short = !has_ended;
  return kernel;
}

Kernel reduce_owned(const Graph& graph, std::vector<Units> weights, const WeightUnit& unit,
                    RuleSet rules, const Budget& budget) {
  Kernelizer kernelizer(graph, std::move(weights), unit, rules, budget.threads());
  kernelizer.advance(INT64_MAX / 2, budget);
  Kernel kernel = std::move(kernelizer).kernel(budget.threads());
  kernel.excess = rounding_excess(graph, unit, kernel.graph, kernel.weights);
  return kernel;
}

}  // namespace

Kernel reduce(const Graph& graph, const WeightUnit& unit, RuleSet rules, const Budget& budget) {
  return reduce_owned(graph, unit.units_up(graph), unit, rules, budget);
}

Kernel reduce(const Graph& graph, std::span<const Units> weights, const WeightUnit& unit,
              RuleSet rules, const Budget& budget) {
  return reduce_owned(graph, {weights.begin(), weights.end()}, unit, rules, budget);
}

Kernel reduce_while_cheap(const Graph& graph, std::vector<Units> weights, const WeightUnit& unit,
                          const Budget& budget) {
  constexpr RuleSet kRules = RuleSet::stable_set();
  if (graph.vertex_count() <= kMostTinyVertices) {
    Kernel kernel = reduce_alone_while_cheap(graph, std::move(weights), unit, kTinyRules, budget);
    kernel.was_cut_short = true;
    return kernel;
  }
  const int count = std::min(graph.vertex_count() / kRegionVertices, kMostRegions);
  const auto regions =
      count < kLeastRegions ? std::nullopt : Regions::cut(graph, count, budget.threads());
  if (!regions) return reduce_alone_while_cheap(graph, std::move(weights), unit, kRules, budget);

  Kernel kernel = reduce_regions(*regions, weights, unit, kRules, budget);
  // Where most of the graph is left, the borders hide little.
  kernel.was_cut_short = size_of(kernel.graph) > size_of(graph) / 2;
  if (kernel.was_cut_short) return kernel;
  kernel.go_on_with(reduce_while_cheap(kernel.graph, std::move(kernel.weights), unit, budget));
  return kernel;
}

Kernel reduce_unless_hurried(const Graph& graph, std::vector<Units> weights, const WeightUnit& unit,
                             const Budget& budget) {
  const bool may_skip = graph.vertex_count() >= kLeastRegions * kRegionVertices &&
                        std::ranges::min(weights) > 0 &&
                        is_too_dear_to_cut(graph, weights, unit, RuleSet::stable_set(), budget);
  return may_skip ? untouched(graph, std::move(weights), unit)
                  : reduce_while_cheap(graph, std::move(weights), unit, budget);
}

}  // namespace thetaset
