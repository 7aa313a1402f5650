// The low-rank solver's sweep beside the memory bandwidth of this machine, on one thread.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>

#include "solver/sdp/low_rank/aligned_vector.hpp"
#include "solver/sdp/low_rank/augmented_lagrangian.hpp"
#include "thetaset/generate.hpp"

namespace thetaset {
namespace {

// The first steps calibrate themselves far more often than later ones.
constexpr int kWarmUpSteps = 60;

// The bytes a second of an update in place, a ← a + b/2, over arrays of `bytes` in all.
double stream_bandwidth(double bytes) {
  constexpr double kBytesInTrial = 2e8;
  constexpr int kTrials = 3;
  const auto count = static_cast<std::size_t>(bytes / (2 * sizeof(float)));
  const int passes = 1 + static_cast<int>(kBytesInTrial / bytes);
  AlignedVector<float> a(count, 1);
  const AlignedVector<float> b(count, 1);
  double best = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    const auto start = std::chrono::steady_clock::now();
    for (int pass = 0; pass < passes; ++pass) {
      std::transform(a.begin(), a.end(), b.begin(), a.begin(),
                     [](float x, float y) { return x + y / 2; });
      benchmark::DoNotOptimize(a.data());
      benchmark::ClobberMemory();
    }
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    best = std::max(best, 1.5 * bytes * passes / time.count());
  }
  return best;
}

// The least that a step moves: rows and velocities in and out; each edge's ends, arcs, penalty and
// multiplier in, and its multiplier and force out; six numbers of each vertex. Reading a
// neighbour's row or a force again counts as free.
template <typename Real>
double bytes_moved(const Graph& graph, int rank) {
  const double vertex_bytes = (4.0 * row_width(rank) + 6) * sizeof(Real);
  const double edge_bytes = sizeof(Edge) + 2 * sizeof(SweepLayout::Arc) + 4.0 * sizeof(Real);
  return vertex_bytes * graph.vertex_count() + edge_bytes * static_cast<double>(graph.edge_count());
}

// The arguments are the family's parameter and the rank.
template <typename Real>
void time_sweep(benchmark::State& state, const char* family) {
  const Graph graph = generate(family, {static_cast<double>(state.range(0))});
  const auto rank = static_cast<int>(state.range(1));
  AugmentedLagrangian<Real> lagrangian(graph, rank, 1);
  RunOptions run;
  run.threads = 1;
  const Budget budget(run);
  lagrangian.step(kWarmUpSteps, {}, budget);
  while (state.KeepRunning()) lagrangian.step(1, {}, budget);

  const double bytes = bytes_moved<Real>(graph, rank);
  const double bandwidth = stream_bandwidth(AugmentedLagrangian<Real>::bytes(graph, rank));
  constexpr auto kRate = benchmark::Counter::kIsIterationInvariantRate;
  state.counters["edges"] = {static_cast<double>(graph.edge_count()), kRate};
  state.counters["bytes"] = {bytes, kRate};
  state.counters["stream"] = bandwidth;
  // The time that streaming would need, for each second taken.
  state.counters["share"] = {bytes / bandwidth, kRate};
}

void sweep_float(benchmark::State& state, const char* family) { time_sweep<float>(state, family); }
void sweep_double(benchmark::State& state, const char* family) {
  time_sweep<double>(state, family);
}

BENCHMARK_CAPTURE(sweep_float, grid, "triangulated-grid")
    ->ArgsProduct({{32, 316, 1000}, {8, 16, 64}});
BENCHMARK_CAPTURE(sweep_double, grid, "triangulated-grid")->ArgsProduct({{32, 316, 1000}, {16}});
BENCHMARK_CAPTURE(sweep_float, hypercube, "hypercube")->ArgsProduct({{12, 20}, {8, 16}});

}  // namespace
}  // namespace thetaset

BENCHMARK_MAIN();
