#include "support/machine.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

namespace thetaset {
namespace {

// The number that follows `key` in a file; with no key, the number at `position`.
std::optional<double> number_in(const std::filesystem::path& path, const std::string& key = "",
                                int position = 0) {
  std::ifstream file(path);
  std::string word;
  if (!key.empty()) {
    while (file >> word && word != key) continue;
  }
  for (int skipped = 0; skipped < position; ++skipped) file >> word;
  double number = 0;
  if (file >> number && number >= 0) return number;
  return std::nullopt;
}

// This process's control group (version 2) and its ancestors, each of which may set a limit.
std::vector<std::filesystem::path> control_groups() {
  std::vector<std::filesystem::path> groups{"/sys/fs/cgroup"};
  std::ifstream file("/proc/self/cgroup");
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with("0::/")) continue;
    for (const auto& name : std::filesystem::path(line.substr(4))) {
      groups.push_back(groups.back() / name);
    }
  }
  return groups;
}

double cpu_quota() {
  double cores = INFINITY;
  const auto apply = [&](std::optional<double> quota, std::optional<double> period) {
    if (quota && period > 0) cores = std::min(cores, *quota / *period);
  };
  for (const auto& group : control_groups()) {
    apply(number_in(group / "cpu.max"), number_in(group / "cpu.max", "", 1));
  }
  apply(number_in("/sys/fs/cgroup/cpu/cpu.cfs_quota_us"),
        number_in("/sys/fs/cgroup/cpu/cpu.cfs_period_us"));
  return cores;
}

double container_memory_left() {
  double bytes = INFINITY;
  const auto apply = [&](const std::filesystem::path& group, const char* limit_file,
                         const char* used_key) {
    if (const auto limit = number_in(group / limit_file)) {
      bytes = std::min(bytes, *limit - number_in(group / "memory.stat", used_key).value_or(0));
    }
  };
  for (const auto& group : control_groups()) apply(group, "memory.max", "anon");
  apply("/sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss");
  return bytes;
}

double address_space_left() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return INFINITY;
  const double used = number_in("/proc/self/statm").value_or(0) * sysconf(_SC_PAGESIZE);
  return static_cast<double>(limit.rlim_cur) - used;
}

// Reading /proc costs more than solving a small graph, so each thread keeps a reading for a moment.
template <double (*measure)()>
double recent_reading() {
  constexpr std::chrono::milliseconds kFreshFor{100};
  thread_local std::optional<std::chrono::steady_clock::time_point> read_at;
  thread_local double reading = 0;
  const auto now = std::chrono::steady_clock::now();
  if (!read_at || now - *read_at > kFreshFor) {
    reading = measure();
    read_at = now;
  }
  return reading;
}

double memory_left() {
  const double installed = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  const auto free_kib = number_in("/proc/meminfo", "MemAvailable:");
  return std::min(
      {free_kib ? *free_kib * 1024 : installed, container_memory_left(), address_space_left()});
}

}  // namespace

int available_threads() {
  cpu_set_t allowed;
  const double cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                           ? CPU_COUNT(&allowed)
                           : static_cast<double>(sysconf(_SC_NPROCESSORS_ONLN));
  return static_cast<int>(std::max(1.0, std::min(cores, std::ceil(recent_reading<cpu_quota>()))));
}

std::uint64_t available_memory() {
  return static_cast<std::uint64_t>(std::max(0.0, recent_reading<memory_left>()));
}

}  // namespace thetaset
