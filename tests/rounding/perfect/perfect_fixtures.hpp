#pragma once

#include <array>

#include "solver/sdp/dense/run_method.hpp"
#include "solver/sdp/interior_point/interior_point.hpp"
#include "thetaset/generate.hpp"
#include "thetaset/vfa.hpp"

namespace thetaset::testing {

/// The classes of the paper's theorems. Algorithm 2's bound holds on all but the last.
inline constexpr std::array kPerfectFamilies = {"chordal",
                                                "chordal-connecting",
                                                "chordal-pruned",
                                                "co-chordal",
                                                "co-chordal-connecting",
                                                "co-chordal-pruned",
                                                "unipolar",
                                                "co-unipolar"};

/// Even seeds give unit weights, and odd ones weights from 1 to 10.
inline Graph perfect_graph(const char* family, Vertex n, std::uint64_t seed) {
  return generate(family, {static_cast<double>(n)}, {seed, seed % 2 == 0 ? 1 : 10});
}

inline Relaxation interior_solution(const Graph& graph) {
  ProvedInterval interval(graph);
  run_method(*make_interior_point_method(graph), interval, 1e-9);
  return {{.lower = interval.lower(), .upper = interval.upper()},
          interval.x(),
          interval.primal(),
          interval.dual()};
}

enum class VfaKind { sdp, lp };

inline Vfa make_vfa(VfaKind kind, const Graph& graph) {
  if (kind == VfaKind::lp) return Vfa::from_clique_lp(graph);
  const Relaxation relaxation = interior_solution(graph);
  return Vfa::from_dual(graph, relaxation.dual, relaxation.x);
}

}  // namespace thetaset::testing
