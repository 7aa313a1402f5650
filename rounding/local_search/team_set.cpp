#include "rounding/local_search/team_set.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "graph/prefetch.hpp"
#include "support/large_vector.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// The threads own runs of 2^this vertices in turn, so that a dense end of the graph is shared.
constexpr int kRunBits = 12;

// A byte says all that a bidder must know of a neighbour. The 32 least bids are drawn at random,
// for moves that gain nothing.
constexpr std::uint8_t kNoBid = 0;
constexpr std::uint8_t kRestingBid = 1;
constexpr std::uint8_t kLeastBid = 2;
constexpr std::uint8_t kLeastGainingBid = kLeastBid + 32;
constexpr std::uint8_t kMemberBid = 255;

// The nominal costs, by which work is counted.
constexpr double kSecondsPerTeamRow = 2e-8;
constexpr double kSecondsPerTeamArc = 2.5e-9;

// Eight steps for each doubling, by the exponent and three more bits.
std::uint8_t bid_for(float gain) {
  const auto steps = [](float value) { return std::bit_cast<std::int32_t>(value) >> 20; };
  const int bid = kMemberBid - 1 + steps(gain) - steps(Losses::kMemberLoss / 2.0F);
  return static_cast<std::uint8_t>(std::clamp<int>(bid, kLeastGainingBid, kMemberBid - 1));
}

// One to one for each salt, so that it breaks every tie.
std::uint32_t scrambled(Vertex v, std::uint32_t salt) {
  const std::uint32_t bits = (static_cast<std::uint32_t>(v) + salt * 0x9e3779b9U) * 0x85ebca6bU;
  return (bits ^ (bits >> 15)) * 0xc2b2ae35U;
}

}  // namespace

TeamSet::TeamSet(const Graph& graph, int threads)
    : Losses(graph, threads),
      graph_(graph),
      bids_(large_vector<Bid>(graph.vertex_count(), threads)) {}

void TeamSet::share_among(int threads) {
  owners_.resize(range_count(vertex_count(), 1 << kRunBits));
  const std::size_t count = std::clamp<std::size_t>(owners_.size(), 1, std::min(threads, 1024));
  if (count == parts_.size()) return;
  std::vector<Vertex> resting;
  for (const Part& part : parts_)
    resting.insert(resting.end(), part.leaving.begin(), part.leaving.end());
  parts_.assign(count, {.evictions = std::vector<std::vector<Vertex>>(count),
                        .changes = std::vector<std::vector<Change>>(count)});
  for (std::size_t run = 0; run < owners_.size(); ++run) owners_[run] = run % count;
  for (const Vertex v : resting) parts_[owner_of(v)].leaving.push_back(v);
}

int TeamSet::owner_of(Vertex v) const { return owners_[v >> kRunBits]; }

template <typename Visit>
void TeamSet::for_each_own_block(int part, Visit&& visit) const {
  for (std::size_t run = part; run < owners_.size(); run += parts_.size()) {
    const auto end = std::min<std::int64_t>((run + 1) << kRunBits, vertex_count());
    for (std::int64_t first = run << kRunBits; first < end; first += kBlock) {
      visit(static_cast<Vertex>(first));
    }
  }
}

// bidders_of(first) gives the bidders of a block as bits, and bid_of(v) their bids. Returns whether
// there were any.
template <typename BiddersOf, typename BidOf>
bool TeamSet::hold_auction(BiddersOf&& bidders_of, BidOf&& bid_of) {
  const auto count = static_cast<int>(parts_.size());
  run_in_team(count, [&](int index) {
    std::vector<Vertex>& bidders = parts_[index].bidders;
    bidders.clear();
    for_each_own_block(index, [&](Vertex first) {
      for (std::uint64_t bits = bidders_of(first); bits != 0; bits &= bits - 1) {
        const Vertex v = first + std::countr_zero(bits);
        if (bids_[v] == kRestingBid && !is_free(v)) continue;
        bids_[v] = bid_of(v);
        bidders.push_back(v);
      }
    });
  });
  run_in_team(count, [&](int index) { choose_winners(parts_[index]); });
  run_in_team(count, [&](int index) { move(index); });
  deliver_changes();
  ++sweeps_;
  return std::ranges::any_of(parts_, [](const Part& part) { return !part.bidders.empty(); });
}

void TeamSet::choose_winners(Part& part) const {
  const Bid* const bids = bids_.data();
  part.entering.clear();
  for (std::size_t next = 0; next < part.bidders.size(); ++next) {
    prefetch_rows(graph_, part.bidders, next, [](Vertex) {});
    const Vertex v = part.bidders[next];
    const auto row = graph_.neighbors(v);
    if (part.scratch.size() < row.size()) part.scratch.resize(row.size());
    Vertex* const members = part.scratch.data();
    std::size_t count = 0;
    Bid rival = kNoBid;  // One over the highest bid around; a member's wraps round to none.
    for (const Vertex u : row) {
      members[count] = u;  // Kept only if u is a member; a branch here would be mispredicted.
      count += bids[u] == kMemberBid ? 1 : 0;
      rival = std::max(rival, static_cast<Bid>(bids[u] + 1));
    }
    part.arcs += std::ssize(row);
    const auto wins_tie = [&](Vertex u) {
      return bids[u] == bids[v] && scrambled(u, sweeps_) > scrambled(v, sweeps_);
    };
    if (rival > bids[v] + 1 || (rival == bids[v] + 1 && std::ranges::any_of(row, wins_tie)))
      continue;
    part.entering.push_back(v);
    for (const Vertex u : std::span(members, count)) part.evictions[owner_of(u)].push_back(u);
  }
  part.rows += std::ssize(part.bidders);
}

void TeamSet::move(int index) {
  Part& part = parts_[index];
  for (const Vertex v : part.leaving) bids_[v] = kNoBid;
  for (const Vertex v : part.bidders) bids_[v] = kNoBid;
  for (const Vertex v : part.entering) {
    bids_[v] = kMemberBid;
    losses_[v] += kMemberMark;
  }
  part.leaving.clear();
  for (Part& sender : parts_) {
    for (const Vertex v : sender.evictions[index]) {
      if (std::exchange(bids_[v], kRestingBid) == kMemberBid) part.leaving.push_back(v);
    }
    sender.evictions[index].clear();
  }
  for (const Vertex v : part.leaving) losses_[v] -= kMemberMark;
  tell_neighbors(part, part.leaving, -1);
  tell_neighbors(part, part.entering, 1);
}

void TeamSet::tell_neighbors(Part& part, std::span<const Vertex> vertices, int sign) {
  Loss* const losses = losses_.data();
  for (std::size_t next = 0; next < vertices.size(); ++next) {
    prefetch_rows(graph_, vertices, next, [&](Vertex v) { __builtin_prefetch(&weights_[v]); });
    const auto row = graph_.neighbors(vertices[next]);
    const Loss amount = sign * weights_[vertices[next]];
    if (parts_.size() == 1) {
      for (const Vertex u : row) losses[u] += amount;
    } else {
      for (const Vertex u : row) part.changes[owner_of(u)].push_back({u, amount});
    }
    part.arcs += std::ssize(row);
  }
  part.rows += std::ssize(vertices);
}

void TeamSet::deliver_changes() {
  const auto count = static_cast<int>(parts_.size());
  run_in_team(count, [&](int index) {
    for (Part& sender : parts_) {
      for (const auto [v, amount] : sender.changes[index]) losses_[v] += amount;
      sender.changes[index].clear();
    }
  });
  for (Part& part : parts_) {
    rows_ += std::exchange(part.rows, 0);
    arcs_ += std::exchange(part.arcs, 0);
  }
}

void TeamSet::assign(std::span<const Vertex> set, int threads) {
  std::vector<char> is_member(vertex_count());
  for (const Vertex v : set) is_member[v] = 1;
  change_to(is_member, threads);
}

void TeamSet::change_to(std::span<const char> is_member, int threads) {
  share_among(threads);
  run_in_team(static_cast<int>(parts_.size()), [&](int index) {
    Part& part = parts_[index];
    for (const Vertex v : std::exchange(part.leaving, {})) bids_[v] = kNoBid;
    std::vector<Vertex> leaving;
    part.entering.clear();
    for_each_own_block(index, [&](Vertex first) {
      for (Vertex v = first; v - first < kBlock && v < vertex_count(); ++v) {
        if ((bids_[v] == kMemberBid) == (is_member[v] != 0)) continue;
        (is_member[v] != 0 ? part.entering : leaving).push_back(v);
        bids_[v] = is_member[v] != 0 ? kMemberBid : kNoBid;
        losses_[v] += is_member[v] != 0 ? kMemberMark : -kMemberMark;
      }
    });
    tell_neighbors(part, leaving, -1);
    tell_neighbors(part, part.entering, 1);
  });
  deliver_changes();
}

void TeamSet::sweep(const Thermostat& thermostat, int threads) {
  share_among(threads);
  hold_auction([&](Vertex first) { return below(first, thermostat.thresholds(first)); },
               [&](Vertex v) {
                 const auto idle_bid = static_cast<Bid>(kLeastBid + (scrambled(v, sweeps_) >> 27));
                 return losses_[v] < 0 ? bid_for(static_cast<float>(-losses_[v])) : idle_bid;
               });
}

void TeamSet::fill(int threads) {
  share_among(threads);
  const auto free_vertices = [&](Vertex first) {
    std::uint64_t bits = 0;
    for (Vertex v = first; v - first < kBlock && v < vertex_count(); ++v) {
      bits |= std::uint64_t{is_free(v)} << (v - first);
    }
    return bits;
  };
  const auto bid_of = [&](Vertex v) {
    return bid_for(static_cast<float>(weights_[v]) / (static_cast<float>(graph_.degree(v)) + 1));
  };
  while (hold_auction(free_vertices, bid_of)) continue;
}

double TeamSet::work() const {
  return kSecondsPerTeamRow * static_cast<double>(rows_) +
         kSecondsPerTeamArc * static_cast<double>(arcs_);
}

}  // namespace thetaset
