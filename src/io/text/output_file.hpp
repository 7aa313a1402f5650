// How graphs, sets, certificates and checkpoints are written. The bytes go to a draft in the same
// folder, which is renamed over the target once it is complete. A rename is atomic, so a crash or a
// full disk leaves the old file or the new one, never a part.

#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "io/text/codec.hpp"
#include "io/text/descriptor.hpp"
#include "thetaset/io.hpp"

namespace thetaset::io {

/// A file that is written whole or not at all: the path keeps its old content until commit().
/// It is compressed if the name ends in .gz, .bz2, .xz or .zst. A symbolic link is followed.
/// Devices, pipes, /dev/stdout and "-" (standard output) cannot be replaced, and are written to.
///
/// A path that cannot be written throws InputError; a full disk or a closed pipe, ResourceError.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// Buffered, so small pieces are cheap.
  void write(std::string_view bytes);
  void commit();

 private:
  void open_draft();
  void drain(bool last);

  std::string name_;
  std::filesystem::path target_;  // Empty where the file is written in place.
  std::filesystem::path draft_;   // Empty while the draft has no name.
  Descriptor file_;
  std::unique_ptr<Codec> codec_;
  std::string pending_;
};

using thetaset::check_writable;

/// Writes all of `bytes` to an open file, or throws as OutputFile does.
void write_all(int descriptor, std::string_view bytes, std::string_view name);

/// Throws the error that fits `errno` after a failed attempt to write the file `name`.
[[noreturn]] void fail_to_write(std::string_view name);

}  // namespace thetaset::io
