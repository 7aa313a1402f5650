#pragma once

#include <algorithm>
#include <memory>
#include <numeric>

#include "arithmetic/directed.hpp"
#include "checker/certificate_data.hpp"
#include "checker/digest.hpp"
#include "checker/totals.hpp"
#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"
#include "helpers/graphs.hpp"
#include "reduce/reduce.hpp"
#include "solver/cover/greedy_cover.hpp"
#include "solver/search/search.hpp"
#include "thetaset/verify.hpp"

// Valid certificates with evidence of a chosen kind, made without an SDP solver.

namespace thetaset::testing {

enum class Evidence { cover, tree, cholesky, lanczos };

/// Z = Σ_C a_C (1, −1_C)(1, −1_C)ᵀ is feasible for a clique cover; a shift makes it definite.
inline Dual dual_from_cover(const Graph& graph, const WeightUnit& unit, const CliqueCover& cover) {
  const auto edges = graph.edges();
  Dual dual{1.02 * unit.value_up(cover.total()),
            {},
            std::vector<double>(graph.vertex_count()),
            std::vector<double>(edges.size())};
  for (std::size_t i = 0; i < cover.amounts.size(); ++i) {
    for (const Vertex u : cover.cliques[i]) {
      for (const Vertex v : cover.cliques[i]) {
        const auto edge = std::ranges::lower_bound(edges, Edge{u, v}) - edges.begin();
        if (u <= v)
          (u == v ? dual.diagonal[u] : dual.off_diagonal[edge]) += unit.value_up(cover.amounts[i]);
      }
    }
  }
  for (double& entry : dual.diagonal) {
    dual.q.push_back(-1.006 * entry);
    entry *= 1.01;
  }
  return dual;
}

inline CertificateData sample_certificate(const Graph& graph, CertificateKind kind, RuleSet rules,
                                          Evidence evidence) {
  const WeightUnit unit(graph);
  const Kernel kernel = reduce(graph, unit, rules);
  CertificateData data{.kind = kind, .digest = graph_digest(graph)};
  std::vector<ProofNode> leaves;
  std::vector<Vertex> kernel_set;
  Units bound = kernel.offset;
  ThetaTotals interval(unit);
  interval.add_offset(kernel.offset, kernel.excess);
  for (const Subgraph& part : split_into_components(kernel.graph)) {
    const auto weights = gather(kernel.weights, part.vertices);
    const SearchResult found = search(part.graph, weights, {}, kInfinity, true);
    const CliqueCover cover = greedy_cover(part.graph, weights);
    ProofNode& proof = leaves.emplace_back(ProofNode{cover});
    double upper = unit.value_up(cover.total());
    if (evidence == Evidence::cover) {
      bound += stable_set_bound(weights, cover.total());
    } else if (evidence == Evidence::tree) {
      proof.rule = found.tree.value_or(SearchTree{});
      bound += found.weight;
    } else {
      const DualProof dual{dual_from_cover(part.graph, unit, cover),
                           evidence == Evidence::lanczos ? DefinitenessMethod{Proof::lanczos, 1e-3}
                                                         : DefinitenessMethod{}};
      proof.rule = dual;
      upper = dual.dual.t;
      bound += stable_set_bound(weights, unit.units_down(upper));
    }
    if (kind == CertificateKind::theta) proof.set = found.set;
    interval.add(weight_of(part.graph, found.set), upper);
    for (const Vertex v : found.set) kernel_set.push_back(part.vertices[v]);
  }
  data.proof = reduce_and_split(kernel.steps, std::move(leaves));
  data.lower = interval.lower();
  data.upper = interval.upper();
  if (kind == CertificateKind::solve) {
    data.set = kernel.lift(kernel_set);
    const SolveTotals totals = solve_totals(graph, unit, data.set, bound);
    data.lower = totals.weight;
    data.upper = totals.upper_bound;
  }
  return data;
}

inline CertificateData sample_certificate(const Graph& graph, Evidence evidence) {
  return sample_certificate(graph, CertificateKind::solve, RuleSet::stable_set(), evidence);
}

/// The parts of a proof that reduces, splits, and bounds each component by a leaf.
template <typename Data>
auto& steps_of(Data& data) {
  return std::get<Reduction>(data.proof.rule).steps;
}
template <typename Data>
auto& leaves_of(Data& data) {
  return data.proof.children.at(0).children;
}

inline void erase_leaf(CertificateData& data, std::size_t index) {
  leaves_of(data).erase(leaves_of(data).begin() + static_cast<std::ptrdiff_t>(index));
  --std::get<Split>(data.proof.children[0].rule).parts;
}

/// A part that the reductions remove, and two that they cannot.
inline Graph sample_graph() {
  return disjoint_union(with_integer_weights(random_graph(12, 0.25, 1), 9, 1),
                        disjoint_union(paley(13), paley(17)));
}

inline Certificate as_certificate(const CertificateData& data) {
  return Certificate(std::make_shared<const CertificateData>(data));
}

inline VerifyResult verify_data(const Graph& graph, const CertificateData& data) {
  return verify(graph, as_certificate(data), {.threads = 1});
}

}  // namespace thetaset::testing
