// The smoothed value of a patch, and its gradient.
//
// At the temperature T, α(P, s) is replaced by T log Z, with the partition sum Z = Σ_S exp(s(S) /
// T) over the stable sets S. Its derivative by s_v is the chance that v is in a set drawn in
// proportion to those terms. One pass up the diagram and one pass down give all these chances.
//
// While T is high, Z fits a double, and the passes run on the diagram itself. At a low T the terms
// span thousands of decades, and nearly all are negligible. The passes then run on a pruned copy,
// made for *base* shares: it keeps only the arcs on paths near the best, each weighted by exp(−its
// loss against the best path / T) ≤ 1. It serves until the shares have moved by a few T.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "checker/patch_diagram.hpp"

namespace thetaset {

/// A patch that is to be smoothed may have at most so many nodes and vertices.
inline constexpr std::size_t kMostSoftNodes = 65'000;
inline constexpr std::size_t kMostSoftVertices = 400;

/// Scratch space for the soft diagrams of one thread.
struct SoftScratch {
  std::vector<double> rest;       // α, or the partition sum, of the paths from each node on.
  std::vector<double> reach;      // The partition sum of the paths to each node, over Z.
  std::vector<float> least_loss;  // Of a path to each node, in multiples of T.
  std::vector<std::uint16_t> names;
  std::vector<std::uint32_t> kept;
  std::vector<float> exponents;
  std::vector<float> take_chances;
  std::vector<float> visits;
  std::vector<double> taken;
};

class SoftDiagram {
 public:
  /// Makes it anew for the shares `base`, which may then move by up to kMostTotalDrift T in all.
  /// The diagram must outlive it.
  void rebase(const PatchDiagram& diagram, std::span<const double> base, double temperature,
              SoftScratch& scratch);

  /// Finds the chances, where factors[k] = exp((share − base share) / T), and returns log Z.
  double find_chances(std::span<const float> factors, std::span<float> chances,
                      SoftScratch& scratch) const;

  /// The nominal seconds of the latest rebase(), and of one find_chances().
  double rebase_work() const;
  double pass_work() const;

  /// With this, and the entropy of a few hundred vertices, Z stays within a double.
  static constexpr float kMostTotalDrift = 120;

 private:
  // Node 0 stands for ∅, and the root is the last. An arc that was dropped has weight 0.
  struct Node {
    std::uint16_t skip;
    std::uint16_t take;
    std::uint32_t layer;
    float skip_weight;
    float take_weight;
  };

  bool is_pruned() const { return base_factors_.empty(); }
  void prune(std::span<const double> base, double temperature, SoftScratch& scratch);
  double pass_whole(std::span<const float> factors, std::span<float> chances,
                    SoftScratch& scratch) const;
  double pass_pruned(std::span<const float> factors, std::span<float> chances,
                     SoftScratch& scratch) const;

  const PatchDiagram* diagram_ = nullptr;
  std::vector<double> base_factors_;  // exp(base / T), unless it is pruned.
  std::vector<Node> nodes_;           // Of the pruned copy, from node 1 on.
  double best_exponent_ = 0;          // α under the base shares, over T.
};

}  // namespace thetaset
