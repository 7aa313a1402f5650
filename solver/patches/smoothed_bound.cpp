#include "patches/smoothed_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "patches/vector_kernels.hpp"
#include "support/flush_to_zero.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// A soft diagram is made anew once a share is this many T from its base.
constexpr float kMostDrift = 6;
// The patches are shared out in about so many pieces, so that the threads finish together.
constexpr std::size_t kPieces = 128;
// Within runs of so many vertices, those with equally many slots lie together. The short loops over
// their slots then have lengths that the processor predicts.
constexpr Vertex kSortedRun = 2048;
constexpr std::uint32_t kMostSortedCopies = 15;

constexpr double kSecondsPerSlot = 7.5e-9;
constexpr double kSecondsPerPatch = 1.8e-7;

}  // namespace

struct SmoothedBound::Scratch {
  SoftScratch soft;
  std::vector<float> factors;
  std::vector<float> chances;
};

SmoothedBound::SmoothedBound(const PatchSystem& system, PatchShares& state, Tile tile)
    : system_(system), state_(state), tile_(std::move(tile)), diagrams_(tile_.size()) {
  number_slots();
  work_ = kSecondsPerSlot * static_cast<double>(2 * slots_.size() + system.homes.size());
}

void SmoothedBound::number_slots() {
  const auto vertex_count = static_cast<Vertex>(system_.homes.size());
  std::vector<std::uint32_t> next_slot(vertex_count);  // First, each vertex's number of slots.
  for (const PatchId p : tile_) {
    for (const Vertex v : system_.patches[p]) ++next_slot[v];
  }
  vertex_starts_.assign(1, 0);
  std::vector<std::vector<Vertex>> by_copies(kMostSortedCopies + 1);
  for (Vertex v = 0; v < vertex_count; ++v) {
    if (next_slot[v] > 0) by_copies[std::min(next_slot[v], kMostSortedCopies)].push_back(v);
    if ((v + 1) % kSortedRun != 0 && v + 1 < vertex_count) continue;
    for (std::vector<Vertex>& alike : by_copies) {
      for (const Vertex u : alike) {
        const std::uint32_t start = vertex_starts_.back();
        vertex_starts_.push_back(start + std::exchange(next_slot[u], start));
      }
      alike.clear();
    }
  }
  slots_.reserve(vertex_starts_.back());
  patch_starts_.assign(1, 0);
  for (const PatchId p : tile_) {
    for (const Vertex v : system_.patches[p]) slots_.push_back(next_slot[v]++);
    patch_starts_.push_back(slots_.size());
  }
}

void SmoothedBound::set_temperature(double temperature) {
  temperature_ = temperature;
  has_diagrams_ = false;
}

void SmoothedBound::read_moves(std::span<float> moves) const {
  for (std::size_t k = 0; k < tile_.size(); ++k) {
    std::size_t i = system_.patches.start(tile_[k]);
    for (const std::uint32_t slot : slots_of(k)) moves[slot] = state_.moves[i++];
  }
}

template <typename Term>
double SmoothedBound::sum_over_patches(int threads, Term&& term) {
  const std::size_t pieces = std::min(kPieces * (1 + tile_.size() / 100'000), tile_.size());
  std::vector<Sum> sums(pieces);
  PerWorker<Scratch> scratches(threads);
  spread_in_team(pieces, threads, [&](std::size_t piece, int worker) {
    const FlushToZero flush;
    Sum sum;
    for (auto k = tile_.size() * piece / pieces; k < tile_.size() * (piece + 1) / pieces; ++k) {
      const Sum part = term(k, scratches.of(worker));
      sum = {sum.value + part.value, sum.work + part.work};
    }
    sums[piece] = sum;
  });
  double value = 0;
  for (const Sum& sum : sums) {
    value += sum.value;
    work_ += sum.work;
  }
  work_ += kSecondsPerSlot * static_cast<double>(slots_.size()) +
           kSecondsPerPatch * static_cast<double>(tile_.size());
  return value;
}

SmoothedBound::Sum SmoothedBound::evaluate_patch(std::size_t k, std::span<float> offsets,
                                                 std::span<float> chances, Scratch& scratch) {
  const auto slots = slots_of(k);
  std::vector<float>& factors = scratch.factors;
  factors.resize(slots.size());
  scratch.chances.resize(slots.size());
  for (std::size_t i = 0; i < slots.size(); ++i) factors[i] = offsets[slots[i]];
  float drift = 0;
#pragma omp simd reduction(+ : drift)
  for (std::size_t i = 0; i < slots.size(); ++i) {
    const float size = std::abs(factors[i]);
    drift += size + (size > kMostDrift ? SoftDiagram::kMostTotalDrift : 0);
  }

  SoftDiagram& diagram = diagrams_[k];
  double work = 0;
  if (has_diagrams_ && drift <= SoftDiagram::kMostTotalDrift) {
    patch_kernels().exponential(factors, factors.data());
  } else {
    const std::span<double> shares = shares_of(k);
    for (std::size_t i = 0; i < slots.size(); ++i) {
      shares[i] += temperature_ * std::exchange(factors[i], 1);
      offsets[slots[i]] = 0;
    }
    diagram.rebase(*system_.diagrams[tile_[k]], shares, temperature_, scratch.soft);
    work = diagram.rebase_work();
  }
  const double value = diagram.find_chances(factors, scratch.chances, scratch.soft);
  for (std::size_t i = 0; i < slots.size(); ++i) chances[slots[i]] = scratch.chances[i];
  return {value, work + diagram.pass_work()};
}

double SmoothedBound::evaluate(std::span<float> offsets, std::span<float> chances, int threads) {
  const double value = sum_over_patches(threads, [&](std::size_t k, Scratch& scratch) {
    return evaluate_patch(k, offsets, chances, scratch);
  });
  has_diagrams_ = true;
  return value;
}

void SmoothedBound::store(std::span<const float> offsets, std::span<const float> chances,
                          std::span<const float> moves, int threads) {
  sum_over_patches(threads, [&](std::size_t k, Scratch& scratch) {
    std::size_t i = system_.patches.start(tile_[k]);
    for (const std::uint32_t slot : slots_of(k)) {
      state_.shares[i] += temperature_ * offsets[slot];
      state_.chances[i] = chances[slot];
      state_.moves[i++] = moves[slot];
    }
    state_.values[tile_[k]] =
        longest_path<double>(*system_.diagrams[tile_[k]], shares_of(k), scratch.soft.rest);
    return Sum{0, diagrams_[k].pass_work() / 2};
  });
  has_diagrams_ = false;
}

}  // namespace thetaset
