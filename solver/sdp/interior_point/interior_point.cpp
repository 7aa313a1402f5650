#include "solver/sdp/interior_point/interior_point.hpp"

#include <algorithm>

#include "solver/sdp/dense/lapack.hpp"
#include "solver/sdp/interior_point/central_path.hpp"

namespace thetaset {
namespace {

// For the predicted cost; the count hardly depends on the graph.
constexpr int kUsualNewtonSteps = 14;
// Where a step costs less than this, all the digits are taken and only the last point is proved.
constexpr double kNegligibleStepSeconds = 2e-3;
// About what double precision allows.
constexpr double kFullAccuracy = 1e-9;
// The repaired bounds are often this many times closer than the gap on the path.
constexpr double kRepairGain = 10;
// The method has stalled after this many steps in which the width has not fallen by a third.
constexpr int kFruitlessNewtonSteps = 5;

// The products and factorisations of order n, which run without a look at the budget.
double newton_matrix_seconds(double n) {
  return n * n * (18 * n + 1500) / lapack::kNominalFlopsPerSecond + 2e-5;
}

double newton_step_seconds(const Graph& graph) {
  const double rows = schur_order(graph);
  return newton_matrix_seconds(graph.vertex_count()) +
         rows * rows * (rows / 3 + 200) / lapack::kNominalFlopsPerSecond;
}

class InteriorPointMethod final : public SdpMethod {
 public:
  explicit InteriorPointMethod(const Graph& graph)
      : graph_(graph), bounds_(graph), step_seconds_(newton_step_seconds(graph)) {}

  std::optional<ThetaStatus> advance(ProvedInterval& interval, double tolerance,
                                     const Budget& budget) override {
    // The Schur system can be left half done, but the rest of a step cannot.
    if (newton_matrix_seconds(graph_.vertex_count()) + RepairedBounds::proof_seconds(graph_) >
        budget.remaining_seconds()) {
      return ThetaStatus::time_limit;
    }
    if (!path_ && interior_point_cost(graph_).bytes > budget.memory()) {
      return ThetaStatus::memory_limit;
    }
    if (!path_) path_.emplace(graph_);
    if (step_seconds_ < kNegligibleStepSeconds) {
      follow_to(std::min(tolerance, kFullAccuracy), budget);
    } else {
      take_step(tolerance, 1, budget);
    }
    bounds_.prove(interval, budget);
    if (stalled_ && interval.width() > tolerance) return ThetaStatus::stalled;
    return std::nullopt;
  }

  Iterate iterate() const override { return bounds_.iterate(steps_); }
  std::int64_t iterations() const override { return steps_; }
  int rank() const override { return graph_.vertex_count(); }
  Diagnostics diagnostics() const override {
    return path_ && steps_ > 0 ? path_->diagnostics() : Diagnostics{};
  }
  double work() const override {
    return static_cast<double>(steps_) * step_seconds_ + bounds_.work();
  }

 private:
  void follow_to(double width, const Budget& budget) {
    const double repair_gap = kRepairGain * std::max(width, kFullAccuracy);
    do {
      take_step(width, repair_gap, budget);
    } while (!stalled_ && bounds_.width() > 0.9 * width && !budget.expired());
  }

  // Updates the bounds if the gap is at most `repair_gap`, or the path ends.
  void take_step(double tolerance, double repair_gap, const Budget& budget) {
    if (stalled_) return;
    const bool moved = path_->step(budget);
    if (!moved && budget.expired()) return;
    steps_ += moved ? 1 : 0;
    double width = path_->relative_gap();
    stalled_ = !moved || ++fruitless_steps_ > kFruitlessNewtonSteps;
    if (stalled_ || width <= repair_gap) {
      bounds_.update(path_->point(), tolerance, budget);
      width = std::max(width, bounds_.width());
    }
    if (width > 0 && width < fruitful_width_ * 2 / 3) {
      fruitful_width_ = width;
      fruitless_steps_ = 0;
      stalled_ = !moved;
    }
  }

  const Graph& graph_;
  std::optional<CentralPath> path_;
  RepairedBounds bounds_;
  double step_seconds_;
  std::int64_t steps_ = 0;
  int fruitless_steps_ = 0;
  double fruitful_width_ = kInfinity;
  bool stalled_ = false;
};

}  // namespace

std::unique_ptr<SdpMethod> make_interior_point_method(const Graph& graph) {
  return std::make_unique<InteriorPointMethod>(graph);
}

SdpCost interior_point_cost(const Graph& graph) {
  constexpr double kSquareMatrices = 16;  // Those of the path, the repair and the proof.
  const double n = graph.vertex_count();
  const double rows = schur_order(graph);
  return {kUsualNewtonSteps * newton_step_seconds(graph),
          sizeof(double) * (rows * rows + kSquareMatrices * n * n)};
}

}  // namespace thetaset
