#include "pipeline/routes/restriction/restricted.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "checker/certificate_data.hpp"
#include "checker/digest.hpp"
#include "support/assert.hpp"
#include "support/float_mode.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {

std::vector<Vertex> checked_initial_set(const Graph& graph, std::span<const Vertex> list,
                                        SetKind kind) {
  if (list.empty()) return {};
  std::vector<Vertex> set = as_vertex_set(graph, list, "the initial set");
  if (const auto pair = find_clash(graph, set, kind)) {
    throw InputError(fmt::format("the initial set is not stable: vertices {} and {} are adjacent{}",
                                 pair->u, pair->v,
                                 kind == SetKind::clique ? " in the complement" : ""));
  }
  std::erase_if(set, [&](Vertex v) { return graph.weight(v) <= 0; });
  return set;
}

SolveResult solve_restricted(SolveFunction unrestricted, SetKind kind, const Graph& graph,
                             SolveOptions options, const Budget& budget) {
  const DefaultFloatMode mode;
  const Restriction restriction =
      checked_restriction(graph, std::exchange(options.restriction, {}), kind);
  const Graph restricted = restricted_graph(graph, restriction, kind);
  options.initial_set = checked_initial_set(graph, options.initial_set, kind);
  const auto ruled_out =
      std::erase_if(options.initial_set, [&](Vertex v) { return restricted.weight(v) <= 0; });

  SolveResult result = unrestricted(restricted, options, budget);
  THETASET_ASSERT(std::ranges::includes(result.set, restriction.keep));
  if (ruled_out > 0) {
    result.warnings.push_back(
        fmt::format("the initial set lost {} of its vertices, as excluded or adjacent to kept ones",
                    ruled_out));
  }
  if (result.certificate) {
    auto data = std::make_shared<CertificateData>(result.certificate->data());
    data->digest = graph_digest(graph);
    data->restriction = restriction;
    result.certificate = Certificate(std::move(data));
  }
  return result;
}

}  // namespace thetaset
