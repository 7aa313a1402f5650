#include "checker/replay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "checker/rejection.hpp"

namespace thetaset {
namespace {

using VertexList = std::vector<Vertex>;
using Listed = std::span<const Vertex>;

// A vertex is in the graph while its weight is positive. No step raises the total weight, so no
// sum here can overflow. docs/certificates.md proves each step.
class Replay {
 public:
  Replay(const Graph& graph, std::span<const Units> weights, std::span<const Units> flows)
      : original_(graph), weights_(weights.begin(), weights.end()), flows_(flows) {
    for (Vertex v = 0; v < graph.vertex_count(); ++v) {
      rows_.emplace_back(graph.neighbors(v).begin(), graph.neighbors(v).end());
    }
  }

  void apply(StepKind kind, Listed listed) {
    const auto is_present = [&](Vertex v) { return v >= 0 && v < size() && weights_[v] > 0; };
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
    throw Rejection("it lists the wrong number of vertices");
  }

  ReplayedKernel kernel(const WeightUnit& unit) {
    reject_unless(flows_.empty(), "there are more flows than the crowns use");
    ReplayedKernel kernel{.offset = offset_};
    VertexList position(size());
    std::vector<double> values;
    std::vector<Edge> edges;
    for (Vertex v = 0; v < size(); ++v) {
      if (weights_[v] == 0) continue;
      position[v] = static_cast<Vertex>(values.size());
      values.push_back(unit.value_up(weights_[v]));
      kernel.weights.push_back(weights_[v]);
      for (const Vertex u : neighbors(v)) {
        if (u < v) edges.push_back({position[u], position[v]});
      }
    }
    kernel.graph = Graph(static_cast<Vertex>(values.size()), edges, values);
    return kernel;
  }

 private:
  Vertex size() const { return static_cast<Vertex>(weights_.size()); }

  VertexList neighbors(Vertex v) {
    std::erase_if(rows_[v], [&](Vertex u) { return weights_[u] == 0; });
    return rows_[v];
  }
  bool adjacent(Vertex u, Vertex v) const {
    return (std::max(u, v) < original_.vertex_count() && original_.adjacent(u, v)) ||
           added_edges_.contains({std::min(u, v), std::max(u, v)});
  }
  bool adjacent_to_all(Vertex v, Listed others) const {
    return std::ranges::all_of(others, [&](Vertex u) { return adjacent(u, v); });
  }
  bool is_clique(Listed vertices) const {
    for (std::size_t i = 1; i < vertices.size(); ++i) {
      if (!adjacent_to_all(vertices[i], vertices.first(i))) return false;
    }
    return true;
  }
  Units least_weight(Listed vertices) const {
    return weights_[std::ranges::min(vertices, {}, [&](Vertex v) { return weights_[v]; })];
  }

  void connect(Vertex u, Vertex v) {
    if (adjacent(u, v)) return;
    added_edges_.insert({std::min(u, v), std::max(u, v)});
    rows_[u].push_back(v);
    rows_[v].push_back(u);
  }
  void lighten(Vertex v, Units amount) { weights_[v] -= std::min(weights_[v], amount); }
  // Moves the weight of v to the offset, and returns it.
  Units gain(Vertex v) {
    offset_ += weights_[v];
    return std::exchange(weights_[v], 0);
  }
  void take(Vertex v) {
    gain(v);
    for (const Vertex u : rows_[v]) weights_[u] = 0;
  }

  void simplicial(Vertex v) {
    const VertexList around = neighbors(v);
    reject_unless(is_clique(around), "the neighbours are no clique");
    const Units weight = gain(v);
    for (const Vertex u : around) lighten(u, weight);
  }

  void heavy(Vertex v, Listed around) {
    VertexList given(around.begin(), around.end());
    VertexList actual = neighbors(v);
    std::ranges::sort(given);
    std::ranges::sort(actual);
    reject_unless(given == actual, "it does not list the neighbours");
    Units cover = 0;
    for (std::size_t begin = 0, end = 0; begin < around.size(); begin = end) {
      Units heaviest = 0;
      while (end < around.size() &&
             adjacent_to_all(around[end], around.subspan(begin, end - begin))) {
        heaviest = std::max(heaviest, weights_[around[end++]]);
      }
      cover += heaviest;
    }
    reject_unless(cover <= weights_[v], "the neighbours' cliques outweigh the vertex");
    take(v);
  }

  void domination(Vertex v, Vertex u) {
    VertexList others = neighbors(u);
    reject_unless(
        std::erase(others, v) == 1 && adjacent_to_all(v, others) && weights_[u] >= weights_[v],
        "the vertex is not dominated");
    weights_[v] = 0;
  }

  void twin(Vertex v, Vertex u) {
    const VertexList around = neighbors(v);
    reject_unless(u != v && around.size() == neighbors(u).size() && adjacent_to_all(u, around),
                  "the vertices are no twins");
    weights_[u] += std::exchange(weights_[v], 0);
  }

  void crown(Listed pairs) {
    std::map<Vertex, Units> sent;
    std::map<Vertex, Units> received;
    for (; !pairs.empty(); pairs = pairs.subspan(2), flows_ = flows_.subspan(1)) {
      const Vertex i = pairs[0];
      const Vertex h = pairs[1];
      reject_unless(!flows_.empty() && adjacent(i, h), "a pair has no flow or no edge");
      const Units flow = flows_[0];
      reject_unless(flow > 0 && flow <= weights_[i] - sent[i] && flow <= weights_[h] - received[h],
                    "a flow does not fit the weights");
      sent[i] += flow;
      received[h] += flow;
    }
    for (const auto& [i, amount] : sent) {
      for (const Vertex h : neighbors(i)) {
        reject_unless(!sent.contains(h), "the crown is not stable");
        reject_unless(received[h] == weights_[h], "a neighbour is not paid for");
      }
    }
    for (const auto& [i, amount] : sent) take(i);
  }

  void fold(Vertex v) {
    const VertexList around = neighbors(v);
    const Units total = sum_over(weights_, around);
    reject_unless(around.size() >= 2 && total > weights_[v] &&
                      (around.size() == 2 || total - least_weight(around) <= weights_[v]),
                  "the weights allow no fold");
    const Units weight = gain(v);
    const Vertex folded = size();
    weights_.push_back(0);
    rows_.emplace_back();
    Units folded_weight = -weight;
    for (const Vertex a : around) {
      folded_weight += std::min(weights_[a], weight);
      for (const Vertex x : neighbors(a)) {
        reject_unless(!adjacent(v, x), "the neighbours are not stable");
        connect(folded, x);
      }
    }
    for (const Vertex a : around) lighten(a, weight);
    weights_[folded] = folded_weight;
  }

  void funnel(Vertex v, Vertex u) {
    VertexList clique = neighbors(v);
    const auto is_no_heavier = [&](Vertex c) { return weights_[c] <= weights_[v]; };
    reject_unless(std::erase(clique, u) == 1 && is_clique(clique) &&
                      std::ranges::all_of(clique, is_no_heavier),
                  "the other neighbours are no clique of lighter vertices");
    const Units weight = gain(v);
    const Units loss = std::max<Units>(weight - weights_[u], 0);
    for (const Vertex c : clique) lighten(c, adjacent(c, u) ? weights_[c] : loss);
    const VertexList beyond = neighbors(u);
    for (const Vertex c : clique) {
      if (weights_[c] == 0) continue;
      for (const Vertex x : beyond) connect(c, x);
    }
    lighten(u, weight);
  }

  // If every optimal set held v, then every one would hold `forced`, and none `excluded`.
  void unconfined(Vertex v, Listed children) {
    std::set<Vertex> forced;
    std::set<Vertex> excluded;
    VertexList outer{v};
    Units spare = -weights_[v];
    for (const Vertex u : children) {
      reject_unless(spare < 0 && !outer.empty() && spare + least_weight(outer) >= 0,
                    "a child forces nothing");
      for (const Vertex x : outer) {
        forced.insert(x);
        for (const Vertex y : neighbors(x)) excluded.insert(y);
      }
      reject_unless(excluded.contains(u), "a child has no forced neighbour");
      outer.clear();
      spare = weights_[u];
      for (const Vertex x : neighbors(u)) {
        if (excluded.contains(x) && !forced.contains(x)) continue;
        spare -= weights_[x];
        if (!forced.contains(x)) outer.push_back(x);
      }
    }
    reject_unless(spare >= 0, "the last child is too light");
    weights_[v] = 0;
  }

  const Graph& original_;
  std::vector<Units> weights_;
  std::vector<VertexList> rows_;
  std::set<Edge> added_edges_;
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
  }
  return state.kernel(unit);
}

}  // namespace thetaset
