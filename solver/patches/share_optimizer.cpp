#include "patches/share_optimizer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "patches/vector_kernels.hpp"
#include "support/flush_to_zero.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// The scaling is 1 / (p (1 − p) + this), so that a vertex that all patches are sure of moves
// sanely.
constexpr float kLeastCurvature = 0.03F;
// The first step has no past to size it.
constexpr float kFirstStepLength = 0.2F;
// No share moves by more than so many T in a step, beyond which the curvature says nothing.
constexpr float kLongestMove = 8;
// A step that raises the value is cut to this share, at most so many times.
constexpr float kBacktracking = 0.3F;
constexpr int kMostBacktracks = 3;
// With a mean squared gradient under this, the patches agree.
constexpr double kAgreement = 1e-9;
// A smaller s·y is rounding.
constexpr double kLeastProduct = 1e-12;

// The slots of so many vertices stay in the first-level cache through a pass.
constexpr std::size_t kBlockVertices = 256;
// Fewer slots take less time than a thread needs to join in.
constexpr std::size_t kSlotsWorthAThread = 2000;
constexpr double kSecondsPerSlotAndPass = 2e-9;

int useful_threads(const SmoothedBound& bound, int threads) {
  return static_cast<int>(
      std::clamp<std::size_t>(bound.slot_count() / kSlotsWorthAThread, 1, threads));
}

// Calls visit(first, end) for the slots of each vertex.
template <typename Visit>
void for_each_vertex(std::span<const std::uint32_t> starts, Visit&& visit) {
  for (std::size_t k = 0; k + 1 < starts.size(); ++k) visit(starts[k], starts[k + 1]);
}

float mean_of(const std::vector<float>& values, std::uint32_t first, std::uint32_t end) {
  return std::accumulate(values.begin() + first, values.begin() + end, 0.0F) /
         static_cast<float>(end - first);
}

}  // namespace

ShareOptimizer::ShareOptimizer(const PatchSystem& system, PatchShares& state, Tile tile)
    : bound_(system, state, std::move(tile)) {
  for (Values* values : {&offsets_, &moves_, &chances_, &gradient_, &scaling_, &direction_,
                         &older_.step, &older_.change, &newer_.step, &newer_.change}) {
    values->resize(bound_.slot_count());
  }
}

// The sums of term(block), added up in the order of the blocks.
template <typename Term>
ShareOptimizer::Sums ShareOptimizer::sum_over_blocks(int threads, Term&& term) {
  const auto starts = bound_.vertex_starts();
  std::vector<Sums> terms((starts.size() - 2) / kBlockVertices + 1);
  run_in_team(threads, [&](int member) {
    const FlushToZero flush;
    for (auto b = terms.size() * member / threads; b < terms.size() * (member + 1) / threads; ++b) {
      const auto rest = starts.subspan(b * kBlockVertices);
      terms[b] = term(Block{rest.first(std::min(kBlockVertices + 1, rest.size()))});
    }
  });
  work_ += kSecondsPerSlotAndPass * static_cast<double>(bound_.slot_count());
  Sums sums{};
  for (const Sums& each : terms) std::ranges::transform(sums, each, sums.begin(), std::plus());
  return sums;
}

void ShareOptimizer::start(double temperature, float momentum, int threads) {
  threads = useful_threads(bound_, threads);
  bound_.set_temperature(temperature);
  bound_.read_moves(moves_);
  sum_over_blocks(threads, [&](const Block& block) {
    for_each_vertex(block.vertex_starts, [&](std::uint32_t first, std::uint32_t end) {
      const float mean = mean_of(moves_, first, end);
      for (auto i = first; i < end; ++i) offsets_[i] = moves_[i] = momentum * (moves_[i] - mean);
    });
    return Sums{};
  });
  value_ = bound_.evaluate(offsets_, chances_, threads);
  squared_gradient_ = sum_over_blocks(threads, [&](const Block& block) {
    find_gradient(block, gradient_);
    return Sums{patch_kernels().dot(block.of(gradient_), block.in(gradient_))};
  })[0];
  older_.product = newer_.product = 0;
}

bool ShareOptimizer::step(int threads) {
  if (squared_gradient_ <= kAgreement * static_cast<double>(bound_.slot_count())) return false;
  threads = useful_threads(bound_, threads);
  find_direction(threads);
  double reached = bound_.evaluate(offsets_, chances_, threads);
  for (int cuts = 0; reached > value_ && cuts < kMostBacktracks; ++cuts) {
    sum_over_blocks(threads, [&](const Block& block) {
      move_by(kBacktracking - 1, block);
      for (float& move : block.of(direction_)) move *= kBacktracking;
      return Sums{};
    });
    reached = bound_.evaluate(offsets_, chances_, threads);
  }
  value_ = reached;
  learn_from_step(threads);
  return true;
}

void ShareOptimizer::finish(int threads) {
  bound_.store(offsets_, chances_, moves_, useful_threads(bound_, threads));
}

void ShareOptimizer::find_gradient(const Block& block, Values& gradient) {
  for_each_vertex(block.vertex_starts, [&](std::uint32_t first, std::uint32_t end) {
    const float mean = mean_of(chances_, first, end);
    const float scaling = 1 / (std::abs(mean * (1 - mean)) + kLeastCurvature);
    for (auto i = first; i < end; ++i) {
      gradient[i] = chances_[i] - mean;
      scaling_[i] = scaling;
    }
  });
}

// The two loops of L-BFGS, written out for two pairs. Each pass updates the direction d and finds
// the product that the next one needs; the last also takes the step.
void ShareOptimizer::find_direction(int threads) {
  // d = c (x + b y) h, and then Σ d z
  const auto pass = [&](Values& x, double b, Values& y, double c, Values* h, Values* z) {
    return sum_over_blocks(threads, [&](const Block& block) {
      const double product = patch_kernels().combine(
          block.of(x), b, block.in(y), c, h != nullptr ? block.in(*h) : nullptr,
          block.in(direction_), block.in(z != nullptr ? *z : direction_));
      if (z == nullptr) cap_and_move(block);
      return Sums{product};
    })[0];
  };
  if (newer_.product == 0) {
    pass(gradient_, 0, gradient_, -kFirstStepLength, &scaling_, nullptr);
    return;
  }
  const double newer_weight = newer_slope_ / newer_.product;
  double product = 0;
  if (older_.product == 0) {
    product =
        pass(gradient_, -newer_weight, newer_.change, -newer_length_, &scaling_, &newer_.change);
  } else {
    const double older_weight =
        pass(gradient_, -newer_weight, newer_.change, 1, nullptr, &older_.step) / older_.product;
    product =
        pass(direction_, -older_weight, older_.change, -newer_length_, &scaling_, &older_.change);
    product = pass(direction_, -older_weight - product / older_.product, older_.step, 1, nullptr,
                   &newer_.change);
  }
  pass(direction_, -newer_weight - product / newer_.product, newer_.step, 1, nullptr, nullptr);
}

// All the moves of a vertex are shortened alike, so that they still sum to 0.
void ShareOptimizer::cap_and_move(const Block& block) {
  const auto longest_of = [](std::span<const float> moves) {
    const std::size_t count = moves.size();
    float longest = 0;
#pragma omp simd reduction(max : longest)
    for (std::size_t i = 0; i < count; ++i) longest = std::max(longest, std::abs(moves[i]));
    return longest;
  };
  if (longest_of(block.of(direction_)) > kLongestMove) {
    for_each_vertex(block.vertex_starts, [&](std::uint32_t first, std::uint32_t end) {
      float longest = kLongestMove;
      for (auto i = first; i < end; ++i) longest = std::max(longest, std::abs(direction_[i]));
      for (auto i = first; i < end; ++i) direction_[i] *= kLongestMove / longest;
    });
  }
  move_by(1, block);
}

void ShareOptimizer::move_by(float factor, const Block& block) {
  for (Values* values : {&offsets_, &moves_}) {
    patch_kernels().combine(block.of(*values), factor, block.in(direction_), 1, nullptr,
                            block.in(*values), block.in(*values));
  }
}

// The older pair's vectors take the new step and the new gradient, and the old gradient becomes y.
void ShareOptimizer::learn_from_step(int threads) {
  Pair& pair = older_;
  std::swap(pair.step, direction_);
  std::swap(pair.change, gradient_);
  const auto [product, scaled_change, slope, squares] =
      sum_over_blocks(threads, [&](const Block& block) {
        const PatchKernels& kernels = patch_kernels();
        find_gradient(block, gradient_);
        const double step_times_change =
            kernels.combine(block.of(gradient_), -1, block.in(pair.change), 1, nullptr,
                            block.in(pair.change), block.in(pair.step));
        return Sums{step_times_change,
                    kernels.weighted_square(block.of(pair.change), block.in(scaling_)),
                    kernels.dot(block.of(gradient_), block.in(pair.step)),
                    kernels.dot(block.of(gradient_), block.in(gradient_))};
      });
  work_ += 2 * kSecondsPerSlotAndPass * static_cast<double>(bound_.slot_count());
  std::swap(older_, newer_);
  squared_gradient_ = squares;
  if (product > kLeastProduct && scaled_change > 0) {
    newer_.product = product;
    newer_slope_ = slope;
    newer_length_ = product / scaled_change;
  } else {
    older_.product = newer_.product = 0;
  }
}

}  // namespace thetaset
