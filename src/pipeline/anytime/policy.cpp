#include "pipeline/anytime/policy.hpp"

#include <algorithm>
#include <numeric>

#include "arithmetic/directed.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// Rounds start short, so that an easy graph is soon done, and grow with the run, so that the work
// between them counts for less.
constexpr double kRoundShareOfRun = 0.1;
constexpr double kShortestRound = 0.002;
constexpr double kLongestRound = 0.2;
// A small claim shortens the round down to this share, and beyond that makes rounds rarer.
constexpr double kLeastRoundShare = 0.2;
// The shortest round for each vertex and edge: about ten times what passing a set around costs.
constexpr double kRoundPerItem = 3e-7;

// The share of its claim that an activity keeps when it gains nothing while another does. Gains
// come in leaps, so the past is a weak guide.
constexpr double kLeastMerit = 0.5;
// The recent past of an activity is this share of all its time.
constexpr double kRecentShare = 0.5;

}  // namespace

std::optional<std::size_t> SchedulePolicy::choose(std::span<const double> claims) {
  THETASET_ASSERT(claims.size() == accounts_.size());
  std::optional<std::size_t> next;
  for (std::size_t k = 0; k < accounts_.size(); ++k) {
    double& time = accounts_[k].virtual_time;
    if (claims[k] <= 0) {
      time = std::max(time, now_);  // Idle time is not saved up.
    } else if (!next || time < accounts_[*next].virtual_time) {
      next = k;
    }
  }
  if (next) now_ = accounts_[*next].virtual_time;
  return next;
}

double SchedulePolicy::round_length(double claim, double size) const {
  const double length = std::clamp(kRoundShareOfRun * spent_, kShortestRound, kLongestRound);
  return std::max(length * std::clamp(claim, kLeastRoundShare, 1.0), kRoundPerItem * size);
}

double SchedulePolicy::merit(const Account& account) const {
  const double best = std::ranges::max(accounts_, {}, &Account::gain_rate).gain_rate();
  return best > 0 ? kLeastMerit + (1 - kLeastMerit) * account.gain_rate() / best : 1;
}

void SchedulePolicy::record(std::size_t activity, const RoundReport& round) {
  THETASET_ASSERT(round.claim > 0 && round.gain >= 0);
  // A round that reports no cost must not be chosen again and again.
  const double cost = std::max(round.cost, kShortestRound);
  Account& account = accounts_[activity];
  account.total_cost += cost;
  const double kept = std::max(0.0, 1 - cost / (kRecentShare * account.total_cost));
  account.recent_cost = kept * account.recent_cost + cost;
  account.recent_gain = kept * account.recent_gain + round.gain;
  account.virtual_time += cost / (round.claim * merit(account));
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
