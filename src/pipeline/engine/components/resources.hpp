// How the components of a run share its threads and its memory.

#pragma once

#include <functional>
#include <vector>

#include "pipeline/engine/components/decomposition.hpp"

namespace thetaset {

/// A component under this share of the kernel may still take this share of the memory, if it is
/// one of at most so many that hold memory at once.
inline constexpr double kSmallComponentShare = 0.01;
inline constexpr std::size_t kMostSmallHolders = 50;

class Resources {
 public:
  Resources(const Graph& graph, const Decomposition& parts);

  bool is_small(const Component& component) const {
    return component.size() < kSmallComponentShare * kernel_size_;
  }

  /// Calls `work` on each of `chosen`, side by side, with its share of the budget's threads and
  /// memory. `holders` is the number of small components that may hold memory at once.
  void work_on(std::span<Component* const> chosen, const Budget& budget,
               const std::function<void(Component&, const Budget&)>& work,
               std::size_t holders = kMostSmallHolders) const;

 private:
  std::uint64_t memory_for(const Component& component, std::size_t holders,
                           const Budget& budget) const;

  double kernel_size_;
  double held_bytes_;
};

}  // namespace thetaset
