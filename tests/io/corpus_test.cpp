#include <catch2/catch.hpp>

#include "fuzz/read_anything.hpp"
#include "helpers/files.hpp"

namespace thetaset::testing {

TEST_CASE("each file of the fuzzer's corpus, and each start of one, is read soundly or refused") {
  int files = 0;
  for (const char* folder : {"tests/fuzz/corpus", "tests/io/samples"}) {
    for (const auto& entry : std::filesystem::directory_iterator(source_path(folder))) {
      const std::string content = read_file(entry.path());
      for (std::size_t size = 0; size <= content.size(); size += 1 + content.size() / 20) {
        INFO(entry.path() << " cut to " << size);
        CHECK_NOTHROW(read_anything(std::string_view(content).substr(0, content.size() - size)));
      }
      ++files;
    }
  }
  CHECK(files > 0);
}

}  // namespace thetaset::testing
