#include "solver/search/branch_and_bound.hpp"

#include <algorithm>
#include <utility>

#include "support/assert.hpp"

namespace thetaset {
namespace {

// Work beyond the words read, fitted to measured times.
constexpr int kWorkPerNode = 40;
constexpr int kWorkPerUnitMember = 5;
constexpr int kWorkPerWeightedMember = 12;

// The estimate samples this many open levels from the root; deeper ones hold far less work.
constexpr int kSampledLevels = 4;
// A sampled path ends once its level has this many nodes: no run could visit them.
constexpr double kHopelessNodes = 1e18;

}  // namespace

BranchAndBound::BranchAndBound(const SearchGraph& graph)
    : graph_(graph),
      is_sparse_(graph.is_sparse),
      candidate_sets_(static_cast<std::size_t>(graph.count + 2) * graph.words),
      open_(graph.words),
      fitting_(graph.words),
      changed_(graph.words),
      uncovered_(graph.has_unit_weights ? 0 : graph.count) {}

std::vector<std::uint16_t> BranchAndBound::take_moves() {
  keeps_moves_ = false;
  return std::exchange(moves_, {});
}

void BranchAndBound::report_all(Units weight, std::function<void(std::span<const Vertex>)> report) {
  THETASET_ASSERT(!started_);
  is_sparse_ = false;  // Its reductions discard optimal sets.
  incumbent_.weight = weight - 1;
  report_ = std::move(report);
}

void BranchAndBound::offer(std::span<const Vertex> set) {
  const Units weight = sum_over(graph_.weights, set);
  if (weight > incumbent_.weight) incumbent_ = {weight, {set.begin(), set.end()}};
}

void BranchAndBound::log(Move kind, Vertex v) {
  if (!keeps_moves_) return;
  moves_.push_back(encode_move(kind, v));
  if (moves_.size() > most_moves_) take_moves();
}

void BranchAndBound::step() {
  if (!std::exchange(started_, true)) {
    for (Vertex v = 0; v < graph_.count; ++v) SearchGraph::insert(candidates(0), v);
    std::copy_n(candidates(0), graph_.words, changed_.begin());
    return open_node(0);
  }
  THETASET_ASSERT(!complete());
  const Frame& frame = frames_.back();
  if (branches_.size() > frame.first_branch && is_promising(frame, branches_.back())) {
    enter_branch();
  } else {
    leave_node();
  }
}

void BranchAndBound::enter_branch() {
  const Frame& frame = frames_.back();
  const Vertex v = branches_.back().vertex;
  branches_.pop_back();
  log(Move::branch, v);
  Word* const parent = candidates(frames_.size() - 1);
  THETASET_ASSERT(SearchGraph::contains(parent, v));
  Word* const child = candidates(frames_.size());
  const Word* const row = graph_.row(v);
  SearchGraph::erase(parent, v);
  for (int i = 0; i < graph_.words; ++i) child[i] = parent[i] & ~row[i];
  if (is_sparse_) graph_.for_each_common(parent, row, [&](Vertex u) { mark_neighbors_changed(u); });
  chosen_.resize(frame.chosen_count);
  chosen_.push_back(v);
  open_node(frame.weight + graph_.weights[v]);
}

void BranchAndBound::leave_node() {
  branches_.resize(frames_.back().first_branch);
  frames_.pop_back();
  log(Move::close);
}

void BranchAndBound::open_node(Units weight) {
  work_ += kWorkPerNode + 2 * graph_.words;
  if (is_sparse_) return open_sparse_node(weight);
  const std::size_t first_branch = branches_.size();
  list_branches(candidates(frames_.size()), incumbent_.weight - weight);
  if (branches_.size() == first_branch) return close_leaf(weight);
  frames_.push_back({weight, chosen_.size(), first_branch});
}

// With no branch, either the candidates cannot beat the incumbent or there are none.
void BranchAndBound::close_leaf(Units weight) {
  log(Move::close);
  if (weight <= incumbent_.weight) return;
  if (report_) return report_(chosen_);
  incumbent_.weight = weight;
  incumbent_.set.assign(chosen_.begin() + incumbent_.first_chosen, chosen_.end());
}

// The cover is the one that check_tree() computes: each clique takes the first vertices that fit.
void BranchAndBound::list_branches(const Word* set, Units affordable) {
  std::copy_n(set, graph_.words, open_.begin());
  if (graph_.has_unit_weights) {
    list_unit_branches(affordable);
  } else {
    list_weighted_branches(affordable);
  }
}

// Each clique costs 1, so the k-th clique's vertices have the bound k.
void BranchAndBound::list_unit_branches(Units affordable) {
  const int words = graph_.words;
  const auto paid_cliques = static_cast<int>(affordable);
  const Word* const rows = graph_.rows.data();
  Word* const open = open_.data();
  Word* const fitting = fitting_.data();
  std::int64_t members = 0;
  for (int first = 0, cliques = 1;; ++cliques) {
    while (first < words && open[first] == 0) ++first;
    if (first == words) break;
    for (int i = first; i < words; ++i) fitting[i] = open[i];
    for (int i = first; i < words; ++i) {
      for (Word bits = fitting[i]; bits != 0; ++members) {
        const Vertex v = SearchGraph::lowest(i, bits);
        const Word* const row = rows + v * words;
        open[i] ^= bits & -bits;
        bits &= row[i];
        for (int k = i + 1; k < words; ++k) fitting[k] &= row[k];
        if (cliques > paid_cliques) branches_.push_back({cliques, v});
      }
    }
  }
  work_ += members * (kWorkPerUnitMember + words);
}

// Each clique costs the least weight that a member has left. A vertex is covered once it has none
// left, and its bound is the total at that moment.
void BranchAndBound::list_weighted_branches(Units affordable) {
  const int words = graph_.words;
  Word* const open = open_.data();
  Word* const fitting = fitting_.data();
  graph_.for_each_common(open, open, [&](Vertex v) { uncovered_[v] = graph_.weights[v]; });
  Units total = 0;
  for (int first = 0;;) {
    while (first < words && open[first] == 0) ++first;
    if (first == words) break;
    for (int i = first; i < words; ++i) fitting[i] = open[i];
    Units amount = uncovered_[SearchGraph::lowest(first, open[first])];
    members_.clear();
    for (int i = first; i < words; ++i) {
      for (Word bits = fitting[i]; bits != 0;) {
        const Vertex v = SearchGraph::lowest(i, bits);
        const Word* const row = graph_.row(v);
        bits &= row[i];
        for (int k = i + 1; k < words; ++k) fitting[k] &= row[k];
        amount = std::min(amount, uncovered_[v]);
        members_.push_back(v);
      }
    }
    total += amount;
    for (const Vertex v : members_) {
      uncovered_[v] -= amount;
      if (uncovered_[v] > 0) continue;
      SearchGraph::erase(open, v);
      if (total > affordable) branches_.push_back({total, v});
    }
    work_ += std::ssize(members_) * (kWorkPerWeightedMember + words);
  }
}

double BranchAndBound::sample_work_left(Random& random, std::int64_t& work_spent) const {
  BranchAndBound probe(graph_);
  double total = 0;
  for (std::size_t depth = 0, levels = 0; depth < frames_.size() && levels < kSampledLevels;) {
    ++depth;
    const auto last = depth < frames_.size() ? frames_[depth].first_branch : branches_.size();
    probe.started_ = true;
    probe.incumbent_ = {incumbent_.weight};
    probe.frames_.assign(frames_.begin(), frames_.begin() + depth);
    probe.branches_.assign(branches_.begin(), branches_.begin() + last);
    probe.chosen_ = chosen_;
    std::copy_n(candidate_sets_.begin(), depth * graph_.words, probe.candidate_sets_.begin());
    const double work = probe.sample_path(random);
    levels += work > 0 ? 1 : 0;
    total += work;
  }
  work_spent += probe.work_ + std::ssize(candidate_sets_) / 2;
  return total;
}

// Goes down from the top frame, and weighs each node by the inverse of the chance to reach it.
double BranchAndBound::sample_path(Random& random) {
  double total = 0;
  for (double nodes = 1; nodes < kHopelessNodes;) {
    const std::size_t depth = frames_.size();
    const Frame& frame = frames_.back();
    const auto count = std::count_if(branches_.begin() + frame.first_branch, branches_.end(),
                                     [&](const Branch& each) { return is_promising(frame, each); });
    if (count == 0) break;
    for (auto skipped = random.below(count); skipped > 0; --skipped, branches_.pop_back()) {
      SearchGraph::erase(candidates(depth - 1), branches_.back().vertex);
    }
    const std::int64_t work_before = work_;
    enter_branch();
    nodes *= count;
    total += nodes * (work_ - work_before);
    if (frames_.size() == depth) break;
  }
  return total;
}

}  // namespace thetaset
