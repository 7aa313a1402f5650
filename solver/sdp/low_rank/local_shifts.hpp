// Makes a nearly semidefinite Q semidefinite by raising its diagonal only where that is needed.
//
// On a large graph, the last negative eigenvectors of Q each live on a few dozen vertices, and a
// shift of the whole diagonal would pay everywhere for the worst of them. So each vertex gets a
// short probe vector p_i, and the probes go downhill on
//
//   f(P) = ½ Σ Q_ij p_i·p_j + ¼ Σ profile_i ‖p_i‖⁴.
//
// They die out where Q is positive and grow where it is negative. At a minimum, Q + diag(μ) is
// semidefinite for μ_i = profile_i ‖p_i‖², and no other such μ has a smaller Σ μ_i² / profile_i.
// This is only a proposal; the proof then checks the shifted Q.

#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/sdp/proof/dual_prover.hpp"

namespace thetaset {

/// The probes carry over from one call to the next, since Q changes slowly.
class LocalShifts {
 public:
  /// Takes `steps` steps on Q, and returns μ. `size` is the least shift that matters, for each unit
  /// of the profile.
  std::vector<double> find(const Graph& graph, const DualEstimate& dual,
                           std::span<const double> profile, double size, int steps,
                           const Budget& budget);

  /// In nominal seconds.
  static double step_work(const Graph& graph);

  /// Enough for the few eigenvectors that overlap in one place.
  using Probe = std::array<float, 4>;

 private:
  std::vector<Probe> probes_;
  std::uint64_t calls_ = 0;
};

}  // namespace thetaset
