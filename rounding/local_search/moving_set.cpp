#include "rounding/local_search/moving_set.hpp"

#include <algorithm>

namespace thetaset {
namespace {

// The nominal costs, by which work is counted.
constexpr double kSecondsPerFlip = 2.4e-8;
constexpr double kSecondsPerUpdatedArc = 1.4e-9;

}  // namespace

MovingSet::MovingSet(const Graph& graph)
    : Losses(graph, 1), graph_(&graph), evicted_(graph.vertex_count()) {}

void MovingSet::assign(std::span<const Vertex> set) {
  std::ranges::transform(weights_, losses_.begin(), std::negate{});
  weight_ = 0;
  forget_peak();
  for (const Vertex v : set) insert(v);
}

void MovingSet::insert(Vertex v) {
  Loss* const losses = losses_.data();
  Vertex* const evicted = evicted_.data();
  const Loss added = weights_[v];
  weight_ -= losses[v];
  losses[v] += kMemberMark;
  std::size_t count = 0;
  for (const Vertex u : graph_->neighbors(v)) {
    const Loss loss = losses[u];
    evicted[count] = u;  // Kept only if u is a member; a branch here would often be mispredicted.
    count += loss >= kMemberLoss ? 1 : 0;
    losses[u] = loss + added;
  }
  arcs_ += graph_->degree(v);
  for (const Vertex member : std::span(evicted, count)) evict(member);
  flips_ += static_cast<std::int64_t>(count) + 1;

  if (weight_ > peak_weight_) {
    forget_peak();
  } else if (!peak_is_saved_) {
    flips_since_peak_.push_back(v);
    flips_since_peak_.insert(flips_since_peak_.end(), evicted, evicted + count);
    if (flips_since_peak_.size() > weights_.size()) save_peak();
  }
}

void MovingSet::evict(Vertex member) {
  const auto neighbors = graph_->neighbors(member);
  if (gainers_.size() < gainer_count_ + neighbors.size()) {
    gainers_.resize(2 * (gainer_count_ + neighbors.size()));
  }
  Loss* const losses = losses_.data();
  Vertex* const gainers = gainers_.data();
  const Loss removed = weights_[member];
  std::size_t count = gainer_count_;
  losses[member] -= kMemberMark;
  for (const Vertex u : neighbors) {
    const Loss loss = losses[u] -= removed;
    gainers[count] = u;
    count += loss < 0 ? 1 : 0;
  }
  gainer_count_ = count;
  arcs_ += std::ssize(neighbors);
}

void MovingSet::insert_and_refill(Vertex v) {
  gainer_count_ = 0;
  insert(v);
  for (std::size_t next = 0; next < gainer_count_; ++next) {
    if (losses_[gainers_[next]] < 0) insert(gainers_[next]);
  }
}

void MovingSet::sweep(const Thermostat& thermostat) {
  for (Vertex first = 0; first < std::ssize(losses_); first += kBlock) {
    const Loss* thresholds = thermostat.thresholds(first);
    for (auto bits = below(first, thresholds); bits != 0; bits &= bits - 1) {
      const int i = std::countr_zero(bits);
      if (losses_[first + i] < thresholds[i]) insert_and_refill(first + i);
    }
  }
}

std::vector<Vertex> MovingSet::peak() {
  if (!peak_is_saved_) save_peak();
  return saved_peak_;
}

void MovingSet::forget_peak() {
  peak_weight_ = weight_;
  peak_is_saved_ = false;
  flips_since_peak_.clear();
}

void MovingSet::save_peak() {
  std::vector<char> flipped(weights_.size());
  for (const Vertex v : flips_since_peak_) flipped[v] ^= 1;
  saved_peak_.clear();
  for (Vertex v = 0; v < std::ssize(weights_); ++v) {
    if (contains(v) != (flipped[v] != 0)) saved_peak_.push_back(v);
  }
  peak_is_saved_ = true;
}

double MovingSet::work() const {
  return kSecondsPerFlip * static_cast<double>(flips_) +
         kSecondsPerUpdatedArc * static_cast<double>(arcs_);
}

}  // namespace thetaset
