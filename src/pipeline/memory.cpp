#include "pipeline/entry.hpp"
#include "solver/sdp/sdp_solver.hpp"

namespace thetaset {

std::uint64_t comfortable_memory(const Graph& graph) {
  // Room for a rank of 64 and a sparse Cholesky factor, or for the dense solvers' matrices.
  const double n = graph.vertex_count();
  const auto m = static_cast<double>(graph.edge_count());
  const double low_rank = 6000 * n + 400 * m;
  const double dense = cheapest_sdp_cost(graph, ThetaOptions().tolerance, UINT64_MAX).bytes;
  return static_cast<std::uint64_t>(1e6 + low_rank + 2 * dense);
}

}  // namespace thetaset
