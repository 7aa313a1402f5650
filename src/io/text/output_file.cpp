#include "io/text/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/random.h>
#include <sys/stat.h>

#include <cerrno>
#include <system_error>

#include "io/text/words.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::io {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kWriteSize = 1 << 16;
constexpr mode_t kNewFileMode = 0666;  // Less the umask.

// Where the bytes for a path go: to a descriptor that is open already, or to a file.
struct Destination {
  std::optional<int> descriptor;
  fs::path file;
  bool replaceable = false;
};

// /dev/stdout and /dev/fd/N lead here. Opening them anew would lose the position in the file.
std::optional<int> own_descriptor(const fs::path& path) {
  std::error_code ignored;
  if (!fs::equivalent(path.parent_path(), "/proc/self/fd", ignored)) return std::nullopt;
  return to_integer(path.filename().native());
}

Destination destination_of(const fs::path& path) {
  if (path == "-") return {STDOUT_FILENO};
  constexpr int kMostLinks = 40;  // As in the kernel.
  std::error_code ignored;
  fs::path file = path;
  for (int links = 0; links < kMostLinks && fs::is_symlink(file, ignored); ++links) {
    if (const auto descriptor = own_descriptor(file)) return {descriptor};
    file = file.parent_path() / fs::read_symlink(file, ignored);
  }
  struct stat status {};
  if (stat(file.c_str(), &status) != 0) {
    if (errno != ENOENT || !file.has_filename()) fail_to_write(path.native());
    return {std::nullopt, file, true};
  }
  errno = EISDIR;
  if (S_ISDIR(status.st_mode) || access(file.c_str(), W_OK) != 0) fail_to_write(path.native());
  return {std::nullopt, file, S_ISREG(status.st_mode)};
}

fs::path folder_of(const fs::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

fs::path draft_beside(const fs::path& file) {
  std::uint64_t tag = 0;
  if (getentropy(&tag, sizeof tag) != 0) fail_to_write(file.native());
  return folder_of(file) / fmt::format(".thetaset-{:016x}.tmp", tag);
}

std::string proc_path(const Descriptor& file) {
  return fmt::format("/proc/self/fd/{}", file.get());
}

}  // namespace

OutputFile::OutputFile(const fs::path& path)
    : name_(path == "-" ? "standard output" : path.string()) {
  if (const auto compression = compression_of_path(path)) {
    codec_ = make_codec(*compression, Direction::pack);
  }
  const Destination destination = destination_of(path);
  if (destination.descriptor) {
    file_ = Descriptor(fcntl(*destination.descriptor, F_DUPFD_CLOEXEC, 0));
  } else if (destination.replaceable) {
    target_ = destination.file;
    open_draft();
  } else {
    file_ = Descriptor(open(destination.file.c_str(), O_WRONLY | O_CLOEXEC));
  }
  if (!file_.is_open()) fail_to_write(name_);
}

OutputFile::~OutputFile() {
  if (!draft_.empty()) unlink(draft_.c_str());
}

// A draft without a name vanishes even if the process is killed. Not every file system has them.
void OutputFile::open_draft() {
  const int flags = O_WRONLY | O_CLOEXEC;
  file_ = Descriptor(open(folder_of(target_).c_str(), flags | O_TMPFILE, kNewFileMode));
  if (file_.is_open() && access(proc_path(file_).c_str(), F_OK) == 0) return;
  draft_ = draft_beside(target_);
  file_ = Descriptor(open(draft_.c_str(), flags | O_CREAT | O_EXCL, kNewFileMode));
}

void OutputFile::write(std::string_view bytes) {
  while (pending_.size() + bytes.size() >= kWriteSize) {
    const std::size_t room = kWriteSize - pending_.size();
    pending_ += bytes.substr(0, room);
    bytes.remove_prefix(room);
    drain(false);
  }
  pending_ += bytes;
}

void OutputFile::drain(bool last) {
  if (codec_) {
    std::string packed(kWriteSize, '\0');
    std::string_view input = pending_;
    for (bool done = false; !done;) {
      std::span<char> room(packed);
      const Codec::Step step = codec_->run(input, room, last);
      if (step == Codec::Step::failed) throw ResourceError(name_ + ": compression failed");
      write_all(file_.get(), {packed.data(), packed.size() - room.size()}, name_);
      done = last ? step == Codec::Step::finished : input.empty();
    }
  } else {
    write_all(file_.get(), pending_, name_);
  }
  pending_.clear();
}

void OutputFile::commit() {
  drain(true);
  if (target_.empty()) return;
  if (struct stat old{}; stat(target_.c_str(), &old) == 0) fchmod(file_.get(), old.st_mode & 0777);
  if (fsync(file_.get()) != 0 && errno != EINVAL) fail_to_write(name_);
  if (draft_.empty()) {
    draft_ = draft_beside(target_);
    const std::string unnamed = proc_path(file_);
    if (linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, draft_.c_str(), AT_SYMLINK_FOLLOW) != 0) {
      fail_to_write(name_);
    }
  }
  if (close(file_.release()) != 0 || ::rename(draft_.c_str(), target_.c_str()) != 0) {
    fail_to_write(name_);
  }
  draft_.clear();
}

void write_all(int descriptor, std::string_view bytes, std::string_view name) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno == EAGAIN) {
      pollfd writable{descriptor, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      fail_to_write(name);
    }
  }
}

void fail_to_write(std::string_view name) {
  const int error = errno;
  const std::string message =
      fmt::format("{}: cannot be written: {}", name, std::generic_category().message(error));
  if (error == EPIPE) throw ResourceError(message + "; its reader has closed the pipe");
  if (error == ENOSPC || error == EDQUOT || error == EFBIG || error == EIO) {
    throw ResourceError(message + "; free some space, or write to another disk");
  }
  throw InputError(message + "; name a file in a folder that exists and that you may write to");
}

}  // namespace thetaset::io

void thetaset::check_writable(const std::filesystem::path& path) {
  // Opening a pipe would wait for its reader, and closing it would end that reader.
  if (io::destination_of(path).replaceable) const io::OutputFile trial(path);
}
