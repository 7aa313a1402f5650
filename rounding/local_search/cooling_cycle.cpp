#include "rounding/local_search/cooling_cycle.hpp"

#include <cmath>

#include "rounding/local_search/recombine.hpp"

namespace thetaset {
namespace {

// The annealing between two recombinations, and between two coolings, as multiples of what those
// cost.
constexpr double kAnnealingPerRecombination = 6;
constexpr double kAnnealingPerCooling = 20;
// The work of one advance(): short enough to stop on time, long enough to hide the bookkeeping.
constexpr double kAdvanceWork = 2e-5;
// The first recombination waits until the start is forgotten.
constexpr double kWarmUpShare = 0.05;
// Sweeps that allow no loss, at the end. They settle differences far under the last temperature.
constexpr int kQuenchSweeps = 3;

}  // namespace

CoolingCycle::CoolingCycle(const Graph& graph, std::span<const Units> weights,
                           std::span<const Vertex> start, const Plan& plan, std::uint64_t seed)
    : graph_(graph), weights_(weights), plan_(plan), set_(graph), thermostat_(seed) {
  set_.assign(start);
  plan_.work += annealing_work();
  thermostat_.set_heat(set_, plan_.first_heat);
  sweep();
  set_.forget_peak();
  next_recombination_ = kWarmUpShare * plan_.work;
}

bool CoolingCycle::advance(const Budget& budget) {
  const double progress = work() / plan_.work;
  if (progress >= 1) {
    thermostat_.set_heat(set_, 0);
    for (int left = kQuenchSweeps; left > 0; --left) sweep();
    recombine_peak(budget);
    finished_ = true;
    return true;
  }
  const double before = annealing_work();
  if (before >= next_cooling_) {
    thermostat_.set_heat(set_,
                         plan_.first_heat * std::pow(plan_.last_heat / plan_.first_heat, progress));
    next_cooling_ = before + kAnnealingPerCooling * (annealing_work() - before);
  }
  do {
    sweep();
  } while (annealing_work() < before + kAdvanceWork);
  if (annealing_work() < next_recombination_) return false;
  recombine_peak(budget);
  return true;
}

void CoolingCycle::sweep() {
  thermostat_.start_sweep(set_);
  set_.sweep(thermostat_);
}

void CoolingCycle::recombine_peak(const Budget& budget) {
  auto [set, work] = recombine(graph_, weights_, result_, set_.peak(), budget);
  result_ = std::move(set);
  set_.forget_peak();
  recombination_work_ += work;
  next_recombination_ = annealing_work() + kAnnealingPerRecombination * work;
}

}  // namespace thetaset
