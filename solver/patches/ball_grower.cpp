#include "patches/ball_grower.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace thetaset {
namespace {

// A ball is grown to this multiple of its size before it is peeled, up to a mean degree of 4, and
// less from there on. At a mean degree of 8 few vertices hang on by one edge, and peeling would
// only drag the balls into the dense spots. Small balls are there to be quick, and are not peeled.
constexpr double kMostOvergrowth = 2.5;
constexpr double kSparseDegree = 4;
constexpr double kDenseDegree = 8;
constexpr std::size_t kLeastPeeledSize = 30;
// This share of a ball, nearest its centre, is never peeled, so that it cannot wander off.
constexpr double kUnpeeledShare = 0.15;
// Of two vertices with equally many neighbours in the ball, the farther goes first.
constexpr float kDistanceCost = 1;
// A ball does not grow through a vertex with so many times its size as neighbours. Those are seldom
// adjacent, and reading them again for each ball would take quadratic time.
constexpr std::size_t kHubDegree = 4;

constexpr std::uint8_t kInBall = UINT8_MAX;

}  // namespace

std::vector<Vertex> BallGrower::grow(std::vector<Vertex> core, std::size_t size) {
  const std::size_t kept = std::max<std::size_t>(core.size(), kUnpeeledShare * size);
  const double degree = 2 * static_cast<double>(graph_.edge_count()) / graph_.vertex_count();
  const double sparsity =
      std::clamp((kDenseDegree - degree) / (kDenseDegree - kSparseDegree), 0.0, 1.0);
  const double overgrowth = size < kLeastPeeledSize ? 1 : std::lerp(1.0, kMostOvergrowth, sparsity);
  add_rings(core, static_cast<std::size_t>(overgrowth * static_cast<double>(size)));
  if (core.size() > size) peel(core, kept, size);
  return core;
}

// Within a ring, the vertices with the most neighbours in the ball come first.
void BallGrower::add_rings(std::vector<Vertex>& ball, std::size_t size) {
  for (const Vertex v : ball) links_[v] = kInBall;
  for (std::size_t next = 0; next < ball.size() && ball.size() < size;) {
    const std::size_t ring = ball.size();
    for (; next < ring; ++next) {
      auto row = graph_.neighbors(ball[next]);
      if (row.size() > kHubDegree * size) row = row.first(next == 0 ? size : 0);
      for (const Vertex u : row) {
        if (links_[u] == 0) ball.push_back(u);
        if (links_[u] < kInBall - 1) ++links_[u];
      }
    }
    std::sort(ball.begin() + ring, ball.end(), [&](Vertex u, Vertex v) {
      return links_[u] != links_[v] ? links_[u] > links_[v] : u < v;
    });
    for (std::size_t k = ring; k < ball.size(); ++k) links_[ball[k]] = kInBall;
  }
  for (const Vertex v : ball) links_[v] = 0;
  ball.resize(std::min(ball.size(), size));
}

void BallGrower::peel(std::vector<Vertex>& ball, std::size_t kept, std::size_t size) {
  constexpr float kPeeled = std::numeric_limits<float>::infinity();
  index_.assign(ball);
  std::vector<float> worth(ball.size());
  for (std::size_t k = kept; k < ball.size(); ++k) {
    worth[k] = -kDistanceCost * static_cast<float>(k) / static_cast<float>(ball.size());
    index_.for_each_neighbor(k, [&](std::size_t, std::size_t) { worth[k] += 1; });
  }
  for (std::size_t left = ball.size(); left > size; --left) {
    float least = kPeeled;
#pragma omp simd reduction(min : least)
    for (std::size_t k = kept; k < worth.size(); ++k) least = worth[k] < least ? worth[k] : least;
    const std::size_t k = std::find(worth.rbegin(), worth.rend(), least).base() - 1 - worth.begin();
    worth[k] = kPeeled;
    index_.for_each_neighbor(k, [&](std::size_t j, std::size_t) { worth[j] -= 1; });
  }
  std::size_t count = 0;
  for (std::size_t k = 0; k < ball.size(); ++k) {
    if (worth[k] != kPeeled) ball[count++] = ball[k];
  }
  ball.resize(count);
}

double locality(const Graph& graph) {
  constexpr std::int64_t kSamples = 24;
  constexpr std::size_t kSize = 64;
  BallGrower grower(graph);
  PatchIndex index(graph);
  double sum = 0;
  for (std::int64_t sample = 0; sample < kSamples; ++sample) {
    const auto centre =
        static_cast<Vertex>((2 * sample + 1) * graph.vertex_count() / (2 * kSamples));
    std::vector<Vertex> ball{centre};
    grower.add_rings(ball, kSize);
    index.assign(ball);
    const double tree_arcs = 2 * static_cast<double>(ball.size() - 1);
    double arcs = 0;
    double inner_arcs = 0;
    for (std::size_t k = 0; k < ball.size(); ++k) {
      arcs += graph.degree(ball[k]);
      index.for_each_neighbor(k, [&](std::size_t, std::size_t) { ++inner_arcs; });
    }
    sum += arcs > tree_arcs ? std::max(inner_arcs - tree_arcs, 0.0) / (arcs - tree_arcs) : 1;
  }
  // In a small graph, that share of any vertex's neighbours lies in the ball by chance.
  const double by_chance = static_cast<double>(kSize) / graph.vertex_count();
  return by_chance < 1 ? (sum / kSamples - by_chance) / (1 - by_chance) : 0;
}

}  // namespace thetaset
