#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "pipeline/checkpoint_file.hpp"
#include "pipeline/decomposition.hpp"

namespace thetaset {

/// Carries the components' sets and solver states from one run to the next.
class Checkpoint {
 public:
  /// Reads the file, if it exists. Throws InputError if it cannot be written, or belongs to
  /// another graph.
  Checkpoint(std::filesystem::path path, const Graph& graph);

  /// Hands the components what was saved of them. Every bound is proved again.
  void restore(Decomposition& parts, const Budget& budget);

  /// Saves are spaced so that they take little of the run's time.
  bool is_due(const Budget& budget) const { return budget.elapsed_seconds() >= next_save_; }
  void save(const Decomposition& parts, const Budget& budget);

  /// Why the file is not up to date; empty if it is. The run goes on without it.
  const std::string& failure() const { return failure_; }

 private:
  const std::string& digest_of(const Component& component);

  std::filesystem::path path_;
  // Between saves, only the components of other decompositions of the graph.
  SavedRun saved_;
  std::vector<std::string> digests_;
  bool restored_whole_ = true;
  double next_save_ = 1;
  std::string failure_;
};

}  // namespace thetaset
