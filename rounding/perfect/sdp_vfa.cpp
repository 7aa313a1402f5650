#include "rounding/perfect/sdp_vfa.hpp"

#include <fmt/core.h>

#include <cmath>

#include "arithmetic/dot_product.hpp"
#include "solver/sdp/dense/lapack.hpp"
#include "support/abandon.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

class SdpVfa final : public ShrinkingVfa {
 public:
  explicit SdpVfa(ExactEvaluator evaluator) : evaluator_(std::move(evaluator)) {}

  std::unique_ptr<ShrinkingVfa> clone() const override { return std::make_unique<SdpVfa>(*this); }
  bool contains(Vertex v) const override { return evaluator_.contains(v); }
  double value() const override { return evaluator_.value(); }
  double loss(std::span<const Vertex> removal) const override { return evaluator_.loss(removal); }
  void remove(std::span<const Vertex> removal) override { evaluator_.remove(removal); }

 private:
  ExactEvaluator evaluator_;
};

double inverses_bytes(std::size_t order) {
  constexpr double kInversesAtOnce = 5;
  return kInversesAtOnce * sizeof(double) * std::pow(order, 2);
}

}  // namespace

VfaSystem make_relative_system(const Graph& graph, const Dual& dual, double regularization) {
  VfaSystem system = make_vfa_system(graph, dual, 0);
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    system.diagonal[v] += regularization * graph.weight(v);
    system.right_side[v] += regularization * graph.weight(v) / 2;
  }
  return system;
}

std::optional<double> dense_value(const VfaSystem& system) {
  SquareMatrix matrix(system.graph.vertex_count());
  std::size_t arc = 0;
  for (Vertex u = 0; u < matrix.order(); ++u) {
    matrix(u, u) = system.diagonal[u];
    for (const Vertex v : system.graph.neighbors(u)) matrix(v, u) = system.arc_values[arc++];
  }
  if (!lapack::cholesky(matrix, Budget())) return std::nullopt;
  std::vector<double> solution = system.right_side;
  lapack::solve(matrix, solution);
  return dot_product(system.right_side, solution);
}

bool inverses_fit(std::size_t order, const Budget& budget) {
  return inverses_bytes(order) <= static_cast<double>(budget.memory());
}

std::unique_ptr<ExactEvaluator> make_evaluator(const VfaSystem& system,
                                               std::span<const Vertex> vertices,
                                               const Budget& budget) {
  if (!inverses_fit(vertices.size(), budget)) {
    throw ResourceError(fmt::format(
        "evaluating the VFA exactly on {} vertices needs {:.3g} GiB; allow more memory, or round "
        "with the method vfa",
        vertices.size(), inverses_bytes(vertices.size()) / (1 << 30)));
  }
  const auto made = std::make_shared<std::unique_ptr<ExactEvaluator>>();
  const double seconds = std::pow(vertices.size(), 3) / lapack::kNominalFlopsPerSecond;
  const bool finished =
      run_or_abandon(seconds, budget, [made, part = induced_system(system, vertices)]() mutable {
        *made = std::make_unique<ExactEvaluator>(std::move(part));
      });
  return finished ? std::move(*made) : nullptr;
}

std::unique_ptr<ShrinkingVfa> make_sdp_vfa(const VfaSystem& system,
                                           std::span<const Vertex> vertices, const Budget& budget) {
  const auto evaluator = make_evaluator(system, vertices, budget);
  return evaluator ? std::make_unique<SdpVfa>(std::move(*evaluator)) : nullptr;
}

}  // namespace thetaset
