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

// How far each corner of a unit cube lies from the first. Bit k of a corner is a step along axis k.
std::array<Vertex, 8> corner_offsets(std::array<Vertex, 3> sides) {
  // An axis of one point has no steps, and counts as 0 so that no sum passes the last point.
  const Vertex row = sides[1] > 1 ? sides[0] : 0;
  const Vertex layer = sides[2] > 1 ? sides[0] * sides[1] : 0;
  return {0, 1, row, row + 1, layer, layer + 1, layer + row, layer + row + 1};
}

// The axes, as bits, along which the point v has a next one.
unsigned open_axes(Vertex v, std::array<Vertex, 3> sides) {
  unsigned axes = 0;
  for (unsigned k = 0; k < 3; ++k) {
    if (v % sides[k] + 1 < sides[k]) axes |= 1U << k;
    v /= sides[k];
  }
  return axes;
}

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

Graph kings(Vertex rows, Vertex columns, double filling, Random& random) {
  require_room(1.0 * rows * columns, 4.0 * filling * filling * rows * columns);
  constexpr Vertex kHole = -1;
  const auto n = static_cast<Vertex>(std::llround(filling * rows * columns));
  std::vector<Vertex> vertex_at(static_cast<std::size_t>(rows) * columns, kHole);
  std::fill_n(vertex_at.begin(), n, 0);
  random.shuffle(vertex_at);
  std::vector<Edge> edges;
  Vertex next = 0;
  for (Vertex square = 0; square < rows * columns; ++square) {
    if (vertex_at[square] == kHole) continue;
    vertex_at[square] = next++;
    const auto join = [&](Vertex earlier) {
      if (vertex_at[earlier] != kHole) edges.push_back({vertex_at[earlier], vertex_at[square]});
    };
    const bool has_left = square % columns > 0;
    if (has_left) join(square - 1);
    if (square < columns) continue;
    if (has_left) join(square - columns - 1);
    join(square - columns);
    if (square % columns + 1 < columns) join(square - columns + 1);
  }
  return {n, edges};
}

// The points get random ranks, and each unit segment, square and cube joins its corner of least
// rank to the opposite one. Two cubes then cut the square between them in the same way, and each
// cube is the cone from its least corner over the six triangles of its three far squares.
Graph tetrahedral_mesh(std::array<Vertex, 3> sides, Random& random) {
  const double points = 1.0 * sides[0] * sides[1] * sides[2];
  require_room(points, 7 * points);
  const auto n = static_cast<Vertex>(points);
  std::vector<Vertex> rank(n);
  std::iota(rank.begin(), rank.end(), 0);
  random.shuffle(rank);
  const std::array<Vertex, 8> offset = corner_offsets(sides);
  std::vector<Edge> edges;
  edges.reserve(std::size_t{7} * n);
  for (Vertex v = 0; v < n; ++v) {
    const unsigned open = open_axes(v, sides);
    for (unsigned axes = open; axes != 0; axes = (axes - 1) & open) {
      unsigned least = 0;
      for (unsigned corner = axes; corner != 0; corner = (corner - 1) & axes) {
        if (rank[v + offset[corner]] < rank[v + offset[least]]) least = corner;
      }
      edges.push_back({v + offset[least], v + offset[least ^ axes]});
    }
  }
  return {n, edges};
}

}  // namespace thetaset::families
