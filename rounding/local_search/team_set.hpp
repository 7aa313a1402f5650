// A stable set of a large graph that all threads anneal at once. It needs no locality, and the
// number of threads changes no result.
//
// In a sweep, every vertex that the thermostat lets in makes a bid, which is higher if it gains.
// A bidder enters unless a neighbour bids more, so those that enter are never adjacent. Two that
// put the same member out only gain by it. One that has been put out rests for a sweep, or it would
// come back before others could use the room.
//
// Each vertex belongs to one thread, which alone writes its data. The others send it letters, which
// it reads after the next barrier. All the rows that a step needs are known before it, so they are
// fetched ahead, which on a scattered graph is worth more than a second core.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rounding/local_search/thermostat.hpp"

namespace thetaset {

class TeamSet : public Losses {
 public:
  /// Starts empty. The weights must be positive, and the graph must outlive this.
  TeamSet(const Graph& graph, int threads);

  void assign(std::span<const Vertex> set, int threads);
  void change_to(std::span<const char> is_member, int threads);
  /// One Metropolis sweep, with the noise that the thermostat has drawn.
  void sweep(const Thermostat& thermostat, int threads);
  /// Takes free vertices, by decreasing w_v / (degree + 1), until none is left.
  void fill(int threads);

  /// Of the moves so far, in nominal seconds.
  double work() const;

 private:
  using Bid = std::uint8_t;
  struct Change {
    Vertex vertex;
    Loss amount;
  };
  // One thread's lists. The letters are sorted by the threads that they go to.
  struct alignas(128) Part {
    std::vector<Vertex> bidders;
    std::vector<Vertex> entering;
    std::vector<Vertex> leaving;  // They rest in the next sweep.
    std::vector<Vertex> scratch;
    std::vector<std::vector<Vertex>> evictions;
    std::vector<std::vector<Change>> changes;
    std::int64_t rows = 0;
    std::int64_t arcs = 0;
  };

  void share_among(int threads);
  int owner_of(Vertex v) const;
  template <typename Visit>
  void for_each_own_block(int part, Visit&& visit) const;
  bool is_free(Vertex v) const { return losses_[v] == -weights_[v]; }
  template <typename BiddersOf, typename BidOf>
  bool hold_auction(BiddersOf&& bidders_of, BidOf&& bid_of);
  void choose_winners(Part& part) const;
  void move(int part);
  void tell_neighbors(Part& part, std::span<const Vertex> vertices, int sign);
  void deliver_changes();

  const Graph& graph_;
  std::vector<Bid> bids_;
  std::vector<std::uint16_t> owners_;
  std::vector<Part> parts_;
  std::uint32_t sweeps_ = 0;
  std::int64_t rows_ = 0;
  std::int64_t arcs_ = 0;
};

}  // namespace thetaset
