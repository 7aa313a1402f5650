#include "solver/search/subtree_search.hpp"

#include <algorithm>
#include <utility>

#include "checker/group_records.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// If the cliques leave more candidates than this, the subtree is large enough to pay for numbering
// them anew.
constexpr Vertex kMostLeftInOldOrder = 22;
// Work beyond the words read, fitted to measured times.
constexpr int kWorkPerOpening = 50;
constexpr int kWorkPerRenumbered = 10;

int count_bits(std::span<const LocalGraph::Word> set) {
  int count = 0;
  for (const LocalGraph::Word word : set) count += std::popcount(word);
  return count;
}

}  // namespace

Vertex OpenNode::take_branch() {
  const Vertex v = branches.back();
  branches.pop_back();
  SearchGraph::erase(candidates.data(), v);
  return v;
}

OpenNode NodeOpener::open_root(const SearchGraph& graph, Units best, ProofBytes* proof) {
  const auto whole = std::make_shared<const LocalGraph>(graph);
  OpenNode root{.candidates = whole->all_vertices()};
  open(whole, best, root, proof);
  return root;
}

void NodeOpener::open_child(const OpenNode& parent, Vertex v, Units best, OpenNode& child,
                            ProofBytes* proof) {
  const LocalGraph& graph = *parent.graph;
  child.weight = parent.weight + graph.weight(v);
  child.candidates.resize(graph.words);
  const LocalGraph::Word* const row = graph.row(v);
  for (int i = 0; i < graph.words; ++i) child.candidates[i] = parent.candidates[i] & ~row[i];
  open(parent.graph, best, child, proof);
}

void NodeOpener::open(const std::shared_ptr<const LocalGraph>& graph, Units best, OpenNode& node,
                      ProofBytes* proof) {
  verdict_.work += kWorkPerOpening;
  const Units affordable = std::max<Units>(best - node.weight, 0);
  const bool may_renumber = may_reorder(count_bits(node.candidates), graph->count);
  const Vertex most_left = may_renumber ? kMostLeftInOldOrder : graph->count;
  if (!bound_.judge(*graph, node.candidates.data(), affordable, most_left, verdict_)) {
    renumber(*graph, node, proof);
    bound_.judge(*node.graph, node.candidates.data(), affordable, graph->count, verdict_);
  } else if (!verdict_.branches.empty() && node.graph != graph) {
    node.graph = graph;
  }
  write_record(verdict_.branches.size() + 1, proof);
  std::swap(node.branches, verdict_.branches);
}

void NodeOpener::renumber(const LocalGraph& graph, OpenNode& node, ProofBytes* proof) {
  const std::vector<Vertex> order = local_order(graph, node.candidates);
  verdict_.record.clear();
  if (proof != nullptr) {
    for (const Vertex v : order) append_number(verdict_.record, v);
  }
  write_record(kReorderHead, proof);
  node.graph = std::make_shared<const LocalGraph>(graph, order);
  node.candidates = node.graph->all_vertices();
  verdict_.work += std::ssize(order) * (kWorkPerRenumbered + 4 * graph.words);
}

void NodeOpener::write_record(std::size_t head, ProofBytes* proof) const {
  if (proof == nullptr) return;
  append_number(*proof, head);
  append_number(*proof, verdict_.record.size());
  proof->insert(proof->end(), verdict_.record.begin(), verdict_.record.end());
}

SubtreeSearch::SubtreeSearch(OpenNode top, std::vector<Vertex> chosen)
    : depth_(top.branches.empty() ? 0 : 1),
      chosen_(std::move(chosen)),
      chosen_at_top_(chosen_.size()) {
  path_.push_back(std::move(top));
}

std::int64_t SubtreeSearch::run(std::int64_t work, BestSet& best, ProofBytes* proof) {
  const std::int64_t start = opener_.work();
  while (depth_ > 0 && opener_.work() - start < work) {
    if (path_.size() == depth_) path_.emplace_back();
    OpenNode& parent = path_[depth_ - 1];
    OpenNode& child = path_[depth_];
    const Vertex v = parent.take_branch();
    chosen_.resize(chosen_at_top_ + depth_);
    chosen_.back() = parent.graph->positions[v];
    opener_.open_child(parent, v, best.weight, child, proof);
    if (child.weight > best.weight) best = {child.weight, chosen_};
    ++depth_;
    while (depth_ > 0 && path_[depth_ - 1].branches.empty()) --depth_;
  }
  return opener_.work() - start;
}

// The deepest node must keep a branch, or this search would be left with nothing.
std::optional<std::size_t> SubtreeSearch::level_to_split() const {
  for (std::size_t level = 0; level < depth_; ++level) {
    if (path_[level].branches.size() > (level + 1 == depth_ ? 1 : 0)) return level;
  }
  return std::nullopt;
}

int SubtreeSearch::size_to_split() const {
  const auto level = level_to_split();
  return level ? count_bits(path_[*level].candidates) : 0;
}

SubtreeSearch SubtreeSearch::split() {
  const std::size_t level = level_to_split().value();
  std::vector<Vertex>& branches = path_[level].branches;
  const std::size_t given = (branches.size() + 1) / 2;
  OpenNode top = path_[level];
  while (top.branches.size() > given) top.take_branch();
  branches.erase(branches.begin(), branches.begin() + given);
  THETASET_ASSERT(!path_[depth_ - 1].branches.empty());
  return {std::move(top), {chosen_.begin(), chosen_.begin() + chosen_at_top_ + level}};
}

}  // namespace thetaset
