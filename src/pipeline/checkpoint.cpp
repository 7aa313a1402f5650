#include "pipeline/checkpoint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <random>

#include "evidence/digest.hpp"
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

bool fits(const Graph& graph, const Factor& factor) {
  return factor.rank > 0 &&
         std::ssize(factor.entries) == std::int64_t{factor.rank} * graph.vertex_count();
}

bool fits(const Graph& graph, const Iterate& iterate) {
  return fits(graph, iterate.primal) && iterate.iterations >= 0 &&
         std::ssize(iterate.dual.diagonal) == graph.vertex_count() &&
         std::ssize(iterate.dual.off_diagonal) == graph.edge_count();
}

bool is_stable_set(const Graph& graph, std::span<const Vertex> set) {
  return std::ranges::all_of(set, [&](Vertex v) { return v >= 0 && v < graph.vertex_count(); }) &&
         !find_conflict(graph, set);
}

bool passes_again(const Graph& graph, const DualProof& saved, double failure_probability,
                  const Budget& budget) {
  std::random_device device;  // Whoever wrote the file may know the run's seed.
  const auto seed = std::uniform_int_distribution<std::uint64_t>()(device);
  return check_dual(graph, saved.dual, saved.method, seed, failure_probability, budget).proved;
}

// Throws ResourceError if the saved dual cannot be checked within the memory.
void restore_component(Component& component, const SavedComponent& saved,
                       double failure_probability, const Budget& budget) {
  const Graph& graph = component.graph();
  if (is_stable_set(graph, saved.set)) component.offer_set(make_maximal(graph, saved.set));
  if (fits(graph, saved.best_primal)) {
    component.sdp().interval().offer_primal(saved.best_primal, budget);
  }
  const Dual& dual = saved.best_dual.dual;
  if (!dual.q.empty() && passes_again(graph, saved.best_dual, failure_probability, budget)) {
    component.sdp().interval().offer_proved(saved.best_dual);
  }
  // A solver that had finished left only its best bounds.
  Iterate start = fits(graph, saved.iterate) ? saved.iterate
                                             : Iterate{saved.best_primal,
                                                       {dual.diagonal, dual.off_diagonal},
                                                       saved.iterate.iterations};
  if (fits(graph, start)) component.sdp().start_from(std::move(start));
}

SavedComponent state_of(const Component& component) {
  SavedComponent saved{component.heaviest_set()};
  if (const SdpSolver* sdp = component.sdp_if_any()) {
    const ProvedInterval& interval = sdp->interval();
    saved.iterate = sdp->iterate();
    saved.best_primal = interval.primal();
    if (!interval.dual().q.empty()) saved.best_dual = {interval.dual(), interval.method()};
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
  if (digest.empty()) digest = graph_digest(component.graph());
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
