#include "solver/search/search.hpp"

#include <algorithm>
#include <variant>

#include "graph/subgraph.hpp"
#include "solver/search/branch_and_bound.hpp"
#include "solver/search/group_search.hpp"
#include "solver/search/sampling.hpp"

namespace thetaset {
namespace {

constexpr double kSecondsPerSearchWork = BranchAndBound::kSecondsPerWork;
// The budget is polled once in a nominal millisecond, and threads meet once in four.
constexpr std::int64_t kSearchWorkBetweenPolls = 500'000;
constexpr std::int64_t kWorkBetweenMeetings = 4 * kSearchWorkBetweenPolls;
// An estimate of the work left takes a nominal millisecond too, or this many samples if they are
// quick.
constexpr std::int64_t kEstimateWork = 500'000;
constexpr int kMostSamples = 256;
// Until the set improves, an estimate stands for this many times the work that it took.
constexpr int kEstimateLifetime = 40;
// The weight of a new estimate against those before it.
constexpr double kNewEstimateWeight = 0.4;

// Below this size, plain covers finish before groups of cliques could pay.
constexpr Vertex kLeastVerticesForGroups = 64;
// A large graph of less density has so many cliques that one node with groups takes milliseconds,
// and its tree is too deep to finish anyway.
constexpr Vertex kMostThinVertices = 700;
constexpr double kThinDensity = 0.04;
// A sparse graph starts again with groups if they promise to save this factor of a long search,
// and to finish in a time that anyone would wait.
constexpr double kGainToChangeEngine = 3;
constexpr double kLeastWorkToChangeEngine = 0.1 / kSecondsPerSearchWork;
constexpr double kMostWorkAfterChange = 1e5 / kSecondsPerSearchWork;

// The share of the budget's memory that the proof may take.
constexpr std::uint64_t kMemoryPerProofByte = 4;

using SearchEngine = std::variant<BranchAndBound, GroupSearch>;

bool suits_groups(const Graph& graph) {
  const double n = graph.vertex_count();
  return n <= kMostThinVertices ||
         static_cast<double>(graph.edge_count()) >= kThinDensity * n * n / 2;
}

SearchEngine first_engine(const SearchGraph& graph, bool may_use_groups, bool keeps_tree) {
  if (may_use_groups && !graph.is_sparse && graph.count >= kLeastVerticesForGroups) {
    return GroupSearch(graph, keeps_tree);
  }
  BranchAndBound engine(graph);
  if (keeps_tree) engine.keep_moves();
  return engine;
}

// Each goes on until `last_work`, or until the budget must be polled.
void run_briefly(BranchAndBound& engine, double last_work, const Budget& budget) {
  engine.limit_moves(budget.memory() / kMemoryPerProofByte / sizeof(std::uint16_t));
  const double pause = std::min<double>(last_work, engine.work() + kSearchWorkBetweenPolls);
  while (!engine.complete() && engine.work() <= pause) engine.step();
}

void run_briefly(GroupSearch& engine, double last_work, const Budget& budget) {
  // Most searches that end at all end at once, and those are not worth waking a thread.
  const int threads = engine.work() < kSearchWorkBetweenPolls ? 1 : budget.threads();
  const double longest = threads == 1 ? kSearchWorkBetweenPolls : kWorkBetweenMeetings;
  engine.run_round(static_cast<std::int64_t>(std::min(last_work - engine.work(), longest)),
                   threads);
  if (engine.proof_bytes() > budget.memory() / kMemoryPerProofByte) engine.drop_proof();
}

struct WorkEstimate {
  double left = 0;
  Units best_weight = -1;        // That it assumes.
  std::int64_t engine_work = 0;  // When it was made.
  std::int64_t expiry = 0;       // In all the work of the search.
};

}  // namespace

struct Search::State {
  State(const Graph& original, std::span<const Units> weights, bool keep_tree)
      : graph(original, weights),
        engine(first_engine(graph, suits_groups(original), keep_tree)),
        // Ordering the vertices takes quadratic time.
        side_work(std::int64_t{graph.count} * graph.count + 8 * original.edge_count()),
        may_use_groups(suits_groups(original)),
        keeps_tree(keep_tree) {}

  template <typename Call>
  auto ask(Call&& call) {
    return std::visit(call, engine);
  }
  std::int64_t engine_work() {
    return ask([](auto& each) { return each.work(); });
  }

  template <typename Engine>
  double sample_work_left(const Engine& sampled) {
    const std::int64_t last_work = side_work + kEstimateWork;
    double total = 0;
    int samples = 0;
    for (; samples < kMostSamples && side_work < last_work; ++samples) {
      total += sampled.sample_work_left(random, side_work);
    }
    return total / samples / (std::is_same_v<Engine, GroupSearch> ? threads : 1);
  }

  void renew_estimate(Units best_weight) {
    const std::int64_t side_work_before = side_work;
    double left = ask([&](const auto& each) { return sample_work_left(each); });
    if (best_weight == estimate.best_weight) {
      left = kNewEstimateWeight * left + (1 - kNewEstimateWeight) * estimated_work_left();
    }
    left = change_engine_if_quicker(left);
    const std::int64_t lifetime = kEstimateLifetime * (side_work - side_work_before);
    estimate = {left, best_weight, engine_work(), engine_work() + side_work + lifetime};
  }

  double estimated_work_left() {
    return std::max(estimate.left - (engine_work() - estimate.engine_work), 0.0);
  }

  // Reductions and splits win on meshes, and groups on sparse graphs without such structure.
  // Returns the work left.
  double change_engine_if_quicker(double left) {
    const auto* plain = std::get_if<BranchAndBound>(&engine);
    if (plain == nullptr || !may_use_groups || left < kLeastWorkToChangeEngine) return left;
    GroupSearch groups(graph, keeps_tree);
    groups.offer(plain->best_set());
    const double anew = sample_work_left(groups);
    if (anew > std::min(left / kGainToChangeEngine, kMostWorkAfterChange)) return left;
    side_work += plain->work();
    engine.emplace<GroupSearch>(std::move(groups));
    return anew;
  }

  WorkEstimate estimate;
  SearchGraph graph;
  SearchEngine engine;
  std::int64_t side_work;  // All but the engine's own: ordering, sampling and estimating.
  Random random{1};
  int threads = 1;  // That the estimate is for.
  bool may_use_groups;
  bool keeps_tree;
};

Search::Search(const Graph& graph, std::span<const Units> weights, bool keep_tree)
    : state_(std::make_unique<State>(graph, weights, keep_tree)) {}
Search::Search(Search&&) noexcept = default;
Search& Search::operator=(Search&&) noexcept = default;
Search::~Search() = default;

void Search::offer(std::span<const Vertex> set) {
  state_->ask([&](auto& engine) { engine.offer(gather(state_->graph.positions, set)); });
}

bool Search::run(double work_limit, const Budget& budget) {
  state_->ask([&](auto& engine) {
    const double last_work = engine.work() + work_limit / kSecondsPerSearchWork;
    while (!engine.complete() && engine.work() < last_work && !budget.expired()) {
      run_briefly(engine, last_work, budget);
    }
  });
  return complete();
}

void Search::sample(double work_limit, std::uint64_t seed, const Budget& budget) {
  GreedySampler sampler(state_->graph, seed);
  const double last_work = work_limit / kSecondsPerSearchWork;
  while (!complete() && sampler.work() < last_work && !budget.expired()) {
    state_->ask([&](auto& engine) { engine.offer(sampler.next_set()); });
  }
  state_->side_work += sampler.work();
}

bool Search::uses_threads() const { return std::holds_alternative<GroupSearch>(state_->engine); }

bool Search::complete() const {
  return state_->ask([](auto& engine) { return engine.complete(); });
}

std::vector<Vertex> Search::best_set() const {
  return state_->ask([&](auto& engine) { return state_->graph.vertices_at(engine.best_set()); });
}

Units Search::best_weight() const {
  return state_->ask([](auto& engine) { return engine.best_weight(); }) * state_->graph.weight_step;
}

double Search::work() const {
  return (state_->engine_work() + state_->side_work) * kSecondsPerSearchWork;
}

double Search::estimate_work_left(int threads) {
  state_->threads = threads;
  auto* plain = std::get_if<BranchAndBound>(&state_->engine);
  if (plain != nullptr && plain->work() == 0) plain->step();
  if (complete()) return 0;
  if (best_weight() != state_->estimate.best_weight ||
      state_->engine_work() + state_->side_work >= state_->estimate.expiry) {
    state_->renew_estimate(best_weight());
  }
  return state_->estimated_work_left() * kSecondsPerSearchWork;
}

bool Search::has_tree() const {
  return state_->ask([](auto& engine) { return engine.has_proof(); });
}

double Search::tree_bytes() const {
  return static_cast<double>(state_->ask([](auto& engine) { return engine.proof_bytes(); }));
}

std::optional<SearchTree> Search::take_tree() {
  if (!complete() || !has_tree()) return std::nullopt;
  if (auto* groups = std::get_if<GroupSearch>(&state_->engine)) {
    return SearchTree{.order = state_->graph.order, .records = groups->take_proof()};
  }
  return SearchTree{state_->graph.order, std::get<BranchAndBound>(state_->engine).take_moves()};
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
