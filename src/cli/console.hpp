// The one way to standard output and standard error, so that results, warnings and the live line of
// progress never run into each other.

#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

namespace thetaset::cli {

/// All that the program prints. On a terminal it keeps a live line below the rest, once the work
/// has lasted a second. Any thread may call it.
class Console {
 public:
  explicit Console(bool quiet);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  /// To standard output. Throws ResourceError if the disk is full or the pipe closed.
  void print(std::string_view text);
  /// A line to standard error, unless the console is quiet.
  void note(std::string_view line);
  void warn(std::string_view message);
  void warn(const std::vector<std::string>& messages);

  /// Starts the clock of the live line anew.
  void start_work(std::string status);
  /// What the live line shows after the elapsed time.
  void set_status(std::string status);

 private:
  void refresh_until(const std::stop_token& stop);
  void erase_live_line();

  bool quiet_;
  std::mutex mutex_;
  std::condition_variable_any timer_;
  std::chrono::steady_clock::time_point work_start_ = std::chrono::steady_clock::now();
  std::string status_;
  bool shows_live_line_ = false;
  bool output_is_mid_line_ = false;
  std::jthread refresher_;
};

void print_error(std::string_view message);

}  // namespace thetaset::cli
