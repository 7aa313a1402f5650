// Who works next, and for how long. The policy is pure arithmetic on what each activity claims, and
// on what it has gained and cost. It knows no graph and reads no clock, so scripted activities test
// it.
//
// It is stride scheduling. Each activity has a virtual time, which a round advances by its cost
// divided by the activity's weight, and the earliest goes next. In the long run the activities
// share the time in proportion to their weights, so none with a claim is ever starved.

#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace thetaset {

/// What one round of an activity has done. Costs are in seconds, real or nominal.
struct RoundReport {
  /// The claim on which the activity was chosen.
  double claim = 0;
  double cost = 0;
  /// By how much the gap between set and bound has shrunk, in any one unit.
  double gain = 0;
};

class SchedulePolicy {
 public:
  explicit SchedulePolicy(std::size_t activity_count) : accounts_(activity_count) {}

  /// The activity that is due, of those with a positive claim. Ties go to the first.
  std::optional<std::size_t> choose(std::span<const double> claims);
  /// How long a round with this claim should be, on components with so many vertices and edges.
  double round_length(double claim, double size) const;
  void record(std::size_t activity, const RoundReport& round);

  /// The cost of all rounds so far.
  double spent() const { return spent_; }

 private:
  struct Account {
    double virtual_time = 0;
    double total_cost = 0;
    // Sums over its rounds in which the older ones fade.
    double recent_cost = 0;
    double recent_gain = 0;

    double gain_rate() const { return recent_cost > 0 ? recent_gain / recent_cost : 0; }
  };

  // The factor on a claim, from how the activity's recent gains compare with the best.
  double merit(const Account& account) const;

  std::vector<Account> accounts_;
  double now_ = 0;  // The virtual time of the latest choice.
  double spent_ = 0;
};

/// Shares a round's `work` among components in proportion to their claims, by raising their
/// `credits`. A credit is negative after a step that took longer than it was given; if all are,
/// each is raised until the first is paid off. Returns the positions of those that may now work.
std::vector<std::size_t> share_out(std::span<double> credits, std::span<const double> claims,
                                   double work);

}  // namespace thetaset
