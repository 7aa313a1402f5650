#include "solver/sdp/proof/proved_interval.hpp"

#include <algorithm>
#include <cmath>

#include "arithmetic/directed.hpp"
#include "definite/primal_bound.hpp"
#include "graph/adjacency.hpp"
#include "graph/weights.hpp"

namespace thetaset {
namespace {

// offer_dual() moves its shift by this ratio; its tries span over nine orders either way.
constexpr double kShiftSearchRatio = 4;
constexpr int kMostTriesEachWay = 16;
// It stops lowering the shift once a proof gains less than this share of the interval that is left.
constexpr double kWorthwhileGain = 0.15;
// A smaller share of the weights would be lost in the rounding of the diagonal.
constexpr double kLeastRelativeShift = 1e-14;

}  // namespace

ProvedInterval::ProvedInterval(const Graph& graph, std::uint64_t seed, double failure_probability)
    : graph_(graph), prover_(graph, seed, failure_probability) {
  best_.dual.t = kInfinity;
}

double ProvedInterval::trade_primal(Factor& factor, const Budget& budget) {
  const double bound = primal_lower_bound(graph_, factor, budget.threads());
  primal_work_ += size_of(graph_) * (3e-8 + 1e-9 * factor.rank);
  if (bound > primal_bound_) {
    primal_bound_ = bound;
    std::swap(primal_, factor);
  }
  offer_lower(bound);
  return bound;
}

void ProvedInterval::offer_lower(double bound) { lower_ = std::max(lower_, bound); }

void ProvedInterval::offer_proved(DualProof proved) {
  if (proved.dual.t < upper()) best_ = std::move(proved);
}

double ProvedInterval::try_dual(const DualEstimate& estimate, double shift, const Budget& budget) {
  auto proved = prover_.prove(estimate, shift, upper(), budget);
  if (!proved) return kInfinity;
  const double bound = proved->dual.t;
  offer_proved(std::move(*proved));
  return bound;
}

double ProvedInterval::offer_dual(const DualEstimate& estimate, double likely_shift,
                                  const Budget& budget) {
  const double least_shift = kLeastRelativeShift * weight_scale(graph_);

  double shift = std::max(least_shift, likely_shift);
  double bound = try_dual(estimate, shift, budget);
  const double direction = std::isinf(bound) ? kShiftSearchRatio : 1 / kShiftSearchRatio;
  for (int tries = 0; tries < kMostTriesEachWay && !budget.expired(); ++tries) {
    shift *= direction;
    if (shift < least_shift) break;
    const double previous = bound;
    bound = std::min(bound, try_dual(estimate, shift, budget));
    if (std::isinf(previous)) {
      if (std::isfinite(bound)) break;
    } else if (previous - bound <= kWorthwhileGain * (bound - lower_)) {
      break;
    }
  }
  return bound;
}

std::vector<double> ProvedInterval::x() const {
  std::vector<double> x(graph_.vertex_count());
  for (std::size_t v = 0; v < x.size() && primal_.rank > 0; ++v) {
    x[v] = primal_.entries[v * primal_.rank];
  }
  return x;
}

double ProvedInterval::width() const {
  if (std::isinf(upper())) return 1;
  return upper() > 0 ? (upper() - lower_) / upper() : 0;
}

}  // namespace thetaset
