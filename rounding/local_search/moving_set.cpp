#include "rounding/local_search/moving_set.hpp"

#include <algorithm>
#include <cmath>

namespace thetaset {
namespace {

// The nominal costs, by which work is counted.
constexpr double kSecondsPerFlip = 2.4e-8;
constexpr double kSecondsPerUpdatedArc = 1.4e-9;

// A member's loss is −w_v plus this.
constexpr std::int32_t kMemberMark = 2 * MovingSet::kMemberLoss;

// As fine as they can be while no closed neighbourhood weighs kMemberLoss.
std::vector<std::int32_t> rounded_weights(const Graph& graph) {
  if (graph.vertex_count() == 0) return {};
  const int top = std::ilogb(std::ranges::max(graph.weights()));
  std::vector<double> scaled;  // Under 2, so that sums cannot overflow.
  scaled.reserve(graph.vertex_count());
  for (const double weight : graph.weights()) scaled.push_back(std::ldexp(weight, -top));
  double heaviest = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    double sum = scaled[v];
    for (const Vertex u : graph.neighbors(v)) sum += scaled[u];
    heaviest = std::max(heaviest, sum);
  }
  const double factor = std::ldexp(MovingSet::kMemberLoss / 4.0, -std::ilogb(heaviest));
  std::vector<std::int32_t> rounded;
  rounded.reserve(scaled.size());
  for (const double weight : scaled) {
    rounded.push_back(std::max(1, static_cast<std::int32_t>(weight * factor)));
  }
  return rounded;
}

}  // namespace

MovingSet::MovingSet(const Graph& graph)
    : graph_(&graph),
      weights_(rounded_weights(graph)),
      losses_((graph.vertex_count() + kBlock - 1) / kBlock * kBlock, kMemberMark),
      evicted_(graph.vertex_count()) {
  assign({});
}

void MovingSet::assign(std::span<const Vertex> set) {
  std::ranges::transform(weights_, losses_.begin(), std::negate{});
  weight_ = 0;
  forget_peak();
  for (const Vertex v : set) insert(v);
}

void MovingSet::insert(Vertex v) {
  std::int32_t* const losses = losses_.data();
  Vertex* const evicted = evicted_.data();
  const std::int32_t added = weights_[v];
  weight_ -= losses[v];
  losses[v] += kMemberMark;
  std::size_t count = 0;
  for (const Vertex u : graph_->neighbors(v)) {
    const std::int32_t loss = losses[u];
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
  std::int32_t* const losses = losses_.data();
  Vertex* const gainers = gainers_.data();
  const std::int32_t removed = weights_[member];
  std::size_t count = gainer_count_;
  losses[member] -= kMemberMark;
  for (const Vertex u : neighbors) {
    const std::int32_t loss = losses[u] -= removed;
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

std::vector<Vertex> MovingSet::members() const {
  std::vector<Vertex> set(weights_.size());
  std::size_t count = 0;
  for (Vertex v = 0; v < std::ssize(weights_); ++v) {
    set[count] = v;
    count += contains(v) ? 1 : 0;
  }
  set.resize(count);
  return set;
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
