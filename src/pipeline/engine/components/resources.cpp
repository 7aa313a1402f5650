#include "pipeline/engine/components/resources.hpp"

#include <algorithm>

#include "support/threads.hpp"

namespace thetaset {
namespace {

// What the input, the steps, the components and their covers hold for each vertex and edge.
constexpr double kHeldBytesPerVertex = 150;
constexpr double kHeldBytesPerEdge = 20;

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

void Resources::work_on(std::span<Component* const> chosen, const Budget& budget,
                        const std::function<void(Component&, const Budget&)>& work,
                        std::size_t holders) const {
  std::vector<double> sizes;
  sizes.reserve(chosen.size());
  for (const Component* component : chosen) sizes.push_back(component->size());
  const int all = budget.threads();
  share_by_size(sizes, all, [&](std::size_t k, int threads) {
    // One that has all the threads also gets those that a batch lends later.
    const Budget share =
        threads == all && chosen.size() == 1 ? budget : budget.with_threads(threads);
    work(*chosen[k], share.with_memory(memory_for(*chosen[k], holders, budget)));
  });
}

}  // namespace thetaset
