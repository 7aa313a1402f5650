#include <sys/stat.h>

#include <catch2/catch.hpp>
#include <cstdlib>
#include <thread>

#include "arithmetic/random.hpp"
#include "io/text/byte_source.hpp"
#include "io/text/output_file.hpp"
#include "reading.hpp"

namespace thetaset::testing {

namespace fs = std::filesystem;

namespace {

void write_whole_file(const fs::path& path, std::string_view content) {
  io::OutputFile file(path);
  file.write(content);
  file.commit();
}

}  // namespace

TEST_CASE("compressed files are told by content, and refused if cut or damaged") {
  const std::string extension = GENERATE(".gz", ".bz2", ".xz", ".zst");
  INFO(extension);
  std::string text;
  for (Random random(1); text.size() < 200000;) text += std::to_string(random.next());
  const ScratchFolder folder;
  write_whole_file(folder / ("a" + extension), text);
  std::string packed = read_file(folder / ("a" + extension));
  CHECK(packed.size() < text.size());
  CHECK((io::read_whole_file(folder.write("b", packed + packed)) == text + text));
  for (const std::size_t size : {packed.size() / 2, packed.size() - 1}) {
    CHECK_THROWS_WITH(io::read_whole_file(folder.write("b", packed.substr(0, size))),
                      Catch::Contains("cut short"));
  }
  packed[packed.size() - 3] ^= 0x10;
  CHECK_THROWS_WITH(io::read_whole_file(folder.write("b", packed)), Catch::Contains("checksum"));
}

TEST_CASE("gzip reads what we pack") {
  const ScratchFolder folder;
  write_whole_file(folder / "a.gz", "hello");
  REQUIRE(std::system(("gzip -d " + (folder / "a.gz").string()).c_str()) == 0);
  CHECK(read_file(folder / "a") == "hello");
}

TEST_CASE("a file that is not committed leaves no trace") {
  const ScratchFolder folder;
  const fs::path path = folder.write("a", "old");
  io::OutputFile(path).write(std::string(1 << 20, 'x'));
  check_writable(folder / "b");
  CHECK(read_file(path) == "old");
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 1);
}

TEST_CASE("writing keeps links, permissions and pipes") {
  const ScratchFolder folder;
  const auto private_file = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(folder.write("a", "old"), private_file);
  fs::create_symlink("a", folder / "link");
  write_whole_file(folder / "link", "new");
  CHECK(fs::is_symlink(folder / "link"));
  CHECK(read_file(folder / "a") == "new");
  CHECK(fs::status(folder / "a").permissions() == private_file);

  REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
  check_writable(folder / "pipe");
  const std::jthread writer([&] { write_whole_file(folder / "pipe", "through"); });
  CHECK(io::read_whole_file(folder / "pipe") == "through");
}

TEST_CASE("an unwritable path is bad input, and a full disk a lack of resources") {
  const ScratchFolder folder;
  CHECK_THROWS_AS(check_writable(folder / "absent/a"), InputError);
  CHECK_THROWS_AS(check_writable(folder.path()), InputError);
  CHECK_THROWS_AS(write_whole_file("/dev/full", "x"), ResourceError);
}

}  // namespace thetaset::testing
