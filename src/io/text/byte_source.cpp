#include "io/text/byte_source.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <system_error>

#include "io/text/archive.hpp"
#include "io/text/codec.hpp"
#include "io/text/descriptor.hpp"
#include "io/text/read_watch.hpp"
#include "support/machine.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::io {
namespace {

// Large enough to hide the cost of a system call, small enough to stay in the cache.
constexpr std::size_t kBlockSize = 1 << 16;

// What the layers of one file share.
struct Unpacking {
  std::string name;
  std::shared_ptr<const ReadWatch> watch;
  std::uint64_t file_bytes = 0;
};

class FileSource final : public ByteSource {
 public:
  FileSource(const std::filesystem::path& path, std::shared_ptr<Unpacking> unpacking)
      : unpacking_(std::move(unpacking)),
        // Opening a named pipe would otherwise wait for its writer, past any limit.
        file_(path == "-"
                  ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                  : open(path.c_str(), O_RDONLY | O_CLOEXEC | (is_watched() ? O_NONBLOCK : 0))) {
    if (!file_.is_open()) fail();
  }

  std::size_t read(std::span<char> buffer) override {
    for (;;) {
      if (is_watched() || was_empty_) wait_for_bytes();
      const ssize_t count = ::read(file_.get(), buffer.data(), buffer.size());
      if (count >= 0) {
        unpacking_->file_bytes += count;
        return count;
      }
      was_empty_ = errno == EAGAIN;
      if (errno != EINTR && !was_empty_) fail();
    }
  }

 private:
  bool is_watched() const { return unpacking_->watch && unpacking_->watch->can_end(); }

  void wait_for_bytes() const {
    constexpr int kMilliseconds = 20;
    for (pollfd request{file_.get(), POLLIN, 0};;) {
      if (is_watched()) unpacking_->watch->check();
      const int ready = poll(&request, 1, kMilliseconds);
      if (ready > 0 || (ready < 0 && errno != EINTR)) return;
    }
  }

  [[noreturn]] void fail() const {
    const int error = errno;
    throw InputError(fmt::format(
        "{}: cannot be read: {}; {}", unpacking_->name, std::generic_category().message(error),
        error == EISDIR ? "name a file in it" : "check the path and its permissions"));
  }

  std::shared_ptr<Unpacking> unpacking_;
  Descriptor file_;
  bool was_empty_ = false;
};

// Watches what a layer unpacks, since a few bytes of the file may give very many.
class GuardedSource final : public ByteSource {
 public:
  GuardedSource(std::unique_ptr<ByteSource> source, std::shared_ptr<Unpacking> unpacking,
                bool is_limited)
      : source_(std::move(source)), unpacking_(std::move(unpacking)), is_limited_(is_limited) {}

  std::size_t read(std::span<char> buffer) override {
    constexpr std::uint64_t kAlwaysAllowed = 256 << 20;
    constexpr std::uint64_t kLargestRatio = 1100;  // One layer of deflate reaches 1032.
    if (unpacking_->watch) unpacking_->watch->check();
    const std::size_t count = source_->read(buffer);
    bytes_ += count;
    if (!is_limited_ || bytes_ <= kAlwaysAllowed + kLargestRatio * unpacking_->file_bytes) {
      return count;
    }
    throw ResourceError(
        fmt::format("{}: unpacks past the limit of 256 MiB and {} times its size; if it is a "
                    "graph, unpack it first",
                    unpacking_->name, kLargestRatio));
  }

 private:
  std::unique_ptr<ByteSource> source_;
  std::shared_ptr<Unpacking> unpacking_;
  bool is_limited_;
  std::uint64_t bytes_ = 0;
};

class UnpackedSource final : public ByteSource {
 public:
  UnpackedSource(std::unique_ptr<BufferedSource> packed, CompressionKind kind, std::string name)
      : packed_(std::move(packed)), kind_(kind), name_(std::move(name)) {}

  std::size_t read(std::span<char> buffer) override {
    while (codec_ || start_stream()) {
      const Unpacked unpacked = unpack_some(*codec_, *packed_, buffer);
      if (!unpacked.fault.empty()) fail(unpacked.fault);
      if (unpacked.is_finished) codec_.reset();
      if (unpacked.count > 0) return unpacked.count;
    }
    return 0;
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

// pzstd and seekable files start with one. Its first byte has four free bits.
bool starts_with_skippable_frame(BufferedSource& source) {
  const std::string_view head = source.peek(1);
  return !head.empty() && (head[0] & 0xf0) == 0x50 &&
         source.starts_with(std::string(1, head[0]) + "\x2a\x4d\x18");
}

bool holds_packed_data(BufferedSource& source, const CompressionKind& kind) {
  if (kind.compression == Compression::zstd && starts_with_skippable_frame(source)) return true;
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
    dropped_ += begin_;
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

std::unique_ptr<BufferedSource> open_source(const std::filesystem::path& path,
                                            std::shared_ptr<const ReadWatch> watch,
                                            std::string* member) {
  constexpr int kMostLayers = 4;
  const std::string name = input_name(path);
  const auto unpacking = std::make_shared<Unpacking>(Unpacking{name, std::move(watch)});
  auto source = std::make_unique<BufferedSource>(std::make_unique<FileSource>(path, unpacking));
  std::string unwanted;
  for (int layers = 0;; ++layers) {
    const auto* const kind =
        std::find_if(kCompressionKinds.begin(), kCompressionKinds.end(),
                     [&](const CompressionKind& each) { return holds_packed_data(*source, each); });
    const bool is_packed = kind != kCompressionKinds.end();
    if (!is_packed && !holds_archive(*source)) return source;
    if (layers == kMostLayers) {
      throw ResourceError(fmt::format("{}: is packed past the limit of {} layers; unpack it first",
                                      name, kMostLayers));
    }
    std::unique_ptr<ByteSource> inner =
        is_packed
            ? std::make_unique<UnpackedSource>(std::move(source), *kind, name)
            : open_only_member(std::move(source), name, member != nullptr ? *member : unwanted);
    source = std::make_unique<BufferedSource>(
        std::make_unique<GuardedSource>(std::move(inner), unpacking, layers > 0 || !is_packed));
  }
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
