#include "rounding/perfect/optimal_sets.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "arithmetic/directed.hpp"
#include "graph/adjacency.hpp"
#include "graph/subgraph.hpp"
#include "rounding/perfect/sdp_vfa.hpp"

namespace thetaset {

// For the indicator χ of a stable set and b = −q, feasibility gives wᵀχ ≤ 2bᵀχ − χᵀQχ, and Q ⪰ 0
// gives −χᵀQχ ≤ yᵀQy − 2χᵀQy. So wᵀχ ≤ yᵀQy + 2 Σ max(b_i − (Qy)_i, 0), which is V if Qy = b.
double proved_vfa_bound(const VfaSystem& system, std::span<const Vertex> vertices,
                        std::span<const double> y) {
  const auto offsets = Adjacency::offsets(system.graph);
  const auto heads = Adjacency::heads(system.graph);
  double bound = 0;
  for (const Vertex v : vertices) {
    double product = system.diagonal[v] * y[v];
    double magnitude = std::abs(product);
    for (auto arc = offsets[v]; arc < offsets[v + 1]; ++arc) {
      const double term = system.arc_values[arc] * y[heads[arc]];
      product += term;
      magnitude += std::abs(term);
    }
    // Twice the most that rounding and underflow can change a sum of this many products.
    const double error = 2 * (system.graph.degree(v) + 2.0) *
                         (kUnitRoundoff * magnitude + std::numeric_limits<double>::min());
    const double shortfall = add_up(add_up(system.right_side[v], -product), error);
    bound = add_up(bound, add_up(multiply_up(y[v], product), multiply_up(std::abs(y[v]), error)));
    if (!(shortfall <= 0)) bound = add_up(bound, 2 * shortfall);
  }
  return std::isfinite(bound) ? bound : kInfinity;
}

// One path down the tree, from an open node. It takes the first free vertex each time, and leaves
// the branch without that vertex open. Vertices here are positions in the first node's J.
class OptimalSets::Descent {
 public:
  Descent(OptimalSets& search, Node node, ExactEvaluator evaluator)
      : search_(search),
        chosen_(std::move(node.chosen)),
        weight_(sum_over(search.weights_, chosen_)),
        vertices_(std::move(node.free)),
        exact_(induced_system(search.exact_, vertices_)),
        evaluator_(std::move(evaluator)) {}

  // Returns a set if the path ends in one. If it is cut short, where it stands becomes open.
  std::optional<std::vector<Vertex>> run(double work_limit, const Budget& budget) {
    while (discard(budget)) {
      if (evaluator_.remaining().empty()) {
        std::ranges::sort(chosen_);
        return chosen_;
      }
      if (budget.expired() || search_.work_ > work_limit) {
        leave_open(evaluator_.remaining());
        break;
      }
      branch();
    }
    return std::nullopt;
  }

 private:
  void branch() {
    const Vertex v = evaluator_.remaining().front();
    if (!falls_short({&v, 1}, 0)) leave_open(evaluator_.remaining().subspan(1));
    choose(v);
    remove(closed_neighborhood(exact_.graph, v));
  }

  void leave_open(std::span<const Vertex> free) {
    search_.open_.push_back({chosen_, gather(vertices_, free)});
  }

  void choose(Vertex v) {
    chosen_.push_back(vertices_[v]);
    weight_ += weight(v);
  }

  // Discards the vertices that no set of the target weight can hold, and takes those that are left
  // without neighbours. Returns whether the target may still be reached.
  bool discard(const Budget& budget) {
    while (!falls_short({}, 0)) {
      std::vector<Vertex> isolated;
      std::vector<Vertex> removal;
      for (const Vertex v : evaluator_.remaining()) {
        if (budget.expired()) return true;
        if (is_isolated(v)) {
          isolated.push_back(v);
        } else if (falls_short(closed_neighborhood(exact_.graph, v), weight(v))) {
          removal.push_back(v);
        }
      }
      const bool settled = removal.empty();
      for (const Vertex v : isolated) choose(v);
      removal.insert(removal.end(), isolated.begin(), isolated.end());
      remove(removal);
      if (settled) return !evaluator_.remaining().empty() || weight_ >= search_.target_;
    }
    return false;
  }

  bool is_isolated(Vertex v) const {
    return std::ranges::none_of(exact_.graph.neighbors(v),
                                [&](Vertex u) { return evaluator_.contains(u); });
  }

  // Whether it is proved that w(S) + gain + α(J ∖ removal) is below the target. The removal is in
  // increasing order.
  bool falls_short(std::span<const Vertex> removal, Units gain) {
    const Units needed = search_.target_ - weight_ - gain;
    if (needed <= 0) return false;
    const double needed_value = search_.unit_.value_down(needed);
    ++search_.evaluations_;
    count_work(removal.size(), removal.size());
    if (!(evaluator_.value() - evaluator_.loss(removal) < needed_value)) return false;

    std::vector<Vertex> rest;
    std::ranges::set_difference(evaluator_.remaining(), removal, std::back_inserter(rest));
    return proved_vfa_bound(exact_, rest, evaluator_.solution_without(removal)) < needed_value;
  }

  void remove(std::span<const Vertex> removal) {
    count_work(evaluator_.remaining().size(), removal.size());
    evaluator_.remove(removal);
  }

  // For an update of rank `rank` to a matrix of this order.
  void count_work(std::size_t order, std::size_t rank) {
    const auto size = static_cast<double>(std::min(order, evaluator_.remaining().size()));
    search_.work_ += 2e-6 + size * size * (1e-9 + 2e-11 * std::min<double>(size, rank));
  }

  Units weight(Vertex v) const { return search_.weights_[vertices_[v]]; }

  OptimalSets& search_;
  std::vector<Vertex> chosen_;  // In the graph's own numbers.
  Units weight_;
  std::vector<Vertex> vertices_;
  VfaSystem exact_;
  ExactEvaluator evaluator_;
};

OptimalSets::OptimalSets(const Graph& graph, const Dual& dual, Units target)
    : unit_(graph),
      weights_(unit_.units_up(graph)),
      exact_(make_vfa_system(graph, dual, 0)),
      regularised_(make_relative_system(graph, dual, kExactRegularization)),
      target_(target),
      open_(1) {
  open_[0].free.resize(graph.vertex_count());
  std::iota(open_[0].free.begin(), open_[0].free.end(), 0);
}

std::optional<std::vector<Vertex>> OptimalSets::next(double work_limit, const Budget& budget) {
  work_ = 0;
  while (!open_.empty() && work_ <= work_limit) {
    const auto evaluator = make_evaluator(regularised_, open_.back().free, budget);
    if (!evaluator) break;
    work_ += 4e-11 * std::pow(open_.back().free.size(), 3);
    Descent descent(*this, std::move(open_.back()), std::move(*evaluator));
    open_.pop_back();
    if (auto set = descent.run(work_limit, budget)) return set;
  }
  return std::nullopt;
}

}  // namespace thetaset
