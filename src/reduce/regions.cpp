#include "reduce/regions.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "graph/row_builder.hpp"
#include "graph/subgraph.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// With more of their vertices on borders than this, regions leave too much undone. The graph's own
// order costs nothing to find, and is kept unless a search is likely to do far better.
constexpr double kMostBorderShare = 0.4;
constexpr double kGoodBorderShare = 0.15;
// A ball of this size has a quarter of its vertices on its border in three dimensions, and two
// thirds on a random graph of degree 3.
constexpr std::size_t kSampleBall = 8000;
constexpr double kMostRimShare = 0.45;
constexpr std::int64_t kSampleBalls = 3;

// Nothing if its rim is large. `seen` is all false, before and after.
std::optional<std::vector<Vertex>> ball_with_small_rim(const Graph& graph, Vertex centre,
                                                       std::vector<bool>& seen) {
  std::vector<Vertex> ball{centre};
  seen[centre] = true;
  std::size_t inner = 0;
  for (; inner < ball.size() && ball.size() < kSampleBall; ++inner) {
    for (const Vertex u : graph.neighbors(ball[inner])) {
      if (!seen[u]) ball.push_back(u);
      seen[u] = true;
    }
  }
  for (const Vertex v : ball) seen[v] = false;
  if (static_cast<double>(inner) < (1 - kMostRimShare) * static_cast<double>(ball.size()))
    return std::nullopt;
  return ball;
}

// None unless most of those that are tried have a small rim.
std::vector<std::vector<Vertex>> sample_balls(const Graph& graph) {
  std::vector<bool> seen(graph.vertex_count());
  std::vector<std::vector<Vertex>> balls;
  for (std::int64_t k = 0; k < kSampleBalls && !seen.empty(); ++k) {
    const auto centre =
        static_cast<Vertex>((2 * k + 1) * graph.vertex_count() / (2 * kSampleBalls));
    if (auto ball = ball_with_small_rim(graph, centre, seen)) balls.push_back(std::move(*ball));
  }
  if (2 * std::ssize(balls) <= kSampleBalls) balls.clear();
  return balls;
}

// Runs of `order`, each sorted, with about equally many vertices and arcs.
std::vector<std::vector<Vertex>> runs_of(const Graph& graph, std::span<const Vertex> order,
                                         std::int64_t count) {
  const std::int64_t total = graph.vertex_count() + 2 * graph.edge_count();
  std::vector<std::vector<Vertex>> runs(count);
  std::vector<std::int32_t> run_of(order.size());
  std::int64_t before = 0;
  for (const Vertex v : order) {
    run_of[v] = static_cast<std::int32_t>(before * count / total);
    before += 1 + graph.degree(v);
  }
  for (Vertex v = 0; v < graph.vertex_count(); ++v) runs[run_of[v]].push_back(v);
  std::erase_if(runs, [](const auto& run) { return run.empty(); });
  return runs;
}

// A breadth-first order cuts the graph into strips, and a strip's own order runs along it.
std::vector<std::vector<Vertex>> compact_pieces(const Graph& graph, int count, int threads) {
  const int across = static_cast<int>(std::sqrt(count));
  auto strips = runs_of(graph, locality_order(graph), count / across);
  if (across == 1) return strips;
  std::vector<std::vector<Vertex>> pieces(strips.size() * across);
  run_tasks(strips.size(), threads, [&](std::size_t k) {
    const Subgraph strip = induced_subgraph(graph, std::move(strips[k]));
    std::size_t next = k * across;
    for (const auto& run : runs_of(strip.graph, locality_order(strip.graph), across)) {
      pieces[next++] = gather(strip.vertices, run);
    }
  });
  std::erase_if(pieces, [](const auto& piece) { return piece.empty(); });
  return pieces;
}

}  // namespace

bool has_small_borders(const Graph& graph) { return !sample_balls(graph).empty(); }

std::vector<Region> sample_regions(const Graph& graph, std::span<const Units> weights) {
  std::vector<Region> regions;
  for (std::vector<Vertex>& ball : sample_balls(graph)) {
    std::ranges::sort(ball);
    Subgraph part = induced_subgraph(graph, std::move(ball));
    std::vector<char> is_border(part.vertices.size());
    for (Vertex v = 0; v < part.graph.vertex_count(); ++v) {
      is_border[v] = part.graph.degree(v) < graph.degree(part.vertices[v]) ? 1 : 0;
    }
    regions.push_back(
        {std::move(part.graph), gather(weights, part.vertices), std::move(is_border)});
  }
  return regions;
}

std::optional<Regions> Regions::cut(const Graph& graph, int count, int threads) {
  if (count < 2 || graph.vertex_count() < count) return std::nullopt;
  std::vector<Vertex> own_order(graph.vertex_count());
  std::iota(own_order.begin(), own_order.end(), 0);
  Regions best(graph, runs_of(graph, own_order, count), threads);
  if (best.border_share() > kGoodBorderShare && has_small_borders(graph)) {
    Regions compact(graph, compact_pieces(graph, count, threads), threads);
    if (compact.border_share() < best.border_share()) best = std::move(compact);
  }
  if (best.border_share() > kMostBorderShare) return std::nullopt;
  return best;
}

Regions::Regions(const Graph& graph, std::vector<std::vector<Vertex>> members, int threads)
    : graph_(&graph),
      members_(std::move(members)),
      places_(large_vector<Place>(graph.vertex_count(), threads)),
      is_border_(graph.vertex_count()) {
  spread_in_team(size(), threads, [&](std::size_t k, int) {
    Place place{static_cast<std::int32_t>(k), 0};
    for (const Vertex v : members_[k]) places_[v] = {place.region, place.position++};
  });
  for_each_range(graph.vertex_count(), kRowsPerPiece, threads, [&](ItemRange rows) {
    for (auto v = static_cast<Vertex>(rows.begin); v < rows.end; ++v) {
      const auto is_beyond = [&](Vertex u) { return places_[u].region != places_[v].region; };
      is_border_[v] = std::ranges::any_of(graph.neighbors(v), is_beyond) ? 1 : 0;
    }
  });
}

double Regions::border_share() const {
  return static_cast<double>(std::ranges::count(is_border_, 1)) / graph_->vertex_count();
}

Region Regions::region(std::size_t index, std::span<const Units> weights) const {
  const std::vector<Vertex>& members = members_[index];
  std::int64_t arcs = 0;
  for (const Vertex v : members) arcs += graph_->degree(v);
  const auto append_row = [&](Vertex k, std::vector<Vertex>& heads) {
    for (const Vertex u : graph_->neighbors(members[k])) {
      if (places_[u].region == index) heads.push_back(places_[u].position);
    }
  };
  return {graph_of_rows(gather(graph_->weights(), members), arcs, 1, append_row),
          gather(weights, members), gather(is_border_, members)};
}

Kernel Regions::join(std::vector<Kernel> kernels, int threads) const {
  THETASET_ASSERT(kernels.size() == size());
  Kernel whole{.original_count = graph_->vertex_count()};
  std::vector<Vertex> first_made;
  for (const Kernel& kernel : kernels) {
    first_made.push_back(whole.original_count + whole.made_count);
    whole.made_count += kernel.made_count;
  }
  // For each number of the whole log, the vertex of a region's kernel that has it.
  constexpr Place kGone{-1, 0};
  std::vector<Place> living(whole.original_count + whole.made_count, kGone);
  spread_in_team(size(), threads, [&](std::size_t k, int) {
    kernels[k].renumber(members_[k], first_made[k]);
    Place place{static_cast<std::int32_t>(k), 0};
    for (const Vertex number : kernels[k].vertices)
      living[number] = {place.region, place.position++};
  });

  std::vector<Vertex> positions(living.size());
  std::vector<double> values;
  for (Vertex number = 0; number < std::ssize(living); ++number) {
    const auto [region, position] = living[number];
    if (region == kGone.region) continue;
    positions[number] = static_cast<Vertex>(values.size());
    values.push_back(kernels[region].graph.weight(position));
    whole.weights.push_back(kernels[region].weights[position]);
    whole.vertices.push_back(number);
  }
  const auto append_row = [&](Vertex v, std::vector<Vertex>& heads) {
    const Vertex number = whole.vertices[v];
    const auto [region, position] = living[number];
    const auto start = std::ssize(heads);
    const Kernel& own = kernels[region];
    for (const Vertex u : own.graph.neighbors(position))
      heads.push_back(positions[own.vertices[u]]);
    if (number >= whole.original_count || is_border_[number] == 0) return;
    for (const Vertex u : graph_->neighbors(number)) {
      const bool is_beyond = living[u].region != kGone.region && living[u].region != region;
      if (is_beyond) heads.push_back(positions[u]);
    }
    std::sort(heads.begin() + start, heads.end());
  };
  std::int64_t arcs = 0;
  for (const Kernel& kernel : kernels) arcs += 2 * kernel.graph.edge_count();
  whole.graph = graph_of_rows(std::move(values), arcs + arcs / 4, threads, append_row);
  for (Kernel& kernel : kernels) whole.append_log(std::exchange(kernel, {}));
  return whole;
}

}  // namespace thetaset
