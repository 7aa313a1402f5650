// An activity is one way to improve the set or the bound of one open component: local search, the
// SDP, and so on. It works in turns, and says how much of the time it can use. The schedule knows
// activities only through this interface.
//
// Work is in nominal seconds of one 2 GHz core, summed over the threads. It is counted, not timed,
// so that runs repeat.

#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "pipeline/engine/schedule/open_component.hpp"

namespace thetaset {

/// A bound's view of where to branch. The schedule decides whether to (branching.hpp).
struct BranchAdvice {
  /// Not rounded down.
  double bound = 0;
  /// What it has cost so far, and whether more work would lower it no further.
  double work = 0;
  bool is_exhausted = false;
  std::function<Vertex()> choose_vertex;
};

/// It lives for as long as its component is open. Any activities may advance at once; all the other
/// functions are called between turns.
class Activity {
 public:
  explicit Activity(const OpenComponent& open)
      : open_(open), component_(open.component), options_(open.context.options) {}
  Activity(const Activity&) = delete;
  Activity& operator=(const Activity&) = delete;
  virtual ~Activity() = default;

  /// Its claim on the component's time, against those of the others; 0 if it cannot help.
  virtual double claim() const = 0;
  /// The threads that it uses well. Other activities get the rest.
  virtual int useful_threads() const = 0;
  /// The work of its next step, if that is long and cannot be paused.
  virtual double least_work() const { return 0; }
  /// Works for about `work`, or for one step if that is longer. Returns the work done.
  virtual double advance(double work, const Budget& budget, Findings& found) = 0;

  /// Whether a run without a time limit should go past its usual work for this.
  virtual bool deserves_overtime() const { return false; }
  /// The time, on all threads, in which it expects to solve the component.
  virtual double work_to_finish() const { return kInfinity; }
  /// The bytes that it keeps between turns. The SDP counts none: it leaves room for its proofs,
  /// which the others can use.
  virtual double held_bytes() const { return 0; }

  virtual std::optional<BranchAdvice> advise_branch() const { return std::nullopt; }
  /// Lets a child of a branch start from its state. The child's vertex v comes from origins[v].
  virtual void hand_down(const Component& /*child*/, std::span<const Vertex> /*origins*/) const {}

 protected:
  /// One thread for each so many vertices and edges.
  int threads_by_size(double size_per_thread) const {
    return static_cast<int>(
        std::clamp<double>(component_.size() / size_per_thread, 1, open_.context.threads()));
  }

  const OpenComponent& open_;
  const Component& component_;
  const SolveOptions& options_;
};

struct ActivityKind {
  /// Its name in `stages`.
  std::string_view stage;
  std::unique_ptr<Activity> (*make)(const OpenComponent&);
};

}  // namespace thetaset
