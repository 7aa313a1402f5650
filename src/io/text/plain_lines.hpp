// Reads the bulk of a large file on all threads.
//
// Nearly every line of such a file is plain: whole numbers and nothing else. So blocks of text are
// cut into pieces, which the threads turn into numbers. A piece with any other line goes through
// the format's own parser, line by line, which alone decides what is wrong and what to warn of.

#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "io/text/text_input.hpp"

namespace thetaset::io {

/// Lines of numbers under 10⁹, without signs or leading zeros.
struct PlainLines {
  std::vector<Vertex> numbers;
  /// Where each line's numbers end.
  std::vector<std::uint32_t> ends;
};

struct PlainFormat {
  /// What a line may start with, and which means nothing.
  std::string_view prefix = {};
  /// Between two numbers. A space stands for any run of spaces and tabs, also around them.
  char separator = ' ';
  /// Checks a piece, and may change it. It runs on any thread, and may not read what the next two
  /// change.
  std::function<bool(PlainLines&)> accepts;
  /// Takes the next lines of the file, or returns false to have them parsed one by one.
  std::function<bool(const PlainLines&)> take;
  /// Reads and parses the next line. Returns false to end the reading.
  std::function<bool()> parse_line;
};

void read_mostly_plain(TextInput& input, const PlainFormat& format);

/// For `accepts`: whether each line has two numbers.
bool holds_pairs(const PlainLines& lines);

}  // namespace thetaset::io
