// The cliques and groups of group_bound.hpp where all weights are 1. The cliques are disjoint, a
// candidate needs one group, and a set of cliques is one word.

#pragma once

#include <cstring>

#include "checker/group_records.hpp"
#include "solver/search/bits.hpp"
#include "solver/search/group_bound.hpp"

namespace thetaset {

/// It serves one node: cover() first, and then absorb() for the candidates that are left.
template <int kWords>
class UnitGroups {
 public:
  using Set = Bits<kWords>;

  UnitGroups(const LocalGraph& graph, NodeVerdict& verdict)
      : rows_(graph.rows.data()), verdict_(verdict) {}

  /// Returns the candidates that `affordable` cliques leave.
  THETASET_INLINED Set cover(const Set& candidates, Units affordable) {
    const auto count = static_cast<int>(affordable);
    skipped_ = std::max(count - kMostCliques, 0);
    clique_count_ = count - skipped_;
    Set open = candidates;
    for (int c = -skipped_; c < clique_count_ && open.any(); ++c) {
      const Set clique = greedy_clique(rows_, open);
      open = open - clique;
      for (int i = 0; i < kWords; ++i) columns_[i][std::max(c, 0)] = clique.words[i];
    }
    for (auto& column : columns_) std::fill_n(column.begin() + clique_count_, kLanes - 1, 0);
    covered_ = candidates - open;
    verdict_.work += covered_.count() * (kWorkPerMember + kWords);
    return open;
  }

  /// Whether it finds a group for v, which then goes into the record.
  THETASET_INLINED bool absorb(Vertex v) {
    if (claim_count_ == kMostGroups) return false;
    const int emptied = propagate(covered_ - row(v), usable_cliques(v));
    if (emptied < 0) return false;
    const Cliques reasons = reasons_for(emptied);
    claims_[claim_count_++] = {v, reasons | only(emptied)};
    for (int s = 0; s < step_count_; ++s) {
      if ((reasons & only(steps_[s].clique)) != 0) write(steps_[s].clique);
    }
    write(emptied);
    return true;
  }

 private:
  using Cliques = std::uint64_t;
  // Only the last cliques take part in groups. They are the smallest, and so the first to empty.
  static constexpr int kMostCliques = 64;
  static constexpr int kMostGroups = 128;
  static_assert(std::size_t{kMostGroups} * kMostCliques < kMostClaims);
  static constexpr int kLanes = 4;
  // Work beyond the words read, fitted to measured times.
  static constexpr int kWorkPerMember = 2;
  static constexpr int kWorkPerRound = 15;

  struct Claim {
    Vertex vertex;
    Cliques group;
  };
  // The last member of a clique was chosen, which excluded these candidates.
  struct Step {
    Set excluded;
    int clique;
  };

  static Cliques only(int c) { return Cliques{1} << c; }
  Set row(Vertex v) const { return Set::at(rows_ + v * kWords); }
  Set clique(int c) const {
    Set members;
    for (int i = 0; i < kWords; ++i) members.words[i] = columns_[i][c];
    return members;
  }
  void write(int c) { append_number(verdict_.record, skipped_ + c + 1); }

  // Those that no vertex has claimed that could be in a set with v.
  THETASET_INLINED Cliques usable_cliques(Vertex v) const {
    Cliques usable = clique_count_ == kMostCliques ? ~Cliques{0} : only(clique_count_) - 1;
    for (int k = 0; k < claim_count_; ++k) {
      const bool is_adjacent = SearchGraph::contains(rows_ + v * kWords, claims_[k].vertex);
      usable &= ~claims_[k].group | -Cliques{is_adjacent};
    }
    return usable;
  }

  // The cliques with at most one member in `alive`: no bit is in two of their words, and the union
  // of the words has at most one.
  THETASET_INLINED Cliques nearly_empty(const Set& alive) const {
    using Lanes = std::uint64_t __attribute__((vector_size(8 * kLanes)));
    Lanes found{};
    Lanes names{1, 2, 4, 8};
    for (int c = 0; c < clique_count_; c += kLanes, names <<= kLanes) {
      Lanes once{};
      Lanes twice{};
      for (int i = 0; i < kWords; ++i) {
        Lanes members;
        std::memcpy(&members, &columns_[i][c], sizeof members);
        members &= alive.words[i];
        twice |= once & members;
        once |= members;
      }
      twice |= once & (once - 1);
      found |= __builtin_convertvector(twice == 0, Lanes) & names;
    }
    return found[0] | found[1] | found[2] | found[3];
  }

  // Returns a clique that loses all its members, or −1. Going in rounds keeps the groups small.
  THETASET_INLINED int propagate(Set alive, Cliques usable) {
    step_count_ = 0;
    while (true) {
      verdict_.work += kWorkPerRound + (kWorkPerRound + clique_count_) * kWords / 2;
      Cliques forced = nearly_empty(alive) & usable;
      if (forced == 0) return -1;
      for (usable ^= forced; forced != 0; forced &= forced - 1) {
        const int c = std::countr_zero(forced);
        const Set last = clique(c) & alive;
        if (!last.any()) return c;
        const Set neighbors = row(last.first());
        steps_[step_count_++] = {alive & neighbors, c};
        alive = alive - neighbors;
      }
    }
  }

  // The cliques of the steps without which `emptied` would have kept a member.
  THETASET_INLINED Cliques reasons_for(int emptied) const {
    Set involved = clique(emptied);
    Cliques reasons = 0;
    for (int s = step_count_ - 1; s >= 0; --s) {
      const bool matters = (involved & steps_[s].excluded).any();
      involved.add_if(matters, clique(steps_[s].clique));
      reasons |= Cliques{matters} << steps_[s].clique;
    }
    return reasons;
  }

  // Word i of clique c is columns_[i][c], so that a vector holds several cliques.
  alignas(8 * kLanes) std::array<std::array<std::uint64_t, kMostCliques + kLanes>, kWords> columns_;
  Set covered_;
  std::array<Claim, kMostGroups> claims_;
  std::array<Step, kMostCliques> steps_;
  const std::uint64_t* rows_;
  NodeVerdict& verdict_;
  int skipped_ = 0;
  int clique_count_ = 0;
  int claim_count_ = 0;
  int step_count_ = 0;
};

}  // namespace thetaset
