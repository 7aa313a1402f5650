#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "generate/families.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::families {
namespace {

double binomial(int n, int k) {
  if (k > n) return 0;
  double count = 1;
  for (int i = 1; i <= std::min(k, n - k) && std::isfinite(count); ++i) {
    count = std::round(count * (n - i + 1) / i);
  }
  return count;
}

bool is_prime(std::int64_t number) {
  for (std::int64_t divisor = 2; divisor * divisor <= number; ++divisor) {
    if (number % divisor == 0) return false;
  }
  return number > 1;
}

// Steps to the next subset of [0, n) in colexicographic order; false after the last.
bool next_subset(std::vector<int>& subset, int n) {
  for (std::size_t i = 0; i < subset.size(); ++i) {
    if (subset[i] + 1 < (i + 1 < subset.size() ? subset[i + 1] : n)) {
      ++subset[i];
      std::iota(subset.begin(), subset.begin() + static_cast<std::ptrdiff_t>(i), 0);
      return true;
    }
  }
  return false;
}

struct HammingBall {
  Vertex word_count;
  int alphabet;
  std::vector<Edge>& edges;

  // Joins `centre` to each later word that up to `changes` changes make of `word`, at the digits
  // worth `place` and more.
  void join(Vertex centre, Vertex word, std::int64_t place, int changes) const {
    if (word > centre) edges.push_back({centre, word});
    for (; changes > 0 && place < word_count; place *= alphabet) {
      const std::int64_t digit = word / place % alphabet;
      for (int other = 0; other < alphabet; ++other) {
        if (other == digit) continue;
        join(centre, static_cast<Vertex>(word + (other - digit) * place), place * alphabet,
             changes - 1);
      }
    }
  }
};

}  // namespace

Graph cycle(Vertex n) {
  require_room(n, n);
  std::vector<Edge> edges(n);
  for (Vertex v = 0; v < n; ++v) edges[v] = {v, (v + 1) % n};
  return {n, edges};
}

Graph torus(Vertex rows, Vertex columns) {
  require_room(1.0 * rows * columns, 2.0 * rows * columns);
  std::vector<Edge> edges;
  edges.reserve(std::size_t{2} * rows * columns);
  for (Vertex row = 0; row < rows; ++row) {
    for (Vertex column = 0; column < columns; ++column) {
      const Vertex v = row * columns + column;
      edges.push_back({v, row * columns + (column + 1) % columns});
      edges.push_back({v, (row + 1) % rows * columns + column});
    }
  }
  return {rows * columns, edges};
}

Graph hamming(int length, int distance, int alphabet) {
  const double words = std::pow(alphabet, length);
  require_room(words, 0);
  double degree = 0;
  for (int changes = 1; changes < distance && changes <= length; ++changes) {
    degree += binomial(length, changes) * std::pow(alphabet - 1, changes);
  }
  require_room(words, words * degree / 2);
  std::vector<Edge> edges;
  edges.reserve(static_cast<std::size_t>(words * degree / 2));
  const HammingBall ball{static_cast<Vertex>(std::lround(words)), alphabet, edges};
  for (Vertex word = 0; word < ball.word_count; ++word) ball.join(word, word, 1, distance - 1);
  return {ball.word_count, edges};
}

Graph paley(Vertex prime) {
  if (prime % 4 != 1 || !is_prime(prime)) {
    throw InputError(fmt::format(
        "paley: {} is not a prime of the form 4k + 1; take one such as 5, 13, 17 or 101", prime));
  }
  require_room(prime, prime * (prime - 1.0) / 4);
  std::vector<Edge> edges;
  edges.reserve(std::int64_t{prime} * (prime - 1) / 4);
  for (std::int64_t root = 1; 2 * root < prime; ++root) {
    const auto square = static_cast<Vertex>(root * root % prime);
    for (Vertex v = square; v < prime; ++v) edges.push_back({v - square, v});
  }
  return {prime, edges};
}

// A subset s_0 < s_1 < ... is vertex Σ C(s_i, i + 1), its place in colexicographic order.
Graph kneser(int n, int k) {
  if (k > n / 2) {
    throw InputError(fmt::format("kneser: K is {}, but must be at most half of N, {}", k, n));
  }
  const double count = binomial(n, k);
  require_room(count, count * binomial(n - k, k) / 2);
  std::vector<Vertex> places(static_cast<std::size_t>(n) * k);
  for (int s = 0; s < n; ++s) {
    for (int i = 0; i < k; ++i) places[s * k + i] = static_cast<Vertex>(binomial(s, i + 1));
  }
  std::vector<Edge> edges;
  std::vector<int> subset(k);
  std::vector<int> picks(k);
  std::vector<int> outside;
  std::iota(subset.begin(), subset.end(), 0);
  for (Vertex u = 0; u < count; ++u, next_subset(subset, n)) {
    outside.clear();
    for (int s = 0; s < n; ++s) {
      if (!std::binary_search(subset.begin(), subset.end(), s)) outside.push_back(s);
    }
    std::iota(picks.begin(), picks.end(), 0);
    do {
      Vertex v = 0;
      for (int i = 0; i < k; ++i) v += places[outside[picks[i]] * k + i];
      if (u < v) edges.push_back({u, v});
    } while (next_subset(picks, n - k));
  }
  return {static_cast<Vertex>(count), edges};
}

}  // namespace thetaset::families
