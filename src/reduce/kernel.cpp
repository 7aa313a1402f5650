// Carries stable sets between a graph and its kernel.
//
// lift() undoes the steps from the last to the first. When it meets a step, it knows the set in the
// graph that the step left, which settles the choice that the step put off. project() goes
// forwards, and at each step trades the set for one that the smaller graph can express, at no loss
// beyond the step's offset.

#include <algorithm>
#include <utility>

#include "checker/totals.hpp"
#include "reduce/reducer.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// A set among the original vertices and those that folds made.
class Choice {
 public:
  explicit Choice(Vertex count) : chosen_(count) {}

  bool has(Vertex v) const { return chosen_[v] != 0; }
  bool has_any(std::span<const Vertex> vertices) const {
    return std::ranges::any_of(vertices, [&](Vertex v) { return has(v); });
  }
  bool has_all(std::span<const Vertex> vertices) const {
    return std::ranges::all_of(vertices, [&](Vertex v) { return has(v); });
  }
  void set(Vertex v, bool chosen) { chosen_[v] = chosen ? 1 : 0; }
  void set_all(std::span<const Vertex> vertices, bool chosen) {
    for (const Vertex v : vertices) set(v, chosen);
  }

 private:
  std::vector<char> chosen_;
};

// Reads a count and that many vertices.
std::span<const Vertex> take_counted(std::span<const Vertex>& rest) {
  const auto list = rest.subspan(1, rest[0]);
  rest = rest.subspan(1 + list.size());
  return list;
}

// Follows the refutation of an unconfined vertex. The first child whose outer neighbours are not
// all chosen can be swapped in at no loss; that frees an earlier child, and in the end evicts v.
void swap_out_unconfined(std::span<const Vertex> step, std::span<const Vertex> swaps,
                         Choice& choice) {
  while (choice.has(step[0])) {
    auto rest = swaps;
    for (std::size_t child = 1; child < step.size(); ++child) {
      const auto inner = take_counted(rest);
      const auto outer = take_counted(rest);
      if (child + 1 < step.size() && choice.has_all(outer)) continue;
      choice.set_all(inner, false);
      choice.set_all(outer, false);
      choice.set(step[child], true);
      break;
    }
  }
}

}  // namespace

Kernel Reducer::finish(const Graph& original) && {
  THETASET_ASSERT(kernel_.surroundings.size() == kernel_.steps.size());
  Subgraph living = graph_.snapshot(unit_);
  kernel_.graph = std::move(living.graph);
  kernel_.vertices = std::move(living.vertices);
  kernel_.weights.reserve(kernel_.vertices.size());
  for (const Vertex v : kernel_.vertices) kernel_.weights.push_back(graph_.weight(v));
  kernel_.excess = rounding_excess(original, unit_, kernel_.graph, kernel_.weights);
  return std::move(kernel_);
}

std::vector<Vertex> Kernel::lift(std::span<const Vertex> kernel_set) const {
  Vertex folded = original_count + fold_count;
  Choice choice(folded);
  for (const Vertex v : kernel_set) choice.set(vertices[v], true);
  for (std::size_t i = steps.size(); i-- > 0;) {
    const auto step = steps.vertices[i];
    const auto around = surroundings[i];
    switch (steps.kinds[i]) {
      case StepKind::fold:
        if (choice.has(--folded)) choice.set_all(around, true);
        [[fallthrough]];
      case StepKind::simplicial:
      case StepKind::heavy:
        choice.set(step[0], !choice.has_any(around));
        break;
      case StepKind::twin:
        choice.set(step[0], choice.has(step[1]));
        break;
      case StepKind::crown:
        for (std::size_t pair = 0; pair < step.size(); pair += 2) choice.set(step[pair], true);
        break;
      case StepKind::funnel:
        if (choice.has_any(around)) choice.set(step[1], true);
        choice.set(step[0], !choice.has(step[1]));
        break;
      case StepKind::domination:
      case StepKind::unconfined:
        break;
    }
  }
  THETASET_ASSERT(folded == original_count);  // Every fold has been undone.
  std::vector<Vertex> set;
  for (Vertex v = 0; v < original_count; ++v) {
    if (choice.has(v)) set.push_back(v);
  }
  return set;
}

std::vector<Vertex> Kernel::project(std::span<const Vertex> original_set) const {
  Vertex folded = original_count;
  // Vertices that have left may stay chosen: no later step reads them.
  Choice choice(original_count + fold_count);
  choice.set_all(original_set, true);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const auto step = steps.vertices[i];
    switch (steps.kinds[i]) {
      case StepKind::domination:
      case StepKind::twin:
        if (choice.has(step[0])) choice.set(step[1], true);
        break;
      case StepKind::fold:
        choice.set(folded++, choice.has_all(surroundings[i]));
        break;
      case StepKind::funnel:
        if (!choice.has(step[1])) choice.set_all(surroundings[i], false);
        break;
      case StepKind::unconfined:
        swap_out_unconfined(step, surroundings[i], choice);
        break;
      case StepKind::simplicial:
      case StepKind::heavy:
      case StepKind::crown:
        break;
    }
  }
  std::vector<Vertex> set;
  for (Vertex v = 0; v < std::ssize(vertices); ++v) {
    if (choice.has(vertices[v])) set.push_back(v);
  }
  return set;
}

}  // namespace thetaset
