#include "rounding/local_search/subproblem.hpp"

#include <algorithm>
#include <iterator>

namespace thetaset {
namespace {

// With more, nearly every vertex of a mesh is in dispute.
constexpr int kRecentSets = 6;
// One temperature serves weights within about this ratio.
constexpr double kWeightRange = 64;
// Annealing keeps falling into the widest valley, which need not be the deepest. So some cycles run
// on weights that are raised at random, and lowered on the vertices of recent sets, by up to these
// shares. Recombination then keeps only the true gains.
constexpr double kPerturbedShare = 0.5;
constexpr double kMostNoise = 0.5;
constexpr double kMostPenalty = 0.2;

// Cycles on the focus come in runs that are about as long as one cycle on the whole graph.
constexpr std::size_t kMostFocusedCycles = 8;

}  // namespace

Subproblem subproblem_of(const Graph& graph, std::span<const Vertex> best, std::vector<bool> open) {
  Subproblem subproblem;
  for (const Vertex v : best) {
    if (open[v]) continue;
    subproblem.fixed.push_back(v);
    for (const Vertex u : graph.neighbors(v)) open[u] = false;
  }
  std::vector<Vertex> vertices;
  auto member = best.begin();
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const bool chosen = member != best.end() && *member == v;
    if (chosen) ++member;
    if (chosen && open[v]) subproblem.start.push_back(static_cast<Vertex>(vertices.size()));
    if (open[v]) vertices.push_back(v);
  }
  subproblem.part = induced_subgraph(graph, std::move(vertices));
  return subproblem;
}

std::vector<Vertex> Subproblem::complete(std::span<const Vertex> set) const {
  std::vector<Vertex> whole;
  whole.reserve(set.size() + fixed.size());
  std::ranges::merge(gather(part.vertices, set), fixed, std::back_inserter(whole));
  return whole;
}

void SubproblemChooser::remember(std::vector<Vertex> set) {
  recent_.push_back(std::move(set));
  if (std::ssize(recent_) > kRecentSets) recent_.pop_front();
}

void SubproblemChooser::focus_on(std::vector<Vertex> vertices) {
  focus_ = std::move(vertices);
  plan_focused_cycles();
}

void SubproblemChooser::plan_focused_cycles() {
  focused_cycles_left_ =
      focus_.empty() ? 0 : std::min(graph_.vertex_count() / focus_.size(), kMostFocusedCycles);
}

Subproblem SubproblemChooser::next(std::span<const Vertex> best) {
  Subproblem subproblem;
  while (subproblem.part.graph.edge_count() == 0) {
    subproblem = subproblem_of(graph_, best, next_open_vertices(best));
  }
  if (random_.uniform() < kPerturbedShare) perturb(subproblem.part);
  return subproblem;
}

std::vector<bool> SubproblemChooser::next_open_vertices(std::span<const Vertex> best) {
  std::vector<bool> open(graph_.vertex_count());
  if (focused_cycles_left_ > 0) {
    --focused_cycles_left_;
    for (const Vertex v : focus_) open[v] = true;
    return open;
  }
  // The ceiling drops at once to the heaviest weight under it, so that no level is empty.
  double heaviest = 0;
  for (const double weight : graph_.weights()) {
    if (weight <= ceiling_) heaviest = std::max(heaviest, weight);
  }
  if (heaviest > 0) {
    for (Vertex v = 0; v < graph_.vertex_count(); ++v) open[v] = graph_.weight(v) <= heaviest;
    ceiling_ = heaviest / kWeightRange;
    return open;
  }
  ceiling_ = kInfinity;
  plan_focused_cycles();
  auto votes = count_votes();
  for (const Vertex v : best) ++votes[v];
  for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
    open[v] = votes[v] > 0 && votes[v] <= std::ssize(recent_);
  }
  return open;
}

std::vector<int> SubproblemChooser::count_votes() const {
  std::vector<int> votes(graph_.vertex_count());
  for (const auto& set : recent_) {
    for (const Vertex v : set) ++votes[v];
  }
  return votes;
}

void SubproblemChooser::perturb(Subgraph& part) {
  const double noise = kMostNoise * random_.uniform();
  const double penalty = kMostPenalty * random_.uniform() / kRecentSets;
  const auto votes = count_votes();
  std::vector<double> weights;
  weights.reserve(part.vertices.size());
  for (const Vertex v : part.vertices) {
    // No factor passes 1, so no weight overflows; and none falls to ½, so none underflows to 0.
    const double factor = (1 + noise * random_.uniform()) / (1 + noise) * (1 - penalty * votes[v]);
    weights.push_back(graph_.weight(v) * factor);
  }
  part.graph = std::move(part.graph).with_weights(std::move(weights));
}

}  // namespace thetaset
