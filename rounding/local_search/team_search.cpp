#include "rounding/local_search/team_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "graph/prefetch.hpp"
#include "graph/row_builder.hpp"
#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"
#include "rounding/local_search/dispute.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

struct Shake {
  double heat;
  int sweeps;
};
// From gentle to hard. A harder one is shorter, or the sets would differ everywhere.
constexpr std::array kShakes{Shake{0.0005, 48}, Shake{0.004, 40}, Shake{0.02, 24}, Shake{0.1, 10},
                             Shake{0.5, 3}};
constexpr int kSettlingSweeps = 4;
// The first rounds are shorter, so that a run that ends soon has their gains.
constexpr int kSweepsPerEarlyRound = 8;
// One round in so many tries a neighbour of the favourite shake.
constexpr std::size_t kRoundsPerTrial = 3;
// The temperature follows the set while that changes fast.
constexpr int kSweepsPerHeating = 8;

// Below this size, sorting the vertices is quicker than the sweeps of a team.
constexpr Vertex kLeastTeamVertices = 30'000;
constexpr std::int64_t kScannedPerPiece = 1 << 14;
constexpr double kSecondsPerScannedVertex = 1e-9;
constexpr double kSecondsPerDisputedVertex = 1e-7;

// By the weights' standard deviation over their mean: the third shake for uniform ones.
std::size_t first_shake(const Graph& graph) {
  constexpr double kShakesPerSpread = 3;
  const double n = graph.vertex_count();
  const double mean = std::reduce(graph.weights().begin(), graph.weights().end()) / n;
  double squares = 0;
  for (const double weight : graph.weights()) squares += (weight / mean - 1) * (weight / mean - 1);
  const double shake = std::round(kShakesPerSpread * std::sqrt(squares / n));
  return shake < kShakes.size() ? static_cast<std::size_t>(shake) : kShakes.size() - 1;
}

}  // namespace

TeamSearch::TeamSearch(const Graph& graph, std::span<const Units> weights, std::uint64_t seed,
                       int threads)
    : graph_(graph),
      weights_(weights),
      set_(graph, threads),
      thermostat_(seed),
      is_best_(graph.vertex_count()),
      is_disputed_(graph.vertex_count()),
      positions_(large_vector<Vertex>(graph.vertex_count())),
      favourite_(first_shake(graph)) {}

// Most of it is a dispute over every other vertex, and the letters of one sweep.
double TeamSearch::bytes(const Graph& graph) {
  return 100.0 * graph.vertex_count() + 8 * static_cast<double>(graph.edge_count());
}

void TeamSearch::offer(std::span<const Vertex> set, const Budget& budget) {
  set_.assign(set, budget.threads());
  merge(budget);
}

void TeamSearch::run(double work, const Budget& budget) {
  for (const double end = this->work() + work; this->work() < end && !budget.expired();) {
    const std::size_t choice = next_shake();
    const Shake shake = kShakes[choice];
    const double before = this->work();
    const auto early = static_cast<int>(std::min<std::size_t>(++rounds_, shake.sweeps));
    sweep(shake.heat, std::min(shake.sweeps, kSweepsPerEarlyRound * early), budget);
    sweep(0, kSettlingSweeps, budget);
    const double rate = static_cast<double>(merge(budget)) / (this->work() - before);
    // Gains fall with time, so a trial is held against the favourite's round just before it.
    if (rate > favourites_rate_) favourite_ = choice;
    if (choice == favourite_) favourites_rate_ = rate;
  }
}

std::size_t TeamSearch::next_shake() {
  if (rounds_ % kRoundsPerTrial != kRoundsPerTrial - 1) return favourite_;
  const bool goes_harder = rounds_ / kRoundsPerTrial % 2 == 0;
  if (favourite_ == 0 || (goes_harder && favourite_ + 1 < kShakes.size())) return favourite_ + 1;
  return favourite_ - 1;
}

void TeamSearch::sweep(double heat, int count, const Budget& budget) {
  for (int done = 0; done < count && !budget.expired(); ++done) {
    if (done % kSweepsPerHeating == 0) thermostat_.set_heat(set_, heat);
    thermostat_.start_sweep(set_);
    set_.sweep(thermostat_, budget.threads());
  }
}

// Also marks them, and gives them their positions in the list.
std::vector<Vertex> TeamSearch::disputed_vertices(int threads) {
  const Vertex n = graph_.vertex_count();
  std::vector<Vertex> starts(range_count(n, kScannedPerPiece) + 1);
  for_each_range(n, kScannedPerPiece, threads, [&](ItemRange range) {
    Vertex count = 0;
    for (auto v = static_cast<Vertex>(range.begin); v < range.end; ++v) {
      count += is_disputed_[v] = set_.contains(v) != (is_best_[v] != 0) ? 1 : 0;
    }
    starts[range.index + 1] = count;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Vertex> disputed(starts.back());
  for_each_range(n, kScannedPerPiece, threads, [&](ItemRange range) {
    Vertex next = starts[range.index];
    for (auto v = static_cast<Vertex>(range.begin); next < starts[range.index + 1]; ++v) {
      disputed[positions_[v] = next] = v;
      next += is_disputed_[v];
    }
  });
  return disputed;
}

// Makes the best set and the present one both the heaviest within their union. Returns the gain.
Units TeamSearch::merge(const Budget& budget) {
  const int threads = budget.threads();
  const std::vector<Vertex> disputed = disputed_vertices(threads);
  const auto count = std::ssize(disputed);
  std::vector<Units> weights(count);
  std::vector<char> is_older(count);
  const auto append_row = [&](Vertex k, std::vector<Vertex>& heads) {
    prefetch_rows(graph_, disputed, k, [&](Vertex v) { __builtin_prefetch(&weights_[v]); });
    weights[k] = weights_[disputed[k]];
    is_older[k] = is_best_[disputed[k]];
    for (const Vertex u : graph_.neighbors(disputed[k])) {
      if (is_disputed_[u] != 0) heads.push_back(positions_[u]);
    }
  };
  const Graph dispute = graph_of_rows(std::vector<double>(count), 2 * count, threads, append_row);
  const DisputeVerdict verdict = settle_dispute(dispute, weights, is_older, budget);

  std::vector<Units> gains(range_count(count, kScannedPerPiece));
  for_each_range(count, kScannedPerPiece, threads, [&](ItemRange range) {
    Units gain = 0;
    for (auto k = range.begin; k < range.end; ++k) {
      gain += (verdict.is_chosen[k] - is_older[k]) * weights[k];
      is_best_[disputed[k]] = verdict.is_chosen[k];
    }
    gains[range.index] = gain;
  });
  set_.change_to(is_best_, threads);
  merging_work_ += verdict.work + kSecondsPerScannedVertex * graph_.vertex_count() +
                   kSecondsPerDisputedVertex * static_cast<double>(count);
  const Units gain = std::reduce(gains.begin(), gains.end());
  THETASET_ASSERT(gain >= 0);
  best_weight_ += gain;
  return gain;
}

std::vector<Vertex> greedy_set(const Graph& graph, int threads) {
  if (graph.vertex_count() < kLeastTeamVertices) return make_maximal(graph);
  TeamSet set(graph, threads);
  set.fill(threads);
  return set.members();
}

}  // namespace thetaset
