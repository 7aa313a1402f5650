#include "rounding/local_search/dispute.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "graph/prefetch.hpp"
#include "graph/subgraph.hpp"
#include "support/assert.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

constexpr double kSecondsPerFlowStep = 6e-9;
constexpr std::int64_t kRootsPerPiece = 2048;
// A smaller component is cut sooner than the clock is read.
constexpr std::size_t kLeastPolledComponent = 1000;

// What the flow holds for all components together. Each reads and writes only its own entries.
struct FlowState {
  FlowState(const Graph& dispute, std::span<const Units> weights, std::span<const char> older)
      : graph(dispute),
        is_older(older),
        spare(weights.begin(), weights.end()),
        levels(weights.size(), kUnlisted),
        next_arcs(weights.size()),
        reverse(2 * dispute.edge_count()),
        inflows(2 * dispute.edge_count()) {}

  static constexpr Vertex kUnlisted = -2;
  static constexpr Vertex kUnreached = -1;

  const Graph& graph;
  std::span<const char> is_older;
  std::vector<Units> spare;
  std::vector<Vertex> levels;
  std::vector<std::int64_t> next_arcs;
  // At the arcs of an older vertex, the arc back. At those of a newer one, what it receives.
  std::vector<std::int64_t> reverse;
  std::vector<Units> inflows;
};

// A maximum flow through one component by Dinic's method. Each older vertex supplies its weight,
// each newer one absorbs its weight, and the edges have no limit.
class WeightTransport {
 public:
  explicit WeightTransport(FlowState& state)
      : state_(state),
        offsets_(Adjacency::offsets(state.graph)),
        heads_(Adjacency::heads(state.graph)) {}

  void settle(Vertex root, std::span<char> is_chosen, const Budget& budget) {
    list_component(root);
    Units older_lead = 0;
    for (const Vertex v : members_) older_lead += is_older(v) ? state_.spare[v] : -state_.spare[v];
    // With one vertex on a side, there is nothing between the two sets.
    const bool is_star = sources_.size() <= 1 || sources_.size() + 1 >= members_.size();
    const bool is_cut = !is_star && maximize(budget);
    // What spare supply still reaches is the source side of the least minimum cut.
    for (const Vertex v : members_) {
      is_chosen[v] = (is_cut ? is_reached(v) : older_lead > 0) == is_older(v) ? 1 : 0;
    }
  }

  std::int64_t steps() const { return steps_; }

 private:
  bool is_older(Vertex v) const { return state_.is_older[v] != 0; }
  bool is_reached(Vertex v) const { return state_.levels[v] >= 0; }
  bool can_absorb(Vertex v) const { return !is_older(v) && state_.spare[v] > 0; }
  bool is_open(Vertex tail, std::int64_t arc) const {
    return is_older(tail) || state_.inflows[arc] > 0;
  }

  void list_component(Vertex root) {
    members_.assign(1, root);
    sources_.clear();
    state_.levels[root] = FlowState::kUnreached;
    for (std::size_t next = 0; next < members_.size(); ++next) {
      prefetch_rows(state_.graph, members_, next, [](Vertex) {});
      const Vertex u = members_[next];
      if (is_older(u)) sources_.push_back(u);
      for (const Vertex v : state_.graph.neighbors(u)) {
        THETASET_ASSERT(is_older(u) != is_older(v));
        if (std::exchange(state_.levels[v], FlowState::kUnreached) == FlowState::kUnlisted) {
          members_.push_back(v);
        }
      }
      steps_ += 2 + state_.graph.degree(u);
    }
  }

  // False if the budget expired first.
  bool maximize(const Budget& budget) {
    send_greedily();
    while (find_levels()) {
      if (members_.size() >= kLeastPolledComponent && budget.expired()) return false;
      for (const Vertex source : sources_) drain(source);
    }
    return true;
  }

  // Last in the breadth-first order come the leaves, which have no choice.
  void send_greedily() {
    for (std::size_t k = members_.size(); k-- > 0;) {
      const Vertex u = members_[k];
      for (auto arc = offsets_[u]; arc < offsets_[u + 1]; ++arc) {
        const Vertex v = heads_[arc];
        if (is_older(u)) {
          state_.reverse[arc] =
              &*std::ranges::lower_bound(state_.graph.neighbors(v), u) - &heads_[0];
        }
        const Units amount = std::min(state_.spare[u], state_.spare[v]);
        state_.inflows[is_older(u) ? state_.reverse[arc] : arc] += amount;
        state_.spare[u] -= amount;
        state_.spare[v] -= amount;
      }
      steps_ += 2 + state_.graph.degree(u);
    }
    queue_.clear();
  }

  // Returns whether more can flow. It goes on past the nearest sink, which saves many phases.
  bool find_levels() {
    for (const Vertex v : queue_) state_.levels[v] = FlowState::kUnreached;
    std::erase_if(sources_, [&](Vertex v) { return state_.spare[v] == 0; });
    queue_ = sources_;
    for (const Vertex source : sources_) state_.levels[source] = 0;
    bool found = false;
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      prefetch_rows(state_.graph, queue_, next, [](Vertex) {});
      const Vertex u = queue_[next];
      found = found || can_absorb(u);
      state_.next_arcs[u] = offsets_[u];
      for (auto arc = offsets_[u]; arc < offsets_[u + 1]; ++arc) {
        if (!is_open(u, arc) || is_reached(heads_[arc])) continue;
        state_.levels[heads_[arc]] = state_.levels[u] + 1;
        queue_.push_back(heads_[arc]);
      }
      steps_ += 2 * (offsets_[u + 1] - offsets_[u] + 1);
    }
    return found;
  }

  // Depth first along rising levels. The path leaves each of its vertices by its next arc.
  void drain(Vertex source) {
    path_.assign(1, source);
    while (!path_.empty() && state_.spare[source] > 0) {
      const Vertex u = path_.back();
      const auto arc = state_.next_arcs[u];
      if (can_absorb(u)) {
        augment();
        path_.assign(1, source);
      } else if (arc == offsets_[u + 1]) {
        path_.pop_back();
        if (!path_.empty()) ++state_.next_arcs[path_.back()];
      } else if (state_.levels[heads_[arc]] == state_.levels[u] + 1 && is_open(u, arc)) {
        path_.push_back(heads_[arc]);
      } else {
        ++state_.next_arcs[u];
      }
    }
  }

  // The path runs forward along its even arcs, and cancels flow on its odd ones.
  void augment() {
    const auto flow_at = [&](std::size_t i) -> Units& {
      const std::int64_t arc = state_.next_arcs[path_[i]];
      return state_.inflows[i % 2 == 0 ? state_.reverse[arc] : arc];
    };
    Units amount = std::min(state_.spare[path_.front()], state_.spare[path_.back()]);
    for (std::size_t i = 1; i + 1 < path_.size(); i += 2) amount = std::min(amount, flow_at(i));
    for (std::size_t i = 0; i + 1 < path_.size(); ++i) flow_at(i) += i % 2 == 0 ? amount : -amount;
    state_.spare[path_.front()] -= amount;
    state_.spare[path_.back()] -= amount;
    steps_ += std::ssize(path_);
  }

  FlowState& state_;
  std::span<const std::int64_t> offsets_;
  std::span<const Vertex> heads_;
  std::vector<Vertex> members_, sources_, queue_, path_;
  std::int64_t steps_ = 0;
};

}  // namespace

DisputeVerdict settle_dispute(const Graph& dispute, std::span<const Units> weights,
                              std::span<const char> is_older, const Budget& budget) {
  const Vertex n = dispute.vertex_count();
  const std::vector<Vertex> roots = component_roots(dispute, budget.threads());
  FlowState state(dispute, weights, is_older);
  DisputeVerdict verdict{std::vector<char>(n)};
  std::vector<std::int64_t> steps(range_count(n, kRootsPerPiece));
  for_each_range(n, kRootsPerPiece, budget.threads(), [&](ItemRange range) {
    WeightTransport transport(state);
    for (auto v = static_cast<Vertex>(range.begin); v < range.end; ++v) {
      if (roots[v] == v) transport.settle(v, verdict.is_chosen, budget);
    }
    steps[range.index] = transport.steps();
  });
  verdict.work = kSecondsPerFlowStep * static_cast<double>(std::reduce(steps.begin(), steps.end()));
  return verdict;
}

}  // namespace thetaset
