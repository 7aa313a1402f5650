#include "rounding/perfect/benson_ye.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "arithmetic/random.hpp"
#include "graph/stable_set.hpp"
#include "solver/sdp/dense/lapack.hpp"
#include "support/threads.hpp"

// With u_i = 2v_i − e₀, a trial draws a direction r, and takes the vertices with u_i·r on the side
// of e₀·r. Of two adjacent ones it then drops the one whose u_i·r is farther from e₀·r. Trials run
// in batches, with one bit of a word for each.

namespace thetaset {
namespace {

constexpr int kTrialsPerBatch = 64;
// Enough to keep the threads busy between two looks at the results.
constexpr std::int64_t kBatchesPerThread = 8;

struct TrialBatch {
  int count = 0;
  double total_weight = 0;
  double best_weight = -1;
  std::vector<Vertex> best_set;
};

class HyperplaneTrials {
 public:
  HyperplaneTrials(const Graph& graph, const Factor& factor)
      : graph_(graph),
        rank_(std::max(factor.rank, 1)),
        offsets_(static_cast<std::size_t>(graph.vertex_count()) * rank_) {
    // u_i − e₀ = 2(v_i − e₀)
    for (std::size_t k = 0; k < offsets_.size(); ++k) {
      const double entry = k < factor.entries.size() ? factor.entries[k] : 0;
      offsets_[k] = static_cast<float>(2 * (entry - (k % rank_ == 0 ? 1 : 0)));
    }
  }

  TrialBatch run(int count, Random random) const {
    std::vector<float> directions(static_cast<std::size_t>(rank_) * kTrialsPerBatch);
    for (float& entry : directions) entry = static_cast<float>(random.normal());
    std::array<float, kTrialsPerBatch> heights{};  // e₀·r, which may as well be positive.
    for (std::size_t trial = 0; trial < kTrialsPerBatch; ++trial) {
      heights[trial] = directions[trial * rank_] = std::abs(directions[trial * rank_]);
    }
    std::vector<float> gaps(static_cast<std::size_t>(graph_.vertex_count()) * kTrialsPerBatch);
    lapack::all_products(directions, offsets_, rank_, gaps);

    std::vector<std::uint64_t> taken(graph_.vertex_count());
    for (std::size_t v = 0; v < taken.size(); ++v) {
      for (int trial = 0; trial < count; ++trial) {
        taken[v] |= std::uint64_t{gaps[v * kTrialsPerBatch + trial] + heights[trial] > 0} << trial;
      }
    }
    drop_conflicts(gaps, taken);
    return summarise(count, taken);
  }

 private:
  void drop_conflicts(const std::vector<float>& gaps, std::vector<std::uint64_t>& taken) const {
    const auto distance = [&](std::size_t v, int trial) {
      return std::abs(gaps[v * kTrialsPerBatch + trial]);
    };
    for (Vertex u = 0; u < graph_.vertex_count(); ++u) {
      for (const Vertex v : graph_.neighbors(u)) {
        for (std::uint64_t both = taken[u] & taken[v]; both != 0; both &= both - 1) {
          const int trial = std::countr_zero(both);
          taken[distance(u, trial) > distance(v, trial) ? u : v] ^= std::uint64_t{1} << trial;
        }
      }
    }
  }

  TrialBatch summarise(int count, const std::vector<std::uint64_t>& taken) const {
    std::array<double, kTrialsPerBatch> weights{};
    for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
      for (std::uint64_t trials = taken[v]; trials != 0; trials &= trials - 1) {
        weights[std::countr_zero(trials)] += graph_.weight(v);
      }
    }
    const auto best = std::max_element(weights.begin(), weights.begin() + count) - weights.begin();
    TrialBatch batch{count, 0, weights[best]};
    for (const double weight : weights) batch.total_weight += weight;
    for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
      if ((taken[v] >> best & 1) != 0) batch.best_set.push_back(v);
    }
    return batch;
  }

  const Graph& graph_;
  int rank_;
  std::vector<float> offsets_;
};

}  // namespace

BensonYeResult round_benson_ye(const Graph& graph, const Factor& factor, std::int64_t trials,
                               std::uint64_t seed, const Budget& budget) {
  trials = std::max<std::int64_t>(trials, 1);
  const HyperplaneTrials hyperplanes(graph, factor);
  const double bytes_per_thread =
      2.0 * sizeof(float) * kTrialsPerBatch * (graph.vertex_count() + 1);
  const auto threads = static_cast<int>(std::clamp<double>(
      static_cast<double>(budget.memory()) / bytes_per_thread, 1, budget.threads()));

  const std::int64_t batch_count = (trials - 1) / kTrialsPerBatch + 1;
  const std::int64_t group_size = kBatchesPerThread * threads;
  BensonYeResult result;
  double total_weight = 0;
  double best_weight = -1;
  for (std::int64_t first = 0; first < batch_count; first += group_size) {
    std::vector<TrialBatch> group(std::min(group_size, batch_count - first));
    run_tasks(group.size(), threads, [&](std::size_t place) {
      const std::int64_t index = first + static_cast<std::int64_t>(place);
      if (index > 0 && budget.expired()) return;
      const auto count = std::min<std::int64_t>(kTrialsPerBatch, trials - index * kTrialsPerBatch);
      group[place] = hyperplanes.run(static_cast<int>(count), Random(derive_seed(seed, index)));
    });
    for (TrialBatch& batch : group) {
      result.trials.count += batch.count;
      total_weight += batch.total_weight;
      if (batch.best_weight <= best_weight) continue;
      best_weight = batch.best_weight;
      result.set = std::move(batch.best_set);
    }
    if (budget.expired()) break;
  }
  result.trials.best = weight_of(graph, result.set);
  result.trials.mean =
      std::min(total_weight / static_cast<double>(result.trials.count), result.trials.best);
  return result;
}

}  // namespace thetaset
