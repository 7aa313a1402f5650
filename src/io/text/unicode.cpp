#include "io/text/unicode.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "thetaset/errors.hpp"

namespace thetaset::io {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kLastCodePoint = 0x10ffff;
bool is_surrogate(char32_t unit) { return unit >= 0xd800 && unit <= 0xdfff; }

struct WideEncoding {
  std::string_view mark;
  std::size_t unit_size;
  bool big_endian;
};

constexpr std::array<WideEncoding, 4> kWideEncodings{{{"\xff\xfe\0\0"sv, 4, false},
                                                      {"\0\0\xfe\xff"sv, 4, true},
                                                      {"\xff\xfe", 2, false},
                                                      {"\xfe\xff", 2, true}}};

class WideTextSource final : public ByteSource {
 public:
  WideTextSource(std::unique_ptr<BufferedSource> bytes, WideEncoding encoding, std::string name)
      : bytes_(std::move(bytes)), encoding_(encoding), name_(std::move(name)) {}

  std::size_t read(std::span<char> buffer) override {
    constexpr std::size_t kLongestCharacter = 4;
    std::string text;
    bytes_->peek(1);
    while (!bytes_->buffered().empty() && text.size() + kLongestCharacter <= buffer.size()) {
      append_utf8(text, take_code_point());
    }
    return text.copy(buffer.data(), buffer.size());
  }

 private:
  char32_t take_unit() {
    const std::size_t size = encoding_.unit_size;
    const std::string_view next = bytes_->peek(size);
    if (next.size() < size) fail();
    char32_t unit = 0;
    for (std::size_t i = 0; i < size; ++i) {
      unit = unit << 8 | static_cast<unsigned char>(next[encoding_.big_endian ? i : size - 1 - i]);
    }
    bytes_->skip(size);
    return unit;
  }

  char32_t take_code_point() {
    const char32_t high = take_unit();
    if (high > kLastCodePoint) fail();
    if (!is_surrogate(high)) return high;
    const char32_t low = take_unit();
    if (high >= 0xdc00 || low < 0xdc00 || low > 0xdfff) fail();
    return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00);
  }

  [[noreturn]] void fail() const {
    throw InputError(name_ + ": the UTF-" + std::to_string(8 * encoding_.unit_size) +
                     " text is damaged or cut short; save it again as UTF-8");
  }

  std::unique_ptr<BufferedSource> bytes_;
  WideEncoding encoding_;
  std::string name_;
};

std::optional<WideEncoding> take_wide_encoding(BufferedSource& bytes) {
  for (const WideEncoding& encoding : kWideEncodings) {
    if (!bytes.starts_with(encoding.mark)) continue;
    bytes.skip(encoding.mark.size());
    return encoding;
  }
  // Without a mark, UTF-16 shows in the zero half of its first character.
  const std::string_view head = bytes.peek(2);
  if (head.size() < 2 || (head[0] == '\0') == (head[1] == '\0')) return std::nullopt;
  return WideEncoding{"", 2, head[0] == '\0'};
}

// The length of the valid character that starts `text`, or 0.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return 1;
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return 0;
  char32_t code_point = lead & (0x7f >> length);
  for (const char c : text.substr(1, length - 1)) {
    if (!is_continuation_byte(c)) return 0;
    code_point = code_point << 6 | (c & 0x3f);
  }
  constexpr std::array<char32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};
  return code_point >= kLeast[length] && is_character(code_point) ? length : 0;
}

}  // namespace

bool is_character(char32_t code_point) {
  return code_point <= kLastCodePoint && !is_surrogate(code_point);
}

void append_utf8(std::string& text, char32_t code_point) {
  if (code_point < 0x80) {
    text += static_cast<char>(code_point);
    return;
  }
  const int more = code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xff80 >> more) | (code_point >> (6 * more)));
  for (int left = more - 1; left >= 0; --left) {
    text += static_cast<char>(0x80 | ((code_point >> (6 * left)) & 0x3f));
  }
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    if (length == 0) return false;
    text.remove_prefix(length);
  }
  return true;
}

std::string as_utf8(std::string_view text) {
  if (is_utf8(text)) return std::string(text);
  // Windows-1252 is Latin-1 but for these, from 0x80 on.
  constexpr std::u16string_view kWindowsBlock = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
  std::string converted;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    append_utf8(converted, byte >= 0x80 && byte < 0xa0 ? kWindowsBlock[byte - 0x80] : byte);
  }
  return converted;
}

std::string printable(std::string_view text) {
  std::string shown = as_utf8(text);
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, ' ');
  return shown;
}

std::unique_ptr<BufferedSource> decode_text(std::unique_ptr<BufferedSource> bytes,
                                            const std::string& name) {
  constexpr std::string_view kUtf8Mark = "\xef\xbb\xbf";
  if (const auto encoding = take_wide_encoding(*bytes)) {
    bytes = std::make_unique<BufferedSource>(
        std::make_unique<WideTextSource>(std::move(bytes), *encoding, name));
  }
  while (bytes->starts_with(kUtf8Mark)) bytes->skip(kUtf8Mark.size());
  return bytes;
}

}  // namespace thetaset::io
