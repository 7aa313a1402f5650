#include "io/text/archive.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>
#include <utility>

#include "io/text/codec.hpp"
#include "io/text/words.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::io {
namespace {

constexpr int kMostMembers = 1000;
constexpr std::uint64_t kLargestMember = std::uint64_t{64} << 30;
constexpr std::uint64_t kMostSkippedBytes = 64 << 20;
constexpr std::size_t kTarBlock = 512;

std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (std::size_t i = bytes.size(); i-- > 0;) {
    value = value << 8 | static_cast<unsigned char>(bytes[i]);
  }
  return value;
}

std::string_view up_to_zero(std::string_view field) { return field.substr(0, field.find('\0')); }

std::optional<std::uint64_t> tar_number(std::string_view field) {
  if (field.starts_with('\x80')) {  // From 8 GiB on, numbers are big-endian binary.
    return little_endian(std::string(field.rbegin(), field.rbegin() + sizeof(std::uint64_t)));
  }
  field = trim(up_to_zero(field));
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(field.begin(), field.end(), value, 8);
  return error == std::errc() && end == field.end() ? std::optional(value) : std::nullopt;
}

// The checksum is the sum of the header's bytes, with spaces in its own place.
bool is_tar_header(std::string_view block) {
  if (block.size() < kTarBlock || block.substr(0, kTarBlock).find('\0') == block.npos) return false;
  const auto sum = [](std::string_view bytes) {
    return std::accumulate(bytes.begin(), bytes.end(), std::uint64_t{0},
                           [](std::uint64_t total, unsigned char byte) { return total + byte; });
  };
  const std::string_view checksum = block.substr(148, 8);
  return tar_number(checksum) == sum(block.substr(0, kTarBlock)) - sum(checksum) + sum("        ");
}

// Folders, what macOS adds, and the descriptions that KONECT and Network Repository pack.
bool is_beside_the_graph(std::string_view member) {
  const std::string file = lower_case(member.substr(member.find_last_of("/\\") + 1));
  const std::string_view stem = std::string_view(file).substr(0, file.find('.'));
  return stem.empty() || member.starts_with("__MACOSX/") || file.ends_with(".md") ||
         file.starts_with("meta.") || file.starts_with("ent.") ||
         is_one_of(stem, {"readme", "license", "licence", "copying", "citation"});
}

// A source of the bytes of the current member.
class Archive : public ByteSource {
 public:
  Archive(std::unique_ptr<BufferedSource> bytes, std::string name)
      : bytes_(std::move(bytes)), name_(std::move(name)) {}

  /// Moves to the next member that may be a graph, and gives its name.
  std::optional<std::string> next_candidate() {
    std::array<char, 4096> ignored{};
    for (;;) {
      if (++members_ > kMostMembers) exceed(fmt::format("{} members", kMostMembers));
      std::optional<std::string> member = next_member();
      if (!member || !is_beside_the_graph(*member)) return member;
      while (const std::size_t count = read(ignored)) count_skipped(count);
    }
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", name_, cause));
  }

 protected:
  /// Nothing after the last. The member before must have been read to its end.
  virtual std::optional<std::string> next_member() = 0;

  BufferedSource& bytes() { return *bytes_; }

  std::string take(std::size_t count) {
    const std::string_view taken = bytes_->peek(count).substr(0, count);
    if (taken.size() < count) fail_damaged();
    bytes_->skip(count);
    return std::string(taken);
  }

  // Copies from the `left` bytes that a member stores as they are.
  std::size_t copy_stored(std::span<char> buffer, std::uint64_t& left) {
    if (left == 0) return 0;
    const std::size_t count =
        bytes_->read(buffer.first(std::min<std::uint64_t>(buffer.size(), left)));
    if (count == 0) fail_damaged();
    left -= count;
    return count;
  }

  // To the end, where an outer compression has its checksum.
  void skip_rest() {
    for (auto block = bytes_->peek(1); !block.empty(); block = bytes_->peek(1)) {
      count_skipped(block.size());
      bytes_->skip(block.size());
    }
  }

  void count_skipped(std::uint64_t count) {
    skipped_ += count;
    if (skipped_ > kMostSkippedBytes) exceed("64 MiB beside the graph");
  }

  void check_size(std::uint64_t size) const {
    if (size > kLargestMember) exceed("64 GiB in a member");
  }

  [[noreturn]] void fail_damaged() const {
    fail("the archive is cut short, damaged or fails its checksum; copy or download it again");
  }

 private:
  [[noreturn]] void exceed(std::string_view limit) const {
    throw ResourceError(
        fmt::format("{}: the archive is past the limit of {}; unpack it, and give the graph's file",
                    name_, limit));
  }

  std::unique_ptr<BufferedSource> bytes_;
  std::string name_;
  int members_ = 0;
  std::uint64_t skipped_ = 0;
};

class TarArchive final : public Archive {
 public:
  using Archive::Archive;
  std::size_t read(std::span<char> buffer) override { return copy_stored(buffer, left_); }

 private:
  std::optional<std::string> next_member() override {
    take(std::exchange(padding_, 0));
    const std::string header = take(kTarBlock);
    if (header.find_first_not_of('\0') == std::string::npos) {
      skip_rest();
      return std::nullopt;
    }
    const std::string_view fields = header;
    const auto size = tar_number(fields.substr(124, 12));
    if (!is_tar_header(header) || !size) fail_damaged();
    const char type = header[156];
    left_ = std::exchange(next_size_, std::nullopt).value_or(*size);
    check_size(left_);
    padding_ = (kTarBlock - left_ % kTarBlock) % kTarBlock;
    std::string member = std::exchange(next_name_, {});
    if (type == 'L' || type == 'x') take_extension(type);
    if (type == 'S') fail("the archive holds a sparse file; unpack it, and give the graph's file");
    if (type != '0' && type != '\0' && type != '7') return "";
    return member.empty() ? std::string(up_to_zero(fields.substr(0, 100))) : member;
  }

  // GNU tar and pax put a long name or a large size in a member of its own, before the file.
  void take_extension(char type) {
    count_skipped(left_);
    const std::string content = take(std::exchange(left_, 0));
    const auto value_of = [&](std::string_view key) {
      const std::size_t at = content.find(key);
      if (at == std::string::npos) return std::string();
      return content.substr(at + key.size(), content.find('\n', at) - at - key.size());
    };
    next_name_ = type == 'L' ? std::string(up_to_zero(content)) : value_of(" path=");
    if (const auto size = to_integer(value_of(" size="))) next_size_ = *size;
  }

  std::uint64_t left_ = 0;
  std::size_t padding_ = 0;
  std::string next_name_;
  std::optional<std::uint64_t> next_size_;
};

class ZipArchive final : public Archive {
 public:
  using Archive::Archive;

  std::size_t read(std::span<char> buffer) override {
    if (!is_open_) return 0;
    const std::size_t count = is_stored_ ? copy_stored(buffer, left_) : unpack(buffer);
    crc_ = crc32_z(crc_, reinterpret_cast<const Bytef*>(buffer.data()), count);
    size_ += count;
    check_size(size_);
    if (count == 0) close_member();
    return count;
  }

 private:
  std::optional<std::string> next_member() override {
    const std::string mark = take(4);
    if (mark == "PK\1\2" || mark == "PK\5\6") {  // The directory, which repeats the headers.
      skip_rest();
      return std::nullopt;
    }
    if (mark != "PK\3\4") fail_damaged();
    const std::string header = take(26);
    const auto field = [&](std::size_t at, std::size_t size) {
      return little_endian(std::string_view(header).substr(at, size));
    };
    std::string member = take(field(22, 2));
    refuse_documents(member);
    if ((field(2, 2) & 1) != 0) fail("the archive is encrypted; unpack it with its password");
    has_descriptor_ = (field(2, 2) & 8) != 0;
    expected_crc_ = field(10, 4);
    left_ = field(18, 4);
    take_large_size(take(field(24, 2)));
    check_size(left_);
    start_method(field(4, 2), member);
    return member;
  }

  void refuse_documents(std::string_view member) const {
    if (member != "[Content_Types].xml" && member != "mimetype" && !member.starts_with("xl/") &&
        !member.starts_with("docProps/") && !member.starts_with("_rels/")) {
      return;
    }
    fail("is a spreadsheet or another office document; save the table as CSV");
  }

  // Zip64 has its sizes in the extra field with the tag 1.
  void take_large_size(std::string_view extras) {
    is_zip64_ = false;
    while (extras.size() >= 4) {
      const std::string_view content = extras.substr(4, little_endian(extras.substr(2, 2)));
      if (little_endian(extras.substr(0, 2)) == 1) {
        is_zip64_ = true;
        if (left_ == UINT32_MAX) left_ = little_endian(content.substr(0, 8));
      }
      extras.remove_prefix(4 + content.size());
    }
  }

  void start_method(std::uint64_t method, std::string_view member) {
    is_open_ = true;
    is_stored_ = method == 0;
    crc_ = size_ = 0;
    if (is_stored_ && has_descriptor_ && left_ == 0) measure_stored();
    if (is_stored_) return;
    if (method != 8 && method != 12 && method != 93 && method != 95) {
      fail(fmt::format("{} is packed by zip's method {}, which is not read; unpack the archive",
                       excerpt(member), method));
    }
    const Compression other = method == 12   ? Compression::bzip2
                              : method == 93 ? Compression::zstd
                                             : Compression::xz;
    codec_ = method == 8 ? make_inflater() : make_codec(other, Direction::unpack);
  }

  // A member that was written to a pipe ends at the descriptor that gives its length.
  void measure_stored() {
    for (std::size_t at = 0;; ++at) {
      const std::string_view ahead = bytes().peek(at + 12).substr(at);
      if (ahead.size() < 12) fail_damaged();
      if (ahead.starts_with("PK\7\10") && little_endian(ahead.substr(8, 4)) == at) {
        left_ = at;
        return;
      }
      count_skipped(1);
    }
  }

  std::size_t unpack(std::span<char> buffer) {
    if (!codec_) return 0;
    const Unpacked unpacked = unpack_some(*codec_, bytes(), buffer);
    if (!unpacked.fault.empty()) fail_damaged();
    if (unpacked.is_finished) codec_.reset();
    return unpacked.count;
  }

  void close_member() {
    is_open_ = false;
    if (has_descriptor_) {
      if (bytes().starts_with("PK\7\10")) bytes().skip(4);
      expected_crc_ = little_endian(take(4));
      take(is_zip64_ || size_ >= UINT32_MAX ? 16 : 8);
    }
    if (crc_ != expected_crc_) fail_damaged();
  }

  bool is_open_ = false;
  bool is_stored_ = false;
  bool is_zip64_ = false;
  bool has_descriptor_ = false;  // The checksum and the sizes follow the member.
  std::uint64_t left_ = 0;
  std::uint64_t size_ = 0;
  std::uint64_t crc_ = 0;
  std::uint64_t expected_crc_ = 0;
  std::unique_ptr<Codec> codec_;
};

class OnlyMember final : public ByteSource {
 public:
  OnlyMember(std::unique_ptr<Archive> archive, std::string member)
      : archive_(std::move(archive)), member_(std::move(member)) {}

  std::size_t read(std::span<char> buffer) override {
    if (const std::size_t count = archive_->read(buffer)) return count;
    if (const auto second = archive_->next_candidate()) {
      archive_->fail(
          fmt::format("the archive holds both {} and {}; unpack it, and give one of them",
                      excerpt(member_), excerpt(*second)));
    }
    return 0;
  }

 private:
  std::unique_ptr<Archive> archive_;
  std::string member_;
};

bool holds_zip(BufferedSource& bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6");
}

}  // namespace

bool holds_archive(BufferedSource& bytes) {
  if (holds_zip(bytes)) return true;
  // A tar header holds no line end, so text from a pipe is not kept waiting.
  while (bytes.buffered().size() < kTarBlock &&
         bytes.buffered().find_first_of("\r\n") == std::string_view::npos && bytes.fetch()) {
  }
  return is_tar_header(bytes.buffered());
}

std::unique_ptr<ByteSource> open_only_member(std::unique_ptr<BufferedSource> archive,
                                             const std::string& name, std::string& member) {
  std::unique_ptr<Archive> members;
  if (holds_zip(*archive)) {
    members = std::make_unique<ZipArchive>(std::move(archive), name);
  } else {
    members = std::make_unique<TarArchive>(std::move(archive), name);
  }
  const auto first = members->next_candidate();
  if (!first) members->fail("the archive holds no graph file; check its content");
  member = *first;
  return std::make_unique<OnlyMember>(std::move(members), member);
}

}  // namespace thetaset::io
