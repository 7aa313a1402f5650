#include "rounding/local_search/recombine.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>

#include "graph/adjacency.hpp"
#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"

namespace thetaset {
namespace {

// The nominal costs, by which work is counted.
constexpr double kSecondsPerFlowStep = 6e-9;
constexpr double kSecondsPerScannedArc = 3e-9;

// A maximum flow through a bipartite graph by Dinic's method. Each of the first `sources` vertices
// supplies its weight, each of the others absorbs its weight, and the edges have no limit.
class WeightTransport {
 public:
  WeightTransport(const Graph& graph, Vertex sources, std::vector<Units> weights)
      : offsets_(Adjacency::offsets(graph)),
        heads_(Adjacency::heads(graph)),
        sources_(sources),
        spare_(std::move(weights)),
        edge_of_(heads_.size()),
        flow_(graph.edge_count()) {
    for_each_arc_pair(graph, [&](std::int64_t edge, std::int64_t forward, std::int64_t backward) {
      edge_of_[forward] = edge_of_[backward] = edge;
    });
  }

  // False if the budget expired first.
  bool maximize(const Budget& budget) {
    while (find_levels()) {
      if (budget.expired()) return false;
      next_arc_.assign(offsets_.begin(), offsets_.end());
      for (Vertex source = 0; source < sources_; ++source) {
        if (spare_[source] > 0) drain(source);
      }
    }
    return true;
  }

  // Whether spare supply can still reach v. This is the source side of the least minimum cut.
  bool reached(Vertex v) const { return level_[v] != kUnreached; }
  std::int64_t steps() const { return steps_; }

 private:
  static constexpr Vertex kUnreached = -1;

  bool is_open(Vertex tail, std::int64_t arc) const {
    return tail < sources_ || flow_[edge_of_[arc]] > 0;
  }
  bool can_absorb(Vertex v) const { return v >= sources_ && spare_[v] > 0; }

  // Returns whether more can flow. It goes on past the nearest sink, which saves many phases.
  bool find_levels() {
    level_.assign(spare_.size(), kUnreached);
    queue_.clear();
    for (Vertex source = 0; source < sources_; ++source) {
      if (spare_[source] == 0) continue;
      level_[source] = 0;
      queue_.push_back(source);
    }
    bool found = false;
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const Vertex u = queue_[next];
      found = found || can_absorb(u);
      for (auto arc = offsets_[u]; arc < offsets_[u + 1]; ++arc) {
        if (reached(heads_[arc]) || !is_open(u, arc)) continue;
        level_[heads_[arc]] = level_[u] + 1;
        queue_.push_back(heads_[arc]);
      }
      steps_ += 2 * (offsets_[u + 1] - offsets_[u] + 1);
    }
    steps_ += std::ssize(spare_) / 4;
    return found;
  }

  // Depth first along rising levels. The path leaves each of its vertices by next_arc_.
  void drain(Vertex source) {
    path_.assign(1, source);
    while (!path_.empty() && spare_[source] > 0) {
      const Vertex u = path_.back();
      const auto arc = next_arc_[u];
      if (can_absorb(u)) {
        augment();
        path_.assign(1, source);
      } else if (arc == offsets_[u + 1]) {
        path_.pop_back();
        if (!path_.empty()) ++next_arc_[path_.back()];
      } else if (level_[heads_[arc]] == level_[u] + 1 && is_open(u, arc)) {
        path_.push_back(heads_[arc]);
      } else {
        ++next_arc_[u];
      }
    }
  }

  // The path runs forward along its even arcs, and cancels flow on its odd ones.
  void augment() {
    const auto flow_at = [&](std::size_t i) -> Units& {
      return flow_[edge_of_[next_arc_[path_[i]]]];
    };
    Units amount = std::min(spare_[path_.front()], spare_[path_.back()]);
    for (std::size_t i = 1; i + 1 < path_.size(); i += 2) amount = std::min(amount, flow_at(i));
    for (std::size_t i = 0; i + 1 < path_.size(); ++i) flow_at(i) += i % 2 == 0 ? amount : -amount;
    spare_[path_.front()] -= amount;
    spare_[path_.back()] -= amount;
    steps_ += std::ssize(path_);
  }

  std::span<const std::int64_t> offsets_;
  std::span<const Vertex> heads_;
  Vertex sources_;
  std::vector<Units> spare_;
  std::vector<std::int64_t> edge_of_;
  std::vector<Units> flow_;
  std::vector<Vertex> level_, queue_, path_;
  std::vector<std::int64_t> next_arc_;
  std::int64_t steps_ = 0;
};

}  // namespace

RoundedSet recombine(const Graph& graph, std::span<const Units> weights,
                     std::span<const Vertex> older, std::span<const Vertex> newer,
                     const Budget& budget) {
  std::vector<Vertex> chosen;
  std::ranges::set_intersection(older, newer, std::back_inserter(chosen));
  std::vector<Vertex> disputed;
  std::ranges::set_difference(older, newer, std::back_inserter(disputed));
  const auto older_count = static_cast<Vertex>(disputed.size());
  std::ranges::set_difference(newer, older, std::back_inserter(disputed));

  const Subgraph dispute = induced_subgraph(graph, disputed);
  std::vector<Units> disputed_weights;
  disputed_weights.reserve(disputed.size());
  for (const Vertex v : disputed) disputed_weights.push_back(weights[v]);
  WeightTransport transport(dispute.graph, older_count, std::move(disputed_weights));
  if (transport.maximize(budget)) {
    for (Vertex i = 0; i < std::ssize(disputed); ++i) {
      if (transport.reached(i) == (i < older_count)) chosen.push_back(disputed[i]);
    }
  } else {
    const auto heavier = sum_over(weights, older) > sum_over(weights, newer) ? older : newer;
    chosen.assign(heavier.begin(), heavier.end());
  }

  std::vector<Vertex> all(graph.vertex_count());
  std::iota(all.begin(), all.end(), 0);
  const std::int64_t scanned =
      graph.edge_count() / 2 + 6 * std::ssize(all) + 12 * std::ssize(disputed);
  return {extend_greedily(graph, chosen, all),
          kSecondsPerFlowStep * static_cast<double>(transport.steps()) +
              kSecondsPerScannedArc * static_cast<double>(scanned)};
}

}  // namespace thetaset
