// Carries the best set and the solvers' states from one run to the next.
//
// The set is stored for the whole graph, so every later run can use it. A solver's state belongs to
// one component, and is found again by that component's digest. A run with other reductions has
// other components; it leaves those states in the file, and says that it could not use them.

#pragma once

#include <filesystem>
#include <string>
#include <unordered_map>
#include <vector>

#include "pipeline/engine/components/patch_bounds.hpp"
#include "pipeline/engine/components/resources.hpp"
#include "pipeline/engine/components/sdp_bounds.hpp"
#include "pipeline/engine/run/checkpoint_file.hpp"

namespace thetaset {

/// The parts of a run that a checkpoint reads and fills.
struct RunState {
  Decomposition& parts;
  const Resources& resources;
  SdpBounds& sdp;
  PatchBounds& patches;
};

class Checkpoint {
 public:
  /// Reads the file, if it exists. Throws InputError if it cannot be written, or belongs to
  /// another graph. The graph must outlive it.
  Checkpoint(std::filesystem::path path, const Graph& graph);

  /// A file may name the components that all the reductions leave, however dear they are. If so,
  /// this puts that kernel in the place of a `cheap` one.
  void choose_kernel(Kernel& cheap, const Budget& budget);
  /// Hands the run its set, and each component what was saved of it. Every bound is proved again.
  void restore(const RunState& run, const Budget& budget);
  /// The same for components that a refinement has just made.
  void restore_refinement(const Decomposition& parts, const RunState& run, const Budget& budget);

  /// Saves are spaced so that they take little of the run's time.
  bool is_due(const Budget& budget) const { return budget.elapsed_seconds() >= next_save_; }
  void save(const RunState& run, const Budget& budget);

  /// What could not be used, and why the file is not up to date. The run goes on regardless.
  std::vector<std::string> warnings() const;

 private:
  const std::string& digest_of(const Component& component);
  // Returns how many of the components that need a solver were not in the file.
  std::size_t restore_components(const Decomposition& parts, const RunState& run,
                                 const Budget& budget);
  bool holds_largest_component(const Kernel& kernel, int threads) const;
  void keep_if_heavier(std::vector<Vertex> set);
  void gather_sets_of_other_kernels(const Budget& budget);

  std::filesystem::path path_;
  const Graph& graph_;
  // Between saves, only the components that this run does not have.
  SavedRun saved_;
  std::unordered_map<const Component*, std::string> digests_;
  bool restored_whole_ = true;
  bool has_other_kernel_ = false;
  double next_save_ = 1;
  std::string failure_;
};

}  // namespace thetaset
