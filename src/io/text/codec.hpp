// One interface over zlib, bzip2, xz and zstd. byte_source.hpp unpacks through it, choosing by the
// first bytes of the data, and output_file.hpp packs through it, choosing by the file's name.

#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "io/text/byte_source.hpp"

namespace thetaset::io {

enum class Compression { gzip, bzip2, xz, zstd };

struct CompressionKind {
  Compression compression;
  std::string_view name;
  std::string_view extension;
  std::string_view magic;
};

inline constexpr std::array<CompressionKind, 4> kCompressionKinds{{
    {Compression::gzip, "gzip", ".gz", "\x1f\x8b"},
    {Compression::bzip2, "bzip2", ".bz2", "BZh"},
    {Compression::xz, "xz", ".xz", "\xfd\x37zXZ"},
    {Compression::zstd, "zstd", ".zst", "\x28\xb5\x2f\xfd"},
}};

std::optional<Compression> compression_of_path(const std::filesystem::path& path);
/// The file's name in lower case, less .gz or the like.
std::filesystem::path plain_file_name(const std::filesystem::path& path);

/// One compressed stream, being packed or unpacked.
class Codec {
 public:
  enum class Step { unfinished, finished, failed };

  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;

  /// Advances both ranges past what it used. `last` tells a packer that no more input will come.
  virtual Step run(std::string_view& input, std::span<char>& output, bool last) = 0;
};

enum class Direction { pack, unpack };
std::unique_ptr<Codec> make_codec(Compression compression, Direction direction);
/// Unpacks deflate without gzip's frame, as a zip archive holds it.
std::unique_ptr<Codec> make_inflater();

struct Unpacked {
  std::size_t count = 0;
  bool is_finished = false;
  /// Empty, or what is wrong with the data.
  std::string_view fault;
};

/// Runs `codec` until it has put some bytes in `buffer`, or its stream has ended.
Unpacked unpack_some(Codec& codec, BufferedSource& packed, std::span<char> buffer);

}  // namespace thetaset::io
