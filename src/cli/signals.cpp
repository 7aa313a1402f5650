#include "signals.hpp"

#include <semaphore.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>
#include <string_view>
#include <thread>

namespace thetaset::cli {
namespace {

// `timeout` and job schedulers signal a process and then its group. That is one request, not two.
constexpr std::int64_t kEchoNanoseconds = 50'000'000;
constexpr int kSignalExitBase = 128;

std::atomic<bool> stops_gracefully = false;
std::atomic<int> first_signal = 0;
std::atomic<std::int64_t> first_signal_time = 0;
sem_t signal_arrived;

// Never destroyed, since the thread that watches for signals outlives main().
std::stop_source& stop_source() {
  static auto* const source = new std::stop_source;
  return *source;
}

void handle_signal(int number) {
  timespec clock{};
  clock_gettime(CLOCK_MONOTONIC, &clock);
  const std::int64_t now = clock.tv_sec * std::int64_t{1'000'000'000} + clock.tv_nsec;
  std::int64_t first_time = 0;
  if (first_signal_time.compare_exchange_strong(first_time, now)) {
    first_signal = number;
    if (stops_gracefully) {
      sem_post(&signal_arrived);  // A handler may not request the stop itself.
      return;
    }
  } else if (now - first_time < kEchoNanoseconds) {
    return;
  }
  constexpr std::string_view kMessage = "thetaset: interrupted\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  _exit(kSignalExitBase + number);
}

void watch_for_signal() {
  while (sem_wait(&signal_arrived) != 0) continue;
  stop_source().request_stop();
}

}  // namespace

void install_signal_handlers() {
  sem_init(&signal_arrived, 0, 0);
  struct sigaction action {};
  action.sa_handler = handle_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::thread(watch_for_signal).detach();
}

GracefulStop::GracefulStop() { stops_gracefully = true; }
GracefulStop::~GracefulStop() { stops_gracefully = false; }

std::stop_token stop_token() { return stop_source().get_token(); }

int signal_exit_code() { return first_signal == 0 ? 0 : kSignalExitBase + first_signal; }

}  // namespace thetaset::cli
