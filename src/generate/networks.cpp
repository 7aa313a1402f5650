// Sparse graphs that resemble real networks: with hubs, with hubs and clustering, or planar like
// roads. They are meant for millions of vertices, so none of them looks at all pairs.

#include <algorithm>
#include <cmath>
#include <vector>

#include "generate/families.hpp"

namespace thetaset::families {
namespace {

// The share of vertices with a degree over d falls as d^-1.5, so the degrees have exponent 2.5.
constexpr double kTailExponent = 1.5;
constexpr double kMeshDegree = 6;

double possible_degree(Vertex n, double mean_degree) { return std::min(mean_degree, n - 1.0); }

// Vertex v has a chance proportional to v^(-2/3), which is what that tail asks for.
Vertex skewed_vertex(Vertex n, Random& random) {
  const double share = random.uniform();
  return std::min(static_cast<Vertex>(share * share * share * n), n - 1);
}

// A point on a circle of length 1. Its mass is at least 1, and stands for its nearness to the
// centre of the hyperbolic disc.
struct MassPoint {
  double place = 0;
  double mass = 1;
  Vertex vertex = 0;
};

// Layer k holds the points of mass in [2^k, 2^(k+1)), in the order of their places.
using Layer = std::vector<MassPoint>;

// Sums of exponential gaps, once scaled, are uniform places that need no sorting.
std::vector<double> ascending_places(Vertex n, Random& random) {
  const auto gap = [&] { return -std::log1p(-random.uniform()); };
  std::vector<double> places(n);
  double length = 0;
  for (double& place : places) place = length += gap();
  length += gap();
  for (double& place : places) place /= length;
  return places;
}

std::vector<Layer> draw_layers(Vertex n, Random& random) {
  const std::vector<double> places = ascending_places(n, random);
  std::vector<Layer> layers;
  for (Vertex v = 0; v < n; ++v) {
    const double mass = std::pow(1 - random.uniform(), -1 / kTailExponent);
    const auto level = static_cast<std::size_t>(std::max(std::ilogb(mass), 0));
    if (level >= layers.size()) layers.resize(level + 1);
    layers[level].push_back({places[v], mass, v});
  }
  return layers;
}

// The way from one place to another, going round the circle in the direction of growing places.
double distance_ahead(const MassPoint& from, const MassPoint& to) {
  return to.vertex > from.vertex ? to.place - from.place : 1 + to.place - from.place;
}

// Joins each source to the targets within reach × their masses ahead of it. The targets' masses
// differ by at most a factor of 2, so about half of those looked at, or more, are joined.
void join_ahead(const Layer& sources, const Layer& targets, double reach,
                std::vector<Edge>& edges) {
  if (targets.empty()) return;
  const double heaviest = std::ranges::max(targets, {}, &MassPoint::mass).mass;
  std::size_t first_ahead = 0;
  for (const MassPoint& source : sources) {
    while (first_ahead < targets.size() && targets[first_ahead].vertex <= source.vertex) {
      ++first_ahead;
    }
    for (std::size_t step = 0; step < targets.size(); ++step) {
      const MassPoint& target = targets[(first_ahead + step) % targets.size()];
      const double distance = distance_ahead(source, target);
      if (distance > 0.5 || distance >= reach * source.mass * heaviest) break;
      if (distance < reach * source.mass * target.mass) {
        edges.push_back({source.vertex, target.vertex});
      }
    }
  }
}

}  // namespace

// Chung and Lu's model. Loops and repeated edges are dropped, which costs the hubs a few edges.
Graph power_law(Vertex n, double mean_degree, Random& random) {
  const double draws = std::round(n * possible_degree(n, mean_degree) / 2);
  require_room(n, draws);
  std::vector<Edge> edges(static_cast<std::size_t>(draws));
  for (Edge& edge : edges) edge = {skewed_vertex(n, random), skewed_vertex(n, random)};
  return {n, edges};
}

// The threshold model in its geometric form: u and v are adjacent if they are closer than
// reach × mass(u) × mass(v). A pair is then an edge with a chance of about 2 × reach × mean mass².
Graph hyperbolic(Vertex n, double mean_degree, Random& random) {
  constexpr double kMeanMass = kTailExponent / (kTailExponent - 1);
  const double degree = possible_degree(n, mean_degree);
  require_room(n, n * degree / 2);
  const double reach = degree / (2 * kMeanMass * kMeanMass * n);
  const std::vector<Layer> layers = draw_layers(n, random);
  std::vector<Edge> edges;
  for (const Layer& sources : layers) {
    for (const Layer& targets : layers) join_ahead(sources, targets, reach, edges);
  }
  return {n, edges};
}

Graph barabasi_albert(Vertex n, Vertex links, Random& random) {
  const Vertex founders = std::min(links, n - 1) + 1;
  const double edge_count = founders * (founders - 1.0) / 2 + 1.0 * (n - founders) * links;
  require_room(n, edge_count);
  std::vector<Edge> edges;
  edges.reserve(static_cast<std::size_t>(edge_count));
  for (Vertex v = 0; v < founders; ++v) {
    for (Vertex u = 0; u < v; ++u) edges.push_back({u, v});
  }
  std::vector<Vertex> last_chosen_by(n, 0);
  for (Vertex v = founders; v < n; ++v) {
    const std::size_t earlier = edges.size();
    while (edges.size() < earlier + links) {
      // A random end of a random edge is a vertex drawn in proportion to its degree.
      const auto [first, second] = edges[random.below(earlier)];
      const Vertex u = random.below(2) == 0 ? first : second;
      if (last_chosen_by[u] == v) continue;
      last_chosen_by[u] = v;
      edges.push_back({u, v});
    }
  }
  return {n, edges};
}

Graph square_mesh(Vertex n, Random& random) {
  const auto side = static_cast<Vertex>(std::lround(std::sqrt(n)));
  return triangulated_grid(side, side, random);
}

Graph road(Vertex n, double mean_degree, Random& random) {
  const double kept_share = std::min(mean_degree / kMeshDegree, 1.0);
  require_room(n, n * kMeshDegree / 2 * (1 + kept_share));
  const Graph mesh = square_mesh(n, random);
  std::vector<Edge> edges;
  for (Vertex u = 0; u < mesh.vertex_count(); ++u) {
    for (const Vertex v : mesh.neighbors(u)) {
      if (u < v && random.uniform() < kept_share) edges.push_back({u, v});
    }
  }
  return {mesh.vertex_count(), edges};
}

}  // namespace thetaset::families
