#include "pipeline/engine/schedule/branching.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace thetaset {
namespace {

// A branch closes about half a mean weight of the gap, for twice the work. So it pays only on a
// narrow gap. A bound that can still improve gains on the whole graph at once, and a branch in one
// place, so beyond this many vertices the gap must be narrower still.
constexpr double kWidestBranchingGap = 2.5;
constexpr double kSmallBranchingVertices = 1500;
// A gap that a bound cannot close may be the set's fault, so the others first get this multiple of
// its work.
constexpr double kPatienceWithTheSet = 3;

double mean_weight(const Component& component) {
  const auto weights = component.weights();
  return static_cast<double>(std::reduce(weights.begin(), weights.end())) / std::ssize(weights);
}

bool is_worth_following(const BranchAdvice& advice, const Job& job) {
  const OpenComponent& open = job.open();
  if (!open.may_narrow(advice.work)) return false;
  if (advice.is_exhausted && job.work() < kPatienceWithTheSet * advice.work) return false;
  const double smallness = kSmallBranchingVertices / open.component.graph().vertex_count();
  const double widest =
      kWidestBranchingGap * (advice.is_exhausted ? 1 : std::sqrt(std::min(smallness, 1.0)));
  return advice.bound - static_cast<double>(open.cutoff()) <= widest * mean_weight(open.component);
}

}  // namespace

std::optional<Vertex> branching_vertex(const Job& job) {
  std::optional<BranchAdvice> best;
  for (std::size_t kind = 0; kind < job.kind_count(); ++kind) {
    auto advice = job.activity(kind).advise_branch();
    if (advice && (!best || advice->bound < best->bound)) best = std::move(advice);
  }
  if (!best || !is_worth_following(*best, job)) return std::nullopt;
  return best->choose_vertex();
}

void branch_with_warm_children(const Job& job, Vertex vertex, const Budget& budget) {
  job.component().branch(vertex, budget);
  for (const Case& each : job.component().cases()) {
    const std::vector<Vertex> of_kernel = gather(each.vertices, each.parts->kernel().origins());
    for (const Component* child : each.parts->components()) {
      if (child->is_solved()) continue;
      const std::vector<Vertex> origins = gather(of_kernel, child->vertices());
      for (std::size_t kind = 0; kind < job.kind_count(); ++kind) {
        job.activity(kind).hand_down(*child, origins);
      }
    }
  }
}

}  // namespace thetaset
