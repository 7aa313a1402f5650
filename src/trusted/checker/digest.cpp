#include "checker/digest.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "graph/adjacency.hpp"

namespace thetaset {
namespace {

// SHA-256 (FIPS 180-4) of a message of whole 32-bit words.
class Sha256 {
 public:
  // The standard's constants are the first 32 fractional bits of roots of the first primes.
  Sha256() {
    const auto fraction = [](double root) {
      return static_cast<std::uint32_t>((root - std::floor(root)) * 0x1p32);
    };
    std::size_t found = 0;
    for (int number = 2; found < round_constants_.size(); ++number) {
      int divisor = 2;
      while (divisor * divisor <= number && number % divisor != 0) ++divisor;
      if (divisor * divisor <= number) continue;
      if (found < state_.size()) state_[found] = fraction(std::sqrt(number));
      round_constants_[found++] = fraction(std::cbrt(number));
    }
  }

  void add32(std::uint32_t value) { add_word(__builtin_bswap32(value)); }
  void add64(std::uint64_t value) {
    add32(static_cast<std::uint32_t>(value));
    add32(static_cast<std::uint32_t>(value >> 32));
  }

  std::string finish() {
    const std::uint64_t bits = 32 * words_;
    add_word(0x80000000);
    while (words_ % kBlockWords != kBlockWords - 2) add_word(0);
    add_word(static_cast<std::uint32_t>(bits >> 32));
    add_word(static_cast<std::uint32_t>(bits));
    std::string digits;
    for (const std::uint32_t word : state_) digits += fmt::format("{:08x}", word);
    return digits;
  }

 private:
  static constexpr std::size_t kBlockWords = 16;

  void add_word(std::uint32_t word) {
    schedule_[words_++ % kBlockWords] = word;
    if (words_ % kBlockWords == 0) compress();
  }

  void compress() {
    using std::rotr;
    for (std::size_t i = kBlockWords; i < schedule_.size(); ++i) {
      const std::uint32_t far = schedule_[i - 15];
      const std::uint32_t near = schedule_[i - 2];
      schedule_[i] = schedule_[i - 16] + (rotr(far, 7) ^ rotr(far, 18) ^ (far >> 3)) +
                     schedule_[i - 7] + (rotr(near, 17) ^ rotr(near, 19) ^ (near >> 10));
    }
    auto [a, b, c, d, e, f, g, h] = state_;
    for (std::size_t i = 0; i < schedule_.size(); ++i) {
      const std::uint32_t first = h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) +
                                  ((e & f) ^ (~e & g)) + round_constants_[i] + schedule_[i];
      const std::uint32_t second =
          (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      h = g, g = f, f = e, e = d + first, d = c, c = b, b = a, a = first + second;
    }
    const std::array<std::uint32_t, 8> mixed{a, b, c, d, e, f, g, h};
    for (std::size_t i = 0; i < state_.size(); ++i) state_[i] += mixed[i];
  }

  std::array<std::uint32_t, 8> state_{};
  std::array<std::uint32_t, 64> round_constants_{};
  std::array<std::uint32_t, 64> schedule_{};
  std::uint64_t words_ = 0;
};

}  // namespace

std::string graph_digest(const Graph& graph) {
  Sha256 hash;
  hash.add64(graph.vertex_count());
  hash.add64(graph.edge_count());
  for (const double weight : graph.weights()) {
    hash.add64(weight == 0 ? 0 : std::bit_cast<std::uint64_t>(weight));
  }
  for_each_edge(graph, [&](Vertex u, Vertex v, std::int64_t) {
    hash.add32(u);
    hash.add32(v);
  });
  return hash.finish();
}

}  // namespace thetaset
