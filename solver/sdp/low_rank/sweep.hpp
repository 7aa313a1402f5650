// One step on the augmented Lagrangian, fused into one pass over the graph. Nearly all the time of
// the low-rank method and of the dive is spent here.
//
// Each vertex gathers its gradient g from its neighbours, and keeps the part that is tangent to its
// sphere; the part d that is removed is the dual's Q_ii. It then takes a step s, with momentum m.
// The step is divided by a bound h on the vertex's own curvature, so no line search is needed. Rows
// are read from one array and written to another, so the threads of a step need no locks.
//
// X_ij = v_i·v_j with v_i = (e₀ + u_i)/2 and ‖u_i‖ = 1, so that x_i = v_i·e₀ = ‖v_i‖².
//   c_e = v_i·v_j    L = −Σ (w_i x_i + δ_i x_i (1 − x_i)) + Σ (y_e c_e + ρ_e/2 c_e²)
//   z_e = y_e + ρ_e c_e                        y_e ← y_e + dual_step · ρ_e c_e
//   g_i = Σ_j z_ij v_j − (w_i + δ_i (1 − 2x_i)) e₀
//   d_i = −g_i·u_i                             s_i = −(g_i + d_i u_i) · step / h_i
//   m_i ← β m_i + s_i                          u_i ← normalised u_i + 2((1 − κ + κβ) m_i + κ s_i)
// h_i = Σ_j (2ρ_e (x_j (1 − x_j) + |c_e|) + |z_e|) + 2 max(d_i, 0) + floor_i bounds the curvature.

#pragma once

#include <cstdint>

namespace thetaset {

/// Rows, and the arcs of each block, are padded to a multiple of the widest vector.
inline constexpr int kRowAlignment = 16;
/// A block's gradients stay in the first-level cache.
inline constexpr int kBlockVertices = 32;

/// Sums over one block, at the point where the step started.
struct BlockSums {
  double objective = 0;  ///< Σ w_i x_i
  double coupling = 0;   ///< Σ z_e c_e, over arcs
  double violation = 0;  ///< Σ c_e², over arcs
  double gradient = 0;   ///< Σ ‖g_i + d_i u_i‖² / scale_i
};

template <typename Real>
struct Sweep {
  int width = 0;            ///< Of a row.
  bool prefetches = false;  ///< Whether to ask for the heads' rows early; it pays if they lie far.
  Real penalty = 0;
  Real dual_step = 0;
  Real momentum = 0;  ///< β

  // For each block, and one more.
  const std::int64_t* first_arc = nullptr;
  // For each arc.
  const std::uint8_t* tails = nullptr;   ///< Within the block.
  const std::int32_t* heads = nullptr;   ///< With kRowAlignment more after the last.
  const Real* penalty_shares = nullptr;  ///< ρ_e / penalty; 0 on padding.
  Real* multipliers = nullptr;           ///< y
  Real* estimates = nullptr;             ///< Gets z, unless null.
  // For each vertex.
  const Real* weights = nullptr;
  const Real* scales = nullptr;   ///< The size of the vertex's terms.
  const Real* margins = nullptr;  ///< δ
  Real* diagonal = nullptr;       ///< Gets d.
  // A row for each vertex.
  const Real* rows = nullptr;
  Real* next_rows = nullptr;
  Real* velocities = nullptr;  ///< m

  BlockSums* sums = nullptr;
};

/// κ: 0 is the heavy ball, which takes the longest steps; 1 is Nesterov's, which damps best.
inline constexpr double kNesterovShare = 0.3;
/// Stable up to 4 / (1 + 2κ).
inline constexpr double kStepLength = 2.3;
/// floor_i / scale_i; it limits the step where the Lagrangian is flat.
inline constexpr double kCurvatureFloor = 0.1;

/// Steps the blocks [begin, end) with the best instructions that the processor has. The result does
/// not depend on how the blocks are shared out.
void sweep_blocks(const Sweep<float>& sweep, std::int64_t begin, std::int64_t end);
void sweep_blocks(const Sweep<double>& sweep, std::int64_t begin, std::int64_t end);

}  // namespace thetaset
