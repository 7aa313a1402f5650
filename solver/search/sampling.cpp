#include "solver/search/sampling.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>

// The baseline x86-64 has no instruction that counts bits.
// The choice among clones is made before ThreadSanitizer has started, and would crash it.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__)
#define THETASET_COUNTS_BITS __attribute__((target_clones("popcnt", "default")))
#else
#define THETASET_COUNTS_BITS
#endif

namespace thetaset {
namespace {

// Random choices end at a number of candidates in this range: more need less luck, and fewer make
// the degrees more telling.
constexpr int kLeastGreedyCandidates = 60;
constexpr int kMostGreedyCandidates = 200;
// A random choice is the latest in the search order among up to this many. Greedy methods and local
// search favour low degrees, so a set that they miss is likely to have high ones.
constexpr int kLargestTournament = 8;
// The work of looking at a candidate, beyond the words read.
constexpr int kWorkPerCandidate = 5;

THETASET_COUNTS_BITS Vertex cheapest_candidate(const SearchGraph& graph,
                                               std::span<const Vertex> candidates,
                                               const SearchGraph::Word* free, const float* costs) {
  Vertex best = candidates[0];
  float least = std::numeric_limits<float>::infinity();
  for (const Vertex v : candidates) {
    const SearchGraph::Word* const row = graph.row(v);
    int excluded = 1;
    for (int i = 0; i < graph.words; ++i) excluded += std::popcount(row[i] & free[i]);
    const float cost = static_cast<float>(excluded) * costs[v];
    best = cost < least ? v : best;
    least = std::min(least, cost);
  }
  return best;
}

}  // namespace

GreedySampler::GreedySampler(const SearchGraph& graph, std::uint64_t seed)
    : graph_(graph), random_(seed), free_(graph.words) {
  for (const Units weight : graph.weights) costs_.push_back(1 / static_cast<float>(weight));
}

std::span<const Vertex> GreedySampler::next_set() {
  start_anew();
  choose_at_random();
  finish_greedily();
  const Units weight = sum_over(graph_.weights, set_);
  if (weight < best_weight_) return set_;
  best_weight_ = weight;

  // A record may lie in a hidden set but for an unlucky early choice: regrow it from its end.
  const std::vector<Vertex> record = set_;
  start_anew();
  for (const Vertex v : std::span(record).last(record.size() / 2)) choose(v);
  finish_greedily();
  if (sum_over(graph_.weights, set_) < weight) set_ = record;
  return set_;
}

void GreedySampler::start_anew() {
  set_.clear();
  std::ranges::fill(free_, ~SearchGraph::Word{0});
  candidates_.resize(graph_.count);
  std::iota(candidates_.begin(), candidates_.end(), 0);
  work_ += kWorkPerCandidate;
}

void GreedySampler::choose_at_random() {
  const int drawn =
      kLeastGreedyCandidates + random_.below(kMostGreedyCandidates - kLeastGreedyCandidates);
  const int tournament = 1 + random_.below(kLargestTournament);
  while (std::ssize(candidates_) > std::min(drawn, graph_.count / 2)) {
    std::size_t latest = 0;
    for (int i = 0; i < tournament; ++i)
      latest = std::max(latest, random_.below(candidates_.size()));
    choose(candidates_[latest]);
  }
}

void GreedySampler::finish_greedily() {
  while (!candidates_.empty()) {
    work_ += std::ssize(candidates_) * (kWorkPerCandidate + graph_.words) / 2;
    choose(cheapest_candidate(graph_, candidates_, free_.data(), costs_.data()));
  }
}

void GreedySampler::choose(Vertex v) {
  set_.push_back(v);
  const SearchGraph::Word* const row = graph_.row(v);
  for (int i = 0; i < graph_.words; ++i) free_[i] &= ~row[i];
  SearchGraph::erase(free_.data(), v);
  std::size_t kept = 0;
  for (const Vertex u : candidates_) {
    candidates_[kept] = u;
    kept += SearchGraph::contains(free_.data(), u) ? 1 : 0;
  }
  work_ += std::ssize(candidates_) + graph_.words;
  candidates_.resize(kept);
}

}  // namespace thetaset
