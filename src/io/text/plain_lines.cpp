#include "io/text/plain_lines.hpp"

#include <algorithm>

#include "io/text/words.hpp"
#include "support/threads.hpp"

namespace thetaset::io {
namespace {

// A piece and its numbers fit the second-level cache, and a smaller file is not worth a thread.
constexpr std::size_t kPieceBytes = 1 << 16;
constexpr std::size_t kPiecesPerThread = 8;
// A block and its numbers take at most this many times its text.
constexpr std::uint64_t kBytesPerByte = 6;
constexpr std::uint64_t kBlocksInMemory = 16;
constexpr int kMostDigits = 9;

struct Piece {
  std::string_view text;  // Valid only until the input is read on.
  std::uint64_t position = 0;
  PlainLines lines;
  bool is_plain = false;
};

// The text ends with a line feed, which ends every scan.
bool parse_plain(std::string_view text, const PlainFormat& format, PlainLines& lines) {
  lines.numbers.resize(text.size() / 2 + 1);
  lines.ends.clear();
  Vertex* number = lines.numbers.data();
  const bool takes_blanks = format.separator == ' ';
  const auto is_gap = [&](char c) { return takes_blanks && (c == ' ' || c == '\t'); };
  for (const char* next = text.data(); next != text.data() + text.size(); ++next) {
    const std::string_view rest(next, text.data() + text.size());
    if (!is_digit(*next) && rest.starts_with(format.prefix)) next += format.prefix.size();
    while (is_gap(*next)) ++next;
    while (is_digit(*next)) {
      const char* const first = next;
      std::uint32_t value = 0;
      while (is_digit(*next)) value = 10 * value + (*next++ - '0');
      if (next - first > (*first == '0' ? 1 : kMostDigits)) return false;
      *number++ = static_cast<Vertex>(value);
      if (*next == format.separator && is_digit(next[1])) ++next;
      while (is_gap(*next)) ++next;
    }
    if (*next == '\r') ++next;
    if (*next != '\n') return false;
    lines.ends.push_back(number - lines.numbers.data());
  }
  lines.numbers.resize(number - lines.numbers.data());
  return true;
}

// Returns how many of `pieces` the whole lines of the block fill.
std::size_t cut_block(std::string_view block, std::uint64_t position, std::vector<Piece>& pieces) {
  std::size_t count = 0;
  for (std::size_t start = 0; count < pieces.size(); ++count) {
    const std::size_t end = block.find('\n', start + kPieceBytes);
    if (end == std::string_view::npos) break;
    pieces[count].text = block.substr(start, end + 1 - start);
    pieces[count].position = position + start;
    start = end + 1;
  }
  return count;
}

}  // namespace

void read_mostly_plain(TextInput& input, const PlainFormat& format) {
  const std::uint64_t fitting = input.options().memory_limit.value_or(UINT64_MAX) /
                                (kBlocksInMemory * kBytesPerByte * kPieceBytes);
  std::vector<Piece> pieces(std::min<std::uint64_t>(kPiecesPerThread * input.threads(), fitting));
  while (true) {
    const std::string_view block = input.peek((pieces.size() + 1) * kPieceBytes);
    const std::uint64_t block_end = input.position() + std::min(block.size(), kPieceBytes);
    const std::size_t count = cut_block(block, input.position(), pieces);
    spread_in_team(count, input.threads(), [&](std::size_t k, int) {
      Piece& piece = pieces[k];
      piece.is_plain = parse_plain(piece.text, format, piece.lines) && format.accepts(piece.lines);
    });
    for (const Piece& piece : std::span(pieces).first(count)) {
      const std::uint64_t end = piece.position + piece.text.size();
      // A quoted cell may have taken the parser past the start of a piece.
      if (piece.is_plain && input.position() == piece.position && format.take(piece.lines)) {
        input.skip_lines(piece.text.size(), std::ssize(piece.lines.ends));
      }
      while (input.position() < end) {
        if (!format.parse_line()) return;
      }
    }
    if (count > 0) continue;
    do {
      if (!format.parse_line()) return;
    } while (input.position() < block_end);
  }
}

bool holds_pairs(const PlainLines& lines) {
  for (std::size_t k = 0; k < lines.ends.size(); ++k) {
    if (lines.ends[k] != 2 * (k + 1)) return false;
  }
  return true;
}

}  // namespace thetaset::io
