#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <vector>

#include "generate/families.hpp"

namespace thetaset::families {
namespace {

using Subtree = std::vector<Vertex>;

// The parent of each node of a tree of uniformly random shape, by Aldous's rule. Parents have
// lower numbers than their children, and node 0 is its own.
std::vector<Vertex> random_parents(Vertex n, Random& random) {
  std::vector<Vertex> parents(n);
  for (Vertex node = 1; node < n; ++node) parents[node] = std::min(node - 1, random.below(n));
  return parents;
}

// Two subtrees meet exactly if one holds the other's top node, which is its lowest-numbered one.
Graph intersection_graph(Vertex n, const std::function<Subtree()>& draw_subtree) {
  std::vector<Subtree> subtrees(n);
  std::vector<std::vector<Vertex>> topped_by(n);
  for (Vertex v = 0; v < n; ++v) {
    subtrees[v] = draw_subtree();
    topped_by[*std::ranges::min_element(subtrees[v])].push_back(v);
  }
  double meetings = 0;
  for (const Subtree& subtree : subtrees) {
    for (const Vertex node : subtree) meetings += static_cast<double>(topped_by[node].size());
  }
  require_room(n, meetings);
  std::vector<Edge> edges;
  edges.reserve(static_cast<std::size_t>(meetings));
  for (Vertex u = 0; u < n; ++u) {
    for (const Vertex node : subtrees[u]) {
      for (const Vertex v : topped_by[node]) edges.push_back({u, v});
    }
  }
  return {n, edges};
}

// The number of arrivals of a unit-rate process before time `mean`, up to `most`.
Vertex draw_poisson(double mean, Vertex most, Random& random) {
  Vertex count = 0;
  double time = -std::log1p(-random.uniform());
  for (; time < mean && count < most; ++count) time -= std::log1p(-random.uniform());
  return count;
}

double log_of_sum(std::span<const double> logs) {
  const double largest = *std::ranges::max_element(logs);
  double sum = 0;
  for (const double term : logs) sum += std::exp(term - largest);
  return largest + std::log(sum);
}

// An index, with a chance proportional to exp(logs[index]).
Vertex draw_by_logs(std::span<const double> logs, Random& random) {
  const double total = log_of_sum(logs);
  double left = random.uniform();
  for (Vertex index = 0; index < std::ssize(logs); ++index) {
    left -= std::exp(logs[index] - total);
    if (left < 0) return index;
  }
  return static_cast<Vertex>(std::ranges::max_element(logs) - logs.begin());
}

// log(uᵐ / u!) for u = 1, 2, ... These terms add up to e times the number of partitions of m > 0
// items. Throwing the items into u urns, with u drawn by them, gives a uniform partition (Stam).
std::vector<double> urn_logs(Vertex items) {
  constexpr Vertex kSpareUrns = 30;  // The terms past these are below 1/30! of the sum.
  std::vector<double> logs;
  double log_factorial = 0;
  for (Vertex urns = 1; urns <= items + kSpareUrns; ++urns) {
    log_factorial += std::log(urns);
    logs.push_back(items * std::log(urns) - log_factorial);
  }
  return logs;
}

// A centre of k vertices arises in C(n, k) · 2^(k(n − k)) · Bell(n − k) ways.
Vertex draw_centre_size(Vertex n, Random& random) {
  std::vector<double> logs;
  double log_binomial = 0;
  for (Vertex k = 0; k <= n; ++k) {
    if (k > 0) log_binomial += std::log((n - k + 1.0) / k);
    const double log_bell = k == n ? 0 : log_of_sum(urn_logs(n - k)) - 1;
    logs.push_back(log_binomial + std::log(2) * k * (n - k) + log_bell);
  }
  return draw_by_logs(logs, random);
}

}  // namespace

// Each subtree grows from a random node, along random edges, to a random size.
Graph chordal_growing(Vertex n, Vertex largest_subtree, Random& random) {
  largest_subtree = std::min(largest_subtree, n);
  require_room(n, n * (largest_subtree / 2.0 + 4));
  const std::vector<Vertex> parents = random_parents(n, random);
  std::vector<Edge> tree_edges;
  for (Vertex node = 1; node < n; ++node) tree_edges.push_back({parents[node], node});
  const Graph tree(n, tree_edges);
  return intersection_graph(n, [&] {
    const std::size_t size = 1 + random.below(largest_subtree);
    Subtree subtree;
    std::vector<Edge> exits{{-1, random.below(n)}};
    while (subtree.size() < size) {
      std::swap(exits[random.below(exits.size())], exits.back());
      const auto [from, node] = exits.back();
      exits.pop_back();
      subtree.push_back(node);
      for (const Vertex next : tree.neighbors(node)) {
        if (next != from) exits.push_back({node, next});
      }
    }
    return subtree;
  });
}

// Each subtree is the least one that connects a few random nodes.
Graph chordal_connecting(Vertex n, double mean_nodes, Random& random) {
  // k nodes of a random tree span about √(2kn) of them.
  require_room(n, n * std::min<double>(n, std::sqrt(2 * (mean_nodes + 1) * n)));
  const std::vector<Vertex> parents = random_parents(n, random);
  return intersection_graph(n, [&] {
    std::set<Vertex> ends{random.below(n)};
    for (Vertex more = draw_poisson(mean_nodes, n, random); more > 1; --more) {
      ends.insert(random.below(n));
    }
    Subtree subtree;
    while (ends.size() > 1) {
      subtree.push_back(*ends.rbegin());
      ends.erase(subtree.back());
      ends.insert(parents[subtree.back()]);
    }
    subtree.push_back(*ends.begin());
    return subtree;
  });
}

// Each subtree is one of the pieces that cutting random edges leaves, from the larger half of the
// sizes that occur.
Graph chordal_pruned(Vertex n, Vertex cut_edges, Random& random) {
  require_room(n, 1.0 * n * n);
  const std::vector<Vertex> parents = random_parents(n, random);
  std::vector<char> is_cut(n - 1);
  std::fill_n(is_cut.begin(), std::min(cut_edges, n - 1), 1);
  return intersection_graph(n, [&] {
    random.shuffle(is_cut);
    std::vector<Subtree> pieces{{0}};
    std::vector<std::size_t> piece_of(n);
    for (Vertex node = 1; node < n; ++node) {
      piece_of[node] = is_cut[node - 1] != 0 ? pieces.size() : piece_of[parents[node]];
      if (is_cut[node - 1] != 0) pieces.emplace_back();
      pieces[piece_of[node]].push_back(node);
    }
    std::set<std::size_t> sizes;
    for (const Subtree& piece : pieces) sizes.insert(piece.size());
    const std::size_t size = *std::next(sizes.rbegin(), random.below((std::ssize(sizes) + 1) / 2));
    std::erase_if(pieces, [&](const Subtree& piece) { return piece.size() != size; });
    return pieces[random.below(pieces.size())];
  });
}

Graph unipolar(Vertex n, Random& random) {
  require_room(n, 0.3 * n * n);
  const Vertex centre_size = draw_centre_size(n, random);
  const Vertex urns = 1 + draw_by_logs(urn_logs(n - centre_size), random);
  constexpr Vertex kCentre = -1;
  std::vector<Vertex> part(n, kCentre);
  for (Vertex v = centre_size; v < n; ++v) part[v] = random.below(urns);
  random.shuffle(part);
  std::vector<Edge> edges;
  for (Vertex u = 0; u < n; ++u) {
    for (Vertex v = u + 1; v < n; ++v) {
      const bool crosses = (part[u] == kCentre) != (part[v] == kCentre);
      if (crosses ? random.below(2) == 0 : part[u] == part[v]) edges.push_back({u, v});
    }
  }
  return {n, edges};
}

}  // namespace thetaset::families
