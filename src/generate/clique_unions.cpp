// Families that are unions of large cliques, on which θ lies close to the clique LP.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "generate/families.hpp"

namespace thetaset::families {
namespace {

// Joins the words that the channel can turn into the same word. received(word, place) is what an
// error at that place leaves.
template <typename Received>
Graph confusable_words(int length, Received received) {
  const double count = std::ldexp(1, length);
  require_room(count, count * length * length / 2);
  const auto words = static_cast<Vertex>(count);
  std::vector<std::vector<Vertex>> senders(words);
  for (Vertex word = 0; word < words; ++word) {
    for (int place = 0; place < length; ++place) senders[received(word, place)].push_back(word);
  }
  std::vector<Edge> edges;
  for (std::vector<Vertex>& clique : senders) {
    clique.erase(std::unique(clique.begin(), clique.end()), clique.end());
    for (std::size_t i = 0; i < clique.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) edges.push_back({clique[j], clique[i]});
    }
  }
  return {words, edges};
}

}  // namespace

Graph deletion_code(int length) {
  return confusable_words(length, [](Vertex word, int place) {
    return (word >> (place + 1) << place) | (word & ((1 << place) - 1));
  });
}

// An error at a place that holds a 0 changes nothing. The word of all ones has no such place, but
// no other word can become it.
Graph z_channel_code(int length) {
  return confusable_words(length, [](Vertex word, int place) { return word & ~(1 << place); });
}

// Model RB of Xu and Li at its threshold: each constraint forbids a quarter of the pairs between
// two cliques, and so many are drawn that about one solution would be left by chance.
Graph forced_rb(Vertex cliques, Vertex size, Random& random) {
  constexpr double kForbiddenShare = 0.25;
  const double constraints = cliques * std::log(size) / -std::log1p(-kForbiddenShare);
  const double pair_count = 1.0 * size * size;
  require_room(1.0 * cliques * size, pair_count * (cliques / 2.0 + constraints * kForbiddenShare));
  std::vector<Edge> edges;
  std::vector<Vertex> hidden(cliques);
  for (Vertex clique = 0; clique < cliques; ++clique) {
    hidden[clique] = random.below(size);
    for (Vertex i = 0; i < size; ++i) {
      for (Vertex j = 0; j < i; ++j) edges.push_back({clique * size + j, clique * size + i});
    }
  }
  std::vector<std::int64_t> pairs(std::int64_t{size} * size);
  std::iota(pairs.begin(), pairs.end(), 0);
  for (std::int64_t drawn = 0; drawn < std::llround(constraints); ++drawn) {
    const Vertex first = random.below(cliques);
    const Vertex second = (first + 1 + random.below(cliques - 1)) % cliques;
    random.shuffle(pairs);
    auto wanted = static_cast<std::int64_t>(kForbiddenShare * pair_count);
    for (auto pair = pairs.begin(); wanted > 0; ++pair) {
      const auto i = static_cast<Vertex>(*pair / size);
      const auto j = static_cast<Vertex>(*pair % size);
      if (i == hidden[first] && j == hidden[second]) continue;
      edges.push_back({first * size + i, second * size + j});
      --wanted;
    }
  }
  return {cliques * size, edges};
}

}  // namespace thetaset::families
