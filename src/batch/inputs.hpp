// Turns the paths of a batch into its list of graph files. Each file is read once beforehand, for a
// digest by which the Ledger knows whether an old result still holds, and for its size. The largest
// go first, so that the run does not end waiting for one long job.

#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "thetaset/batch.hpp"

namespace thetaset::batch {

/// A graph file of a batch.
struct Input {
  /// As the user named it.
  std::string path;
  /// The same from the root, without links.
  std::string resolved;
  /// Of the unpacked content. Both are 0 if it cannot be read.
  std::uint64_t digest = 0;
  std::uint64_t bytes = 0;
  /// Whether it holds one graph a line.
  bool has_many = false;
  /// For each of its graphs, whether the results file has it.
  std::vector<bool> done = std::vector<bool>(1);
};

/// The inputs of a batch, each once, those with the largest graphs first.
class Inputs {
 public:
  /// Expands folders and lists. Throws InputError if they name no file at all.
  Inputs(const std::vector<std::filesystem::path>& paths, const BatchOptions& options);
  Inputs(const Inputs&) = delete;
  Inputs& operator=(const Inputs&) = delete;
  ~Inputs() = default;

  std::vector<Input>& files() { return files_; }

 private:
  // A pipe can be read only once, so it is copied beside the results for the length of the run.
  struct PipeCopies {
    std::vector<std::string> paths;
    ~PipeCopies();
  };

  void add(const std::filesystem::path& path, bool may_be_list);
  void add_folder(const std::filesystem::path& folder);
  void add_list(const std::filesystem::path& list);
  void add_pipe(const std::filesystem::path& pipe);
  bool is_beside_the_point(const std::filesystem::path& entry) const;

  const BatchOptions& options_;
  std::vector<std::string> own_files_;
  PipeCopies pipe_copies_;
  std::vector<Input> files_;
};

std::string resolved_path(const std::filesystem::path& path);

/// FNV-1a, continued from `digest`. Results files hold its values, so it must not change.
std::uint64_t digest_of(std::string_view bytes, std::uint64_t digest = 0xcbf29ce484222325);

}  // namespace thetaset::batch
