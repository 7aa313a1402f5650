#include "console.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "thetaset/errors.hpp"

namespace thetaset::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

// A failure to write here has nowhere to be reported.
void to_standard_error(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

bool can_show_live_line() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || terminal != std::string_view("dumb"));
}

std::size_t terminal_width() {
  constexpr std::size_t kUsualWidth = 80;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col
                                                                         : kUsualWidth;
}

}  // namespace

Console::Console(bool quiet) : quiet_(quiet) {
  if (quiet || !can_show_live_line()) return;
  refresher_ = std::jthread([this](const std::stop_token& stop) { refresh_until(stop); });
}

Console::~Console() {
  refresher_ = {};
  erase_live_line();
}

void Console::print(std::string_view text) {
  if (text.empty()) return;
  const std::lock_guard lock(mutex_);
  erase_live_line();
  output_is_mid_line_ = !text.ends_with('\n');
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) {
    return;
  }
  throw ResourceError(
      fmt::format("standard output: cannot be written: {}; the result is incomplete",
                  std::generic_category().message(errno)));
}

void Console::note(std::string_view line) {
  if (quiet_) return;
  const std::lock_guard lock(mutex_);
  erase_live_line();
  to_standard_error(fmt::format("{}\n", line));
}

void Console::warn(std::string_view message) {
  note(fmt::format("thetaset: warning: {}", message));
}

void Console::warn(const std::vector<std::string>& messages) {
  for (const std::string& message : messages) warn(message);
}

void Console::start_work(std::string status) {
  const std::lock_guard lock(mutex_);
  work_start_ = std::chrono::steady_clock::now();
  status_ = std::move(status);
}

void Console::set_status(std::string status) {
  const std::lock_guard lock(mutex_);
  status_ = std::move(status);
}

void Console::refresh_until(const std::stop_token& stop) {
  constexpr std::chrono::milliseconds kRefreshInterval{100};
  std::unique_lock lock(mutex_);
  while (!timer_.wait_for(lock, stop, kRefreshInterval, [&] { return stop.stop_requested(); })) {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - work_start_;
    if (elapsed.count() < 1 || status_.empty()) continue;
    if (output_is_mid_line_ && isatty(STDOUT_FILENO) != 0) continue;
    const std::string line = fmt::format("{:.1f} s  {}", elapsed.count(), status_);
    to_standard_error(fmt::format("{}{}", kEraseLine, line.substr(0, terminal_width() - 1)));
    shows_live_line_ = true;
  }
}

void Console::erase_live_line() {
  if (shows_live_line_) to_standard_error(kEraseLine);
  shows_live_line_ = false;
}

void print_error(std::string_view message) {
  to_standard_error("thetaset: error: ");
  to_standard_error(message);
  to_standard_error("\n");
}

}  // namespace thetaset::cli
