#include "thetaset/generate.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <numeric>

#include "generate/families.hpp"
#include "graph/subgraph.hpp"
#include "support/float_mode.hpp"
#include "support/machine.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

constexpr double kMostGeneratedVertices = std::numeric_limits<Vertex>::max() - 1;
constexpr double kLargestWholeNumber = 0x1p53;

struct ParameterRule {
  const char* name;
  double least;
  double most = kMostGeneratedVertices;
  bool whole = true;
};

// The parameters of one call, once they are known to keep their rules.
struct FamilyArguments {
  std::span<const double> values;
  Random& random;

  Vertex count(std::size_t index) const { return static_cast<Vertex>(values[index]); }
  double value_or(std::size_t index, double fallback) const {
    return index < values.size() ? values[index] : fallback;
  }
  Vertex count_or(std::size_t index, double fallback) const {
    return static_cast<Vertex>(value_or(index, fallback));
  }
};

using FamilyBuilder = Graph (*)(const FamilyArguments&);

struct FamilyEntry {
  const char* name;
  std::vector<ParameterRule> rules;
  std::size_t required;
  const char* description;
  FamilyBuilder build;
};

Graph build_growing(const FamilyArguments& in) {
  return families::chordal_growing(in.count(0), in.count_or(1, std::sqrt(in.count(0))), in.random);
}

Graph build_connecting(const FamilyArguments& in) {
  return families::chordal_connecting(in.count(0), in.value_or(1, std::log2(in.count(0))),
                                      in.random);
}

Graph build_pruned(const FamilyArguments& in) {
  return families::chordal_pruned(in.count(0), in.count_or(1, 1), in.random);
}

Graph build_unipolar(const FamilyArguments& in) {
  return families::unipolar(in.count(0), in.random);
}

template <FamilyBuilder build>
Graph build_complement(const FamilyArguments& in) {
  families::require_room(in.count(0), in.values[0] * in.values[0] / 2);
  return build(in).complement();
}

Graph build_generalised_split(const FamilyArguments& in) {
  return in.random.below(2) == 0 ? build_unipolar(in) : build_complement<build_unipolar>(in);
}

std::vector<FamilyEntry> perfect_families() {
  const ParameterRule n{"N", 1};
  const ParameterRule size{"SIZE", 1};
  const ParameterRule nodes{"NODES", 0, kMostGeneratedVertices, false};
  const ParameterRule cuts{"CUTS", 0};
  // clang-format off
  return {
      {"chordal", {n, size}, 1,
       "chordal, from subtrees grown to at most SIZE nodes (default sqrt N)", build_growing},
      {"chordal-connecting", {n, nodes}, 1,
       "chordal, from subtrees that connect about NODES nodes (default log2 N)", build_connecting},
      {"chordal-pruned", {n, cuts}, 1,
       "chordal, from subtrees left by cutting CUTS edges (default 1)", build_pruned},
      {"co-chordal", {n, size}, 1,
       "the complement of chordal", build_complement<build_growing>},
      {"co-chordal-connecting", {n, nodes}, 1,
       "the complement of chordal-connecting", build_complement<build_connecting>},
      {"co-chordal-pruned", {n, cuts}, 1,
       "the complement of chordal-pruned", build_complement<build_pruned>},
      {"unipolar", {n}, 1,
       "a clique joined at random to disjoint cliques", build_unipolar},
      {"co-unipolar", {n}, 1,
       "the complement of unipolar", build_complement<build_unipolar>},
      {"generalised-split", {n}, 1,
       "unipolar or co-unipolar, as almost all perfect graphs are", build_generalised_split}};
  // clang-format on
}

Graph build_kings(const FamilyArguments& in) {
  // The usual filling of the benchmarks for arrays of Rydberg atoms.
  constexpr double kDefaultFilling = 0.8;
  return families::kings(in.count(0), in.count_or(1, in.count(0)), in.value_or(2, kDefaultFilling),
                         in.random);
}

Graph build_geometric(const FamilyArguments& in) {
  return families::geometric(in.count(0), in.value_or(1, 8), in.random);
}

Graph build_mesh(const FamilyArguments& in) {
  const Vertex x = in.count(0);
  return families::tetrahedral_mesh({x, in.count_or(1, x), in.count_or(2, x)}, in.random);
}

std::vector<FamilyEntry> benchmark_families() {
  using In = const FamilyArguments&;
  const ParameterRule n{"N", 1};
  // clang-format off
  return {
      {"cycle", {{"N", 3}}, 1, "the cycle on N vertices",
       [](In in) { return families::cycle(in.count(0)); }},
      {"torus", {{"ROWS", 3}, {"COLUMNS", 3}}, 1, "a grid that wraps around (default: square)",
       [](In in) { return families::torus(in.count(0), in.count_or(1, in.count(0))); }},
      {"hypercube", {{"DIMENSION", 0}}, 1, "binary words, adjacent if they differ in one place",
       [](In in) { return families::hamming(in.count(0), 2, 2); }},
      {"hamming", {{"LENGTH", 1}, {"DISTANCE", 1}, {"ALPHABET", 2}}, 2,
       "words, adjacent if closer than DISTANCE (default ALPHABET 2)",
       [](In in) { return families::hamming(in.count(0), in.count(1), in.count_or(2, 2)); }},
      {"paley", {{"PRIME", 5}}, 1, "residues of a prime 4k + 1, adjacent if they differ by a square",
       [](In in) { return families::paley(in.count(0)); }},
      {"kneser", {{"N", 2}, {"K", 1}}, 2, "the K-subsets of N items, adjacent if disjoint",
       [](In in) { return families::kneser(in.count(0), in.count(1)); }},
      {"deletion-code", {{"LENGTH", 1}}, 1, "binary words, adjacent if one deletion confuses them",
       [](In in) { return families::deletion_code(in.count(0)); }},
      {"z-channel-code", {{"LENGTH", 1}}, 1, "binary words, adjacent if losing a 1 confuses them",
       [](In in) { return families::z_channel_code(in.count(0)); }},
      {"frb", {{"CLIQUES", 2}, {"SIZE", 1}}, 2,
       "cliques joined at random, with a hidden stable set that meets each (Model RB)",
       [](In in) { return families::forced_rb(in.count(0), in.count(1), in.random); }},
      {"random", {n, {"EDGES", 0, kLargestWholeNumber}}, 2, "uniform, with exactly EDGES edges",
       [](In in) {
         return families::random_by_count(in.count(0), std::llround(in.values[1]), in.random);
       }},
      {"gnp", {n, {"P", 0, 1, false}}, 2, "each pair is an edge with probability P",
       [](In in) { return families::random_by_density(in.count(0), in.values[1], in.random); }},
      {"geometric", {n, {"DEGREE", 0, kMostGeneratedVertices, false}}, 1,
       "points in a square, each adjacent to about DEGREE near ones (default 8)",
       build_geometric},
      {"triangulated-grid", {{"ROWS", 1}, {"COLUMNS", 1}}, 1,
       "a grid with a random diagonal in each cell (default: square)",
       [](In in) {
         return families::triangulated_grid(in.count(0), in.count_or(1, in.count(0)), in.random);
       }},
      {"kings", {{"ROWS", 1}, {"COLUMNS", 1}, {"FILLING", 0, 1, false}}, 1,
       "a king's moves on the share FILLING of a board (default: square, 0.8)", build_kings},
      {"mesh-3d", {{"X", 1}, {"Y", 1}, {"Z", 1}}, 1,
       "a box of points, cut at random into tetrahedra (default: Y and Z as X)", build_mesh}};
  // clang-format on
}

std::vector<FamilyEntry> network_families() {
  using In = const FamilyArguments&;
  const ParameterRule n{"N", 1};
  const ParameterRule degree{"DEGREE", 0, kMostGeneratedVertices, false};
  // clang-format off
  return {
      {"mesh", {n}, 1, "the square triangulated-grid of about N vertices",
       [](In in) { return families::square_mesh(in.count(0), in.random); }},
      {"road", {n, degree}, 1, "a mesh that keeps the share DEGREE / 6 of its edges (default 3)",
       [](In in) { return families::road(in.count(0), in.value_or(1, 3), in.random); }},
      {"discs", {n, degree}, 1, "another name for geometric", build_geometric},
      {"power-law", {n, degree}, 1,
       "hubs, with degrees of exponent 2.5 and mean about DEGREE (default 8)",
       [](In in) { return families::power_law(in.count(0), in.value_or(1, 8), in.random); }},
      {"hyperbolic", {n, degree}, 1, "hubs and clustering, with a mean of about DEGREE (default 8)",
       [](In in) { return families::hyperbolic(in.count(0), in.value_or(1, 8), in.random); }},
      {"barabasi-albert", {n, {"M", 0}}, 1,
       "each vertex joins M earlier ones, and prefers high degrees (default 4)",
       [](In in) { return families::barabasi_albert(in.count(0), in.count_or(1, 4), in.random); }}};
  // clang-format on
}

std::vector<FamilyEntry> family_table() {
  std::vector<FamilyEntry> table = perfect_families();
  for (FamilyEntry& entry : benchmark_families()) table.push_back(std::move(entry));
  for (FamilyEntry& entry : network_families()) table.push_back(std::move(entry));
  return table;
}

FamilyEntry find_family(std::string_view name) {
  std::string known;
  for (FamilyEntry& entry : family_table()) {
    if (entry.name == name) return std::move(entry);
    known += fmt::format("{}{}", known.empty() ? "" : ", ", entry.name);
  }
  throw InputError(fmt::format("there is no family '{}'; choose one of {}", name, known));
}

void check_parameters(const FamilyEntry& family, std::span<const double> values) {
  if (values.size() < family.required || values.size() > family.rules.size()) {
    std::string usage;
    for (std::size_t k = 0; k < family.rules.size(); ++k) {
      const std::string name = family.rules[k].name;
      usage += k < family.required ? " " + name : " [" + name + "]";
    }
    throw InputError(
        fmt::format("{} takes the parameters{}, but got {}", family.name, usage, values.size()));
  }
  for (std::size_t k = 0; k < values.size(); ++k) {
    const ParameterRule& rule = family.rules[k];
    const bool in_range = values[k] >= rule.least && values[k] <= rule.most;
    if (in_range && (!rule.whole || values[k] == std::floor(values[k]))) continue;
    throw InputError(fmt::format("{}: {} is {}, but must be a {}number from {} to {}", family.name,
                                 rule.name, values[k], rule.whole ? "whole " : "", rule.least,
                                 rule.most));
  }
}

Graph with_shuffled_vertices(const Graph& graph, Random random) {
  std::vector<Vertex> order(graph.vertex_count());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  return induced_subgraph(graph, std::move(order)).graph;
}

}  // namespace

void families::require_room(double vertices, double edges) {
  if (!(vertices <= kMostGeneratedVertices)) {
    throw ResourceError(fmt::format(
        "the graph would have {:.3g} vertices, and the most is {}; choose smaller parameters",
        vertices, kMostGeneratedVertices));
  }
  // The list of edges, with room to grow, and the graph made from it.
  const double bytes = 64 * vertices + 24 * edges;
  constexpr double kSurelyFree = 1 << 20;  // Spares small graphs the look at the machine.
  if (bytes > kSurelyFree && !(bytes <= static_cast<double>(available_memory()))) {
    throw ResourceError(
        fmt::format("a graph of {:.0f} vertices and about {:.3g} edges would need {:.3g} GiB, more "
                    "memory than there is; choose smaller parameters",
                    vertices, edges, bytes / (1 << 30)));
  }
}

std::vector<GraphFamily> graph_families() {
  std::vector<GraphFamily> list;
  for (const FamilyEntry& entry : family_table()) {
    list.push_back({entry.name, {}, entry.required, entry.description});
    for (const ParameterRule& rule : entry.rules) list.back().parameters.emplace_back(rule.name);
  }
  return list;
}

Graph generate(std::string_view family, const std::vector<double>& parameters,
               const GenerateOptions& options) {
  const DefaultFloatMode float_mode;
  const FamilyEntry entry = find_family(family);
  check_parameters(entry, parameters);
  const std::int64_t max_weight = options.max_weight.value_or(1);
  if (max_weight < 1 || max_weight > static_cast<std::int64_t>(kLargestWholeNumber)) {
    throw InputError(fmt::format("max_weight is {}, but must be from 1 to 2^53", max_weight));
  }

  Random for_edges(derive_seed(options.seed, 0));
  Graph graph = entry.build({parameters, for_edges});
  if (options.shuffle) graph = with_shuffled_vertices(graph, Random(derive_seed(options.seed, 1)));
  if (max_weight == 1) return graph;
  Random for_weights(derive_seed(options.seed, 2));
  std::vector<double> weights(graph.vertex_count());
  for (double& weight : weights) weight = static_cast<double>(1 + for_weights.below(max_weight));
  return std::move(graph).with_weights(std::move(weights));
}

}  // namespace thetaset
