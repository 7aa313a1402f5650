#include "solver/search/search.hpp"

#include <algorithm>

#include "graph/subgraph.hpp"
#include "solver/search/branch_and_bound.hpp"
#include "solver/search/sampling.hpp"

namespace thetaset {
namespace {

// The budget is polled once in a nominal millisecond.
constexpr std::int64_t kSearchWorkBetweenPolls = 500'000;
// An estimate of the work left takes a nominal millisecond too, or this many samples if they are
// quick.
constexpr std::int64_t kEstimateWork = 500'000;
constexpr int kMostSamples = 256;

}  // namespace

struct Search::State {
  State(const Graph& original, std::span<const Units> weights)
      : graph(original, weights),
        engine(graph),
        // Ordering the vertices takes quadratic time.
        side_work(std::int64_t{graph.count} * graph.count + 8 * original.edge_count()) {}

  SearchGraph graph;
  BranchAndBound engine;
  std::int64_t side_work;  // All but the engine's own: ordering, sampling and estimating.
  Random random{1};
};

Search::Search(const Graph& graph, std::span<const Units> weights, bool keep_tree)
    : state_(std::make_unique<State>(graph, weights)) {
  if (keep_tree) state_->engine.keep_moves();
}
Search::Search(Search&&) noexcept = default;
Search& Search::operator=(Search&&) noexcept = default;
Search::~Search() = default;

void Search::offer(std::span<const Vertex> set) {
  state_->engine.offer(gather(state_->graph.positions, set));
}

bool Search::run(double work_limit, const Budget& budget) {
  BranchAndBound& engine = state_->engine;
  engine.limit_moves(budget.memory() / 4 / sizeof(std::uint16_t));
  const double last_work = engine.work() + work_limit / BranchAndBound::kSecondsPerWork;
  while (!engine.complete() && engine.work() < last_work && !budget.expired()) {
    const auto pause = static_cast<std::int64_t>(
        std::min<double>(last_work, engine.work() + kSearchWorkBetweenPolls));
    while (!engine.complete() && engine.work() <= pause) engine.step();
  }
  return complete();
}

void Search::sample(double work_limit, std::uint64_t seed, const Budget& budget) {
  GreedySampler sampler(state_->graph, seed);
  const double last_work = work_limit / BranchAndBound::kSecondsPerWork;
  while (!complete() && sampler.work() < last_work && !budget.expired()) {
    state_->engine.offer(sampler.next_set());
  }
  state_->side_work += sampler.work();
}

bool Search::complete() const { return state_->engine.complete(); }

std::vector<Vertex> Search::best_set() const {
  return state_->graph.vertices_at(state_->engine.best_set());
}

Units Search::best_weight() const {
  return state_->engine.best_weight() * state_->graph.weight_step;
}

double Search::work() const {
  return (state_->engine.work() + state_->side_work) * BranchAndBound::kSecondsPerWork;
}

double Search::estimate_work_left() {
  BranchAndBound& engine = state_->engine;
  if (engine.work() == 0) engine.step();
  if (complete()) return 0;
  const std::int64_t last_work = state_->side_work + kEstimateWork;
  double total = 0;
  int samples = 0;
  for (; samples < kMostSamples && state_->side_work < last_work; ++samples) {
    total += engine.sample_work_left(state_->random, state_->side_work);
  }
  return total / samples * BranchAndBound::kSecondsPerWork;
}

std::optional<SearchTree> Search::take_tree() {
  if (!complete() || !state_->engine.has_moves()) return std::nullopt;
  return SearchTree{state_->graph.order, state_->engine.take_moves()};
}

SearchResult search(const Graph& graph, std::span<const Units> weights,
                    std::span<const Vertex> incumbent, double work_limit, bool keep_tree,
                    const Budget& budget) {
  Search searcher(graph, weights, keep_tree);
  searcher.offer(incumbent);
  const bool complete = searcher.run(work_limit, budget);
  return {searcher.best_set(), searcher.best_weight(), complete, searcher.work(),
          searcher.take_tree()};
}

}  // namespace thetaset
