// Checkpoints as files, in the format of docs/file-formats.md. Every released version stays
// readable.

#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "patches/patch_solver.hpp"
#include "solver/sdp/sdp_method.hpp"

namespace thetaset {

/// The state of one component. Any part may be empty, and none is to be trusted.
struct SavedComponent {
  std::vector<Vertex> set;
  Iterate iterate;
  Factor best_primal;
  DualProof best_dual;
  SavedPatches patches;  ///< Version 1 has none.
};

struct SavedRun {
  std::string graph_digest;
  /// By the graph_digest() of the component.
  std::map<std::string, SavedComponent> components;
  /// The best stable set of the whole graph. Version 1 has none.
  std::vector<Vertex> set;

  bool is_empty() const { return components.empty() && set.empty(); }
};

/// Gives nothing if the file is missing or empty. Throws InputError if it is no checkpoint, is of a
/// later version, or is damaged.
std::optional<SavedRun> read_checkpoint(const std::filesystem::path& path);

/// Writes the file whole or not at all.
void write_checkpoint(const std::filesystem::path& path, const SavedRun& run);

}  // namespace thetaset
