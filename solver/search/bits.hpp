// Sets of vertices whose width is known when compiling, so that a small one stays in registers.

#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "thetaset/graph.hpp"

// The baseline x86-64 can neither count bits nor compare vectors of words. A function with the
// first mark is compiled twice, and the functions with the second are compiled into each copy.
// The first needs external linkage, or Clang does not emit the constructors that it calls.
// The choice among clones is made before ThreadSanitizer has started, and would crash it.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__)
#define THETASET_FOR_EACH_PROCESSOR __attribute__((target_clones("avx2", "default")))
#else
#define THETASET_FOR_EACH_PROCESSOR
#endif
#define THETASET_INLINED __attribute__((always_inline)) inline

namespace thetaset {

template <int kWords>
struct Bits {
  static Bits at(const std::uint64_t* source) {
    Bits bits;
    for (int i = 0; i < kWords; ++i) bits.words[i] = source[i];
    return bits;
  }

  Bits operator&(Bits other) const {
    for (int i = 0; i < kWords; ++i) other.words[i] &= words[i];
    return other;
  }
  Bits operator-(Bits other) const {
    for (int i = 0; i < kWords; ++i) other.words[i] = words[i] & ~other.words[i];
    return other;
  }
  /// Without a jump, since the condition is hard to predict.
  void add_if(bool condition, const Bits& other) {
    for (int i = 0; i < kWords; ++i) words[i] |= other.words[i] & -std::uint64_t{condition};
  }

  bool any() const {
    std::uint64_t all = 0;
    for (const std::uint64_t word : words) all |= word;
    return all != 0;
  }
  THETASET_INLINED int count() const {
    int total = 0;
    for (const std::uint64_t word : words) total += std::popcount(word);
    return total;
  }
  /// The set must not be empty.
  Vertex first() const {
    for (int i = 0; i < kWords - 1; ++i) {
      if (words[i] != 0) return 64 * i + std::countr_zero(words[i]);
    }
    return 64 * (kWords - 1) + std::countr_zero(words.back());
  }

  std::array<std::uint64_t, kWords> words;
};

/// Goes through `open` in order, and keeps each vertex that is adjacent to all those kept so far.
template <int kWords>
THETASET_INLINED Bits<kWords> greedy_clique(const std::uint64_t* rows, Bits<kWords> open) {
  Bits<kWords> clique;
#pragma GCC unroll 4
  for (int i = 0; i < kWords; ++i) {
    std::uint64_t members = 0;
    for (std::uint64_t fitting = open.words[i]; fitting != 0;) {
      const std::uint64_t* const row =
          rows + (64 * i + std::size_t(std::countr_zero(fitting))) * kWords;
      members |= fitting & -fitting;
      fitting &= row[i];
      for (int k = i + 1; k < kWords; ++k) open.words[k] &= row[k];
    }
    clique.words[i] = members;
  }
  return clique;
}

/// The widths, in words, that the search is compiled for. It spends its time on the narrow ones.
inline constexpr std::array kBitWidths{1, 2, 3, 4, 8, 16, 64};

inline int width_for(Vertex count) {
  return *std::ranges::lower_bound(kBitWidths, (count + 63) / 64);
}

}  // namespace thetaset
