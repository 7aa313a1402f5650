// Lowers a clique cover by packing it again, as Culberson's iterated greedy does for colourings.
//
// A pass takes the old cliques in some order. Their vertices first join any new cliques that they
// are adjacent to all of, and only what is left then starts a new clique, with at most the old
// amount. So no pass raises the total, and a clique whose vertices all find room disappears.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "arithmetic/random.hpp"
#include "checker/clique_cover.hpp"
#include "support/budget.hpp"

namespace thetaset {

class CoverImprover {
 public:
  /// `cover` covers the positive `weights` on `graph`. Both of these must outlive it.
  CoverImprover(const Graph& graph, std::span<const Units> weights, CliqueCover cover,
                std::uint64_t seed);

  /// One pass, in a time about linear in the graph. Returns its work, in nominal seconds.
  /// A pass that the budget cuts short changes nothing.
  double repack(const Budget& budget = {});

  const CliqueCover& cover() const { return cover_; }
  Units total() const { return totals_.back(); }
  int passes() const { return static_cast<int>(totals_.size()) - 1; }
  /// By how much the later half of the passes has lowered the total.
  Units recent_gain() const { return totals_[passes() / 2] - total(); }
  /// The number of passes after which the total last fell.
  int last_gain() const { return last_gain_; }

 private:
  std::vector<Vertex> next_order();

  const Graph& graph_;
  std::span<const Units> weights_;
  CliqueCover cover_;
  std::vector<Units> totals_;  // At the start, and after each pass.
  Random random_;
  int last_gain_ = 0;
};

}  // namespace thetaset
