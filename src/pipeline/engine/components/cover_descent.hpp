// Lowers a component's clique cover pass by pass, and tells how far it is likely to come.
//
// Where a cover meets θ, as in graphs made from constraint problems, the SDP's dual is degenerate
// and by far the slower side to converge. So theta() and the schedule both give a cover some time.

#pragma once

#include <cstdint>
#include <optional>

#include "pipeline/engine/components/component.hpp"
#include "solver/cover/cover_improver.hpp"

namespace thetaset {

class CoverDescent {
 public:
  /// The component must outlive it.
  CoverDescent(const Component& component, std::uint64_t run_seed, const Budget& budget);
  static double bytes(const Component& component);

  /// One pass. Returns its work.
  double repack(const Budget& budget);
  double work() const { return work_; }
  const CliqueCover& cover() const { return improver_.cover(); }
  Units total() const { return improver_.total(); }

  /// Whether it has gone so long without a gain that none is likely.
  bool is_at_rest() const;
  /// The total that it may reach if its gains go on, once there are enough passes to tell.
  std::optional<Units> hope() const;

 private:
  CoverImprover improver_;
  double work_;
};

}  // namespace thetaset
