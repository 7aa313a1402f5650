#include "rounding/local_search/thermostat.hpp"

#include <algorithm>
#include <cmath>

#include "support/assert.hpp"

namespace thetaset {
namespace {

constexpr std::size_t kHeatSample = 1024;  // Enough vertices to find the heat within a fifth.
// Scales the chance of every move that gains nothing. Were all even swaps taken, gaps in the set
// would travel with the sweep and never meet.
constexpr double kSwapChance = 0.4;
// The temperature is good enough once the logarithm of its heat is this close; the sample is no
// more accurate. The limit on Newton's steps is only a guard.
constexpr double kLogHeatTolerance = 0.3;
constexpr int kMostHeatSteps = 30;

// The nominal costs, by which work is counted.
constexpr double kSecondsPerVisit = 0.8e-9;
constexpr double kSecondsPerExponential = 1e-8;

}  // namespace

Thermostat::Thermostat(std::uint64_t seed)
    : random_(seed), noise_(kNoiseCount), thresholds_(kNoiseCount + Losses::kBlock) {
  for (std::size_t i = 0; i < kNoiseCount; ++i) {
    noise_[i] =
        static_cast<float>(-std::log((static_cast<double>(i) + 0.5) / kNoiseCount / kSwapChance));
  }
  random_.shuffle(noise_);
  std::iter_swap(noise_.begin() + kNoiseCount / 2, std::ranges::max_element(noise_));
}

void Thermostat::set_heat(const Losses& set, double heat) {
  THETASET_ASSERT(heat >= 0);
  const auto all = set.losses();
  const std::size_t stride = 1 + all.size() / kHeatSample;
  std::vector<float> losses;
  double squared_weights = 1;
  for (std::size_t v = random_.below(stride); v < set.vertex_count(); v += stride) {
    if (set.contains(v)) squared_weights += std::pow(set.weight(v), 2);
    if (all[v] > 0 && all[v] < Losses::kMemberLoss) losses.push_back(static_cast<float>(all[v]));
  }
  if (heat == 0 || losses.empty()) return set_temperature(heat == 0 ? 0 : temperature_);

  // Newton's method on log Σ loss² exp(−β loss), which is convex and falls with β.
  const double goal = std::log(heat * squared_weights);
  const float least = std::ranges::min(losses);
  double beta = temperature_ > 0 ? 1 / temperature_ : 0;
  for (int step = 0; step < kMostHeatSteps; ++step) {
    double sum = 0;
    double moment = 0;
    for (const float loss : losses) {
      const double term =
          double{loss} * loss * std::exp(static_cast<float>(-beta) * (loss - least));
      sum += term;
      moment += term * loss;
    }
    work_ += kSecondsPerExponential * static_cast<double>(losses.size());
    const double excess = std::log(sum) - beta * least - goal;
    beta = std::max(beta / 4, beta + excess * sum / moment);
    if (std::abs(excess) < kLogHeatTolerance) break;
  }
  set_temperature(1 / std::max(beta, 1.0 / Losses::kMemberLoss));
}

Loss Thermostat::threshold(double noise) const {
  return static_cast<Loss>(std::min<double>(noise * temperature_, Losses::kMemberLoss));
}

void Thermostat::set_temperature(double temperature) {
  temperature_ = temperature;
  for (std::size_t i = 0; i < thresholds_.size(); ++i) {
    const float noise = noise_[i % kNoiseCount];
    thresholds_[i] = noise > 0 ? std::max(1, threshold(noise)) : 0;
  }
  work_ += 3 * kSecondsPerVisit * kNoiseCount;
}

void Thermostat::start_sweep(const Losses& set) {
  // The table's largest entry stands for the whole tail of the distribution.
  thresholds_[kNoiseCount / 2] =
      threshold(-std::log((1 - random_.uniform()) / kNoiseCount / kSwapChance));
  sweep_seed_ = random_.next();
  work_ += kSecondsPerExponential + kSecondsPerVisit * static_cast<double>(set.losses().size());
}

}  // namespace thetaset
