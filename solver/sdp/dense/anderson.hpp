// Speeds up the dense method's fixed-point iteration.
//
// Near a solution the residual f is almost linear, so a combination of points has almost that
// combination of their residuals. With the last few changes Δf of the residual, and Δg of the image
// g = x + f, the next point is
//
//   g − Δg·γ,   where γ minimises ‖f − Δf·γ‖.

#pragma once

#include <span>
#include <vector>

#include "solver/sdp/dense/square_matrix.hpp"

namespace thetaset {

/// Anderson acceleration of the fixed-point iteration x ← x + f(x): the next point is the
/// combination of the last few steps whose residuals come closest to cancelling.
class Anderson {
 public:
  Anderson(std::size_t size, int memory);

  /// Replaces `point`, at which f is `residual`, by the next point to evaluate. If the last
  /// extrapolation made the residual grow, that is the plain step from the point before it.
  void advance(std::span<double> point, std::span<const double> residual);

  /// Forgets the past steps, as is needed whenever f changes.
  void restart();

 private:
  void remember(std::span<const double> point, std::span<const double> residual);
  std::vector<float> mixing_coefficients();

  std::size_t size_;
  int memory_;
  int steps_ = 0;  // Since the last restart.
  double last_norm_ = 0;
  std::vector<double> last_image_;  // x + f(x)
  // Differences are small beside the points, so single precision holds them well.
  std::vector<float> last_residual_, residual_changes_, image_changes_, correction_;
  SquareMatrix products_;  // Of the residual changes.
};

}  // namespace thetaset
