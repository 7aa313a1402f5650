#include "reduce/regional_struction.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "graph/adjacency.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// A smaller region would be mostly within a window's reach of its border. A larger one would not
// fit the cache.
constexpr Vertex kLeastRegionVertices = 4000;
constexpr Vertex kMostRegionVertices = 60'000;
// Several regions for each thread even out their work.
constexpr int kRegionsPerThread = 2;
// A region has too few windows that lie apart to keep more threads busy.
constexpr int kMostThreadsInRegion = 2;
// Cutting, copying and joining, in nominal seconds for each vertex and edge.
constexpr double kRecuttingWorkPerItem = 1e-7;

}  // namespace

RegionalStruction::RegionalStruction(const Graph& graph, std::span<const Units> weights,
                                     const WeightUnit& unit, int planned_threads,
                                     const Budget& budget)
    : unit_(unit), planned_threads_(planned_threads) {
  cut(graph, weights, budget);
}

void RegionalStruction::cut(const Graph& graph, std::span<const Units> weights,
                            const Budget& budget) {
  const Vertex n = graph.vertex_count();
  const int for_threads = planned_threads_ == 1 ? 1 : kRegionsPerThread * planned_threads_;
  const int count = std::clamp(for_threads, n / kMostRegionVertices, n / kLeastRegionVertices);
  regions_ = Regions::cut(graph, count, budget.threads());
  parts_.clear();
  parts_.resize(regions_ ? regions_->size() : 1);
  if (!regions_) {
    parts_[0].emplace(graph, weights, unit_, CyclicStruction::Start{level_});
    return;
  }
  const Units total = std::accumulate(weights.begin(), weights.end(), Units{0});
  const Units room = CyclicStruction::room_above(total, unit_) / static_cast<Units>(parts_.size());
  run_tasks(parts_.size(), budget.threads(), [&](std::size_t k) {
    const Region region = regions_->region(k, weights);
    parts_[k].emplace(region.graph, region.weights, unit_,
                      CyclicStruction::Start{level_, region.is_border, room});
  });
}

void RegionalStruction::join(int threads) {
  std::vector<Kernel> kernels(parts_.size());
  run_tasks(parts_.size(), threads, [&](std::size_t k) {
    kernels[k] = std::move(*parts_[k]).kernel();
    parts_[k].reset();
  });
  Kernel kernel = regions_ ? regions_->join(std::move(kernels), threads) : std::move(kernels[0]);
  regions_.reset();
  if (joined_) return joined_->go_on_with(std::move(kernel));
  joined_ = std::move(kernel);
}

double RegionalStruction::advance(double work, const Budget& budget) {
  const int threads = budget.threads();
  if (!regions_) {
    const double done = threads * parts_[0]->advance(work / threads, budget);
    level_ = parts_[0]->level();
    return done;
  }
  std::vector<CyclicStruction*> due;
  for (auto& part : parts_) {
    if (part->level() == level_ && !part->has_ended()) due.push_back(&*part);
  }
  if (due.empty()) {
    ++level_;
    join(threads);
    cut(joined_->graph, joined_->weights, budget);
    return kRecuttingWorkPerItem * size_of(joined_->graph);
  }
  // Those that are furthest behind go first. A few long turns keep each region in the cache.
  std::ranges::stable_sort(due, {}, &CyclicStruction::work);
  due.resize(std::min<std::size_t>(due.size(), threads));
  const auto count = static_cast<int>(due.size());
  const double spare = std::max(static_cast<double>(budget.memory()) - bytes(), 0.0);
  std::vector<double> done(count);
  run_tasks(count, threads, [&](std::size_t k) {
    const double memory = std::min(due[k]->bytes() + spare / count, 1e18);
    const Budget each =
        budget.with_threads(std::min(threads / count, kMostThreadsInRegion)).with_memory(memory);
    done[k] = each.threads() * due[k]->advance(work / threads, each);
  });
  return std::accumulate(done.begin(), done.end(), 0.0);
}

bool RegionalStruction::has_ended() const {
  const auto is_full = [](const auto& part) { return part->is_full(); };
  if (!regions_) return parts_[0]->has_ended();
  const Vertex numbers = joined_ ? joined_->original_count + joined_->made_count : 0;
  return level_ > CyclicStruction::kLastLevel || numbers > CyclicStruction::kMostNumbers ||
         vertex_count() == 0 || std::ranges::any_of(parts_, is_full);
}

Vertex RegionalStruction::vertex_count() const {
  Vertex count = 0;
  for (const auto& part : parts_) count += part->vertex_count();
  return count;
}

std::int64_t RegionalStruction::edge_count() const {
  std::int64_t count = 0;
  for (const auto& part : parts_) count += part->edge_count();
  return count;
}

double RegionalStruction::bytes() const {
  double bytes = joined_ ? joined_->bytes() : 0;
  for (const auto& part : parts_) bytes += part->bytes();
  return bytes;
}

Kernel RegionalStruction::kernel(int threads) && {
  join(threads);
  return std::move(*joined_);
}

}  // namespace thetaset
