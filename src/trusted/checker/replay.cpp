#include "checker/replay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "checker/rejection.hpp"
#include "checker/replay_graph.hpp"
#include "checker/replay_struction.hpp"

namespace thetaset {
namespace {

using VertexList = std::vector<Vertex>;
using Listed = std::span<const Vertex>;

// docs/reductions.md proves each step. The offset is at most α, so it cannot overflow.
class Replay {
 public:
  Replay(const Graph& graph, std::span<const Units> weights, std::span<const Units> flows)
      : graph_(graph, weights), flows_(flows) {}

  std::uint64_t added_bytes() const { return graph_.added_bytes(); }

  void apply(StepKind kind, Listed listed) {
    const auto is_present = [&](Vertex v) { return v >= 0 && v < size() && weight_at(v) > 0; };
    reject_unless(!listed.empty() && std::ranges::all_of(listed, is_present),
                  "it names a vertex that is not in the graph");
    const Vertex v = listed[0];
    const auto rest = listed.subspan(1);
    if (kind == StepKind::simplicial && rest.empty()) return simplicial(v);
    if (kind == StepKind::heavy) return heavy(v, rest);
    if (kind == StepKind::domination && rest.size() == 1) return domination(v, rest[0]);
    if (kind == StepKind::twin && rest.size() == 1) return twin(v, rest[0]);
    if (kind == StepKind::crown && listed.size() % 2 == 0) return crown(listed);
    if (kind == StepKind::fold && rest.empty()) return fold(v);
    if (kind == StepKind::funnel && rest.size() == 1) return funnel(v, rest[0]);
    if (kind == StepKind::unconfined && !rest.empty()) return unconfined(v, rest);
    if (kind == StepKind::exchange && !rest.empty()) return exchange(v, rest[0], rest.subspan(1));
    if (kind == StepKind::struction) return struction(v, rest);
    throw Rejection("it lists the wrong number of vertices");
  }

  ReplayedKernel kernel(const WeightUnit& unit) {
    reject_unless(flows_.empty(), "there are more flows than the crowns use");
    ReplayedKernel kernel{.offset = offset_};
    VertexList position(size());
    std::vector<double> values;
    std::vector<Edge> edges;
    for (Vertex v = 0; v < size(); ++v) {
      if (weight_at(v) == 0) continue;
      position[v] = static_cast<Vertex>(values.size());
      values.push_back(unit.value_up(weight_at(v)));
      kernel.weights.push_back(weight_at(v));
      for (const Vertex u : neighbors(v)) {
        if (u < v) edges.push_back({position[u], position[v]});
      }
    }
    try {
      kernel.graph = Graph(static_cast<Vertex>(values.size()), edges, values);
    } catch (const InputError&) {
      throw Rejection("the kernel weighs more than a graph may");
    }
    return kernel;
  }

 private:
  Vertex size() const { return graph_.size(); }
  Units weight_at(Vertex v) const { return graph_.weight(v); }
  VertexList neighbors(Vertex v) { return graph_.neighbors(v); }
  bool adjacent(Vertex u, Vertex v) const { return graph_.adjacent(u, v); }
  bool adjacent_to_all(Vertex v, Listed others) const { return graph_.adjacent_to_all(v, others); }
  bool is_clique(Listed vertices) const {
    for (std::size_t i = 1; i < vertices.size(); ++i) {
      if (!adjacent_to_all(vertices[i], vertices.first(i))) return false;
    }
    return true;
  }
  Units least_weight(Listed vertices) const {
    return weight_at(std::ranges::min(vertices, {}, [&](Vertex v) { return weight_at(v); }));
  }
  // Cuts distinct vertices into cliques, in their order, and adds up the heaviest of each.
  Units cover_weight(Listed vertices) const {
    Units cover = 0;
    for (std::size_t begin = 0, end = 0; begin < vertices.size(); begin = end) {
      Units heaviest = 0;
      while (end < vertices.size() &&
             adjacent_to_all(vertices[end], vertices.subspan(begin, end - begin))) {
        heaviest = std::max(heaviest, weight_at(vertices[end++]));
      }
      cover += heaviest;
    }
    return cover;
  }
  static void require_listed(Listed listed, const VertexList& increasing) {
    VertexList given(listed.begin(), listed.end());
    std::ranges::sort(given);
    reject_unless(given == increasing, "it does not list the neighbours");
  }

  void remove(Vertex v) { graph_.set_weight(v, 0); }
  void lighten(Vertex v, Units amount) {
    graph_.set_weight(v, std::max<Units>(weight_at(v) - amount, 0));
  }
  // Moves the weight of v to the offset, and returns it.
  Units gain(Vertex v) {
    const Units weight = weight_at(v);
    offset_ += weight;
    remove(v);
    return weight;
  }
  void take(Vertex v) {
    for (const Vertex u : neighbors(v)) remove(u);
    gain(v);
  }

  void simplicial(Vertex v) {
    const VertexList around = neighbors(v);
    reject_unless(is_clique(around), "the neighbours are no clique");
    const Units weight = gain(v);
    for (const Vertex u : around) lighten(u, weight);
  }

  void heavy(Vertex v, Listed around) {
    require_listed(around, neighbors(v));
    reject_unless(cover_weight(around) <= weight_at(v),
                  "the neighbours' cliques outweigh the vertex");
    take(v);
  }

  void domination(Vertex v, Vertex u) {
    VertexList others = neighbors(u);
    reject_unless(
        std::erase(others, v) == 1 && adjacent_to_all(v, others) && weight_at(u) >= weight_at(v),
        "the vertex is not dominated");
    remove(v);
  }

  void twin(Vertex v, Vertex u) {
    const VertexList around = neighbors(v);
    reject_unless(u != v && around.size() == neighbors(u).size() && adjacent_to_all(u, around),
                  "the vertices are no twins");
    const Units sum = weight_at(u) + weight_at(v);
    remove(v);
    graph_.set_weight(u, sum);
  }

  void crown(Listed pairs) {
    std::map<Vertex, Units> sent;
    std::map<Vertex, Units> received;
    for (; !pairs.empty(); pairs = pairs.subspan(2), flows_ = flows_.subspan(1)) {
      const Vertex i = pairs[0];
      const Vertex h = pairs[1];
      reject_unless(!flows_.empty() && adjacent(i, h), "a pair has no flow or no edge");
      const Units flow = flows_[0];
      reject_unless(
          flow > 0 && flow <= weight_at(i) - sent[i] && flow <= weight_at(h) - received[h],
          "a flow does not fit the weights");
      sent[i] += flow;
      received[h] += flow;
    }
    for (const auto& [i, amount] : sent) {
      for (const Vertex h : neighbors(i)) {
        reject_unless(!sent.contains(h), "the crown is not stable");
        reject_unless(received[h] == weight_at(h), "a neighbour is not paid for");
      }
    }
    for (const auto& [i, amount] : sent) take(i);
  }

  void fold(Vertex v) {
    const VertexList around = neighbors(v);
    const Units total = sum_over(graph_.weights(), around);
    reject_unless(around.size() >= 2 && total > weight_at(v) &&
                      (around.size() == 2 || total - least_weight(around) <= weight_at(v)),
                  "the weights allow no fold");
    Units folded_weight = -weight_at(v);
    VertexList beyond;
    for (const Vertex a : around) {
      folded_weight += std::min(weight_at(a), weight_at(v));
      for (const Vertex x : neighbors(a)) {
        reject_unless(!adjacent(v, x), "the neighbours are not stable");
        beyond.push_back(x);
      }
    }
    std::ranges::sort(beyond);
    beyond.erase(std::ranges::unique(beyond).begin(), beyond.end());
    const Units weight = gain(v);
    for (const Vertex a : around) lighten(a, weight);
    graph_.add_vertex(folded_weight, std::move(beyond));
  }

  void funnel(Vertex v, Vertex u) {
    VertexList clique = neighbors(v);
    const auto is_no_heavier = [&](Vertex c) { return weight_at(c) <= weight_at(v); };
    reject_unless(std::erase(clique, u) == 1 && is_clique(clique) &&
                      std::ranges::all_of(clique, is_no_heavier),
                  "the other neighbours are no clique of lighter vertices");
    const Units weight = gain(v);
    const Units loss = std::max<Units>(weight - weight_at(u), 0);
    for (const Vertex c : clique) lighten(c, adjacent(c, u) ? weight_at(c) : loss);
    const VertexList beyond = neighbors(u);
    for (const Vertex c : clique) {
      if (weight_at(c) == 0) continue;
      for (const Vertex x : beyond) graph_.connect(c, x);
    }
    lighten(u, weight);
  }

  // If every optimal set held v, then every one would hold `forced`, and none `excluded`.
  void unconfined(Vertex v, Listed children) {
    std::set<Vertex> forced;
    std::set<Vertex> excluded;
    VertexList outer{v};
    Units spare = -weight_at(v);
    for (const Vertex u : children) {
      reject_unless(spare < 0 && !outer.empty() && spare + least_weight(outer) >= 0,
                    "a child forces nothing");
      for (const Vertex x : outer) {
        forced.insert(x);
        for (const Vertex y : neighbors(x)) excluded.insert(y);
      }
      reject_unless(excluded.contains(u), "a child has no forced neighbour");
      outer.clear();
      spare = weight_at(u);
      for (const Vertex x : neighbors(u)) {
        if (excluded.contains(x) && !forced.contains(x)) continue;
        spare -= weight_at(x);
        if (!forced.contains(x)) outer.push_back(x);
      }
    }
    reject_unless(spare >= 0, "the last child is too light");
    remove(v);
  }

  void exchange(Vertex v, Vertex u, Listed rest) {
    VertexList others = neighbors(u);
    reject_unless(std::erase(others, v) == 1, "the vertices are not adjacent");
    std::erase_if(others, [&](Vertex x) { return adjacent(v, x); });
    require_listed(rest, others);
    reject_unless(weight_at(v) + cover_weight(rest) <= weight_at(u), "the neighbour is too light");
    remove(v);
  }

  void struction(Vertex v, Listed around) {
    require_listed(around, neighbors(v));
    offset_ += weight_at(v);
    replay_struction(graph_, v, around);
  }

  ReplayGraph graph_;
  std::span<const Units> flows_;
  Units offset_ = 0;
};

}  // namespace

ReplayedKernel replay(const Graph& graph, std::span<const Units> weights, const WeightUnit& unit,
                      const StepLog& steps, const Budget& budget) {
  Replay state(graph, weights, steps.flows);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    throw_if_expired(budget);
    try {
      state.apply(steps.kinds[i], steps.vertices[i]);
    } catch (const Rejection& rejection) {
      throw Rejection(fmt::format("step {} ({}): {}", i,
                                  kStepNames.at(static_cast<std::size_t>(steps.kinds[i])),
                                  rejection.what()));
    }
    if (state.added_bytes() > budget.memory()) {
      throw ResourceError("the certificate's reductions need more memory than is allowed");
    }
  }
  return state.kernel(unit);
}

}  // namespace thetaset
