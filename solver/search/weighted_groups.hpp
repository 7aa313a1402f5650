// The cliques and groups of group_bound.hpp for any weights. Each clique has an amount, and a
// candidate needs groups whose shares of these amounts add up to its weight.

#pragma once

#include <utility>

#include "checker/group_records.hpp"
#include "solver/search/bits.hpp"
#include "solver/search/group_bound.hpp"

namespace thetaset {

struct WeightedScratch {
  struct Claim {
    Units share;
    Vertex vertex;
    int clique;
  };

  std::vector<Units> uncovered;        // For each vertex.
  std::vector<std::uint64_t> members;  // A row for each clique.
  std::vector<Units> amounts;          // For each clique.
  std::vector<Units> spare;            // What is left of them for the vertex being tested.
  std::vector<Claim> claims;
  std::vector<int> waiting;             // The cliques that the propagation has not used yet.
  std::vector<int> steps;               // Those whose last member it has chosen.
  std::vector<std::uint64_t> excluded;  // A row for each step.
  std::vector<int> group;
};

/// It serves one node: cover() first, and then absorb() for the candidates that are left.
template <int kWords>
class WeightedGroups {
 public:
  using Set = Bits<kWords>;

  WeightedGroups(const LocalGraph& graph, WeightedScratch& scratch, NodeVerdict& verdict)
      : graph_(graph), scratch_(scratch), verdict_(verdict) {
    // Each clique but the last finishes a vertex.
    const std::size_t most_cliques = graph.count + 1;
    if (scratch.members.size() < most_cliques * kWords) {
      scratch.members.resize(most_cliques * kWords);
      scratch.excluded.resize(most_cliques * kWords);
    }
    scratch.amounts.clear();
    scratch.claims.clear();
  }

  /// Returns the candidates that cliques with amounts of `affordable` in all do not pay for.
  THETASET_INLINED Set cover(const Set& candidates, Units affordable) {
    scratch_.uncovered = graph_.weights;
    Units* const uncovered = scratch_.uncovered.data();
    Set open = candidates;
    while (affordable > 0 && open.any()) {
      const Set members = greedy_clique(graph_.rows.data(), open);
      std::array<Vertex, 64 * kWords> list;
      int size = 0;
      Units amount = affordable;
      for (int i = 0; i < kWords; ++i) {
        for (auto bits = members.words[i]; bits != 0; bits &= bits - 1, ++size) {
          list[size] = SearchGraph::lowest(i, bits);
          amount = std::min(amount, uncovered[list[size]]);
        }
      }
      for (const Vertex v : std::span(list).first(size)) {
        uncovered[v] -= amount;
        open.words[v >> 6] ^= std::uint64_t{uncovered[v] == 0} << (v & 63);
      }
      std::ranges::copy(members.words, &scratch_.members[scratch_.amounts.size() * kWords]);
      scratch_.amounts.push_back(amount);
      affordable -= amount;
      verdict_.work += size * (kWorkPerMember + kWords);
    }
    covered_ = candidates - open;
    return open;
  }

  /// Whether it finds groups that pay for v, which then go into the record.
  THETASET_INLINED bool absorb(Vertex v) {
    const std::size_t old_claims = scratch_.claims.size();
    const std::size_t old_record = verdict_.record.size();
    scratch_.spare = scratch_.amounts;
    for (const auto& claim : scratch_.claims) {
      if (!SearchGraph::contains(graph_.row(v), claim.vertex)) {
        scratch_.spare[claim.clique] -= claim.share;
      }
    }
    const Set alive = covered_ - row(v);
    Units unpaid = graph_.weights[v];
    for (int c = 0; c < std::ssize(scratch_.spare) && unpaid > 0; ++c) {
      if ((clique(c) & alive).any() || scratch_.spare[c] <= 0) continue;
      scratch_.group.assign(1, c);
      unpaid -= claim_group(v, unpaid);
    }
    verdict_.work += std::ssize(scratch_.spare) * (kWorkPerLook + kWords) + old_claims;
    while (unpaid > 0 && find_group(alive)) unpaid -= claim_group(v, unpaid);
    if (unpaid == 0 && scratch_.claims.size() < kMostClaims) return true;
    scratch_.claims.resize(old_claims);
    verdict_.record.resize(old_record);
    return false;
  }

 private:
  // Work beyond the words read, fitted to measured times.
  static constexpr int kWorkPerMember = 8;
  static constexpr int kWorkPerLook = 1;

  Set row(Vertex v) const { return Set::at(graph_.rows.data() + v * kWords); }
  Set clique(int c) const { return Set::at(scratch_.members.data() + c * kWords); }

  // Returns the share that v gets of each clique of the group.
  Units claim_group(Vertex v, Units share) {
    for (const int c : scratch_.group) share = std::min(share, scratch_.spare[c]);
    for (const int c : scratch_.group) {
      scratch_.spare[c] -= share;
      scratch_.claims.push_back({share, v, c});
      append_number(verdict_.record, c + 1);
    }
    return share;
  }

  // Unit propagation over the cliques that have something to spare.
  THETASET_INLINED bool find_group(Set alive) {
    std::vector<int>& waiting = scratch_.waiting;
    waiting.resize(scratch_.spare.size());
    int count = 0;
    for (int c = 0; c < std::ssize(waiting); ++c) {
      waiting[count] = c;
      count += scratch_.spare[c] > 0 ? 1 : 0;
    }
    scratch_.steps.clear();
    for (std::size_t done = 0;;) {
      verdict_.work += count * (kWorkPerLook + kWords);
      int kept = 0;
      for (const int c : std::span(waiting).first(count)) {
        const int size = (clique(c) & alive).count();
        if (size == 0) return trace_group(c, done);
        if (size == 1) scratch_.steps.push_back(c);
        waiting[kept] = c;
        kept += size > 1 ? 1 : 0;
      }
      if (std::exchange(count, kept) == kept) return false;
      for (; done < scratch_.steps.size(); ++done) {
        const Set last = clique(scratch_.steps[done]) & alive;
        if (!last.any()) return trace_group(scratch_.steps[done], done);
        const Set excluded = alive & row(last.first());
        std::ranges::copy(excluded.words, &scratch_.excluded[done * kWords]);
        alive = alive - excluded;
        verdict_.work += kWorkPerMember + kWords;
      }
    }
  }

  // The group is `emptied`, after those of the first steps without which it would have a member.
  THETASET_INLINED bool trace_group(int emptied, std::size_t steps) {
    scratch_.group.assign(1, emptied);
    Set involved = clique(emptied);
    for (std::size_t s = steps; s-- > 0;) {
      if (!(involved & Set::at(&scratch_.excluded[s * kWords])).any()) continue;
      involved.add_if(true, clique(scratch_.steps[s]));
      scratch_.group.push_back(scratch_.steps[s]);
    }
    std::ranges::reverse(scratch_.group);
    return true;
  }

  const LocalGraph& graph_;
  WeightedScratch& scratch_;
  NodeVerdict& verdict_;
  Set covered_;
};

}  // namespace thetaset
