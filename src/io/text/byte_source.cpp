#include "io/text/byte_source.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <system_error>

#include "io/text/codec.hpp"
#include "io/text/descriptor.hpp"
#include "support/machine.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::io {
namespace {

// Large enough to hide the cost of a system call, small enough to stay in the cache.
constexpr std::size_t kBlockSize = 1 << 16;

class FileSource final : public ByteSource {
 public:
  explicit FileSource(const std::filesystem::path& path)
      : name_(input_name(path)),
        file_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                          : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (!file_.is_open()) fail();
  }

  std::size_t read(std::span<char> buffer) override {
    for (;;) {
      const ssize_t count = ::read(file_.get(), buffer.data(), buffer.size());
      if (count >= 0) return count;
      if (errno != EINTR) fail();
    }
  }

 private:
  [[noreturn]] void fail() const {
    const int error = errno;
    throw InputError(
        fmt::format("{}: cannot be read: {}; {}", name_, std::generic_category().message(error),
                    error == EISDIR ? "name a file in it" : "check the path and its permissions"));
  }

  std::string name_;
  Descriptor file_;
};

class UnpackedSource final : public ByteSource {
 public:
  UnpackedSource(std::unique_ptr<BufferedSource> packed, CompressionKind kind, std::string name)
      : packed_(std::move(packed)), kind_(kind), name_(std::move(name)) {}

  std::size_t read(std::span<char> buffer) override {
    std::span<char> room = buffer.first(std::min(buffer.size(), kBlockSize));
    const std::size_t size = room.size();
    while (room.size() == size && (codec_ || start_stream())) {
      std::string_view input = packed_->buffered();
      const std::size_t offered = input.size();
      const Codec::Step step = codec_->run(input, room, false);
      packed_->skip(offered - input.size());
      if (step == Codec::Step::failed) fail("is damaged or fails its checksum");
      if (step == Codec::Step::finished) {
        codec_.reset();
      } else if (room.size() == size && input.size() == offered && !packed_->fetch()) {
        fail("is cut short");
      }
    }
    return size - room.size();
  }

 private:
  // Files may be several streams in a row, with zeros between or after them.
  bool start_stream() {
    while (packed_->starts_with({"\0", 1})) packed_->skip(1);
    if (packed_->peek(1).empty()) return false;
    codec_ = make_codec(kind_.compression, Direction::unpack);
    return true;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(
        fmt::format("{}: the {} data {}; copy or download it again", name_, kind_.name, cause));
  }

  std::unique_ptr<BufferedSource> packed_;
  CompressionKind kind_;
  std::string name_;
  std::unique_ptr<Codec> codec_;
};

bool holds_packed_data(BufferedSource& source, const CompressionKind& kind) {
  if (!source.starts_with(kind.magic)) return false;
  if (kind.compression != Compression::bzip2) return true;
  // "BZh" also starts lines of text, but not with a block size and a block's mark after it.
  const std::string_view head = source.peek(7).substr(kind.magic.size());
  return head.size() >= 4 && (head.substr(1, 3) == "1AY" || head.substr(1, 3) == "\x17rE");
}

}  // namespace

bool BufferedSource::fetch() {
  if (ended_) return false;
  if (begin_ > 0) {
    std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
    end_ -= std::exchange(begin_, 0);
  }
  if (buffer_.size() < end_ + kBlockSize) buffer_.resize(end_ + kBlockSize);
  ended_ = true;  // A source that throws is not asked again.
  const std::size_t count = source_->read(std::span(buffer_).subspan(end_, kBlockSize));
  end_ += count;
  ended_ = count == 0;
  return !ended_;
}

std::string_view BufferedSource::peek(std::size_t count) {
  while (end_ - begin_ < count && fetch()) continue;
  return buffered();
}

bool BufferedSource::starts_with(std::string_view prefix) {
  while (buffered().size() < prefix.size() && prefix.starts_with(buffered()) && fetch()) continue;
  return buffered().starts_with(prefix);
}

std::size_t BufferedSource::read(std::span<char> buffer) {
  const std::size_t count = peek(1).copy(buffer.data(), buffer.size());
  skip(count);
  return count;
}

std::unique_ptr<BufferedSource> open_source(const std::filesystem::path& path) {
  auto source = std::make_unique<BufferedSource>(std::make_unique<FileSource>(path));
  for (const CompressionKind& kind : kCompressionKinds) {
    if (!holds_packed_data(*source, kind)) continue;
    return std::make_unique<BufferedSource>(
        std::make_unique<UnpackedSource>(std::move(source), kind, input_name(path)));
  }
  return source;
}

std::string read_whole_file(const std::filesystem::path& path) {
  const auto source = open_source(path);
  const std::uint64_t largest = available_memory() / 3;  // A growing string holds two copies.
  std::string content;
  for (auto block = source->peek(1); !block.empty(); block = source->peek(1)) {
    if (content.size() > largest) {
      throw ResourceError(fmt::format("{}: does not fit in memory", input_name(path)));
    }
    content += block;
    source->skip(block.size());
  }
  return content;
}

std::string input_name(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : path.string();
}

}  // namespace thetaset::io
