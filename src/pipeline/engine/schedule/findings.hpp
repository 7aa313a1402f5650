// How activities talk. While they work, nothing that they share changes: each reads its component
// and its board, and writes only its own findings. When all have stopped, the schedule delivers the
// findings in a fixed order, so the threads' timing changes nothing.

#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "patches/patch_solver.hpp"
#include "pipeline/engine/components/component.hpp"

namespace thetaset {

struct PatchNews {
  /// The latest generation, if it can be rounded.
  std::shared_ptr<const CooledPatches> cooled;
  int generations = 0;
  bool has_ended = false;
};

struct SdpNews {
  double theta_lower = 0;
  /// The first that is accurate enough to round.
  std::shared_ptr<const Dual> dual;
};

/// What the activities of one component have told each other.
struct Board {
  PatchNews patches;
  SdpNews sdp;
  /// The generations of patches that have been rounded.
  int rounded_generations = 0;
  /// Sets that the local search has not read yet, and where the patches show slack against them.
  std::vector<std::vector<Vertex>> new_sets;
  std::optional<std::vector<Vertex>> focus;
};

/// What one turn of an activity has found.
struct Findings {
  /// For the component. `sets` also go to the board, even if they are lighter than the best.
  std::optional<std::vector<Vertex>> best_set;
  std::vector<std::vector<Vertex>> sets;
  /// Its proof is written, if at all, before the activity works again.
  std::optional<BoundOffer> bound;
  /// Either refines the component, unless an earlier activity has just done so.
  std::optional<Kernel> kernel;
  std::optional<SettledVertices> settled;

  /// For the board.
  std::optional<PatchNews> patches;
  std::optional<SdpNews> sdp;
  std::optional<int> rounded_generations;
  std::optional<std::vector<Vertex>> focus;
  bool has_read_sets = false;
};

}  // namespace thetaset
