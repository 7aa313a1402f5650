// Improves the shares of one tile at one temperature, step by step, on all threads.
//
// It minimises the smoothed bound, while the shares of each vertex keep their sum. The gradient for
// a share is then its patch's chance to take the vertex, less the mean chance: shares flow from the
// patches that want a vertex to those that do not, until all agree. The method is L-BFGS. The
// curvature of a share is p (1 − p) / T for its chance p, which gives the scaling. All vectors are
// in multiples of T, and sum to 0 over the slots of each vertex. The result does not depend on the
// threads.

#pragma once

#include <array>
#include <vector>

#include "patches/smoothed_bound.hpp"

namespace thetaset {

class ShareOptimizer {
 public:
  /// The system and the state must outlive it.
  ShareOptimizer(const PatchSystem& system, PatchShares& state, Tile tile);

  const Tile& tile() const { return bound_.tile(); }

  /// Begins at a temperature. Each share first repeats `momentum` times its latest move.
  void start(double temperature, float momentum, int threads);
  /// Takes one step. Returns false, and takes none, once the patches agree.
  bool step(int threads);
  /// Writes the state, which is out of date between start() and this.
  void finish(int threads);

  /// In nominal seconds.
  double work() const { return work_ + bound_.work(); }

  /// What it takes for each share, and at most for each node of a diagram.
  static constexpr double kBytesPerShare = 75;
  static constexpr double kBytesPerNode = 8;

 private:
  using Values = std::vector<float>;
  // A run of vertices, and their slots.
  struct Block {
    std::span<const std::uint32_t> vertex_starts;

    std::span<float> of(Values& values) const {
      return std::span(values).subspan(vertex_starts.front(),
                                       vertex_starts.back() - vertex_starts.front());
    }
    float* in(Values& values) const { return &values[vertex_starts.front()]; }
  };
  // One step s of the past, and the change y in the gradient that it made.
  struct Pair {
    Values step;
    Values change;
    double product = 0;  // s·y
  };
  using Sums = std::array<double, 4>;

  template <typename Term>
  Sums sum_over_blocks(int threads, Term&& term);
  void find_gradient(const Block& block, Values& gradient);
  void find_direction(int threads);
  void cap_and_move(const Block& block);
  void move_by(float factor, const Block& block);
  void learn_from_step(int threads);

  SmoothedBound bound_;
  double value_ = 0;
  double squared_gradient_ = 0;
  double work_ = 0;

  Values offsets_;  // From the base shares.
  Values moves_;    // Since start().
  Values chances_;
  Values gradient_;
  Values scaling_;
  Values direction_;

  // Two pairs do as well as eight on meshes. `newer_` is empty while its product is 0.
  Pair older_;
  Pair newer_;
  double newer_slope_ = 0;   // s·g
  double newer_length_ = 0;  // s·y / yᵀHy, which sizes the scaling H.
};

}  // namespace thetaset
