// Who works next, on how many threads, and for how long. The policy is pure arithmetic on what each
// activity claims, and on what it has gained and cost. It knows no graph and reads no clock, so
// scripted activities test it.
//
// It is weighted fair queueing. Each activity has a virtual time, which a turn advances by its cost
// divided by the activity's weight. The one whose next step would end first leads an epoch, with
// the threads that it uses well, and the next ones fill the other threads. In the long run the
// activities share the threads in proportion to their weights, as far as they can use them, so none
// with a claim is ever starved.

#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace thetaset {

/// What one kind of activity asks for. Work and costs are in seconds of one thread, real or
/// nominal.
struct Request {
  double claim = 0;
  int useful_threads = 1;
  /// Of its next step.
  double least_work = 0;
};

struct Turn {
  std::size_t activity = 0;
  int threads = 1;
};

/// Turns that run side by side, each for `length` on each of its threads. The first leads.
struct Epoch {
  std::vector<Turn> turns;
  double length = 0;
};

/// What one turn has done.
struct TurnReport {
  /// The claim on which the activity was chosen.
  double claim = 0;
  double cost = 0;
  /// By how much the gap between set and bound has shrunk, in any one unit.
  double gain = 0;
};

class SchedulePolicy {
 public:
  explicit SchedulePolicy(std::size_t activity_count) : accounts_(activity_count) {}

  /// For components with `size` vertices and edges. No turns if there is no claim; ties go to the
  /// first activity.
  Epoch plan(std::span<const Request> requests, int threads, double size);
  void record(std::size_t activity, const TurnReport& turn);

  /// The cost of all turns so far.
  double spent() const { return spent_; }

 private:
  struct Account {
    double virtual_time = 0;
    double total_cost = 0;
    // Sums over its turns in which the older ones fade.
    double recent_cost = 0;
    double recent_gain = 0;

    double gain_rate() const { return recent_cost > 0 ? recent_gain / recent_cost : 0; }
  };

  std::vector<std::size_t> by_urgency(std::span<const Request> requests);
  double epoch_length(double claim, int threads, double size) const;
  // The factor on a claim, from how the activity's recent gains compare with the best.
  double merit(const Account& account) const;

  std::vector<Account> accounts_;
  double now_ = 0;  // The virtual time of the latest leader.
  double spent_ = 0;
};

/// Shares a turn's `work` among components in proportion to their claims, by raising their
/// `credits`. A credit is negative after a step that took longer than it was given; if all are,
/// each is raised until the first is paid off. Returns the positions of those that may now work.
std::vector<std::size_t> share_out(std::span<double> credits, std::span<const double> claims,
                                   double work);

}  // namespace thetaset
