// The patches as the VFA of the rounding loop.
//
// With I the free vertices, V(I) = Σ_P α(P ∩ I, s_P). Its smoothed form gives each vertex a chance,
// and −T log(chance) is about what taking that vertex loses against V. So each round takes the
// likeliest vertices, and then lets the shares settle on what is left. Vertices that the patches
// are sure of are all taken. Those in doubt are taken only far apart, since each such pick changes
// the chances near it.

#pragma once

#include <cstdint>
#include <memory>

#include "patches/patch_solver.hpp"
#include "rounding/vfa/rounding_loop.hpp"

namespace thetaset {

/// The effort for a set that need only tell how wide the gap is.
inline constexpr double kQuickRoundingEffort = 0.1;

struct RoundingPlan {
  /// The work grows about in proportion. At 1 it is like that of cooling the patches.
  double effort = 1;
  /// Of the best set so far. The narrower its gap, the finer the differences that matter.
  double best_weight = 0;
  std::uint64_t seed = 1;
};

/// The graph must outlive the result.
std::unique_ptr<RoundingVfa> make_patch_rounding(const Graph& graph, const CooledPatches& patches,
                                                 const RoundingPlan& plan);

/// The work that such a rounding is predicted to take.
double predicted_rounding_work(const CooledPatches& patches, double effort);
/// What it holds, if memory lets it sweep in one tile.
double predicted_rounding_bytes(const CooledPatches& patches);

}  // namespace thetaset
