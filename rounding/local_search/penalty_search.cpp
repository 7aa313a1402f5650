#include "rounding/local_search/penalty_search.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace thetaset {
namespace {

// With more vertices for each neighbour, a move on rows of bits is slower than one on lists.
constexpr double kMostVerticesPerNeighbor = 32;
// The penalties decay at the pace that keeps this share of the vertices penalised.
constexpr double kPenalizedShare = 0.75;

// The nominal costs, by which work is counted.
constexpr double kSecondsPerWord = 0.8e-9;
constexpr double kSecondsPerCandidate = 4e-9;
constexpr double kSecondsPerChoice = 5e-8;

std::uint64_t vertex_bit(Vertex v) { return std::uint64_t{1} << (v % 64); }

}  // namespace

bool PenaltySearch::suits(const Graph& graph) {
  if (graph.edge_count() == 0) return false;
  const double vertices = graph.vertex_count();
  const auto [lightest, heaviest] = std::ranges::minmax(graph.weights());
  const double mean_degree = 2 * static_cast<double>(graph.edge_count()) / vertices;
  return lightest == heaviest && vertices <= kMostVerticesPerNeighbor * mean_degree;
}

PenaltySearch::PenaltySearch(const Graph& graph, std::uint64_t seed)
    : words_((graph.vertex_count() + 63) / 64),
      rows_(words_ * graph.vertex_count()),
      random_(seed),
      scratch_(words_),
      penalties_(graph.vertex_count()),
      last_added_(random_.below(graph.vertex_count())) {
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    for (const Vertex v : graph.neighbors(u)) rows_[u * words_ + v / 64] |= vertex_bit(v);
  }
}

void PenaltySearch::climb() {
  members_.clear();
  unused_.assign(words_, ~std::uint64_t{0});
  unused_.back() >>= 64 * words_ - penalties_.size();
  counts_.clear();
  planes_ = 0;
  add(last_added_);

  // A plateau is left once it has had as many swaps as the set has vertices.
  std::size_t swaps = 0;
  while (true) {
    if (const auto free = least_penalized(false)) {
      add(*free);
      swaps = 0;
      continue;
    }
    const auto entering = swaps++ < members_.size() ? least_penalized(true) : std::nullopt;
    if (!entering) break;
    remove_neighbor_of(*entering);
    add(*entering);
  }
  if (members_.size() > best_.size()) {
    best_ = members_;
    std::ranges::sort(best_);
  }
  penalize_members();
}

// Adds or subtracts v's row, carrying or borrowing from plane to plane.
void PenaltySearch::count_neighbors(Vertex v, bool leaving) {
  const std::size_t words = words_;
  const std::uint64_t invert = leaving ? ~std::uint64_t{0} : 0;
  std::uint64_t* const carry = scratch_.data();
  std::ranges::copy(row(v), carry);
  for (std::size_t k = 0; k < planes_; ++k) {
    std::uint64_t* const plane = &counts_[k * words];
    for (std::size_t i = 0; i < words; ++i) {
      const std::uint64_t before = plane[i];
      plane[i] = before ^ carry[i];
      carry[i] &= before ^ invert;
    }
  }
  work_ += kSecondsPerWord * static_cast<double>(planes_ * words);
}

void PenaltySearch::add(Vertex v) {
  members_.push_back(v);
  unused_[v / 64] &= ~vertex_bit(v);
  last_added_ = v;
  planes_ = std::bit_width(members_.size());
  counts_.resize(planes_ * words_);
  count_neighbors(v, false);
}

void PenaltySearch::remove_neighbor_of(Vertex v) {
  const auto neighbors = row(v);
  const auto place = std::ranges::find_if(
      members_, [&](Vertex u) { return (neighbors[u / 64] & vertex_bit(u)) != 0; });
  const Vertex member = *place;
  *place = members_.back();
  members_.pop_back();
  count_neighbors(member, true);
}

// Among the unused vertices with one neighbour in the set, or with none; ties fall at random.
std::optional<Vertex> PenaltySearch::least_penalized(bool swapping) {
  const std::size_t words = words_;
  const std::uint64_t invert = swapping ? 0 : ~std::uint64_t{0};
  std::uint64_t* const candidates = scratch_.data();
  for (std::size_t i = 0; i < words; ++i) candidates[i] = unused_[i] & (counts_[i] ^ invert);
  for (std::size_t k = 1; k < planes_; ++k) {
    const std::uint64_t* const plane = &counts_[k * words];
    for (std::size_t i = 0; i < words; ++i) candidates[i] &= ~plane[i];
  }
  // A key is the penalty, then random bits, then the vertex.
  constexpr std::uint64_t kNone = std::numeric_limits<std::uint64_t>::max();
  constexpr int kVertexBits = 24;
  const std::uint64_t salt = random_.next() | 1;
  std::uint64_t least = kNone;
  int count = 0;
  for (std::size_t i = 0; i < words; ++i) {
    for (auto bits = candidates[i]; bits != 0; bits &= bits - 1, ++count) {
      const std::uint64_t v = 64 * i + std::countr_zero(bits);
      const std::uint64_t rank =
          (static_cast<std::uint64_t>(penalties_[v]) << 12) | (v + 1) * salt >> 52;
      least = std::min(least, rank << kVertexBits | v);
    }
  }
  work_ += kSecondsPerChoice + kSecondsPerCandidate * count +
           kSecondsPerWord * static_cast<double>(planes_ * words);
  if (least == kNone) return std::nullopt;
  return static_cast<Vertex>(least % (1 << kVertexBits));
}

void PenaltySearch::penalize_members() {
  for (const Vertex v : members_) ++penalties_[v];
  if (--climbs_to_decay_ > 0) return;
  int penalized = 0;
  for (int& penalty : penalties_) {
    penalty = std::max(penalty - 1, 0);
    penalized += penalty > 0 ? 1 : 0;
  }
  const bool too_few = penalized < kPenalizedShare * static_cast<double>(penalties_.size());
  decay_period_ = std::clamp<int>(decay_period_ + (too_few ? 1 : -1), 1, std::ssize(penalties_));
  climbs_to_decay_ = decay_period_;
  // A climb that always began where the last one ended could stay in one corner of the graph.
  last_added_ = static_cast<Vertex>(random_.below(penalties_.size()));
}

}  // namespace thetaset
