#include "pipeline/engine/components/cover_descent.hpp"

#include <algorithm>

#include "arithmetic/random.hpp"
#include "solver/cover/greedy_cover.hpp"

namespace thetaset {
namespace {

// Gains come in leaps, so a trend takes so many passes, and either more of them or this much work.
constexpr int kLeastTrialPasses = 3;
constexpr int kAmpleTrialPasses = 100;
constexpr double kTrialWork = 0.1;
// A cover rests after so many passes without a gain, and half as many as came before them.
constexpr int kIdlePasses = 30;

constexpr double kGreedyWorkPerItem = 5e-8;
constexpr double kPackingBytesPerItem = 60;

}  // namespace

CoverDescent::CoverDescent(const Component& component, std::uint64_t run_seed, const Budget& budget)
    : improver_(component.graph(), component.weights(),
                greedy_cover(component.graph(), component.weights(), budget),
                derive_seed(run_seed + 1, component.lineage().id)),
      work_(kGreedyWorkPerItem * component.size()) {}

double CoverDescent::bytes(const Component& component) {
  return kPackingBytesPerItem * component.size();
}

double CoverDescent::repack(const Budget& budget) {
  const double work = improver_.repack(budget);
  work_ += work;
  return work;
}

bool CoverDescent::is_at_rest() const {
  return improver_.passes() >= improver_.last_gain() * 3 / 2 + kIdlePasses;
}

std::optional<Units> CoverDescent::hope() const {
  const int passes = improver_.passes();
  if (passes < kLeastTrialPasses || (passes < kAmpleTrialPasses && work_ < kTrialWork)) {
    return std::nullopt;
  }
  return std::max<Units>(total() - 2 * improver_.recent_gain(), 0);
}

}  // namespace thetaset
