#include "checker/clique_order.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "checker/rejection.hpp"
#include "graph/adjacency.hpp"
#include "graph/subgraph.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

constexpr Vertex kNoPlace = -1;
// A rival at most doubles the total weight, which a Graph limits to 1e300.
constexpr double kMostWeightBesideRival = 4e299;
// The threads take the vertices in blocks, which last a few milliseconds.
constexpr std::int64_t kVerticesPerBlock = 1024;

void require_room_for_problem(double bytes, const Budget& budget) {
  if (bytes <= static_cast<double>(budget.memory())) return;
  throw ResourceError("a dense part of the graph does not fit in memory; raise the memory limit");
}

}  // namespace

OrderedGraph::OrderedGraph(const Graph& graph, std::vector<Vertex> order)
    : graph_(graph),
      unit_(graph),
      weights_(unit_.units_up(graph)),
      has_unit_weights_(std::ranges::all_of(weights_, [](Units weight) { return weight <= 1; })),
      order_(std::move(order)),
      positions_(positions_in(order_)),
      starts_(order_.size() + 1),
      later_(graph.edge_count() + 1) {
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (weights_[v] == 0) positions_[v] = kNoPlace;
  }
  std::int64_t end = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (const Vertex own = positions_[v]; own != kNoPlace) {
      for (const Vertex u : graph.neighbors(v)) {
        later_[end] = u;  // A branch here would be mispredicted every other time.
        end += positions_[u] > own ? 1 : 0;
      }
    }
    starts_[v + 1] = end;
  }
}

Units OrderedGraph::sum_bound(Vertex v) const {
  return weights_[v] +
         (has_unit_weights_ ? Units{std::ssize(later(v))} : sum_over(weights_, later(v)));
}

std::vector<Vertex> OrderedGraph::tail(Vertex count) const {
  std::vector<Vertex> vertices(order_.end() - count, order_.end());
  std::erase_if(vertices, [&](Vertex v) { return weights_[v] == 0; });
  return vertices;
}

void SmallProblem::assign(std::span<const Vertex> vertices, const Budget& budget) {
  const std::size_t size = vertices.size();
  require_room_for_problem(static_cast<double>(size * size) / 8, budget);
  places_.resize(ordered_.order().size(), kNoPlace);
  for (const Vertex v : vertices_) places_[v] = kNoPlace;
  vertices_.assign(vertices.begin(), vertices.end());
  std::ranges::sort(vertices_, std::greater{}, [&](Vertex v) { return ordered_.position(v); });
  for (std::size_t i = 0; i < size; ++i) {
    places_[vertices_[i]] = static_cast<Vertex>(i);
    __builtin_prefetch(ordered_.later(vertices_[i]).data());
  }

  words_ = (size + 63) / 64;
  rows_.assign(size * words_, 0);
  std::vector<std::size_t> inside(size + 1);
  for (std::size_t i = 0; i < size; ++i) {
    std::size_t count = 0;
    for (const Vertex u : ordered_.later(vertices_[i])) {
      inside[count] = places_[u];  // Without a branch, which would often be mispredicted.
      count += places_[u] != kNoPlace ? 1 : 0;
    }
    for (const std::size_t j : std::span(inside).first(count)) {
      rows_[i * words_ + j / 64] |= Word{1} << (j % 64);
      rows_[j * words_ + i / 64] |= Word{1} << (i % 64);
    }
  }
}

Units SmallProblem::colour_bound() const {
  std::vector<Units> uncovered = gather(ordered_.weights(), vertices_);
  std::vector<Word> open(words_);
  for (std::size_t i = 0; i < vertices_.size(); ++i) open[i / 64] |= Word{1} << (i % 64);
  std::vector<Word> free;
  std::vector<std::size_t> colour;
  for (Units total = 0;;) {
    free = open;
    colour.clear();
    for (std::size_t word = 0; word < words_; ++word) {
      while (free[word] != 0) {
        colour.push_back(64 * word + std::countr_zero(free[word]));
        free[word] &= free[word] - 1;
        for (std::size_t k = word; k < words_; ++k) free[k] &= ~row(colour.back())[k];
      }
    }
    if (colour.empty()) return total;
    const Units amount =
        uncovered[std::ranges::min(colour, {}, [&](std::size_t i) { return uncovered[i]; })];
    total += amount;
    for (const std::size_t i : colour) {
      uncovered[i] -= amount;
      if (uncovered[i] == 0) open[i / 64] &= ~(Word{1} << (i % 64));
    }
  }
}

Graph SmallProblem::complement(Units rival, const Budget& budget) const {
  const auto size = static_cast<Vertex>(vertices_.size());
  require_room_for_problem(static_cast<double>(size) * size * sizeof(Vertex), budget);
  const WeightUnit& unit = ordered_.unit();
  std::vector<double> weights;
  weights.reserve(vertices_.size() + 1);
  for (const Vertex v : vertices_) weights.push_back(unit.value_up(ordered_.weights()[v]));
  const Units total = sum_over(ordered_.weights(), vertices_);
  const bool has_rival =
      rival > 0 && rival < total && unit.value_up(total) < kMostWeightBesideRival;

  std::vector<std::int64_t> offsets{0};
  std::vector<Vertex> heads;
  std::vector<Vertex> others(vertices_.size() + 1);
  for (Vertex i = 0; i < size; ++i) {
    std::size_t count = 0;
    for (Vertex j = 0; j < size; ++j) {
      others[count] = j;
      count += j != i ? (~row(i)[j / 64] >> (j % 64)) & 1 : 0;
    }
    if (has_rival) others[count++] = size;
    heads.insert(heads.end(), others.data(), others.data() + count);
    offsets.push_back(std::ssize(heads));
  }
  if (has_rival) {
    for (Vertex j = 0; j < size; ++j) heads.push_back(j);
    offsets.push_back(std::ssize(heads));
    weights.push_back(unit.value_down(rival));
  }
  return Adjacency::adopt(std::move(offsets), std::move(heads), std::move(weights));
}

std::optional<Edge> find_missing_edge(const Graph& graph, std::span<const Vertex> set) {
  for (std::size_t k = 0; k < set.size(); ++k) {
    for (const Vertex earlier : set.first(k)) {
      if (!graph.adjacent(earlier, set[k])) return Edge{earlier, set[k]};
    }
  }
  return std::nullopt;
}

namespace {

class CliqueOrderCheck {
 public:
  CliqueOrderCheck(const Graph& graph, const CliqueOrder& proof, const Budget& budget)
      : ordered_(graph, proof.order), proof_(proof), budget_(budget) {}

  // The problems that have no child.
  void check_the_rest() const {
    const Vertex n = ordered_.graph().vertex_count();
    std::vector<bool> has_child(n);
    for (const Vertex v : proof_.vertices) has_child[v] = true;
    for (const Vertex v : ordered_.tail(proof_.core)) has_child[v] = true;
    const auto blocks = static_cast<std::size_t>((n + kVerticesPerBlock - 1) / kVerticesPerBlock);
    for_each(blocks, [&](std::size_t block, SmallProblem& problem, const Budget& share) {
      const auto first = static_cast<std::int64_t>(block) * kVerticesPerBlock;
      const auto end = static_cast<Vertex>(std::min<std::int64_t>(first + kVerticesPerBlock, n));
      for (auto v = static_cast<Vertex>(first); v < end; ++v) {
        if (has_child[v] || ordered_.sum_bound(v) <= proof_.bound) continue;
        throw_if_expired(share);
        problem.assign(ordered_.later(v), share);
        require_within_bound(v, problem.colour_bound());
      }
    });
  }

  void check_children(const ChildCheck& check_child) const {
    const auto bound_of = [&](std::size_t child, const Graph& part, const Budget& share) {
      // The part's weights are whole numbers of our unit, so its own unit is one too.
      const Units scale = ordered_.unit().units_up(WeightUnit(part).value_up(1));
      return scale * check_child(child, part, share);
    };
    for_each(
        proof_.vertices.size(), [&](std::size_t k, SmallProblem& problem, const Budget& share) {
          const Vertex v = proof_.vertices[k];
          problem.assign(ordered_.later(v), share);
          require_within_bound(v, bound_of(k, problem.complement(proof_.rivals[k], share), share));
        });
    if (proof_.core == 0) return;
    SmallProblem core(ordered_);
    core.assign(ordered_.tail(proof_.core), budget_);
    reject_unless(
        bound_of(proof_.vertices.size(), core.complement(0, budget_), budget_) <= proof_.bound,
        "the bound is not proved for the cliques of the core");
  }

 private:
  template <typename Check>
  void for_each(std::size_t count, const Check& check) const {
    if (count == 0) return;
    const int threads = static_cast<int>(std::min<std::size_t>(budget_.threads(), count));
    const Budget share =
        threads == 1 ? budget_ : budget_.with_threads(1).with_memory(budget_.memory() / threads);
    PerWorker<SmallProblem> problems(threads);
    run_tasks(count, threads,
              [&](std::size_t k, int worker) { check(k, problems.of(worker, ordered_), share); });
  }

  void require_within_bound(Vertex v, Units of_later_neighbors) const {
    if (of_later_neighbors <= proof_.bound - ordered_.weights()[v]) return;
    throw Rejection(fmt::format("the bound is not proved for the cliques that start at {}", v));
  }

  OrderedGraph ordered_;
  const CliqueOrder& proof_;
  const Budget& budget_;
};

}  // namespace

void check_clique_order(const Graph& graph, const CliqueOrder& proof, const ChildCheck& check_child,
                        const Budget& budget) {
  const Vertex n = graph.vertex_count();
  reject_unless(is_order_of(graph, proof.order), "the order is no order of the graph");
  reject_unless(proof.bound >= 0 && proof.bound <= Units{1} << 125, "the bound is out of range");
  reject_unless(proof.core >= 0 && proof.core <= n, "the core is no part of the order");
  reject_unless(proof.rivals.size() == proof.vertices.size() &&
                    std::ranges::all_of(proof.vertices, [n](Vertex v) { return v >= 0 && v < n; }),
                "a problem names no vertex, or lacks its rival");
  throw_if_expired(budget);
  const CliqueOrderCheck check(graph, proof, budget);
  check.check_the_rest();
  check.check_children(check_child);
}

}  // namespace thetaset
