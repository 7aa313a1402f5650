#include "certificate/base64.hpp"

#include <catch2/catch.hpp>

namespace thetaset {
namespace {

TEST_CASE("base64 follows its standard, in both directions") {
  const auto [plain, text] = GENERATE(table<std::string, std::string>(
      {{"", ""}, {"f", "Zg=="}, {"fo", "Zm8="}, {"foobar", "Zm9vYmFy"}, {"\xfb\xff\xbf", "+/+/"}}));
  const std::vector<std::uint8_t> bytes(plain.begin(), plain.end());
  CHECK(to_base64(bytes) == text);
  std::vector<std::uint8_t> read;
  CHECK(append_from_base64(text, read));
  CHECK(read == bytes);
}

TEST_CASE("text that is not base64 is refused") {
  std::vector<std::uint8_t> read;
  CHECK(!append_from_base64(GENERATE("Zg", "Z===", "====", "Zg==Zg==", "Zm9 ", "Zm9\xff"), read));
}

}  // namespace
}  // namespace thetaset
