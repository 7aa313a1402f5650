#include "batch/results_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>

#include "io/text/output_file.hpp"
#include "io/text/text_input.hpp"
#include "io/text/words.hpp"
#include "support/assert.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::batch {
namespace {

io::Descriptor open_to_append(const std::filesystem::path& path) {
  io::Descriptor file(open(path.c_str(), O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0666));
  if (!file.is_open()) io::fail_to_write(path.native());
  return file;
}

void flush_to_disk(const io::Descriptor& file, const std::filesystem::path& path) {
  if (fdatasync(file.get()) != 0 && errno != EINVAL) io::fail_to_write(path.native());
}

// What is left of a line when the process, or the machine, dies in the middle of it.
bool may_be_torn(std::string_view line) {
  constexpr std::string_view kStart = R"({"graph":)";
  return line.starts_with(kStart) || kStart.starts_with(line) || line.front() == '\0';
}

}  // namespace

ResultsFile::ResultsFile(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code ignored;
  if (path_ == "-" || io::compression_of_path(path_) || std::filesystem::is_other(path_, ignored)) {
    throw InputError(
        fmt::format("{}: a batch appends to its results and reads them back; name a "
                    "plain file, such as results.jsonl",
                    path_.native()));
  }
  open_and_lock();
}

void ResultsFile::open_and_lock() {
  // The holder of the lock may replace the file, which leaves us with a lock on the old one.
  for (struct stat held{}, named{};;) {
    file_ = open_to_append(path_);
    if (flock(file_.get(), LOCK_EX | LOCK_NB) != 0) {
      throw InputError(fmt::format(
          "{}: {}", path_.native(),
          errno == EWOULDBLOCK
              ? "another batch is writing to it; wait for that one, or name another file"
              : "its file system cannot lock it against other runs; name a file on another disk"));
    }
    if (fstat(file_.get(), &held) != 0) io::fail_to_write(path_.native());
    if (stat(path_.c_str(), &named) == 0 && named.st_ino == held.st_ino) return;
  }
}

void ResultsFile::sift(const std::function<Verdict(const ResultFields&)>& judge) {
  std::vector<Verdict> verdicts;
  bool has_results = false;
  io::TextInput input(path_, {});
  for (std::string_view line; input.next_line(line);) {
    const std::optional<ResultFields> fields = parse_result_line(line);
    if (fields && fields->number("version") > kResultsVersion) {
      input.fail("a later version wrote this; go on with a newer thetaset, or name another file");
    }
    if (fields && fields->texts.contains("status")) {
      has_results = true;
      verdicts.push_back(fields->number("version") ? judge(*fields) : Verdict::keep);
    } else if (!fields && may_be_torn(io::trim(line))) {
      verdicts.push_back(Verdict::drop);
    } else if (has_results) {
      verdicts.push_back(Verdict::set_aside);
    } else {
      input.fail("this is not the result of a batch; name another file with --results");
    }
  }
  const bool keeps_all =
      std::count(verdicts.begin(), verdicts.end(), Verdict::keep) == std::ssize(verdicts);
  if (!keeps_all || !ends_with_line_end()) rewrite(verdicts);
}

bool ResultsFile::ends_with_line_end() const {
  const off_t size = lseek(file_.get(), 0, SEEK_END);
  char last = '\0';
  return size == 0 || (pread(file_.get(), &last, 1, size - 1) == 1 && last == '\n');
}

void ResultsFile::rewrite(const std::vector<Verdict>& verdicts) {
  const std::string aside_path = path_.native() + ".superseded";
  io::Descriptor aside;
  io::OutputFile kept(path_);
  std::uintmax_t size = 0;
  io::TextInput input(path_, {});
  std::string_view line;
  for (const Verdict verdict : verdicts) {
    input.next_line(line);
    if (verdict == Verdict::keep) {
      kept.write(fmt::format("{}\n", line));
      size += line.size() + 1;
    }
    if (verdict != Verdict::set_aside) continue;
    if (!aside.is_open()) aside = open_to_append(aside_path);
    io::write_all(aside.get(), fmt::format("{}\n", line), aside_path);
  }
  if (aside.is_open()) flush_to_disk(aside, aside_path);
  kept.commit();

  // Another run may get hold of the new file before we do, and even finish.
  open_and_lock();
  if (std::filesystem::file_size(path_) != size) {
    throw InputError(path_.native() + ": another batch has written to it; run this one again");
  }
}

void ResultsFile::append(std::string_view line) {
  THETASET_ASSERT(line.ends_with('\n'));
  const off_t size = lseek(file_.get(), 0, SEEK_END);
  try {
    io::write_all(file_.get(), line, path_.native());
  } catch (const std::runtime_error&) {
    [[maybe_unused]] const int status = ftruncate(file_.get(), size);  // Or the next run mends it.
    throw;
  }
  // A written line outlives the process. Waiting for the disk guards against a power cut, but would
  // cost more than small graphs do.
  constexpr std::chrono::milliseconds kSyncInterval{500};
  if (std::chrono::steady_clock::now() - last_sync_ >= kSyncInterval) sync();
}

void ResultsFile::sync() {
  flush_to_disk(file_, path_);
  last_sync_ = std::chrono::steady_clock::now();
}

void ResultsFile::for_each(const std::function<void(const ResultFields&)>& visit) const {
  io::TextInput input(path_, {});
  for (std::string_view line; input.next_line(line);) {
    if (const auto fields = parse_result_line(line)) visit(*fields);
  }
}

}  // namespace thetaset::batch
