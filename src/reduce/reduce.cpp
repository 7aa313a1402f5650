#include "reduce/reduce.hpp"

#include <algorithm>
#include <utility>

#include "checker/totals.hpp"
#include "graph/adjacency.hpp"
#include "reduce/kernelizer.hpp"
#include "reduce/regions.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// Work is in arcs read. Removing a vertex or an edge earns this much: about what the first set, the
// first cover and a few rounds of the schedule would spend on it.
constexpr double kEarningPerItem = 150;
// Up to this size, the rules may take a tenth of a second with no gain, which sees most graphs
// through. A larger graph gives them a tenth of that, and a region one pass of the cheap rules.
constexpr double kLargestSmallSize = 3e5;
constexpr double kSmallGraphCredit = 2e7;
constexpr double kLargeGraphCredit = 2e6;
constexpr double kRegionCreditPerItem = 15;
constexpr std::int64_t kWorkBetweenAccounts = 50'000;
// A region of this many vertices fits the second-level cache, and has a small border. Larger graphs
// get larger regions, which are still enough for any machine.
constexpr Vertex kRegionVertices = 8000;
constexpr int kLeastRegions = 6;
constexpr int kMostRegions = 128;

// Advances while it is in credit. What it earns beyond `most_credit` is lost.
template <typename MostCredit>
void advance_while_earning(Kernelizer& kernelizer, MostCredit most_credit, const Budget& budget) {
  for (double credit = most_credit(); credit > 0 && !kernelizer.has_ended() && !budget.expired();) {
    const double size = kernelizer.size();
    const std::int64_t work = kernelizer.work();
    kernelizer.advance(kWorkBetweenAccounts, budget);
    credit += kEarningPerItem * (size - kernelizer.size());
    credit = std::min(credit - static_cast<double>(kernelizer.work() - work), most_credit());
  }
}

Kernel reduce_regions(const Regions& regions, std::span<const Units> weights,
                      const WeightUnit& unit, RuleSet rules, const Budget& budget) {
  rules.crowns = false;  // A crown may reach across the whole graph.
  const Budget alone = budget.with_threads(1);
  std::vector<Kernel> kernels(regions.size());
  run_tasks(regions.size(), budget.threads(), [&](std::size_t k) {
    Region region = regions.region(k, weights);
    Kernelizer kernelizer(region.graph, std::move(region.weights), unit, rules, 1,
                          std::move(region.is_border));
    const double credit = kRegionCreditPerItem * size_of(region.graph);
    advance_while_earning(
        kernelizer, [&] { return credit; }, alone);
    kernels[k] = std::move(kernelizer).kernel(1);
  });
  return regions.join(std::move(kernels), budget.threads());
}

Kernel reduce_alone_while_cheap(const Graph& graph, std::vector<Units> weights,
                                const WeightUnit& unit, RuleSet rules, const Budget& budget) {
  Kernelizer kernelizer(graph, std::move(weights), unit, rules, budget.threads());
  const auto most_credit = [&] {
    return kernelizer.size() <= kLargestSmallSize ? kSmallGraphCredit : kLargeGraphCredit;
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

}  // namespace thetaset
