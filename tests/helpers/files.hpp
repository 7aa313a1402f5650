// Files for tests: scratch folders, the project's own files, and the public benchmark data.

#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace thetaset::testing {

/// A fresh folder that is removed with all that it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(std::string_view name) const { return path_ / name; }
  std::filesystem::path write(std::string_view name, std::string_view content) const;

 private:
  std::filesystem::path path_;
};

std::string read_file(const std::filesystem::path& path);

/// A path below the project's root.
std::filesystem::path source_path(std::string_view relative);

/// A path below the folder of public benchmark data, if that is there: $THETASET_SHARED, or else
/// `shared` beside the project.
std::optional<std::filesystem::path> shared_path(std::string_view relative);

}  // namespace thetaset::testing
