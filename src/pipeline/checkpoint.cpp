#include "pipeline/checkpoint.hpp"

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

// Throws ResourceError if the saved dual cannot be checked within the memory.
void restore_component(Component& component, const SavedComponent& saved,
                       double failure_probability, const Budget& budget) {
  constexpr auto kOwn = Renumbering::Toward::source;
  const Renumbering stored = component.stored_numbering();
  const Graph& graph = stored.graph();
  if (is_stable_set(graph, saved.set)) {
    component.offer_set(stored.carry(make_maximal(graph, saved.set), kOwn));
  }
  if (fits(graph, saved.best_primal)) {
    component.sdp().interval().offer_primal(stored.carry(saved.best_primal, kOwn), budget);
  }
  const Dual& dual = saved.best_dual.dual;
  if (!dual.q.empty() && passes_again(graph, saved.best_dual, failure_probability, budget)) {
    component.sdp().interval().offer_proved({stored.carry(dual, kOwn), saved.best_dual.method});
  }
  // A solver that had finished left only its best bounds.
  Iterate start = fits(graph, saved.iterate) ? saved.iterate
                                             : Iterate{saved.best_primal,
                                                       {dual.diagonal, dual.off_diagonal},
                                                       saved.iterate.iterations};
  if (fits(graph, start)) component.sdp().start_from(carried(std::move(start), stored, kOwn));
}

SavedComponent state_of(const Component& component) {
  constexpr auto kStored = Renumbering::Toward::renumbered;
  const Renumbering stored = component.stored_numbering();
  SavedComponent saved{stored.carry(component.heaviest_set(), kStored)};
  if (const SdpSolver* sdp = component.sdp_if_any()) {
    const ProvedInterval& interval = sdp->interval();
    saved.iterate = carried(sdp->iterate(), stored, kStored);
    saved.best_primal = stored.carry(interval.primal(), kStored);
    if (!interval.dual().q.empty()) {
      saved.best_dual = {stored.carry(interval.dual(), kStored), interval.method()};
    }
  }
  return saved;
}

}  // namespace

Checkpoint::Checkpoint(std::filesystem::path path, const Graph& graph) : path_(std::move(path)) {
  check_writable(path_);
  const std::string digest = graph_digest(graph);
  saved_ = read_checkpoint(path_).value_or(SavedRun{digest});
  if (saved_.graph_digest != digest) {
    throw InputError(fmt::format(
        "{}: the checkpoint was made for another graph or other weights; name another file",
        path_.string()));
  }
}

const std::string& Checkpoint::digest_of(const Component& component) {
  std::string& digest = digests_[component.index()];
  if (digest.empty()) digest = graph_digest(component.stored_numbering().graph());
  return digest;
}

void Checkpoint::restore(Decomposition& parts, const Budget& budget) {
  digests_.resize(parts.components().size());
  if (saved_.components.empty()) return;
  const auto known = parts.components_where([&](const Component& component) {
    return !component.is_clique() && saved_.components.contains(digest_of(component));
  });
  const double failure_probability = failure_probability_per_part(digests_.size());
  std::atomic<bool> lacked_memory = false;
  parts.work_on(known, budget, [&](Component& component, const Budget& share) {
    try {
      restore_component(component, saved_.components.at(digest_of(component)), failure_probability,
                        share);
    } catch (const ResourceError&) {
      lacked_memory = true;
    }
  });
  for (const Component* component : known) saved_.components.erase(digest_of(*component));
  restored_whole_ = !budget.expired() && !lacked_memory;
  if (lacked_memory)
    failure_ = "the checkpoint needs more memory than this run has, and was left as it is";
}

void Checkpoint::save(const Decomposition& parts, const Budget& budget) {
  if (!restored_whole_) return;  // The file is ahead of this run.
  const double started = budget.elapsed_seconds();
  const auto worked_on =
      parts.components_where([](const Component& component) { return !component.is_clique(); });
  for (const Component* component : worked_on) {
    saved_.components[digest_of(*component)] = state_of(*component);
  }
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
