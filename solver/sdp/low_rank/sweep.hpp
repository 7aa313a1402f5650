// One step on the augmented Lagrangian. Nearly all the time of the low-rank method and of the dive
// is spent here.
//
// Each edge takes the product of its ends' vectors, which gives its force z. Each vertex then
// gathers its gradient g from its neighbours, and keeps the part that is tangent to its sphere; the
// part d that is removed is the dual's Q_ii. It takes a step s, with momentum m. The step is
// divided by a bound h on the vertex's own curvature, so no line search is needed. Rows are read
// from one array and written to another, so the threads of a step need no locks.
//
// X_ij = v_i·v_j with v_i = (e₀ + u_i)/2 and ‖u_i‖ = 1, so that x_i = v_i·e₀ = ‖v_i‖².
//   c_e = v_i·v_j    L = −Σ (w_i x_i + δ_i x_i (1 − x_i)) + Σ (y_e c_e + ρ_e/2 c_e²)
//   z_e = y_e + ρ_e c_e                        y_e ← y_e + dual_step · ρ_e c_e
//   g_i = Σ_j z_ij v_j − (w_i + δ_i (1 − 2x_i)) e₀
//   d_i = −g_i·u_i                             s_i = −(g_i + d_i u_i) · step / h_i
//   m_i ← β m_i + s_i                          u_i ← normalised u_i + 2((1 − κ + κβ) m_i + κ s_i)
//   h_i = ρ · stiffness_i + Σ_j |z_ij| + 2 max(d_i, 0) + floor_i

#pragma once

#include <cstdint>

#include "solver/sdp/low_rank/sweep_layout.hpp"

namespace thetaset {

/// The least width of a row, and the rank that the low-rank method starts from.
inline constexpr int kNarrowestRow = 8;

/// The entries of a row that holds `rank` numbers: 8, 16, 24, 32, 40, 48, 64, 80, ...
constexpr int row_width(int rank) {
  const int multiple = rank <= 3 * kWidestVector ? kNarrowestRow : kWidestVector;
  return (rank + multiple - 1) / multiple * multiple;
}

/// Sums over one block, at the point where the step started.
struct BlockSums {
  double objective = 0;  ///< Σ w_i x_i
  double coupling = 0;   ///< Σ z_e c_e
  double violation = 0;  ///< Σ c_e²
  double gradient = 0;   ///< Σ ‖g_i + d_i u_i‖² / scale_i
};

template <typename Real>
struct Sweep {
  const SweepLayout* layout = nullptr;
  int width = 0;     ///< Of a row.
  Real penalty = 0;  ///< ρ
  Real dual_step = 0;
  Real momentum = 0;  ///< β

  // For each edge.
  const Real* penalty_shares = nullptr;  ///< ρ_e / ρ; 0 on padding.
  Real* multipliers = nullptr;           ///< y
  Real* forces = nullptr;                ///< Gets z.
  // For each vertex.
  const Real* weights = nullptr;
  const Real* scales = nullptr;   ///< The size of the vertex's terms.
  const Real* margins = nullptr;  ///< δ
  Real* stiffness = nullptr;      ///< The curvature of the penalty, for each unit of ρ.
  Real* diagonal = nullptr;       ///< Gets d.
  Real* loads = nullptr;          ///< Gets Σ_j |z_ij|.
  // A row for each vertex.
  const Real* rows = nullptr;
  Real* next_rows = nullptr;
  Real* velocities = nullptr;  ///< m
  Real* stiff_axes = nullptr;  ///< The direction in which the penalty is stiffest.

  BlockSums* sums = nullptr;  ///< Null in a step that measures nothing.
};

/// κ: 0 is the heavy ball, which takes the longest steps; 1 is Nesterov's, which damps best.
inline constexpr double kNesterovShare = 0.3;
/// Stable up to 4 / (1 + 2κ).
inline constexpr double kStepLength = 2.3;
/// floor_i / scale_i; it limits the step where the Lagrangian is flat.
inline constexpr double kCurvatureFloor = 0.1;
/// The power iteration finds the stiffness from below, so its value is raised by this factor.
inline constexpr double kEigenvalueSafety = 1.1;
inline constexpr double kFreshAxisShare = 0.3;
/// The least stiffness for each unit of Σ ρ_e / ρ, for neighbours that are about to move.
inline constexpr double kStiffnessFloor = 0.002;

/// What a thread does with its run of blocks. A step is `lend` on all threads, and then `step`.
enum class Pass {
  lend,       ///< The products that later runs need.
  step,       ///< The other products, and the moves.
  stiffness,  ///< Renews `stiffness` and `stiff_axes`.
};

/// Works on the blocks [begin, end) with the best instructions that the processor has. The result
/// does not depend on how the blocks are shared out.
void sweep_blocks(const Sweep<float>& sweep, Pass pass, Vertex begin, Vertex end);
void sweep_blocks(const Sweep<double>& sweep, Pass pass, Vertex begin, Vertex end);

}  // namespace thetaset
