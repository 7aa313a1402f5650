// SIGINT and SIGTERM end the process at once, except while there is a result worth finishing.

#pragma once

#include <stop_token>

namespace thetaset::cli {

/// Also makes a closed pipe or a file size limit an error of the write, instead of a signal.
void install_signal_handlers();

/// While one lives, the first signal only requests a stop through stop_token().
class GracefulStop {
 public:
  GracefulStop();
  GracefulStop(const GracefulStop&) = delete;
  GracefulStop& operator=(const GracefulStop&) = delete;
  ~GracefulStop();
};

std::stop_token stop_token();

/// 130 or 143 once a signal has come, and 0 before.
int signal_exit_code();

}  // namespace thetaset::cli
