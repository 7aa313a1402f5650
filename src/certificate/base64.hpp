// Bytes as text, in the base64 of RFC 4648 with its padding. A long proof reads ten times as fast
// in this form as a list of numbers does.

#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace thetaset {

std::string to_base64(std::span<const std::uint8_t> bytes);

/// False if the text is not base64; `bytes` is then unspecified.
bool append_from_base64(std::string_view text, std::vector<std::uint8_t>& bytes);

}  // namespace thetaset
