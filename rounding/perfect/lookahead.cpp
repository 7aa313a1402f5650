#include "rounding/perfect/lookahead.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"
#include "rounding/perfect/sdp_vfa.hpp"

namespace thetaset {
namespace {

// On an optimal trajectory, the two sides of each comparison differ by no more than V(N) exceeds α.
// The tolerance is this many times that excess, to cover the evaluator's rounding errors too.
constexpr double kToleranceSafety = 4;

// Phase I. Near the centre of the optimal face, x_i is at least about 1/n on the support, and at
// most about √accuracy off it.
std::vector<Vertex> support_of(std::span<const double> x, double accuracy) {
  constexpr double kShareOfEvenSplit = 0.01;
  const double threshold = std::min(std::sqrt(accuracy), kShareOfEvenSplit / std::ssize(x));
  std::vector<Vertex> support;
  for (Vertex v = 0; v < std::ssize(x); ++v) {
    if (x[v] > threshold) support.push_back(v);
  }
  return support;
}

// Phase II, on the graph that Phase I leaves.
class LookaheadRounding {
 public:
  LookaheadRounding(const Graph& graph, double tolerance, bool look_ahead, const Budget& budget)
      : graph_(graph), tolerance_(tolerance), look_ahead_(look_ahead), budget_(budget) {}

  std::vector<Vertex> select(const ShrinkingVfa& start, std::span<const Vertex> order) const {
    std::vector<Vertex> set;
    std::unique_ptr<ShrinkingVfa> remaining = start.clone();
    for (const Vertex choice : order) {
      if (budget_.expired()) break;
      if (!remaining->contains(choice)) continue;
      std::unique_ptr<ShrinkingVfa> tentative = remaining->clone();
      tentative->remove(closed_neighborhood(graph_, choice));
      const double needed = remaining->value() - graph_.weight(choice) - tolerance_;
      if (discard(*tentative, look_ahead_ ? std::optional(needed) : std::nullopt)) {
        remaining = std::move(tentative);
        set.push_back(choice);
      } else {
        remaining->remove({&choice, 1});
      }
    }
    return set;
  }

  // Discards each j with V(I) − V(I ∖ N[j]) > w_j, until none is left. Returns false as soon as
  // V(I) is below `needed`, or the budget expires.
  bool discard(ShrinkingVfa& vfa, std::optional<double> needed) const {
    const auto is_enough = [&] { return !needed || vfa.value() >= *needed; };
    for (bool changed = true; changed && is_enough();) {
      changed = false;
      // A discard that is due stays due for as long as V(I) holds. So where a fall of V(I) ends
      // the loop anyway, a whole sweep's discards can be made together, which is much cheaper.
      std::vector<Vertex> due;
      for (Vertex j = 0; j < graph_.vertex_count(); ++j) {
        if (!vfa.contains(j)) continue;
        if (budget_.expired()) return false;
        if (vfa.loss(closed_neighborhood(graph_, j)) <= graph_.weight(j) + tolerance_) continue;
        changed = true;
        if (needed) {
          due.push_back(j);
        } else {
          vfa.remove({&j, 1});
        }
      }
      vfa.remove(due);
    }
    return is_enough();
  }

  // A neighbour of the first vertex of `order` that has one. Isolated vertices decide nothing.
  std::optional<Vertex> second_start(const ShrinkingVfa& start,
                                     std::span<const Vertex> order) const {
    for (const Vertex first : order) {
      if (!start.contains(first)) continue;
      for (const Vertex neighbor : graph_.neighbors(first)) {
        if (start.contains(neighbor)) return neighbor;
      }
    }
    return std::nullopt;
  }

 private:
  const Graph& graph_;
  double tolerance_;
  bool look_ahead_;
  const Budget& budget_;
};

// The positions in `support` of those vertices of `order` that it has.
std::vector<Vertex> positions_in(std::span<const Vertex> support, std::span<const Vertex> order) {
  std::vector<Vertex> positions;
  for (const Vertex v : order) {
    const auto found = std::lower_bound(support.begin(), support.end(), v);
    if (found != support.end() && *found == v) positions.push_back(found - support.begin());
  }
  return positions;
}

}  // namespace

std::vector<Vertex> round_with_lookahead(const Graph& graph, std::span<const double> x,
                                         const VfaRestriction& restrict_vfa,
                                         const LookaheadRules& rules, const Budget& budget) {
  const std::vector<double> ones(x.empty() ? graph.vertex_count() : 0, 1.0);
  const std::span<const double> scores = x.empty() ? ones : x;
  const std::vector<Vertex> by_score = by_decreasing(scores);
  const Subgraph support = induced_subgraph(graph, support_of(scores, rules.accuracy));
  const std::unique_ptr<ShrinkingVfa> start = restrict_vfa(support.vertices);
  if (!start) return extend_greedily(graph, {}, by_score);

  const double tolerance =
      kToleranceSafety * (rules.accuracy + kExactRegularization) * start->value();
  const LookaheadRounding rounding(support.graph, tolerance, rules.look_ahead, budget);
  if (x.empty()) rounding.discard(*start, std::nullopt);
  std::vector<Vertex> order = positions_in(support.vertices, rules.first_choices);
  for (const Vertex v : positions_in(support.vertices, by_score)) order.push_back(v);
  // Where θ is not attained, Phase II discards vertices that are still free.
  const auto run = [&] {
    return extend_greedily(graph, gather(support.vertices, rounding.select(*start, order)),
                           by_score);
  };

  std::vector<Vertex> set = run();
  if (!rules.second_start || weight_of(graph, set) >= start->value() - tolerance) return set;
  const std::optional<Vertex> other_first = rounding.second_start(*start, order);
  if (!other_first) return set;
  order.insert(order.begin(), *other_first);
  std::vector<Vertex> other_set = run();
  return weight_of(graph, other_set) > weight_of(graph, set) ? other_set : set;
}

std::vector<Vertex> round_with_lookahead(const Graph& graph, std::span<const double> x,
                                         const Dual& dual, double accuracy, bool look_ahead,
                                         const Budget& budget) {
  const VfaSystem system = make_relative_system(graph, dual, kExactRegularization);
  return round_with_lookahead(
      graph, x,
      [&](std::span<const Vertex> vertices) { return make_sdp_vfa(system, vertices, budget); },
      {.accuracy = std::max(accuracy, kLookaheadTolerance), .look_ahead = look_ahead}, budget);
}

}  // namespace thetaset
