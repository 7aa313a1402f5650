#include "helpers/oracles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <numbers>
#include <stdexcept>
#include <unordered_map>

#include "helpers/files.hpp"

namespace thetaset::testing {
namespace {

using Mask = std::uint64_t;
using SetVisitor = std::function<void(Mask, long double)>;

// Visits a family of stable sets that includes every maximal one.
void visit_sets(const Graph& graph, Mask open, Mask chosen, long double weight,
                const SetVisitor& visit) {
  if (open == 0) return visit(chosen, weight);
  const Vertex u = std::countr_zero(open);
  const Mask bit = Mask{1} << u;
  Mask neighbors = 0;
  for (const Vertex v : graph.neighbors(u)) neighbors |= Mask{1} << v;
  if (graph.weight(u) > 0) {
    visit_sets(graph, open & ~bit & ~neighbors, chosen | bit, weight + graph.weight(u), visit);
    if ((open & neighbors) == 0) return;
  }
  visit_sets(graph, open & ~bit, chosen, weight, visit);
}

void visit_sets(const Graph& graph, const SetVisitor& visit) {
  const Vertex n = graph.vertex_count();
  if (n > 64) throw std::invalid_argument("too many vertices for brute force");
  visit_sets(graph, n == 64 ? ~Mask{0} : (Mask{1} << n) - 1, 0, 0, visit);
}

// max ⟨√w√wᵀ, X⟩ with tr X = 1 and X_uv = 0 on edges, for weights divided by `scale`.
std::string sdpa_problem(const Graph& graph, double scale) {
  const Vertex n = graph.vertex_count();
  std::string text = fmt::format("{}\n1\n{}\n1", graph.edge_count() + 1, n);
  for (std::int64_t edge = 0; edge < graph.edge_count(); ++edge) text += " 0";
  text += '\n';
  for (Vertex u = 0; u < n; ++u) {
    text += fmt::format("1 1 {0} {0} 1\n", u + 1);
    for (Vertex v = u; v < n; ++v) {
      const double entry = std::sqrt(graph.weight(u) / scale * (graph.weight(v) / scale));
      text += fmt::format("0 1 {} {} {}\n", u + 1, v + 1, entry);
    }
  }
  int constraint = 1;
  for (const auto [u, v] : graph.edges()) {
    text += fmt::format("{} 1 {} {} 1\n", ++constraint, u + 1, v + 1);
  }
  return text;
}

}  // namespace

double brute_force_alpha(const Graph& graph) {
  long double best = 0;
  visit_sets(graph, [&](Mask, long double weight) { best = std::max(best, weight); });
  return static_cast<double>(best);
}

double banded_alpha(const Graph& graph) {
  int width = 1;
  for (const Edge edge : graph.edges()) width = std::max(width, edge.v - edge.u);
  if (width > 63) throw std::invalid_argument("the band is too wide");
  // The best weight for each choice among the last vertices; bit k is the vertex k + 1 back.
  std::unordered_map<Mask, long double> best{{0, 0}};
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    Mask earlier_neighbors = 0;
    for (const Vertex u : graph.neighbors(v)) {
      if (u < v) earlier_neighbors |= Mask{1} << (v - u - 1);
    }
    std::unordered_map<Mask, long double> next;
    for (const auto& [chosen, weight] : best) {
      const Mask moved = (chosen << 1) & ((Mask{1} << width) - 1);
      next[moved] = std::max(next[moved], weight);
      if ((chosen & earlier_neighbors) != 0) continue;
      next[moved | 1] = std::max(next[moved | 1], weight + graph.weight(v));
    }
    best = std::move(next);
  }
  long double alpha = 0;
  for (const auto& [chosen, weight] : best) alpha = std::max(alpha, weight);
  return static_cast<double>(alpha);
}

std::vector<std::vector<Vertex>> brute_force_optimal_sets(const Graph& graph) {
  const double alpha = brute_force_alpha(graph);
  std::vector<std::vector<Vertex>> sets;
  visit_sets(graph, [&](Mask chosen, long double weight) {
    if (static_cast<double>(weight) != alpha) return;
    auto& set = sets.emplace_back();
    for (; chosen != 0; chosen &= chosen - 1) set.push_back(std::countr_zero(chosen));
  });
  std::sort(sets.begin(), sets.end());
  return sets;
}

bool is_stable(const Graph& graph, std::span<const Vertex> set) {
  std::vector<int> times(graph.vertex_count());
  for (const Vertex v : set) {
    if (++times.at(v) > 1) return false;
  }
  const auto edges = graph.edges();
  return std::none_of(edges.begin(), edges.end(),
                      [&](Edge edge) { return times[edge.u] + times[edge.v] == 2; });
}

bool is_maximal_stable(const Graph& graph, std::span<const Vertex> set) {
  if (!is_stable(graph, set)) return false;
  std::vector<bool> covered(graph.vertex_count());
  for (const Vertex u : set) {
    covered[u] = true;
    for (const Vertex v : graph.neighbors(u)) covered[v] = true;
  }
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (!covered[v] && graph.weight(v) > 0) return false;
  }
  return true;
}

double odd_cycle_theta(Vertex n) {
  const double cosine = std::cos(std::numbers::pi / n);
  return n * cosine / (1 + cosine);
}

std::optional<double> csdp_theta(const Graph& graph) {
  if (std::system("command -v csdp > /dev/null") != 0) return std::nullopt;
  const double scale = *std::max_element(graph.weights().begin(), graph.weights().end());
  const ScratchFolder folder;
  folder.write("problem", sdpa_problem(graph, scale));
  const auto command =
      fmt::format("cd '{}' && OMP_NUM_THREADS=1 csdp problem > log", folder.path().string());
  const int status = std::system(command.c_str());
  const std::string log = read_file(folder / "log");
  const std::string key = "Primal objective value:";
  const auto found = log.find(key);
  if (found == std::string::npos) {
    throw std::runtime_error(fmt::format("csdp failed with status {}:\n{}", status, log));
  }
  return scale * std::stod(log.substr(found + key.size()));
}

}  // namespace thetaset::testing
