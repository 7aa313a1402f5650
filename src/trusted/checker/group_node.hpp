// The check of one record of group_records.hpp: the greedy cliques, the groups and their shares.

#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "checker/group_records.hpp"

namespace thetaset::group_check {

struct MalformedRecord {};

inline void require(bool condition) {
  if (!condition) throw MalformedRecord{};
}

class RecordReader {
 public:
  explicit RecordReader(std::span<const std::uint8_t> bytes) : rest_(bytes) {}

  std::size_t bytes_left() const { return rest_.size(); }
  std::span<const std::uint8_t> bytes(Units count) {
    require(count <= Units{rest_.size()});
    const auto taken = rest_.first(static_cast<std::size_t>(count));
    rest_ = rest_.subspan(taken.size());
    return taken;
  }
  /// Under 2¹²⁶.
  Units number() {
    const std::uint8_t first = bytes(1)[0];
    Units value = first & 127;
    for (int shift = 7, byte = first; byte >= 128; shift += 7) {
      require(shift < 126);
      byte = bytes(1)[0];
      value |= Units{byte & 127} << shift;
    }
    return value;
  }

 private:
  std::span<const std::uint8_t> rest_;
};

using Word = std::uint64_t;

inline Word mask_of(Vertex v) { return Word{1} << (v & 63); }
inline bool holds(const Word* set, Vertex v) { return (set[v >> 6] & mask_of(v)) != 0; }

/// The numbers of words in a row that the check is compiled for.
inline constexpr std::array kWidths{1, 2, 3, 4, 16, 64};

/// A graph as an adjacency matrix. `Weight` holds the sum of its weights.
template <typename Weight>
struct Matrix {
  explicit Matrix(Vertex vertices)
      : count(vertices),
        words(*std::ranges::find_if(kWidths, [&](int width) { return 64 * width >= vertices; })),
        rows(static_cast<std::size_t>(count) * words),
        weights(count) {}

  const Word* row(Vertex v) const { return &rows[v * words]; }

  Vertex count;
  int words;
  std::vector<Word> rows;
  std::vector<Weight> weights;
};

/// For matrices of `kWords` words a row. It keeps only scratch space from one node to the next.
template <typename Weight, int kWords>
class NodeCheck {
 public:
  /// Lists the branches in increasing order, and returns a bound on α of the other candidates.
  /// It is kept out of the walk's frames, of which there can be thousands.
  [[gnu::noinline]] Weight bound(const Matrix<Weight>& graph, const Word* candidates,
                                 RecordReader record, std::vector<Vertex>& branches) {
    graph_ = &graph;
    Set left;
    std::copy_n(candidates, kWords, left.begin());
    const Weight total = cover(left, record.number());
    for (int i = 0; i < kWords; ++i) covered_[i] = candidates[i] & ~left[i];
    claims_.clear();
    for (int i = 0; i < kWords; ++i) {
      for (Word bits = left[i]; bits != 0; bits &= bits - 1) {
        const Vertex v = 64 * i + std::countr_zero(bits);
        if (!is_paid_for(v, record)) branches.push_back(v);
      }
    }
    require(record.bytes_left() == 0);
    return total;
  }

 private:
  using Set = std::array<Word, kWords>;
  static constexpr int kNoClaim = -1;
  struct Clique {
    Set members;
    Weight amount;
    int last_claim;
  };
  struct Claim {
    Weight share;
    Vertex vertex;
    int earlier;  // The claim before it on the same clique.
  };

  // Takes out of `open` the vertices that it covers, and returns the sum of the amounts.
  Weight cover(Set& open, Units limit) {
    uncovered_ = graph_->weights;
    cliques_.clear();
    Weight total = 0;
    while (total < limit) {
      const auto members = greedy_clique(open);
      if (members.empty()) break;
      Clique& clique = cliques_.emplace_back(Clique{{}, uncovered_[members[0]], kNoClaim});
      Weight amount = static_cast<Weight>(std::min<Units>(clique.amount, limit - total));
      for (const Vertex v : members) amount = std::min(amount, uncovered_[v]);
      for (const Vertex v : members) {
        clique.members[v >> 6] |= mask_of(v);
        uncovered_[v] -= amount;
        if (uncovered_[v] == 0) open[v >> 6] &= ~mask_of(v);
      }
      clique.amount = amount;
      total += amount;
    }
    return total;
  }

  std::span<const Vertex> greedy_clique(Set fitting) {
    const Word* const rows = graph_->rows.data();
    std::size_t size = 0;
#pragma GCC unroll 4
    for (int i = 0; i < kWords; ++i) {
      while (fitting[i] != 0) {
        const Vertex v = members_[size++] = 64 * i + std::countr_zero(fitting[i]);
        for (int k = i; k < kWords; ++k) fitting[k] &= rows[v * kWords + k];
      }
    }
    return {members_.data(), size};
  }

  // False if v gets a branch, as do all the vertices after the record's end.
  bool is_paid_for(Vertex v, RecordReader& record) {
    if (record.bytes_left() == 0) return false;
    if (RecordReader ahead = record; ahead.number() == kBranchMark) {
      record = ahead;
      return false;
    }
    for (Weight unpaid = graph_->weights[v]; unpaid > 0;) {
      read_group(v, record);
      Weight share = unpaid;
      for (const Clique* clique : group_) share = std::min(share, spare_for(v, *clique));
      require(share > 0 && claims_.size() < kMostClaims);
      for (Clique* clique : group_) {
        claims_.push_back({share, v, clique->last_claim});
        clique->last_claim = static_cast<int>(claims_.size()) - 1;
      }
      unpaid -= share;
    }
    return true;
  }

  // A set with v that meets each clique so far lies in `possible`. The group ends with a clique
  // that has no member there.
  void read_group(Vertex v, RecordReader& record) {
    group_.clear();
    Set possible = covered_;
    for (Vertex chosen = v; chosen >= 0;) {
      const Units name = record.number();
      require(name > 0 && name <= std::ssize(cliques_) && group_.size() < cliques_.size());
      Clique& clique = cliques_[static_cast<std::size_t>(name) - 1];
      group_.push_back(&clique);
      const Word* const row = graph_->row(chosen);
      chosen = -1;
      for (int i = 0; i < kWords; ++i) {
        possible[i] &= ~row[i];
        const Word members = clique.members[i] & possible[i];
        if (members == 0) continue;
        require(chosen < 0 && (members & (members - 1)) == 0);
        chosen = 64 * i + std::countr_zero(members);
      }
    }
  }

  // Its own earlier claims count too, since v is not its own neighbour.
  Weight spare_for(Vertex v, const Clique& clique) const {
    Weight spare = clique.amount;
    for (int k = clique.last_claim; k != kNoClaim && spare > 0; k = claims_[k].earlier) {
      if (!holds(graph_->row(v), claims_[k].vertex)) spare -= claims_[k].share;
    }
    return spare;
  }

  const Matrix<Weight>* graph_ = nullptr;
  Set covered_{};
  std::array<Vertex, 64 * kWords> members_{};
  std::vector<Weight> uncovered_;
  std::vector<Clique> cliques_;
  std::vector<Claim> claims_;
  std::vector<Clique*> group_;
};

}  // namespace thetaset::group_check
