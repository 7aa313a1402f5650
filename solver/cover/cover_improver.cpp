#include "solver/cover/cover_improver.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "support/assert.hpp"

namespace thetaset {
namespace {

// What a pass costs for each neighbour that it looks at, and for each member of an old clique.
constexpr double kRepackSecondsPerArc = 5e-9;
constexpr double kRepackSecondsPerMember = 8e-8;
// Enough that looking at the clock costs nothing beside them.
constexpr std::int64_t kRepackArcsBetweenPolls = 50'000;

// The new cover of one pass, whose cliques still grow.
class Packing {
 public:
  Packing(const Graph& graph, std::span<const Units> weights, const CliqueCover& old)
      : graph_(graph),
        uncovered_(weights.begin(), weights.end()),
        promised_(weights.size()),
        latest_seat_(weights.size(), kNoSeat) {
    for (std::size_t c = 0; c < old.amounts.size(); ++c) {
      for (const Vertex v : old.cliques[c]) promised_[v] += old.amounts[c];
    }
  }

  // Keeps uncovered ≤ promised for each vertex, while one old clique leaves the promise.
  void replace(std::span<const Vertex> clique, Units amount) {
    Units needed = 0;
    for (const Vertex v : clique) {
      promised_[v] -= amount;
      if (uncovered_[v] > 0) join_what_fits(v);
      needed = std::max(needed, uncovered_[v] - promised_[v]);
    }
    THETASET_ASSERT(needed <= amount);
    if (needed == 0) return;
    cliques_.push_back({.amount = needed});
    for (const Vertex v : clique) {
      if (uncovered_[v] > 0) seat(v, static_cast<int>(cliques_.size()) - 1);
    }
  }

  CliqueCover cover() const {
    std::vector<std::size_t> ends;
    ends.reserve(cliques_.size());
    std::size_t end = 0;
    for (const Growing& clique : cliques_) ends.push_back(std::exchange(end, end + clique.size));
    std::vector<Vertex> members(seats_.size());
    for (const Seat& taken : seats_) members[ends[taken.clique]++] = taken.vertex;
    CliqueCover cover;
    for (std::size_t c = 0; c < cliques_.size(); ++c) {
      cover.cliques.push_back(std::span(members).first(ends[c]).last(cliques_[c].size));
      cover.amounts.push_back(cliques_[c].amount);
    }
    return cover;
  }

  std::int64_t arcs_seen() const { return arcs_seen_; }

 private:
  static constexpr int kNoSeat = -1;

  struct Growing {
    Units amount = 0;
    Vertex size = 0;
    // How many of its members are neighbours of the vertex of this visit.
    Vertex neighbors = 0;
    int visit = 0;
  };
  // A vertex in a clique. The seats of one vertex are chained.
  struct Seat {
    Vertex vertex;
    int clique;
    int previous;
  };

  void join_what_fits(Vertex v) {
    ++visit_;
    fitting_.clear();
    arcs_seen_ += graph_.degree(v);
    for (const Vertex u : graph_.neighbors(v)) {
      for (int s = latest_seat_[u]; s != kNoSeat; s = seats_[s].previous) {
        ++arcs_seen_;
        Growing& clique = cliques_[seats_[s].clique];
        if (std::exchange(clique.visit, visit_) != visit_) clique.neighbors = 0;
        if (++clique.neighbors == clique.size) fitting_.push_back(seats_[s].clique);
      }
    }
    std::ranges::sort(fitting_);
    for (const int clique : fitting_) {
      if (uncovered_[v] > 0) seat(v, clique);
    }
  }

  void seat(Vertex v, int clique) {
    seats_.push_back({v, clique, latest_seat_[v]});
    latest_seat_[v] = static_cast<int>(seats_.size()) - 1;
    ++cliques_[clique].size;
    uncovered_[v] -= cliques_[clique].amount;
  }

  const Graph& graph_;
  std::vector<Units> uncovered_;
  std::vector<Units> promised_;  // By the old cliques that are still to come.
  std::vector<int> latest_seat_;
  std::vector<Seat> seats_;
  std::vector<Growing> cliques_;
  std::vector<int> fitting_;
  int visit_ = 0;
  std::int64_t arcs_seen_ = 0;
};

}  // namespace

CoverImprover::CoverImprover(const Graph& graph, std::span<const Units> weights, CliqueCover cover,
                             std::uint64_t seed)
    : graph_(graph),
      weights_(weights),
      cover_(std::move(cover)),
      totals_{cover_.total()},
      random_(seed) {}

// Large cliques first draw vertices out of the small ones; the other orders stir the cover.
std::vector<Vertex> CoverImprover::next_order() {
  std::vector<Vertex> order(cover_.amounts.size());
  std::iota(order.rbegin(), order.rend(), 0);
  if (passes() % 3 == 1) return order;
  random_.shuffle(order);
  if (passes() % 3 == 0) {
    std::ranges::stable_sort(order, std::greater{},
                             [&](Vertex c) { return cover_.cliques[c].size(); });
  }
  return order;
}

double CoverImprover::repack(const Budget& budget) {
  Packing packing(graph_, weights_, cover_);
  std::int64_t next_poll = kRepackArcsBetweenPolls;
  for (const Vertex c : next_order()) {
    packing.replace(cover_.cliques[c], cover_.amounts[c]);
    if (packing.arcs_seen() < next_poll) continue;
    if (budget.expired()) return 0;
    next_poll = packing.arcs_seen() + kRepackArcsBetweenPolls;
  }
  cover_ = packing.cover();
  const Units before = total();
  totals_.push_back(cover_.total());
  THETASET_ASSERT(total() <= before);
  if (total() < before) last_gain_ = passes();
  return kRepackSecondsPerArc * static_cast<double>(packing.arcs_seen()) +
         kRepackSecondsPerMember * static_cast<double>(cover_.cliques.joined().size());
}

}  // namespace thetaset
