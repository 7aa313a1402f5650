// Carries stable sets between a graph and its kernel.
//
// lift() undoes the steps from the last to the first. When it meets a step, it knows the set in the
// graph that the step left, which settles the choice that the step put off. project() goes
// forwards, and at each step trades the set for one that the smaller graph can express, at no loss
// beyond the step's offset.

#include <algorithm>
#include <numeric>
#include <utility>

#include "reduce/reducer.hpp"
#include "support/assert.hpp"
#include "support/large_vector.hpp"

namespace thetaset {
namespace {

// A set among the original vertices and those that steps made.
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

// The first set of a struction's table (see StableSets::write_table), which loses it.
struct TableEntry {
  explicit TableEntry(std::span<const Vertex>& table) {
    const auto end = std::ranges::find_if(table, [](Vertex entry) { return entry < 0; });
    positions = {table.begin(), end};
    stand_in = ~*end;
    table = table.subspan(positions.size() + 1);
  }

  std::span<const Vertex> positions;  // Of its members, in the step.
  Vertex stand_in = 0;                // Counted from the step's first new vertex.
};

// At most one of the new vertices, from `first_made` on, is chosen. Its own set replaces it.
void lift_struction(std::span<const Vertex> step, std::span<const Vertex> table, Vertex first_made,
                    Choice& choice) {
  while (!table.empty()) {
    const TableEntry entry(table);
    if (!choice.has(first_made + entry.stand_in)) continue;
    for (const Vertex position : entry.positions) choice.set(step[position], true);
    return;
  }
  choice.set(step[0], true);
}

// The chosen neighbours are in the table unless they weigh no more than the offset gains.
void project_struction(std::span<const Vertex> step, std::span<const Vertex> table,
                       Vertex first_made, Choice& choice) {
  const auto chosen = std::ranges::count_if(step, [&](Vertex v) { return choice.has(v); });
  const auto is_chosen = [&](Vertex position) { return choice.has(step[position]); };
  while (!table.empty()) {
    const TableEntry entry(table);
    if (std::ssize(entry.positions) == chosen && std::ranges::all_of(entry.positions, is_chosen)) {
      return choice.set(first_made + entry.stand_in, true);
    }
  }
}

}  // namespace

Kernel Reducer::finish(int threads) && {
  THETASET_ASSERT(kernel_.surroundings.size() == kernel_.steps.size());
  Subgraph living = snapshot(threads);
  kernel_.graph = std::move(living.graph);
  kernel_.vertices = std::move(living.vertices);
  reserve_large(kernel_.weights, kernel_.vertices.size());
  for (const Vertex v : kernel_.vertices) kernel_.weights.push_back(graph_.weight(v));
  return std::move(kernel_);
}

void Kernel::renumber(std::span<const Vertex> originals, Vertex first_made) {
  THETASET_ASSERT(std::ssize(originals) == original_count);
  const auto renumber_all = [&](std::span<Vertex> list) {
    for (Vertex& v : list)
      v = v < original_count ? originals[v] : first_made + (v - original_count);
  };
  renumber_all(vertices);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    renumber_all(steps.vertices.edit(i));
    std::span<Vertex> around = surroundings.edit(i);
    // A struction's table holds positions, and an unconfined vertex's lists start with their sizes.
    if (steps.kinds[i] == StepKind::unconfined) {
      for (; !around.empty(); around = around.subspan(1 + around[0])) {
        renumber_all(around.subspan(1, around[0]));
      }
    } else if (steps.kinds[i] != StepKind::struction) {
      renumber_all(around);
    }
  }
}

void Kernel::append_log(const Kernel& later) {
  offset += later.offset;
  steps.kinds.insert(steps.kinds.end(), later.steps.kinds.begin(), later.steps.kinds.end());
  steps.flows.insert(steps.flows.end(), later.steps.flows.begin(), later.steps.flows.end());
  steps.vertices.append(later.steps.vertices);
  surroundings.append(later.surroundings);
}

void Kernel::go_on_with(Kernel later) {
  later.renumber(vertices, original_count + made_count);
  append_log(later);
  made_count += later.made_count;
  graph = std::move(later.graph);
  weights = std::move(later.weights);
  vertices = std::move(later.vertices);
  was_cut_short = later.was_cut_short;
}

double Kernel::bytes() const {
  const std::size_t listed = steps.vertices.joined().size() + surroundings.joined().size() +
                             2 * static_cast<std::size_t>(graph.edge_count());
  const std::size_t per_vertex = sizeof(Units) + sizeof(Vertex) + 2 * sizeof(double);
  return static_cast<double>(listed * sizeof(Vertex) + steps.size() * 2 * sizeof(std::size_t) +
                             vertices.size() * per_vertex);
}

std::vector<Vertex> Kernel::lift(std::span<const Vertex> kernel_set) const {
  Vertex made = original_count + made_count;
  Choice choice(made);
  for (const Vertex v : kernel_set) choice.set(vertices[v], true);
  for (std::size_t i = steps.size(); i-- > 0;) {
    const auto step = steps.vertices[i];
    const auto around = surroundings[i];
    switch (steps.kinds[i]) {
      case StepKind::fold:
        if (choice.has(--made)) choice.set_all(around, true);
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
      case StepKind::struction:
        made -= around[0];
        lift_struction(step, around.subspan(1), made, choice);
        break;
      case StepKind::domination:
      case StepKind::unconfined:
      case StepKind::exchange:
        break;
    }
  }
  THETASET_ASSERT(made == original_count);  // Every new vertex has been undone.
  std::vector<Vertex> set;
  for (Vertex v = 0; v < original_count; ++v) {
    if (choice.has(v)) set.push_back(v);
  }
  return set;
}

std::vector<Vertex> Kernel::origins() const {
  std::vector<Vertex> origin(original_count);
  std::iota(origin.begin(), origin.end(), 0);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps.kinds[i] != StepKind::fold && steps.kinds[i] != StepKind::struction) continue;
    const Vertex centre = origin[steps.vertices[i][0]];
    origin.insert(origin.end(), steps.kinds[i] == StepKind::fold ? 1 : surroundings[i][0], centre);
  }
  return gather(origin, vertices);
}

std::vector<Vertex> Kernel::project(std::span<const Vertex> original_set) const {
  Vertex made = original_count;
  // Vertices that have left may stay chosen: no later step reads them.
  Choice choice(original_count + made_count);
  choice.set_all(original_set, true);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const auto step = steps.vertices[i];
    switch (steps.kinds[i]) {
      case StepKind::domination:
      case StepKind::twin:
        if (choice.has(step[0])) choice.set(step[1], true);
        break;
      case StepKind::fold:
        choice.set(made++, choice.has_all(surroundings[i]));
        break;
      case StepKind::funnel:
        if (!choice.has(step[1])) choice.set_all(surroundings[i], false);
        break;
      case StepKind::unconfined:
        swap_out_unconfined(step, surroundings[i], choice);
        break;
      case StepKind::exchange:
        if (!choice.has(step[0])) break;
        choice.set_all(step, false);
        choice.set(step[1], true);
        break;
      case StepKind::struction:
        project_struction(step, surroundings[i].subspan(1), made, choice);
        made += surroundings[i][0];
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
