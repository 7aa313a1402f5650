#include "rounding/perfect/optimal_set_stream.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "arithmetic/directed.hpp"
#include "rounding/perfect/lookahead.hpp"
#include "rounding/perfect/optimal_sets.hpp"
#include "rounding/perfect/sdp_vfa.hpp"
#include "solver/sdp/dense/dense.hpp"
#include "solver/sdp/interior_point/interior_point.hpp"
#include "solver/search/branch_and_bound.hpp"
#include "solver/search/search.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

// Work is in nominal seconds, so that the order of the sets repeats from run to run.
constexpr double kTurnWork = 0.01;
// Only the interior-point dual carries the theorem, so it is taken even at this many times the
// cost.
constexpr double kInteriorPointPremium = 30;
constexpr double kFirstOrderTolerance = 1e-5;
// Past this many bytes of sets given, they are forgotten, and one search must finish alone.
constexpr double kMostRememberedBytes = 64e6;

// The search by clique covers, listing the sets of one weight.
class CoverListing {
 public:
  CoverListing(const Graph& graph, std::span<const Units> weights, Units optimum)
      : graph_(graph, weights), engine_(graph_) {
    engine_.report_all(optimum / graph_.weight_step,
                       [this](std::span<const Vertex> set) { found_ = graph_.vertices_at(set); });
  }

  std::optional<std::vector<Vertex>> next(double work_limit) {
    const double pause = work() + work_limit;
    while (!found_ && !finished() && work() < pause) engine_.step();
    return std::exchange(found_, std::nullopt);
  }
  bool finished() const { return engine_.complete(); }
  double work() const {
    return static_cast<double>(engine_.work()) * BranchAndBound::kSecondsPerWork;
  }

 private:
  SearchGraph graph_;
  BranchAndBound engine_;
  std::optional<std::vector<Vertex>> found_;
};

bool suits_interior_point(const Graph& graph, const Budget& budget) {
  const SdpCost cost = interior_point_cost(graph);
  return cost.bytes <= budget.memory() &&
         cost.seconds <= kInteriorPointPremium * dense_cost(graph, kFirstOrderTolerance).seconds;
}

double relaxation_work(const Graph& graph, const Budget& budget) {
  if (!inverses_fit(graph.vertex_count(), budget)) return kInfinity;
  return suits_interior_point(graph, budget) ? interior_point_cost(graph).seconds
                                             : dense_cost(graph, kFirstOrderTolerance).seconds;
}

void narrow(ProvedInterval& interval, const Graph& graph, const Budget& budget) {
  const bool interior = suits_interior_point(graph, budget);
  const auto method = interior ? make_interior_point_method(graph) : make_dense_method(graph);
  const double tolerance = interior ? kLookaheadTolerance : kFirstOrderTolerance;
  while (interval.width() > tolerance && !budget.expired()) {
    if (method->advance(interval, tolerance, budget)) break;
  }
}

}  // namespace

void require_exact_weights(const Graph& graph) {
  const WeightUnit unit(graph);
  for (const double weight : graph.weights()) {
    if (unit.units_down(weight) == unit.units_up(weight)) continue;
    throw ResourceError(
        fmt::format("the weight {} is too small beside the others for sums to be compared "
                    "exactly; round the weights",
                    weight));
  }
}

class OptimalSetStream::State {
 public:
  State(Graph graph, double patience)
      : graph_(std::move(graph)),
        unit_(graph_),
        weights_(unit_.units_up(graph_)),
        patience_(patience) {
    if (graph_.vertex_count() > kMostSearchVertices) {
      throw ResourceError(fmt::format("the search takes up to {} vertices, but the graph has {}",
                                      kMostSearchVertices, graph_.vertex_count()));
    }
    require_exact_weights(graph_);
  }

  std::optional<std::vector<Vertex>> next(const Budget& budget) {
    if (!optimum_ && !find_optimum(budget)) return std::nullopt;
    while (!finished_ && !budget.expired()) {
      auto set = take_turn(budget);
      if (set && is_new(*set)) return set;
    }
    return std::nullopt;
  }

  void rewind() {
    by_covers_.reset();
    by_value_.reset();
    given_.clear();
    given_bytes_ = 0;
    fruitless_work_ = 0;
    finished_ = false;
  }

  bool finished() const { return finished_; }
  bool has_relaxation() const { return dual_.has_value(); }

 private:
  // Sets optimum_, unless the budget expires.
  bool find_optimum(const Budget& budget) {
    Search search(graph_, weights_);
    bool proved = search.run(wait_for_relaxation(budget), budget);
    if (!proved && !budget.expired()) {
      solve_relaxation(budget, &search);
      proved = dual_ ? beat_by_turns(search, budget) : search.run(kInfinity, budget);
    }
    if (proved) optimum_ = search.best_weight();
    return proved;
  }

  // Both searches look for a heavier set, until one of them proves that there is none.
  bool beat_by_turns(Search& search, const Budget& budget) const {
    const Units step = granularity(weights_);
    if (unit_.units_down(dual_->t) < search.best_weight() + step) return true;
    OptimalSets heavier(graph_, *dual_, search.best_weight() + step);
    while (!budget.expired()) {
      if (const auto set = heavier.next(kTurnWork, budget)) search.offer(*set);
      if (heavier.finished() || search.run(std::max(kTurnWork, heavier.last_work()), budget)) {
        return true;
      }
      heavier.raise_target(search.best_weight() + step);
    }
    return false;
  }

  double wait_for_relaxation(const Budget& budget) const {
    return has_tried_relaxation_ ? kInfinity : patience_ * relaxation_work(graph_, budget);
  }

  // Sets dual_ if a dual is proved in time, and offers Algorithm 1's set to the search.
  void solve_relaxation(const Budget& budget, Search* search = nullptr) {
    has_tried_relaxation_ = true;
    ProvedInterval interval(graph_);
    narrow(interval, graph_, budget);
    if (interval.upper() == kInfinity || interval.method().proof != Proof::cholesky) return;
    dual_ = interval.dual();
    if (search == nullptr) return;
    search->offer(round_with_lookahead(graph_, {}, *dual_, interval.width(), true, budget));
  }

  std::optional<std::vector<Vertex>> take_turn(const Budget& budget) {
    if (!by_covers_) by_covers_.emplace(graph_, weights_, *optimum_);
    if (remembers() && fruitless_work_ >= wait_for_relaxation(budget)) solve_relaxation(budget);
    if (dual_ && remembers() && value_lead_ <= 0) {
      if (!by_value_) by_value_.emplace(graph_, *dual_, *optimum_);
      auto set = by_value_->next(kTurnWork, budget);
      value_lead_ += by_value_->last_work();
      finished_ = by_value_->finished();
      return set;
    }
    const double work_before = by_covers_->work();
    auto set = by_covers_->next(kTurnWork);
    const double work = by_covers_->work() - work_before;
    fruitless_work_ = set ? 0 : fruitless_work_ + work;
    if (dual_) value_lead_ -= work;
    finished_ = by_covers_->finished();
    return set;
  }

  bool remembers() const { return given_bytes_ < kMostRememberedBytes; }

  // A set is remembered whenever Algorithm 2 may have given it, or may still come upon it.
  bool is_new(const std::vector<Vertex>& set) {
    constexpr double kNodeBytes = 80;
    if (!remembers()) return !given_.contains(set);
    if (!given_.insert(set).second) return false;
    given_bytes_ += kNodeBytes + static_cast<double>(set.size() * sizeof(Vertex));
    return true;
  }

  Graph graph_;
  WeightUnit unit_;
  std::vector<Units> weights_;
  double patience_;
  std::optional<Units> optimum_;
  std::optional<Dual> dual_;
  bool has_tried_relaxation_ = false;

  std::optional<CoverListing> by_covers_;
  std::optional<OptimalSets> by_value_;
  double value_lead_ = 0;      // How much more Algorithm 2 has worked than the other search.
  double fruitless_work_ = 0;  // Since the search by covers last found a set.
  std::set<std::vector<Vertex>> given_;
  double given_bytes_ = 0;
  bool finished_ = false;
};

OptimalSetStream::OptimalSetStream(Graph graph, double patience)
    : state_(std::make_unique<State>(std::move(graph), patience)) {}
OptimalSetStream::~OptimalSetStream() = default;

std::optional<std::vector<Vertex>> OptimalSetStream::next(const Budget& budget) {
  return state_->next(budget);
}
bool OptimalSetStream::finished() const { return state_->finished(); }
void OptimalSetStream::rewind() { state_->rewind(); }
bool OptimalSetStream::has_relaxation() const { return state_->has_relaxation(); }

}  // namespace thetaset
