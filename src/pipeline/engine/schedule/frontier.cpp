#include "pipeline/engine/schedule/frontier.hpp"

#include <algorithm>
#include <utility>

namespace thetaset {
namespace {

void keep_best_leaves(std::vector<Leaf>& leaves, std::size_t first, const FrontierRules& rules) {
  const auto priority = [&](const Leaf& leaf) {
    return std::pair(rules.is_started(*leaf.component), leaf.component->bound() - leaf.cutoff);
  };
  const auto own = std::span(leaves).subspan(first);
  std::ranges::stable_sort(own, std::greater(), priority);
  const std::size_t started =
      std::ranges::count_if(own, [&](const Leaf& leaf) { return priority(leaf).first; });
  leaves.resize(first + std::min(own.size(), std::max(started, rules.width)));
}

void collect_leaves(Component& component, Units cutoff, bool is_under_branch,
                    const FrontierRules& rules, std::vector<Leaf>& leaves) {
  cutoff = std::max(cutoff, component.weight());
  if (component.cases().empty()) return leaves.push_back({&component, cutoff});
  const bool is_branch = component.cases().size() > 1;
  const std::size_t first = leaves.size();
  for (const Case& each : component.cases()) {
    const Units excess = each.bound() - cutoff;
    if (excess <= 0) continue;
    for (Component* part : each.parts->components()) {
      if (rules.is_finished(*part)) continue;
      collect_leaves(*part, part->bound() - excess, is_under_branch || is_branch, rules, leaves);
    }
  }
  if (is_branch && !is_under_branch) keep_best_leaves(leaves, first, rules);
}

}  // namespace

std::vector<Leaf> choose_leaves(std::span<Component* const> tops, const FrontierRules& rules) {
  std::vector<Leaf> leaves;
  for (Component* top : tops) collect_leaves(*top, 0, false, rules, leaves);
  return leaves;
}

}  // namespace thetaset
