// The lowest layer of reading: a file or a pipe as a stream of bytes, unpacked if it is compressed.
// Graphs are read through TextInput on top of it, and certificates straight from it. Nothing seeks,
// so a pipe works wherever a file does.

#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace thetaset::io {

class ReadWatch;

class ByteSource {
 public:
  ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  /// Fills the start of `buffer`, waiting only for the first byte. Returns 0 at the end.
  virtual std::size_t read(std::span<char> buffer) = 0;
};

/// A source whose next bytes can be looked at before they are used.
class BufferedSource final : public ByteSource {
 public:
  explicit BufferedSource(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}
  /// Of text that is already in memory.
  explicit BufferedSource(std::string text)
      : buffer_(std::move(text)), end_(buffer_.size()), ended_(true) {}

  /// What has arrived and is unused. It stays valid until more is fetched.
  std::string_view buffered() const { return {buffer_.data() + begin_, end_ - begin_}; }
  /// Waits for further bytes; false at the end.
  bool fetch();
  /// All that is buffered: at least `count` bytes, unless the source ends first.
  std::string_view peek(std::size_t count);
  /// Waits for no more bytes than it takes to tell.
  bool starts_with(std::string_view prefix);
  void skip(std::size_t count) { begin_ += count; }
  /// The bytes used so far.
  std::uint64_t position() const { return dropped_ + begin_; }
  std::size_t read(std::span<char> buffer) override;

 private:
  std::unique_ptr<ByteSource> source_;
  std::string buffer_;
  std::uint64_t dropped_ = 0;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  bool ended_ = false;
};

/// The bytes of a file, or of standard input for "-". Unpacks gzip, bzip2, xz, zstd, and a zip or
/// tar with one file, all told by their content. Throws InputError if the file cannot be read, is
/// cut short or fails its checksum. `member` gets the name that the file has in an archive.
std::unique_ptr<BufferedSource> open_source(const std::filesystem::path& path,
                                            std::shared_ptr<const ReadWatch> watch = {},
                                            std::string* member = nullptr);

/// All of open_source(path). Throws ResourceError before it would fill the memory.
std::string read_whole_file(const std::filesystem::path& path);

/// How messages name an input.
std::string input_name(const std::filesystem::path& path);

}  // namespace thetaset::io
