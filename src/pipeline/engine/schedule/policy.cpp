#include "pipeline/engine/schedule/policy.hpp"

#include <algorithm>
#include <numeric>

#include "arithmetic/directed.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// Epochs start short, so that an easy graph is soon done, and grow with the run, so that the work
// between them counts for less.
constexpr double kEpochShareOfRun = 0.1;
constexpr double kShortestEpoch = 0.002;
constexpr double kLongestEpoch = 0.2;
// A small claim shortens the epoch down to this share, and beyond that makes its turns rarer.
constexpr double kLeastEpochShare = 0.2;
// The shortest epoch for each vertex and edge is about ten times what passing a set around costs:
// the first with a searcher on each thread, and the second on graphs large enough for a team.
constexpr double kEpochPerItem = 3e-7;
constexpr double kTeamEpochPerItem = 2e-8;
constexpr double kLeastTeamEpoch = 0.04;

// The share of its claim that an activity keeps when it gains nothing while another does. Gains
// come in leaps, so the past is a weak guide.
constexpr double kLeastMerit = 0.5;
// The recent past of an activity is this share of all its time.
constexpr double kRecentShare = 0.5;

}  // namespace

// Those with a claim, by the virtual time at which their next step would end.
std::vector<std::size_t> SchedulePolicy::by_urgency(std::span<const Request> requests) {
  THETASET_ASSERT(requests.size() == accounts_.size());
  std::vector<std::size_t> order;
  for (std::size_t k = 0; k < accounts_.size(); ++k) {
    if (requests[k].claim > 0) {
      order.push_back(k);
    } else {
      accounts_[k].virtual_time =
          std::max(accounts_[k].virtual_time, now_);  // No idle time is saved up.
    }
  }
  std::ranges::stable_sort(order, {}, [&](std::size_t k) {
    return accounts_[k].virtual_time + requests[k].least_work / requests[k].claim;
  });
  return order;
}

double SchedulePolicy::epoch_length(double claim, int threads, double size) const {
  const double length =
      std::clamp(kEpochShareOfRun * spent_ / threads, kShortestEpoch, kLongestEpoch);
  const double shortest =
      std::min(kEpochPerItem * size, kLeastTeamEpoch + kTeamEpochPerItem * size);
  return std::max(length * std::clamp(claim, kLeastEpochShare, 1.0), shortest / threads);
}

Epoch SchedulePolicy::plan(std::span<const Request> requests, int threads, double size) {
  const std::vector<std::size_t> order = by_urgency(requests);
  if (order.empty()) return {};
  const Request& leader = requests[order[0]];
  now_ = std::max(now_, accounts_[order[0]].virtual_time);
  const int leaders = std::min(leader.useful_threads, threads);
  Epoch epoch{{{order[0], leaders}},
              std::max(epoch_length(leader.claim, threads, size), leader.least_work / leaders)};
  int spare = threads - leaders;
  for (const std::size_t k : std::span(order).subspan(1)) {
    const int taken = std::min(requests[k].useful_threads, spare);
    // A longer step would keep the leader waiting.
    if (taken == 0 || requests[k].least_work > taken * epoch.length) continue;
    epoch.turns.push_back({k, taken});
    spare -= taken;
  }
  epoch.turns[0].threads += spare;
  return epoch;
}

double SchedulePolicy::merit(const Account& account) const {
  const double best = std::ranges::max(accounts_, {}, &Account::gain_rate).gain_rate();
  return best > 0 ? kLeastMerit + (1 - kLeastMerit) * account.gain_rate() / best : 1;
}

void SchedulePolicy::record(std::size_t activity, const TurnReport& turn) {
  THETASET_ASSERT(turn.claim > 0 && turn.gain >= 0);
  // A turn that reports no cost must not be chosen again and again.
  const double cost = std::max(turn.cost, kShortestEpoch);
  Account& account = accounts_[activity];
  account.total_cost += cost;
  const double kept = std::max(0.0, 1 - cost / (kRecentShare * account.total_cost));
  account.recent_cost = kept * account.recent_cost + cost;
  account.recent_gain = kept * account.recent_gain + turn.gain;
  account.virtual_time += cost / (turn.claim * merit(account));
  spent_ += cost;
}

std::vector<std::size_t> share_out(std::span<double> credits, std::span<const double> claims,
                                   double work) {
  double least_debt = kInfinity;
  for (std::size_t k = 0; k < claims.size(); ++k) {
    if (claims[k] > 0) least_debt = std::min(least_debt, -credits[k] / claims[k]);
  }
  const double rate = least_debt + work / std::reduce(claims.begin(), claims.end());
  std::vector<std::size_t> owed;
  for (std::size_t k = 0; k < claims.size(); ++k) {
    credits[k] += rate * claims[k];
    if (claims[k] > 0 && credits[k] > 0) owed.push_back(k);
  }
  return owed;
}

}  // namespace thetaset
