#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "generate/families.hpp"
#include "thetaset/errors.hpp"

namespace thetaset::families {
namespace {

struct Point {
  double x = 0;
  double y = 0;
};

// Points of the unit square, sorted into side × side cells, row after row.
struct PointGrid {
  PointGrid(Vertex n, int cells_a_side, Random& random)
      : side(cells_a_side), points(n), first_of_cell(static_cast<std::size_t>(side) * side + 1) {
    std::vector<Point> drawn(n);
    for (Point& point : drawn) {
      point = {random.uniform(), random.uniform()};
      ++first_of_cell[cell(point)];
    }
    std::partial_sum(first_of_cell.begin(), first_of_cell.end(), first_of_cell.begin());
    for (const Point& point : drawn) points[--first_of_cell[cell(point)]] = point;
  }

  int band(double coordinate) const {
    return std::min(static_cast<int>(coordinate * side), side - 1);
  }
  int cell(Point point) const { return band(point.y) * side + band(point.x); }

  int side;
  std::vector<Point> points;
  std::vector<Vertex> first_of_cell;
};

}  // namespace

Graph random_by_count(Vertex n, std::int64_t edge_count, Random& random) {
  const std::int64_t pairs = std::int64_t{n} * (n - 1) / 2;
  if (edge_count > pairs) {
    throw InputError(fmt::format("random: {} vertices have room for at most {} edges, not {}", n,
                                 pairs, edge_count));
  }
  require_room(n, static_cast<double>(edge_count));
  if (edge_count > pairs / 2) return random_by_count(n, pairs - edge_count, random).complement();
  // Each round draws as many edges as are missing; at least half of them are new.
  std::vector<Edge> edges;
  edges.reserve(edge_count);
  while (std::ssize(edges) < edge_count) {
    const auto kept = std::ssize(edges);
    while (std::ssize(edges) < edge_count) {
      const Vertex u = random.below(n);
      const Vertex v = random.below(n);
      if (u != v) edges.push_back({std::min(u, v), std::max(u, v)});
    }
    std::sort(edges.begin() + kept, edges.end());
    std::inplace_merge(edges.begin(), edges.begin() + kept, edges.end());
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  }
  return {n, edges};
}

// The gaps between a vertex's edges are geometric, so no time goes to the pairs in between.
Graph random_by_density(Vertex n, double density, Random& random) {
  require_room(n, density * n * (n - 1.0) / 2);
  const auto gap = [&] {
    return 1 + std::floor(std::log1p(-random.uniform()) / std::log1p(-density));
  };
  std::vector<Edge> edges;
  for (Vertex u = 0; u < n && density > 0; ++u) {
    double v = u + gap();
    while (v < n) {
      edges.push_back({u, static_cast<Vertex>(v)});
      v += gap();
    }
  }
  return {n, edges};
}

Graph geometric(Vertex n, double mean_degree, Random& random) {
  require_room(n, n * std::min<double>(mean_degree, n) / 2);
  const double squared_radius = mean_degree / (std::numbers::pi * n);
  const double side = std::clamp(1 / std::sqrt(squared_radius), 1.0, std::sqrt(n));
  const PointGrid grid(n, static_cast<int>(side), random);
  std::vector<Edge> edges;
  for (Vertex u = 0; u < n; ++u) {
    const Point point = grid.points[u];
    const int left = std::max(grid.band(point.x) - 1, 0);
    const int right = std::min(grid.band(point.x) + 2, grid.side);
    for (int row = grid.band(point.y); row < std::min(grid.band(point.y) + 2, grid.side); ++row) {
      const Vertex first = std::max(grid.first_of_cell[row * grid.side + left], u + 1);
      for (Vertex v = first; v < grid.first_of_cell[row * grid.side + right]; ++v) {
        const double dx = grid.points[v].x - point.x;
        const double dy = grid.points[v].y - point.y;
        if (dx * dx + dy * dy < squared_radius) edges.push_back({u, v});
      }
    }
  }
  return {n, edges};
}

Graph triangulated_grid(Vertex rows, Vertex columns, Random& random) {
  require_room(1.0 * rows * columns, 3.0 * rows * columns);
  std::vector<Edge> edges;
  edges.reserve(std::size_t{3} * rows * columns);
  for (Vertex v = 0; v < rows * columns; ++v) {
    const bool has_right = v % columns + 1 < columns;
    const bool has_below = v / columns + 1 < rows;
    if (has_right) edges.push_back({v, v + 1});
    if (has_below) edges.push_back({v, v + columns});
    if (has_right && has_below) {
      edges.push_back(random.below(2) == 0 ? Edge{v, v + columns + 1} : Edge{v + 1, v + columns});
    }
  }
  return {rows * columns, edges};
}

}  // namespace thetaset::families
