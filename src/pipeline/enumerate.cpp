#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "graph/subgraph.hpp"
#include "graph/weights.hpp"
#include "rounding/perfect/optimal_set_stream.hpp"
#include "support/budget.hpp"
#include "support/float_mode.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/solve.hpp"

namespace thetaset {
namespace {

// A component with at most this many optimal sets is searched once; others anew for each pass.
constexpr std::size_t kMostStoredSets = 4096;
// A component this small is listed at once, so that a million of them hold no searches open.
constexpr Vertex kTinyComponent = 12;

// One wheel of an odometer: it turns through the optimal sets of one component.
class Wheel {
 public:
  explicit Wheel(Subgraph component)
      : vertices_(std::move(component.vertices)),
        stream_(std::in_place, std::move(component.graph)) {}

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
      if (sets_.size() == kMostStoredSets) {
        sets_.pop_back();
        has_all_sets_ = false;
      }
      sets_.push_back(gather(vertices_, *set));
    }
    if (stream_->finished() && has_all_sets_) stream_.reset();
    return set.has_value();
  }

  std::vector<Vertex> vertices_;
  std::optional<OptimalSetStream> stream_;  // Closed once sets_ is the whole list.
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
    for (Subgraph& component : split_into_components(induced_subgraph(graph, positive).graph)) {
      component.vertices = gather(positive, component.vertices);
      if (component.vertices.size() == 1) {
        fixed_.push_back(component.vertices[0]);
        continue;
      }
      Wheel wheel(std::move(component));
      if (!wheel.reset(budget)) return false;
      if (wheel.is_at_end()) {
        fixed_.insert(fixed_.end(), wheel.set().begin(), wheel.set().end());
      } else {
        wheels_.push_back(std::move(wheel));
      }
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

 private:
  std::vector<Vertex> fixed_;  // From the components that have one optimal set.
  std::vector<Wheel> wheels_;
  bool was_cut_short_ = false;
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
    result.weight = unit.value_nearest(unit.units_down(graph, odometer.set()));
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
