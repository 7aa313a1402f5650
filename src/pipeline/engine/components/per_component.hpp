// State that a source of sets or bounds keeps for each component, outside the component itself.

#pragma once

#include <memory>
#include <mutex>
#include <unordered_map>

#include "pipeline/engine/components/component.hpp"

namespace thetaset {

/// Threads that work on different components may use it at once.
template <typename State>
class PerComponent {
 public:
  /// Null if the component has none.
  State* find(const Component& component) const {
    const std::scoped_lock lock(mutex_);
    const auto entry = states_.find(&component);
    return entry == states_.end() ? nullptr : entry->second.get();
  }

  State& put(const Component& component, std::unique_ptr<State> state) {
    const std::scoped_lock lock(mutex_);
    return *(states_[&component] = std::move(state));
  }

 private:
  mutable std::mutex mutex_;
  std::unordered_map<const Component*, std::unique_ptr<State>> states_;
};

}  // namespace thetaset
