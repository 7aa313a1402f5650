#include "pipeline/engine/run/checkpoint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>

#include "arithmetic/random.hpp"
#include "checker/digest.hpp"
#include "graph/stable_set.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/io.hpp"

namespace thetaset {
namespace {

// The pause after a save is this share of the run so far, within these limits, and at least ten
// times what the save took.
constexpr double kPauseShare = 0.1;
constexpr double kShortestPause = 1;
constexpr double kLongestPause = 60;

bool is_stable_set(const Graph& graph, std::span<const Vertex> set) {
  return std::ranges::all_of(set, [&](Vertex v) { return v >= 0 && v < graph.vertex_count(); }) &&
         !find_conflict(graph, set);
}

bool passes_again(const Graph& graph, const DualProof& saved, double failure_probability,
                  const Budget& budget) {
  const std::uint64_t seed = unpredictable_seed();  // Whoever wrote the file may know the run's.
  return check_dual(graph, saved.dual, saved.method, seed, failure_probability, budget).proved;
}

Iterate carried(Iterate iterate, const Renumbering& numbering, Renumbering::Toward toward) {
  return {numbering.carry(std::move(iterate.primal), toward),
          {numbering.on_vertices(std::move(iterate.dual.diagonal), toward),
           numbering.on_edges(std::move(iterate.dual.off_diagonal), toward)},
          iterate.iterations};
}

// A vertex that is not in the graph stays so, and the check then refuses it.
SavedPatches renamed(SavedPatches saved, const Renumbering& numbering, Renumbering::Toward toward) {
  if (!numbering.changes()) return saved;
  VertexLists patches;
  std::vector<Vertex> patch;
  for (std::size_t p = 0; p < saved.cover.patches.size(); ++p) {
    patch.clear();
    for (const Vertex v : saved.cover.patches[p]) {
      const bool is_vertex = v >= 0 && v < numbering.graph().vertex_count();
      patch.push_back(is_vertex ? numbering.carry(v, toward) : v);
    }
    patches.push_back(patch);
  }
  saved.cover.patches = std::move(patches);
  return saved;
}

// Throws ResourceError if the saved dual cannot be checked within the memory.
void restore_component(Component& component, const SavedComponent& saved, const RunState& run,
                       const Budget& budget) {
  // With the solvers' two thirds, the checks of a run then add up to its failure probability.
  const double failure_probability = component.lineage().failure_probability / 2;
  constexpr auto kOwn = Renumbering::Toward::source;
  const Renumbering stored = component.stored_numbering();
  const Graph& graph = stored.graph();
  if (is_stable_set(graph, saved.set)) {
    component.offer_set(stored.carry(make_maximal(graph, saved.set), kOwn));
  }
  if (saved.patches.cover.patches.size() > 0) {
    run.patches.resume(component, renamed(saved.patches, stored, kOwn), budget);
  }
  SdpBounds& sdp = run.sdp;
  if (fits(graph, saved.best_primal)) {
    sdp.solver(component).interval().offer_primal(stored.carry(saved.best_primal, kOwn), budget);
  }
  const Dual& dual = saved.best_dual.dual;
  if (!dual.q.empty() && passes_again(graph, saved.best_dual, failure_probability, budget)) {
    sdp.solver(component).interval().offer_proved(
        {stored.carry(dual, kOwn), saved.best_dual.method});
    sdp.publish(component);
  }
  // A solver that had finished left only its best bounds.
  Iterate start = fits(graph, saved.iterate) ? saved.iterate
                                             : Iterate{saved.best_primal,
                                                       {dual.diagonal, dual.off_diagonal},
                                                       saved.iterate.iterations};
  if (fits(graph, start)) sdp.solver(component).start_from(carried(std::move(start), stored, kOwn));
}

SavedComponent state_of(const Component& component, const RunState& run) {
  constexpr auto kStored = Renumbering::Toward::renumbered;
  const Renumbering stored = component.stored_numbering();
  SavedComponent saved{stored.carry(component.heaviest_set(), kStored)};
  const PatchSolver* patches = run.patches.solver_if_any(component);
  if (patches != nullptr && patches->best())
    saved.patches = renamed(patches->saved(), stored, kStored);
  if (const SdpSolver* sdp = run.sdp.solver_if_any(component)) {
    const ProvedInterval& interval = sdp->interval();
    saved.iterate = carried(sdp->iterate(), stored, kStored);
    saved.best_primal = stored.carry(interval.primal(), kStored);
    if (!interval.dual().q.empty()) {
      saved.best_dual = {stored.carry(interval.dual(), kStored), interval.method()};
    }
  }
  return saved;
}

bool needs_solver(const Component& component) { return !component.is_clique(); }

}  // namespace

Checkpoint::Checkpoint(std::filesystem::path path, const Graph& graph)
    : path_(std::move(path)), graph_(graph) {
  check_writable(path_);
  const std::string digest = graph_digest(graph);
  saved_ = read_checkpoint(path_).value_or(SavedRun{digest});
  if (saved_.graph_digest != digest) {
    throw InputError(fmt::format(
        "{}: the checkpoint was made for another graph or other weights, or with other vertices "
        "kept or excluded; name another file",
        path_.string()));
  }
}

const std::string& Checkpoint::digest_of(const Component& component) {
  std::string& digest = digests_[&component];
  if (digest.empty()) digest = graph_digest(component.stored_numbering().graph());
  return digest;
}

void Checkpoint::keep_if_heavier(std::vector<Vertex> set) {
  const WeightUnit unit(graph_);
  if (unit.units_down(graph_, set) > unit.units_down(graph_, saved_.set)) {
    saved_.set = std::move(set);
  }
}

// Version 1 holds sets only for the components of a kernel. It was made by one of four choices of
// rules, so each is tried, and its components are looked up.
void Checkpoint::gather_sets_of_other_kernels(const Budget& budget) {
  const WeightUnit unit(graph_);
  for (const RuleSet rules :
       {RuleSet::stable_set(), RuleSet::theta(), RuleSet::paper(), RuleSet::none()}) {
    const Kernel kernel = reduce(graph_, unit, rules, budget);
    std::vector<Vertex> set;
    for (const Subgraph& part : split_into_components(kernel.graph)) {
      const auto entry = saved_.components.find(graph_digest(part.graph));
      if (entry == saved_.components.end() || !is_stable_set(part.graph, entry->second.set))
        continue;
      for (const Vertex v : entry->second.set) set.push_back(part.vertices[v]);
    }
    if (!set.empty()) keep_if_heavier(kernel.lift(make_maximal(kernel.graph, set)));
  }
}

bool Checkpoint::holds_largest_component(const Kernel& kernel, int threads) const {
  auto components = component_vertices(kernel.graph, threads);
  if (components.empty()) return true;
  auto& largest = *std::ranges::max_element(components, {}, &std::vector<Vertex>::size);
  const Subgraph part = induced_subgraph(kernel.graph, std::move(largest), threads);
  return saved_.components.contains(graph_digest(part.graph));
}

void Checkpoint::choose_kernel(Kernel& cheap, const Budget& budget) {
  if (saved_.components.empty() || holds_largest_component(cheap, budget.threads())) return;
  Kernel whole = reduce(graph_, WeightUnit(graph_), RuleSet::stable_set(), budget);
  if (budget.expired()) {
    restored_whole_ = false;
  } else if (holds_largest_component(whole, budget.threads())) {
    cheap = std::move(whole);
  }
}

void Checkpoint::restore(const RunState& run, const Budget& budget) {
  if (!is_stable_set(graph_, saved_.set)) saved_.set.clear();
  const std::size_t missing = restore_components(run.parts, run, budget);
  has_other_kernel_ = missing > 0 && !saved_.components.empty();
  if (saved_.set.empty() && !saved_.components.empty()) gather_sets_of_other_kernels(budget);
  if (!saved_.set.empty()) run.parts.offer_set(make_maximal(graph_, saved_.set));
  restored_whole_ = restored_whole_ && (!budget.expired() || saved_.is_empty());
}

void Checkpoint::restore_refinement(const Decomposition& parts, const RunState& run,
                                    const Budget& budget) {
  restore_components(parts, run, budget);
}

std::size_t Checkpoint::restore_components(const Decomposition& parts, const RunState& run,
                                           const Budget& budget) {
  if (saved_.components.empty()) return 0;
  std::vector<Component*> known = parts.components_where(needs_solver);
  const std::size_t missing = std::erase_if(known, [&](const Component* component) {
    return !saved_.components.contains(digest_of(*component));
  });
  std::atomic<bool> lacked_memory = false;
  run.resources.work_on(known, budget, [&](Component& component, const Budget& share) {
    try {
      restore_component(component, saved_.components.at(digests_.at(&component)), run, share);
    } catch (const ResourceError&) {
      lacked_memory = true;
    }
  });
  for (const Component* component : known) saved_.components.erase(digest_of(*component));
  if (!known.empty() && (budget.expired() || lacked_memory)) restored_whole_ = false;
  if (lacked_memory) {
    failure_ = "the checkpoint needs more memory than this run has, and was left as it is";
  }
  return missing;
}

std::vector<std::string> Checkpoint::warnings() const {
  std::vector<std::string> warnings;
  if (has_other_kernel_) {
    warnings.emplace_back(
        "the checkpoint was made with other reductions, so this run takes its best set but not all "
        "of its bounds and solver states; to go on from those, use the options that made it");
  }
  if (!failure_.empty()) warnings.push_back(failure_);
  return warnings;
}

void Checkpoint::save(const RunState& run, const Budget& budget) {
  if (!restored_whole_) return;  // The file is ahead of this run.
  const double started = budget.elapsed_seconds();
  keep_if_heavier(run.parts.heaviest_lifted_set());
  std::vector<const Component*> worked_on;
  run.parts.for_each_descendant([&](const Component& component) {
    if (!needs_solver(component)) return;
    worked_on.push_back(&component);
    saved_.components[digest_of(component)] = state_of(component, run);
  });
  try {
    write_checkpoint(path_, saved_);
    failure_.clear();
  } catch (const std::runtime_error& error) {
    failure_ = fmt::format("the checkpoint was not saved: {}", error.what());
  }
  for (const Component* component : worked_on) saved_.components.erase(digest_of(*component));

  const double now = budget.elapsed_seconds();
  next_save_ = now + std::max(std::clamp(kPauseShare * now, kShortestPause, kLongestPause),
                              10 * (now - started));
}

}  // namespace thetaset
