#include "checker/exact_shares.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "support/threads.hpp"

namespace thetaset {
namespace {

// The weights may add up to 2 to this power, and so may the sizes of the stated shares. A first
// share is at most a weight and the other shares, so the sizes of all the exact ones add up to
// under 2¹²⁷.
constexpr int kSumBits = 125;
// A thread takes so many patches at a time.
constexpr std::size_t kPatchesPerPiece = 32;

}  // namespace

std::optional<ExactShares> ExactShares::of(std::span<const Units> weights, const PatchView& cover) {
  const auto is_vertex = [&](Vertex v) { return v >= 0 && v < std::ssize(weights); };
  if (cover.shares.size() != cover.patches.joined().size() || cover.exponent < -kSumBits ||
      cover.exponent > kSumBits || !std::ranges::all_of(cover.patches.joined(), is_vertex)) {
    return std::nullopt;
  }
  ExactShares exact(cover);
  if (!exact.fits(weights)) return std::nullopt;
  exact.balance(weights);
  return exact;
}

bool ExactShares::fits(std::span<const Units> weights) const {
  Units size = 0;
  for (const std::int64_t share : cover_.shares) size += share < 0 ? -Units{share} : share;
  const Units total = std::accumulate(weights.begin(), weights.end(), Units{0});
  return size <= Units{1} << (kSumBits - share_shift_) &&
         total <= Units{1} << (kSumBits - weight_shift_);
}

void ExactShares::balance(std::span<const Units> weights) {
  left_.reserve(weights.size());
  for (const Units weight : weights) left_.push_back(weight << weight_shift_);
  std::vector<bool> is_held(weights.size());
  is_first_.resize(cover_.shares.size());
  const std::span<const Vertex> owners = cover_.patches.joined();
  for (std::size_t i = 0; i < owners.size(); ++i) {
    left_[owners[i]] -= Units{cover_.shares[i]} << share_shift_;
    is_first_[i] = !is_held[owners[i]];
    is_held[owners[i]] = true;
  }
  for (std::size_t v = 0; v < weights.size(); ++v) outside_ += is_held[v] ? 0 : left_[v];
}

void ExactShares::read_patch(std::size_t p, std::vector<Units>& shares) const {
  shares.clear();
  std::size_t i = cover_.patches.start(p);
  for (const Vertex v : cover_.patches[p]) {
    shares.push_back((Units{cover_.shares[i]} << share_shift_) + (is_first_[i] ? left_[v] : 0));
    ++i;
  }
}

std::optional<Units> ExactShares::sum_of_paths(const std::function<DiagramSource()>& make_source,
                                               const PatchVisitor& visit,
                                               const Budget& budget) const {
  const std::size_t count = cover_.patches.size();
  struct Scratch {
    DiagramSource diagram_of;
    std::vector<Units> shares;
    std::vector<Units> rest;
  };
  const int threads = budget.threads();
  PerWorker<Scratch> scratches(threads);
  std::atomic<bool> failed = false;
  std::vector<Units> sums(range_count(count, kPatchesPerPiece));
  run_tasks(sums.size(), threads, [&](std::size_t piece, int worker) {
    auto& [diagram_of, shares, rest] = scratches.of(worker);
    if (!diagram_of) diagram_of = make_source();
    const std::size_t first = piece * kPatchesPerPiece;
    for (std::size_t p = first; p < std::min(first + kPatchesPerPiece, count); ++p) {
      const PatchDiagram* diagram = failed || budget.expired() ? nullptr : diagram_of(p);
      if (diagram == nullptr) {
        failed = true;
        return;
      }
      read_patch(p, shares);
      sums[piece] += longest_path<Units>(*diagram, shares, rest);
      if (visit) visit(p, *diagram, shares, rest);
    }
  });
  if (failed) return std::nullopt;
  return std::accumulate(sums.begin(), sums.end(), Units{0});
}

}  // namespace thetaset
