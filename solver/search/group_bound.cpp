#include "solver/search/group_bound.hpp"

#include "checker/group_records.hpp"
#include "solver/search/bits.hpp"
#include "solver/search/unit_groups.hpp"
#include "solver/search/weighted_groups.hpp"

namespace thetaset {

struct GroupBound::Scratch {
  WeightedScratch weighted;
};

struct NodeQuestion {
  const LocalGraph& graph;
  const LocalGraph::Word* candidates;
  Units affordable;
  Vertex most_left;
};

namespace {

// Candidates are tested from the easiest on, so after this many failures the rest would fail too.
constexpr int kMostFailedTests = 6;

template <int kWords, typename Groups>
THETASET_INLINED bool judge_with(Groups& groups, const NodeQuestion& node, NodeVerdict& verdict) {
  const Bits<kWords> left = groups.cover(Bits<kWords>::at(node.candidates), node.affordable);
  if (left.count() > node.most_left) return false;
  append_number(verdict.record, node.affordable);
  int failures = 0;
  for (int i = 0; i < kWords; ++i) {
    for (std::uint64_t bits = left.words[i]; bits != 0; bits &= bits - 1) {
      const Vertex v = SearchGraph::lowest(i, bits);
      if (failures < kMostFailedTests) {
        if (groups.absorb(v)) continue;
        verdict.record.push_back(kBranchMark);
        ++failures;
      }
      verdict.branches.push_back(v);
    }
  }
  return true;
}

template <std::size_t kIndex = 0>
THETASET_INLINED bool judge_at_width(const NodeQuestion& node, WeightedScratch& scratch,
                                     NodeVerdict& verdict) {
  constexpr int kWords = kBitWidths[kIndex];
  if constexpr (kIndex + 1 < kBitWidths.size()) {
    if (node.graph.words > kWords) return judge_at_width<kIndex + 1>(node, scratch, verdict);
  }
  if (node.graph.weights.empty()) {
    UnitGroups<kWords> groups(node.graph, verdict);
    return judge_with<kWords>(groups, node, verdict);
  }
  WeightedGroups<kWords> groups(node.graph, scratch, verdict);
  return judge_with<kWords>(groups, node, verdict);
}

}  // namespace

THETASET_FOR_EACH_PROCESSOR bool judge_node(const NodeQuestion& node, WeightedScratch& scratch,
                                            NodeVerdict& verdict) {
  return judge_at_width(node, scratch, verdict);
}

GroupBound::GroupBound() : scratch_(std::make_unique<Scratch>()) {}
GroupBound::GroupBound(GroupBound&&) noexcept = default;
GroupBound& GroupBound::operator=(GroupBound&&) noexcept = default;
GroupBound::~GroupBound() = default;

bool GroupBound::judge(const LocalGraph& graph, const LocalGraph::Word* candidates,
                       Units affordable, Vertex most_left, NodeVerdict& verdict) {
  verdict.branches.clear();
  verdict.record.clear();
  return judge_node({graph, candidates, affordable, most_left}, scratch_->weighted, verdict);
}

}  // namespace thetaset
