#include "io/text/text_input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>

#include "io/text/unicode.hpp"
#include "io/text/words.hpp"
#include "support/machine.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::io {
namespace {

// Most small files are seen whole, and the sample costs little beside a large one.
constexpr std::size_t kSampleSize = 1 << 18;

std::size_t find_line_end(std::string_view text, std::size_t from) {
  // Eight bytes at a time, while none is LF or CR: (x − 1) & ~x has a byte's top bit if it is 0.
  constexpr std::uint64_t kOnes = 0x0101010101010101;
  for (std::uint64_t bytes = 0; from + sizeof bytes <= text.size(); from += sizeof bytes) {
    std::memcpy(&bytes, text.data() + from, sizeof bytes);
    const std::uint64_t feeds = bytes ^ (kOnes * '\n');
    const std::uint64_t returns = bytes ^ (kOnes * '\r');
    const std::uint64_t ends =
        (((feeds - kOnes) & ~feeds) | ((returns - kOnes) & ~returns)) & (kOnes << 7);
    if (ends == 0) continue;
    if (std::endian::native == std::endian::little) return from + std::countr_zero(ends) / 8;
    break;
  }
  while (from < text.size() && text[from] != '\n' && text[from] != '\r') ++from;
  return from;
}

Sample split_lines(std::string_view text, bool is_whole_file) {
  Sample sample{{}, is_whole_file, text};
  while (!text.empty()) {
    const std::size_t end = find_line_end(text, 0);
    const bool is_cut = end == text.size() && !is_whole_file;
    if (is_cut && !sample.lines.empty()) break;
    sample.lines.push_back(trim(text.substr(0, end)));
    text.remove_prefix(std::min(text.size(), end + (text.substr(end, 2) == "\r\n" ? 2 : 1)));
  }
  return sample;
}

}  // namespace

TextInput::TextInput(const std::filesystem::path& path, ReadOptions options)
    : TextInput(path, std::move(options), nullptr) {
  bytes_ = decode_text(open_source(path, watch_, &member_), input_name(path));
}

TextInput::TextInput(const TextInput& main, const std::filesystem::path& path)
    : path_(path), options_(main.options_), watch_(main.watch_) {
  bytes_ = decode_text(open_source(path, watch_, &member_), input_name(path));
}

TextInput::TextInput(std::filesystem::path path, ReadOptions options,
                     std::unique_ptr<BufferedSource> bytes)
    : path_(std::move(path)),
      options_(std::move(options)),
      watch_(std::make_shared<ReadWatch>(options_, input_name(path_))),
      bytes_(std::move(bytes)) {}

bool TextInput::fetch() {
  // The buffer doubles as it grows, and holds both copies for a moment.
  const std::size_t held = bytes_->buffered().size();
  if (held > kSampleSize) require_memory(2.0 * static_cast<double>(held), "its text");
  return bytes_->fetch();
}

// Done late, so that a line that ends in CR is given out before the next one arrives.
std::string_view TextInput::take_line_end() {
  if (!std::exchange(after_carriage_return_, false)) return "\n";
  if (!bytes_->starts_with("\n")) return "\r";
  bytes_->skip(1);
  return "\r\n";
}

bool TextInput::next_line(std::string_view& line) {
  if (after_carriage_return_) take_line_end();
  std::size_t end = find_line_end(bytes_->buffered(), 0);
  while (end == bytes_->buffered().size() && fetch()) end = find_line_end(bytes_->buffered(), end);
  const std::string_view text = bytes_->buffered();
  if (text.empty()) return false;
  line = text.substr(0, end);
  after_carriage_return_ = end < text.size() && text[end] == '\r';
  bytes_->skip(std::min(end + 1, text.size()));
  ++line_number_;
  keep_watch();
  return true;
}

bool TextInput::next_record(std::string_view& line) {
  while (next_line(line)) {
    line = trim(line);
    if (!line.empty() && !is_comment(line)) return true;
  }
  return false;
}

std::string_view TextInput::take_bytes(std::size_t count) {
  take_line_end();
  while (bytes_->buffered().size() < count && fetch()) continue;
  const std::string_view taken = bytes_->buffered().substr(0, count);
  bytes_->skip(taken.size());
  return taken;
}

std::string_view TextInput::take_rest() { return take_bytes(std::string_view::npos); }

int TextInput::threads() const {
  if (threads_ == 0) threads_ = options_.threads > 0 ? options_.threads : available_threads();
  return threads_;
}

std::string_view TextInput::peek(std::size_t count) {
  take_line_end();
  return bytes_->peek(count);
}

std::uint64_t TextInput::position() {
  take_line_end();
  return bytes_->position();
}

void TextInput::skip_lines(std::size_t bytes, std::int64_t lines) {
  bytes_->skip(bytes);
  line_number_ += lines;
  watch_->check();
}

void TextInput::replace_rest(std::string text, std::string_view unit) {
  bytes_ = std::make_unique<BufferedSource>(std::move(text));
  after_carriage_return_ = false;
  line_number_ = 0;
  unit_ = unit;
  is_rewritten_ = true;
}

Sample TextInput::sample_of_lines(std::size_t count) {
  constexpr std::size_t kLargestSample = 1 << 24;
  for (std::size_t size = kSampleSize;; size *= 4) {
    const std::string_view text = bytes_->peek(size).substr(0, size);
    Sample sample = split_lines(text, text.size() < size);
    if (sample.is_whole_file || sample.lines.size() >= count || size >= kLargestSample)
      return sample;
  }
}

Sample TextInput::sample() { return sample_of_lines(0); }

Sample TextInput::arrived_lines() {
  for (;;) {
    const std::string_view text = bytes_->buffered();
    const std::size_t start = std::find_if_not(text.begin(), text.end(), is_blank) - text.begin();
    if (find_line_end(text, start) < text.size() || text.size() >= kSampleSize) {
      return split_lines(text, false);
    }
    if (!fetch()) return split_lines(bytes_->buffered(), true);
  }
}

std::int64_t TextInput::count_in(std::string_view word, std::string_view what) const {
  if (const auto count = to_integer(word); count && *count >= 0) return *count;
  if (is_plain_integer(word) && !word.starts_with('-')) {
    throw ResourceError(located(
        line_number_, fmt::format("{} {} are past every limit; check the header", word, what)));
  }
  fail(
      fmt::format("expected the number of {}, found {}; correct the header, or name another "
                  "format with --format",
                  what, word.empty() ? "nothing" : excerpt(word)));
}

Vertex TextInput::vertex_in(std::string_view word, Vertex count) const {
  const auto number = to_integer(word);
  if (number && *number >= 1 && *number <= count) return static_cast<Vertex>(*number - 1);
  if (word.empty()) fail("a vertex is missing, as if the line were cut short; complete it");
  if (!number && !is_plain_integer(word)) {
    fail(
        fmt::format("expected a vertex number, found {}; correct the line, or name another format "
                    "with --format",
                    excerpt(word)));
  }
  fail(
      fmt::format("vertex {} does not exist: the header declares {} vertices, numbered from 1; "
                  "correct this line or the header",
                  word, count));
}

double TextInput::weight_in(std::string_view word) const {
  const auto weight = to_real(word);
  if (weight && std::isfinite(*weight)) return *weight;
  fail(fmt::format("expected a vertex weight, found {}; write a finite number such as 2.5",
                   word.empty() ? "nothing" : excerpt(word)));
}

void TextInput::require_memory(double bytes, std::string_view purpose) const {
  watch_->check();
  const auto limit =
      static_cast<double>(std::min(options_.memory_limit.value_or(UINT64_MAX), available_memory()));
  if (bytes <= limit) return;
  constexpr double kMebibyte = 1 << 20;
  throw ResourceError(
      located(line_number_, fmt::format("{} would need {:.1f} MiB of memory, and {:.1f} MiB may be "
                                        "used; check the file, or allow more memory",
                                        purpose, bytes / kMebibyte, limit / kMebibyte)));
}

void TextInput::require_room_for(std::int64_t vertices, std::int64_t edges) const {
  if (vertices > std::numeric_limits<Vertex>::max()) {
    throw ResourceError(located(
        line_number_,
        fmt::format("{} vertices are past the limit of 2147483647; check the header", vertices)));
  }
  // A vertex costs a header nothing, so it counts for the least that a run needs, in its
  // reductions, its proof and its result. An edge counts for the peak of EdgeRecords::build().
  constexpr double kBytesPerVertex = 160;
  constexpr double kBytesPerEdge = 12;
  require_memory(kBytesPerVertex * vertices + kBytesPerEdge * edges,
                 vertices == 0 || edges == 0
                     ? fmt::format("{} {}", vertices + edges, edges == 0 ? "vertices" : "edges")
                     : fmt::format("{} vertices and {} edges", vertices, edges));
}

std::string TextInput::located(std::int64_t line, std::string_view message) const {
  if (line == 0) return fmt::format("{}: {}", input_name(path_), message);
  return fmt::format("{}: {} {}: {}", input_name(path_), unit_, line, message);
}

void TextInput::fail_at(std::int64_t line, std::string_view message) const {
  throw InputError(located(line, message));
}

void TextInput::fail_unless_lenient(std::int64_t line, std::string_view cause,
                                    std::string_view remedy) {
  if (!options_.lenient) fail_at(line, fmt::format("{}; {}", cause, remedy));
  warn_at(line, cause);
}

void TextInput::fail_on_count(std::int64_t line, std::string_view what, std::int64_t declared,
                              std::int64_t found) {
  fail_unless_lenient(
      line, fmt::format("the header calls for {} {}, but the file has {}", declared, what, found),
      fmt::format(
          "{}, or pass --lenient to read it as it is",
          found < declared ? "it is probably cut short: copy it again" : "correct the header"));
}

void TextInput::warn_at(std::int64_t line, std::string_view message) {
  warnings_.push_back(located(line, message));
}

void TextInput::warn_once(std::string_view topic, std::string_view message) {
  if (std::find(warned_topics_.begin(), warned_topics_.end(), topic) != warned_topics_.end())
    return;
  warned_topics_.push_back(topic);
  warn(message);
}

}  // namespace thetaset::io
