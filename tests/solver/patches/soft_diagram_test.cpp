#include "patches/soft_diagram.hpp"

#include <hwy/targets.h>

#include <catch2/catch.hpp>
#include <cmath>
#include <numeric>

#include "arithmetic/random.hpp"
#include "helpers/graphs.hpp"
#include "helpers/oracles.hpp"
#include "patches/patch_system.hpp"
#include "patches/vector_kernels.hpp"

namespace thetaset::testing {
namespace {

constexpr Vertex kSize = 11;

// log Z and then each vertex's chance, from the list of all subsets.
std::vector<double> listed_chances(const Graph& graph, std::span<const double> exponents) {
  const double best = brute_force_alpha(graph.with_weights({exponents.begin(), exponents.end()}));
  std::vector<double> sums(kSize + 1);
  for (unsigned subset = 0; subset < 1U << kSize; ++subset) {
    std::vector<Vertex> set;
    double exponent = -best;
    for (Vertex v = 0; v < kSize; ++v) {
      if ((subset >> v & 1) == 0) continue;
      set.push_back(v);
      exponent += exponents[v];
    }
    if (!is_stable(graph, set)) continue;
    sums[0] += std::exp(exponent);
    for (const Vertex v : set) sums[v + 1] += std::exp(exponent);
  }
  for (Vertex v = 0; v < kSize; ++v) sums[v + 1] /= sums[0];
  sums[0] = best + std::log(sums[0]);
  return sums;
}

TEST_CASE("the chances are those of the list of all stable sets, warm and cold") {
  const double temperature = GENERATE(0.3, 0.01, 1e-3, 1e-9);
  std::vector<Vertex> patch(kSize);
  std::iota(patch.begin(), patch.end(), 0);
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    CAPTURE(temperature, seed);
    Random random(seed);
    const Graph graph = random_graph(kSize, 0.3, seed);
    const PatchDiagram diagram = DiagramBuilder(graph).build(patch).value();
    // Shares near ties, so that even a cold patch is in doubt.
    std::vector<double> base(kSize);
    std::vector<double> exponents(kSize);
    std::vector<float> factors(kSize);
    for (Vertex v = 0; v < kSize; ++v) {
      base[v] = 0.5 * (random.below(4) - 1) + 3 * temperature * random.uniform();
      if (seed % 3 == 0 && v % 4 == 0) base[v] = PatchShares::kGone;
      const double offset = 2 * random.uniform() - 1;
      exponents[v] = base[v] / temperature + offset;
      factors[v] = static_cast<float>(std::exp(offset));
    }
    SoftScratch scratch;
    SoftDiagram soft;
    soft.rebase(diagram, base, temperature, scratch);
    std::vector<float> chances(kSize);
    const double value = soft.find_chances(factors, chances, scratch);
    const std::vector<double> expected = listed_chances(graph, exponents);
    CHECK(std::abs(value - expected[0]) < 1e-4);
    for (Vertex v = 0; v < kSize; ++v) CHECK(std::abs(chances[v] - expected[v + 1]) < 1e-4);
  }
}

TEST_CASE("the vector kernels equal their serial expressions on every instruction set") {
  const std::size_t size = GENERATE(1, 15, 67, 4200);
  Random random(size);
  std::vector<float> x(size);
  std::vector<float> y(size);
  for (float& each : x) each = static_cast<float>(40 * random.uniform() - 20);
  for (float& each : y) each = static_cast<float>(random.uniform());
  double dot = 0;
  double squares = 0;
  double combined = 0;
  for (std::size_t i = 0; i < size; ++i) {
    dot += y[i] * y[i];
    squares += x[i] * x[i] * y[i];
    combined += 2 * (x[i] + 3 * y[i]) * y[i] * x[i];
  }
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    INFO(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    const PatchKernels& kernels = patch_kernels();
    std::vector<float> out(size);
    CHECK(kernels.dot(y, y.data()) == Approx(dot).epsilon(1e-4));
    CHECK(kernels.weighted_square(x, y.data()) == Approx(squares).epsilon(1e-4));
    CHECK(kernels.combine(x, 3, y.data(), 2, y.data(), out.data(), x.data()) ==
          Approx(combined).epsilon(1e-4));
    double error = 0;
    kernels.exponential(x, out.data());
    for (std::size_t i = 0; i < size; ++i)
      error = std::max<double>(error, std::abs(std::log(out[i]) - x[i]));
    kernels.decay(x, out.data());
    for (std::size_t i = 0; i < size; ++i) {
      error = std::max<double>(error, std::abs(std::log(out[i]) + std::abs(x[i])));
    }
    CHECK(error < 1e-5);
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace
}  // namespace thetaset::testing
