// An open component with one activity of each kind, and the mailbox between them.

#pragma once

#include <memory>
#include <span>
#include <vector>

#include "pipeline/engine/schedule/activity.hpp"

namespace thetaset {

class Job {
 public:
  Job(const SolveContext& context, Component& component, std::span<const ActivityKind> kinds);

  Component& component() const { return component_; }
  const OpenComponent& open() const { return open_; }
  std::size_t kind_count() const { return seats_.size(); }
  const Activity& activity(std::size_t kind) const { return *seats_[kind].activity; }
  /// The work that an activity is owed; negative after a long step.
  double& credit(std::size_t kind) { return seats_[kind].credit; }
  /// Of all its activities so far.
  double work() const { return work_; }
  void set_cutoff(Units cutoff) { open_.least_cutoff = cutoff; }

  /// Lets an activity spend its credit, without the memory that the others hold. Different kinds
  /// may do so at once.
  void take_turn(std::size_t kind, const Budget& budget);
  /// The work of a turn that has not been delivered yet.
  double pending_work(std::size_t kind) const { return seats_[kind].pending_work; }
  /// Hands a turn's set, bound and news to the component and the board.
  void deliver(std::size_t kind);
  /// Refines the component, if the turn has asked for that. It comes after all deliveries.
  void refine(std::size_t kind, const Budget& budget);
  bool wants_to_refine(std::size_t kind) const;
  /// Ends an epoch. Returns whether it had a turn in it.
  bool close_epoch();

 private:
  struct Seat {
    std::unique_ptr<Activity> activity;
    Findings findings;
    bool has_had_turn = false;
    double credit = 0;
    double pending_work = 0;
    double held_bytes = 0;  // As of the last epoch's end.
  };

  Component& component_;
  OpenComponent open_;
  std::vector<Seat> seats_;
  double work_ = 0;
};

}  // namespace thetaset
