#include "solver/sdp/low_rank/local_shifts.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "arithmetic/random.hpp"
#include "graph/row_loops.hpp"
#include "graph/weights.hpp"
#include "support/flush_to_zero.hpp"

namespace thetaset {
namespace {

using Probe = LocalShifts::Probe;

// For a heavy ball, which is stable up to 4 over the curvature, with friction of this over its
// steps.
constexpr float kProbeStep = 3;
constexpr double kProbeFriction = 10;
// The least curvature for each unit of the profile; it limits the step where Q is flat.
constexpr float kProbeCurvatureFloor = 0.01F;
// Fresh noise stands for a shift of this many times the size that matters, so that a probe need not
// grow from nothing.
constexpr double kProbeNoise = 5;
// The probes stop short of their minimum, so the shifts are raised by this factor.
constexpr double kShiftSafety = 1.5;

// A probe in one vector register. GCC turns plain loops over it into scalar code.
using Lanes = Eigen::Array4f;

Lanes lanes_of(const Probe& probe) { return Lanes::Map(probe.data()); }

// The function f, with the weights scaled to a mean near 1.
class ProbeEnergy {
 public:
  ProbeEnergy(const Graph& graph, const DualEstimate& dual, std::span<const double> profile)
      : offsets_(Adjacency::offsets(graph)),
        heads_(Adjacency::heads(graph)),
        arcs_(heads_.size()),
        rows_(graph.vertex_count()) {
    const double unit = weight_scale(graph);
    for_each_arc_pair(graph, [&](std::int64_t edge, std::int64_t forward, std::int64_t backward) {
      arcs_[forward] = arcs_[backward] = static_cast<float>(dual.off_diagonal[edge] / unit);
    });
    for (Vertex v = 0; v < graph.vertex_count(); ++v) {
      Row& row = rows_[v];
      row = {static_cast<float>(dual.diagonal[v] / unit), static_cast<float>(profile[v] / unit)};
      row.radius = std::abs(row.diagonal) + kProbeCurvatureFloor * row.profile;
      for (auto arc = offsets_[v]; arc < offsets_[v + 1]; ++arc) row.radius += std::abs(arcs_[arc]);
    }
  }

  // The heavy ball: writes the next probes over the previous ones.
  void step(RowBlock block, float momentum, const Probe* probes, Probe* previous) const {
    for (Vertex v = block.begin; v < block.end; ++v) {
      const Lanes own = lanes_of(probes[v]);
      const float shift = rows_[v].profile * own.square().sum();
      Lanes gradient = (rows_[v].diagonal + shift) * own;
      for (auto arc = offsets_[v]; arc < offsets_[v + 1]; ++arc) {
        gradient += arcs_[arc] * lanes_of(probes[heads_[arc]]);
      }
      const float length = kProbeStep / (rows_[v].radius + 6 * shift);
      Lanes::Map(previous[v].data()) =
          own + (momentum * (own - lanes_of(previous[v])) - length * gradient);
    }
  }

 private:
  struct Row {
    float diagonal = 0;
    float profile = 0;
    float radius = 0;  // Gershgorin's, which bounds the curvature.
  };

  std::span<const std::int64_t> offsets_;
  std::span<const Vertex> heads_;
  std::vector<float> arcs_;
  std::vector<Row> rows_;
};

}  // namespace

std::vector<double> LocalShifts::find(const Graph& graph, const DualEstimate& dual,
                                      std::span<const double> profile, double size, int steps,
                                      const Budget& budget) {
  probes_.resize(graph.vertex_count());
  Random random(derive_seed(0, calls_++));
  const double noise = std::sqrt(3 * kProbeNoise * size);
  for (Probe& probe : probes_) {
    for (float& entry : probe) entry += static_cast<float>(noise * (random.uniform() - 0.5));
  }
  const ProbeEnergy energy(graph, dual, profile);
  const auto momentum = static_cast<float>(1 - std::min(0.5, kProbeFriction / steps));
  std::vector<Probe> previous = probes_;
  for (int step = 0; step < steps && !budget.expired(); ++step) {
    for_each_block(graph, budget.threads(), [&](RowBlock block) {
      const FlushToZero flush;
      energy.step(block, momentum, probes_.data(), previous.data());
    });
    probes_.swap(previous);
  }
  std::vector<double> shifts(graph.vertex_count());
  for (std::size_t v = 0; v < shifts.size(); ++v) {
    shifts[v] = kShiftSafety * profile[v] * lanes_of(probes_[v]).square().sum();
  }
  return shifts;
}

double LocalShifts::step_work(const Graph& graph) {
  return 1e-9 * (4.0 * graph.vertex_count() + 1.8 * static_cast<double>(graph.edge_count()));
}

}  // namespace thetaset
