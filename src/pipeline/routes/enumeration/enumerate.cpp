#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "graph/subgraph.hpp"
#include "graph/weights.hpp"
#include "pipeline/routes/enumeration/elimination_tables.hpp"
#include "pipeline/routes/enumeration/repeated_solves.hpp"
#include "pipeline/routes/enumeration/strict_reductions.hpp"
#include "pipeline/routes/enumeration/typed_weights.hpp"
#include "reduce/reduce.hpp"
#include "rounding/perfect/optimal_set_stream.hpp"
#include "solver/search/search.hpp"
#include "support/budget.hpp"
#include "support/float_mode.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/solve.hpp"

namespace thetaset {
namespace {

// A component with at most this many optimal sets, with so many vertices in all, is searched once;
// others anew for each pass.
constexpr std::size_t kMostStoredSets = 4096;
constexpr std::size_t kMostStoredVertices = 1 << 24;
// A component this small is listed at once, so that a million of them hold no searches open.
constexpr Vertex kTinyComponent = 12;
// Up to this size the search is quick, and nothing else is tried.
constexpr Vertex kPlainComponent = 40;
// Beyond this size, the search often stalls in listing even where it finds the optimum at once.
constexpr Vertex kSmallComponent = 256;
// Tables may take this share of the memory. Where Algorithm 2 could be used in their place, they
// may take this much work for each vertex.
constexpr double kTablesShareOfMemory = 0.5;
constexpr double kTableWorkPerVertex = 2e-3;

// Whether the reductions of solve() leave next to nothing, so that each solve is quick.
bool is_reducible(const Graph& graph, const Budget& budget) {
  return reduce(graph, WeightUnit(graph), RuleSet::stable_set(), budget).graph.vertex_count() <=
         kTinyComponent;
}

// Tables if the graph is narrow, unless the search is quicker still; else the search if it suits
// the graph; else solve(). `table_bytes` counts what the tables of all components hold.
std::unique_ptr<OptimalSetSource> make_source(Graph graph, double& table_bytes,
                                              const Budget& budget) {
  const Vertex n = graph.vertex_count();
  const bool is_searchable = n <= kMostSearchVertices;
  std::optional<Elimination> plan = n > kPlainComponent ? find_elimination(graph) : std::nullopt;
  const double room = kTablesShareOfMemory * static_cast<double>(budget.memory()) - table_bytes;
  if (plan && plan->bytes() > room) plan.reset();
  if (plan && is_searchable && plan->work() > kTableWorkPerVertex * n) plan.reset();
  if (plan && n <= kSmallComponent &&
      Search(graph, WeightUnit(graph).units_up(graph)).run(plan->work(), budget)) {
    plan.reset();
  }
  if (plan) {
    table_bytes += plan->bytes();
    return std::make_unique<EliminationTables>(graph, std::move(*plan));
  }
  if (n <= kSmallComponent || (is_searchable && !is_reducible(graph, budget))) {
    return std::make_unique<OptimalSetStream>(std::move(graph));
  }
  return std::make_unique<RepeatedSolves>(std::move(graph));
}

// The components of the subgraph on `vertices`, each with its vertices as `names` calls them.
std::vector<Subgraph> components_within(const Graph& graph, const std::vector<Vertex>& vertices,
                                        std::span<const Vertex> names) {
  std::vector<Subgraph> components = split_into_components(induced_subgraph(graph, vertices).graph);
  for (Subgraph& component : components) component.vertices = gather(names, component.vertices);
  return components;
}

// One wheel of an odometer: it turns through the optimal sets of one component.
class Wheel {
 public:
  Wheel(std::vector<Vertex> vertices, std::unique_ptr<OptimalSetSource> stream)
      : vertices_(std::move(vertices)), stream_(std::move(stream)) {}

  // Moves to the first set. Returns false only if the budget has expired.
  bool reset(const Budget& budget) {
    position_ = 0;
    if (!stream_) return true;
    stream_->rewind();
    sets_.clear();
    has_all_sets_ = true;
    if (!fetch(budget)) return false;
    while (std::ssize(vertices_) <= kTinyComponent && stream_ && fetch(budget)) {
    }
    return true;
  }

  // Moves to the next set, if there is one and the budget has not expired.
  bool turn(const Budget& budget) {
    if (position_ + 1 == sets_.size() && !(stream_ && fetch(budget))) return false;
    position_ = std::min(position_ + 1, sets_.size() - 1);
    return true;
  }

  bool is_at_end() const {
    return position_ + 1 == sets_.size() && (!stream_ || stream_->finished());
  }
  const std::vector<Vertex>& set() const { return sets_[position_]; }

 private:
  bool fetch(const Budget& budget) {
    const auto set = stream_->next(budget);
    if (set) {
      if (sets_.size() == kMostStoredSets ||
          sets_.size() * vertices_.size() > kMostStoredVertices) {
        sets_.pop_back();
        has_all_sets_ = false;
      }
      sets_.push_back(gather(vertices_, *set));
    }
    if (stream_->finished() && has_all_sets_) stream_.reset();
    return set.has_value();
  }

  std::vector<Vertex> vertices_;
  std::unique_ptr<OptimalSetSource> stream_;  // Closed once sets_ is the whole list.
  std::vector<std::vector<Vertex>> sets_;
  std::size_t position_ = 0;
  bool has_all_sets_ = true;
};

// The optimal sets of a graph: every choice of one from each component.
class Odometer {
 public:
  // Returns false if the budget expires before the first set.
  bool start(const Graph& graph, const Budget& budget) {
    std::vector<Vertex> positive;
    for (Vertex v = 0; v < graph.vertex_count(); ++v) {
      if (graph.weight(v) > 0) positive.push_back(v);
    }
    for (Subgraph& component : components_within(graph, positive, positive)) {
      take_weights_as_typed(component.graph);
      const bool is_plain = component.graph.vertex_count() <= kPlainComponent;
      if (!(is_plain ? add(std::move(component), budget) : add_reduced(component, budget)))
        return false;
    }
    std::ranges::sort(fixed_);
    return true;
  }

  // Returns false after the last set, or if the budget has expired.
  bool advance(const Budget& budget) {
    for (auto wheel = wheels_.begin(); wheel != wheels_.end(); ++wheel) {
      if (wheel->turn(budget)) {
        was_cut_short_ =
            budget.expired() || !std::all_of(wheels_.begin(), wheel,
                                             [&](Wheel& earlier) { return earlier.reset(budget); });
        return !was_cut_short_;
      }
      was_cut_short_ = !wheel->is_at_end();
      if (was_cut_short_) break;
    }
    return false;
  }

  // Whether it is known that no set is left.
  bool is_at_end() const {
    return !was_cut_short_ && std::ranges::all_of(wheels_, &Wheel::is_at_end);
  }

  std::vector<Vertex> set() const {
    std::vector<Vertex> set = fixed_;
    for (const Wheel& wheel : wheels_)
      set.insert(set.end(), wheel.set().begin(), wheel.set().end());
    const auto middle = set.begin() + std::ssize(fixed_);
    std::sort(middle, set.end());
    std::inplace_merge(set.begin(), middle, set.end());
    return set;
  }

  // Whether a weight that was typed had to be taken as its double.
  bool may_miss_ties() const { return may_miss_ties_; }

 private:
  // Sets of different components are never compared, so each has a scale of its own.
  void take_weights_as_typed(Graph& component) {
    if (component.vertex_count() <= 2) return;  // No set has two vertices, so nothing is added.
    if (auto whole = whole_decimals(component.weights())) {
      component = std::move(component).with_weights(std::move(*whole));
    } else if (std::ranges::any_of(component.weights(), is_rounded_decimal)) {
      may_miss_ties_ = true;
    }
  }

  // These two return false if the budget expires before the component's first set.
  bool add_reduced(const Subgraph& component, const Budget& budget) {
    require_exact_weights(component.graph);
    const StrictKernel kernel = reduce_strictly(component.graph, budget);
    for (const Vertex v : kernel.taken) fixed_.push_back(component.vertices[v]);
    const std::vector<Vertex> names = gather(component.vertices, kernel.open);
    for (Subgraph& part : components_within(component.graph, kernel.open, names)) {
      if (budget.expired() || !add(std::move(part), budget)) return false;
    }
    return true;
  }

  bool add(Subgraph component, const Budget& budget) {
    if (component.vertices.size() == 1) {
      fixed_.push_back(component.vertices[0]);
      return true;
    }
    Wheel wheel(std::move(component.vertices),
                make_source(std::move(component.graph), table_bytes_, budget));
    if (!wheel.reset(budget)) return false;
    if (wheel.is_at_end()) {
      fixed_.insert(fixed_.end(), wheel.set().begin(), wheel.set().end());
    } else {
      wheels_.push_back(std::move(wheel));
    }
    return true;
  }

  double table_bytes_ = 0;
  std::vector<Vertex> fixed_;  // From the components that have one optimal set.
  std::vector<Wheel> wheels_;
  bool was_cut_short_ = false;
  bool may_miss_ties_ = false;
};

// Returns whether the limit ended the list.
bool list_sets(Odometer& odometer, const EnumerateOptions& options, const Budget& budget,
               EnumerateResult& result) {
  constexpr double kSetOverheadBytes = 64;
  double stored_bytes = 0;
  do {
    std::vector<Vertex> set = odometer.set();
    ++result.count;
    if (options.on_set) {
      options.on_set(set, result.weight);
    } else {
      stored_bytes += kSetOverheadBytes + static_cast<double>(set.size() * sizeof(Vertex));
      if (result.count > 1 && stored_bytes > static_cast<double>(budget.memory())) {
        throw ResourceError(
            "the optimal sets do not fit in memory; set a limit, or take them one at a time with "
            "on_set");
      }
      result.sets.push_back(std::move(set));
    }
    if (result.count == options.limit) return true;
  } while (odometer.advance(budget));
  return false;
}

}  // namespace

EnumerateResult enumerate(const Graph& graph, const EnumerateOptions& options) {
  const DefaultFloatMode mode;
  validate(options);
  const Budget budget(options);
  EnumerateResult result;
  bool reached_limit = false;
  if (Odometer odometer; odometer.start(graph, budget)) {
    const WeightUnit unit(graph);
    const std::vector<Vertex> first = odometer.set();
    result.weight = decimal_sum(gather(graph.weights(), first))
                        .value_or(unit.value_nearest(unit.units_down(graph, first)));
    if (odometer.may_miss_ties()) {
      result.warnings.emplace_back(
          "the weights have too many digits to be added as decimals, so sets that tie as typed may "
          "be missing; round the weights to fewer digits");
    }
    reached_limit = list_sets(odometer, options, budget, result);
    result.complete = odometer.is_at_end();
  }
  if (result.complete) {
    result.status = EnumerateStatus::complete;
  } else if (reached_limit) {
    result.status = EnumerateStatus::limit;
  } else {
    result.status =
        budget.interrupted() ? EnumerateStatus::interrupted : EnumerateStatus::time_limit;
  }
  result.seconds = budget.elapsed_seconds();
  return result;
}

}  // namespace thetaset
