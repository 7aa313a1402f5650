#include "pipeline/resources.hpp"

#include <algorithm>

#include "pipeline/entry.hpp"
#include "solver/sdp/sdp_solver.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// What the input, the steps, the components and their covers hold for each vertex and edge.
constexpr double kHeldBytesPerVertex = 150;
constexpr double kHeldBytesPerEdge = 20;
// A component is large if, on one thread, it would take this many times a fair share of the time.
constexpr double kLargeShare = 1.5;

}  // namespace

Resources::Resources(const Graph& graph, const Decomposition& parts)
    : kernel_size_(parts.size()),
      held_bytes_(kHeldBytesPerVertex * graph.vertex_count() +
                  kHeldBytesPerEdge * static_cast<double>(graph.edge_count())) {}

std::uint64_t Resources::memory_for(const Component& component, std::size_t holders,
                                    const Budget& budget) const {
  constexpr double kPlenty = 1e18;
  const double spare = std::clamp(static_cast<double>(budget.memory()) - held_bytes_, 0.0, kPlenty);
  const double least_share =
      kSmallComponentShare * kMostSmallHolders / std::max(holders, kMostSmallHolders);
  return static_cast<std::uint64_t>(spare *
                                    std::clamp(component.size() / kernel_size_, least_share, 1.0));
}

void Resources::work_on(std::vector<Component*> chosen, const Budget& budget,
                        const std::function<void(Component&, const Budget&)>& work,
                        std::size_t holders) const {
  std::ranges::stable_sort(chosen, std::greater(), &Component::size);
  double size_left = 0;
  for (const Component* component : chosen) size_left += component->size();

  std::span<Component*> rest = chosen;
  while (!rest.empty() && rest.front()->size() * budget.threads() > kLargeShare * size_left) {
    work(*rest.front(), budget.with_memory(memory_for(*rest.front(), holders, budget)));
    size_left -= rest.front()->size();
    rest = rest.subspan(1);
  }
  const Budget serial = budget.with_threads(1);
  run_tasks(rest.size(), budget.threads(), [&](std::size_t i) {
    work(*rest[i], serial.with_memory(memory_for(*rest[i], holders, budget)));
  });
}

std::uint64_t comfortable_memory(const Graph& graph) {
  // Room for a rank of 64 and a sparse Cholesky factor, or for the dense solvers' matrices.
  const double n = graph.vertex_count();
  const auto m = static_cast<double>(graph.edge_count());
  const double low_rank = 6000 * n + 400 * m;
  const double dense = cheapest_sdp_cost(graph, ThetaOptions().tolerance, UINT64_MAX).bytes;
  return static_cast<std::uint64_t>(1e6 + low_rank + 2 * dense);
}

}  // namespace thetaset
