// Text encodings. Files come as UTF-8, UTF-16, UTF-32 or Windows-1252, often from spreadsheets,
// while labels, messages and JSON are always UTF-8.

#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "io/text/byte_source.hpp"

namespace thetaset::io {

inline bool is_continuation_byte(char c) { return (static_cast<unsigned char>(c) & 0xc0) == 0x80; }

/// Whether Unicode has this code point, and it is no half of a UTF-16 pair.
bool is_character(char32_t code_point);
void append_utf8(std::string& text, char32_t code_point);
bool is_utf8(std::string_view text);
/// `text` itself if it is UTF-8; otherwise it is taken for Windows-1252.
std::string as_utf8(std::string_view text);
/// UTF-8 with spaces for control characters, so that it cannot steer a terminal.
std::string printable(std::string_view text);

/// Drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. Other bytes pass unchanged.
std::unique_ptr<BufferedSource> decode_text(std::unique_ptr<BufferedSource> bytes,
                                            const std::string& name);

}  // namespace thetaset::io
