#include "certificate/json_events.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>
#include <string>

#include "checker/rejection.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

// What a value may come to take, with the spare room of a growing array.
constexpr std::uint64_t kBytesPerNumber = 16;
constexpr std::uint64_t kBytesPerObject = 256;
constexpr std::size_t kChunkBytes = 1 << 16;
// The parser holds a token whole, so an endless one must not reach it. The count starts again after
// each number, string value and opening bracket; keys and white space count with what follows them.
constexpr std::uint64_t kMostBytesPerToken = 2 << 20;

[[noreturn]] void fail_as_not_json(std::uint64_t position) {
  throw InputError(fmt::format("the certificate is cut off or not JSON, at byte {}", position));
}

// Feeds the parser, and keeps from it what it would mishandle.
class SourceBuffer : public std::streambuf {
 public:
  SourceBuffer(io::ByteSource& source, const Budget& budget) : source_(source), budget_(budget) {}

  void note_token() {
    check_token_length();
    token_start_ = position();
  }

 protected:
  int_type underflow() override {
    throw_if_expired(budget_);
    check_token_length();
    const std::size_t count = source_.read(chunk_);
    // JSON holds no NUL, but the parser would take one for the end of the file.
    const std::size_t nul = std::string_view(chunk_.data(), count).find('\0');
    if (nul != std::string_view::npos) fail_as_not_json(fetched_ + nul + 1);
    fetched_ += count;
    setg(chunk_.data(), chunk_.data(), chunk_.data() + count);
    return count == 0 ? traits_type::eof() : traits_type::to_int_type(chunk_[0]);
  }

 private:
  std::uint64_t position() const { return fetched_ - (egptr() - gptr()); }

  void check_token_length() const {
    if (position() - token_start_ > kMostBytesPerToken) {
      throw InputError("the certificate holds a value that is far too long");
    }
  }

  io::ByteSource& source_;
  const Budget& budget_;
  std::vector<char> chunk_ = std::vector<char>(kChunkBytes);
  std::uint64_t fetched_ = 0;
  std::uint64_t token_start_ = 0;
};

std::optional<Units> long_whole_number(std::string_view digits) {
  constexpr std::size_t kMostDigits = 38;  // 10³⁸ < 2¹²⁷
  if (digits.size() > kMostDigits) return std::nullopt;
  Units value = 0;
  for (const char digit : digits) {
    if (digit < '0' || digit > '9') return std::nullopt;
    value = 10 * value + (digit - '0');
  }
  return value;
}

// Messages quote keys, which may hold anything.
std::string printable(std::string_view key) {
  constexpr std::size_t kLongestQuote = 40;
  std::string shown(key.substr(0, kLongestQuote));
  std::ranges::replace_if(
      shown, [](char c) { return c < ' ' || c > '~'; }, '?');
  return shown;
}

// The events of nlohmann's SAX interface.
class JsonEvents {
 public:
  JsonEvents(JsonTarget root, SourceBuffer& buffer, std::uint64_t memory)
      : buffer_(buffer), memory_(memory) {
    levels_.push_back({.next = std::move(root)});
  }

  bool null() const { return expect(false); }
  bool boolean(bool) const { return expect(false); }
  bool binary(nlohmann::json::binary_t&) const { return expect(false); }
  bool number_integer(std::int64_t value) { return number(static_cast<double>(value), value); }
  bool number_unsigned(std::uint64_t value) { return number(static_cast<double>(value), value); }
  bool number_float(double value, const std::string& text) {
    return number(value, long_whole_number(text));
  }
  bool string(std::string& text) {
    expect(next().text != nullptr);
    charge(kBytesPerNumber + 2 * text.size());
    next().text(text);
    return true;
  }

  bool start_array(std::size_t) {
    expect(next().elements != nullptr);
    charge(kBytesPerNumber);
    if (next().begin) next().begin();
    levels_.push_back({.next = next().elements()});
    return true;
  }
  bool end_array() {
    levels_.pop_back();
    if (next().end) next().end();
    return true;
  }

  bool start_object(std::size_t) {
    expect(next().member != nullptr);
    charge(kBytesPerObject);
    if (next().begin) next().begin();
    levels_.emplace_back();
    return true;
  }
  bool key(std::string& name) {
    Level& level = levels_.back();
    const bool is_new = std::ranges::count(level.keys, name) == 0;
    level.keys.push_back(name);
    expect(is_new);
    level.next = enclosing().member(name);
    return true;
  }
  bool end_object() {
    for (const std::string_view name : enclosing().required_keys) {
      if (std::ranges::count(levels_.back().keys, name) > 0) continue;
      throw InputError(fmt::format("the certificate lacks \"{}\"", name));
    }
    return end_array();
  }

  bool parse_error(std::size_t position, const std::string&, const nlohmann::json::exception&) {
    fail_as_not_json(position);
  }

 private:
  struct Level {
    JsonTarget next;  // Of the next value in this array or object.
    std::vector<std::string> keys;
  };

  JsonTarget& next() { return levels_.back().next; }
  JsonTarget& enclosing() { return levels_[levels_.size() - 2].next; }

  bool number(double value, std::optional<Units> whole) {
    expect(next().number != nullptr);
    charge(kBytesPerNumber);
    next().number(value, whole);
    return true;
  }

  bool expect(bool fits) const {
    if (fits) return true;
    std::string path;
    for (const Level& level : levels_) {
      if (!level.keys.empty()) path.append("/").append(printable(level.keys.back()));
    }
    throw InputError(fmt::format("the certificate holds something unexpected at \"{}\"", path));
  }

  void charge(std::uint64_t bytes) {
    buffer_.note_token();
    used_ += bytes;
    if (used_ > memory_) {
      throw ResourceError("the certificate does not fit in memory; raise the memory limit");
    }
  }

  std::vector<Level> levels_;
  SourceBuffer& buffer_;
  std::uint64_t memory_;
  std::uint64_t used_ = 0;
};

}  // namespace

void read_json(io::ByteSource& source, JsonTarget root, const Budget& budget) {
  SourceBuffer buffer(source, budget);
  std::istream stream(&buffer);
  JsonEvents events(std::move(root), buffer, budget.memory());
  nlohmann::json::sax_parse(stream, &events);
}

}  // namespace thetaset
