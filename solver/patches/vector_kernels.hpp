// The loops over all the shares, in the widest vector instructions that the machine has.
// Each is given by the serial expression that it equals, up to the order of its sums.

#pragma once

#include <span>

namespace thetaset {

struct PatchKernels {
  using In = std::span<const float>;

  /// out = exp(x)
  void (*exponential)(In x, float* out);
  /// out = exp(−|x|)
  void (*decay)(In x, float* out);
  /// Σ a b
  double (*dot)(In a, const float* b);
  /// Σ a² b
  double (*weighted_square)(In a, const float* b);
  /// d = c (x + b y) h, for h = 1 if it is null; and then Σ d z
  double (*combine)(In x, float b, const float* y, float c, const float* h, float* d,
                    const float* z);
};

const PatchKernels& patch_kernels();

}  // namespace thetaset
