#include "patches/sweep_order.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "arithmetic/directed.hpp"

namespace thetaset {
namespace {

// A vertex costs this much for each vertex by which it lengthens the front, and 1 less for each
// neighbour behind, which breaks ties towards a straight front.
constexpr int kCostPerFrontVertex = 16;
// A layer has about exp(this × the front's length) nodes: the stable sets of a path grow so.
constexpr double kGrowthPerFrontVertex = 0.45;
// Only a front of near-cliques is this long and still has a small diagram.
constexpr int kLongestFront = 100;

}  // namespace

std::span<const Vertex> SweepOrderer::order(PatchIndex& index, std::span<const Vertex> patch,
                                            int tries) {
  index.assign(patch);
  offsets_.assign(1, 0);
  heads_.clear();
  for (std::size_t k = 0; k < patch.size(); ++k) {
    index.for_each_neighbor(k, [&](std::size_t j, std::size_t) { heads_.push_back(j); });
    offsets_.push_back(heads_.size());
  }
  best_.clear();
  double least = kInfinity;
  const auto size = static_cast<Vertex>(patch.size());
  const Vertex spacing = std::max(1, size / (4 * tries));
  for (Vertex start = size - 1; start >= 0 && tries-- > 0; start -= spacing) {
    const double guess = sweep_from(start, least);
    if (guess >= least) continue;
    least = guess;
    std::swap(best_, sweep_);
  }
  for (Vertex& place : best_) place = patch[place];
  return best_;
}

// v joins the front or is passed, so taking a neighbour of it no longer lengthens the front by v.
void SweepOrderer::leave_untouched(Vertex v) {
  for (const Vertex u : neighbors(v)) {
    costs_[u] -= kCostPerFrontVertex;
    if (places_[u] != Place::far) continue;
    places_[u] = Place::near;
    candidates_.push_back(u);
  }
}

Vertex SweepOrderer::choose_next() {
  while (oldest_ < arrivals_.size() && places_[arrivals_[oldest_].first] == Place::behind)
    ++oldest_;
  // The whole front must be passed before its oldest edge outgrows the diagram's window.
  const bool is_overdue =
      oldest_ < arrivals_.size() &&
      std::ssize(sweep_) - arrivals_[oldest_].second + front_size_ >= kPatchWindow - 2;
  const auto next =
      is_overdue ? std::ranges::find(candidates_, arrivals_[oldest_].first)
                 : std::ranges::min_element(candidates_, {}, [&](Vertex v) { return costs_[v]; });
  const Vertex v = *next;
  candidates_.erase(next);
  return v;
}

double SweepOrderer::sweep_from(Vertex start, double cutoff) {
  const auto size = static_cast<Vertex>(offsets_.size() - 1);
  places_.assign(size, Place::far);
  costs_.resize(size);
  for (Vertex v = 0; v < size; ++v) costs_[v] = kCostPerFrontVertex * std::ssize(neighbors(v));
  candidates_.clear();
  arrivals_.clear();
  sweep_.clear();
  oldest_ = 0;
  front_size_ = 0;

  double nodes = 0;
  while (std::ssize(sweep_) < size) {
    // A patch that is not connected starts again in each part.
    while (candidates_.empty() && places_[start] != Place::far) start = (start + size - 1) % size;
    const Vertex v = candidates_.empty() ? start : choose_next();
    if (std::exchange(places_[v], Place::behind) == Place::front) {
      --front_size_;
    } else {
      leave_untouched(v);
    }
    for (const Vertex u : neighbors(v)) {
      --costs_[u];
      if (places_[u] != Place::near) continue;
      places_[u] = Place::front;
      costs_[u] -= kCostPerFrontVertex;
      ++front_size_;
      arrivals_.emplace_back(u, sweep_.size());
      leave_untouched(u);
    }
    sweep_.push_back(v);
    nodes += std::exp(static_cast<float>(kGrowthPerFrontVertex * front_size_));
    if (nodes >= cutoff || front_size_ > kLongestFront) return kInfinity;
  }
  return nodes;
}

}  // namespace thetaset
