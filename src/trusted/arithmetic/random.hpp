// All the randomness of the library. A run derives a stream for each of its parts from the user's
// seed, so threads do not change what each part draws. Only checks of a file take a seed from
// the operating system: the Lanczos proof, for one, needs a start that its author cannot know.

#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <random>
#include <utility>

namespace thetaset {

/// SplitMix64. The standard distributions differ between libraries, and a seed must give the same
/// run everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  /// In [0, count).
  template <typename Integer>
  Integer below(Integer count) {
    return static_cast<Integer>((static_cast<__uint128_t>(next()) * count) >> 64);
  }

  /// In [0, 1).
  double uniform() { return static_cast<double>(next() >> 11) * 0x1p-53; }

  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

  template <typename Range>
  void shuffle(Range& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  std::uint64_t state_;
};

/// A seed for the `stream`-th independent part of a run.
inline std::uint64_t derive_seed(std::uint64_t seed, std::uint64_t stream) {
  return Random(Random(seed).next() + stream).next();
}

/// A seed that the author of a file cannot know, for the randomised check of its claims.
inline std::uint64_t unpredictable_seed() {
  std::random_device device;
  return std::uniform_int_distribution<std::uint64_t>()(device);
}

}  // namespace thetaset
