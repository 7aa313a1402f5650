#include "rounding/patches/patch_vfa.hpp"

#include <algorithm>
#include <numeric>

#include "arithmetic/directed.hpp"
#include "graph/stable_set.hpp"
#include "rounding/patches/patch_rounding.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

class PatchVfa final : public ShrinkingVfa {
 public:
  PatchVfa(const PatchValues& values, std::span<const Vertex> vertices)
      : values_(values),
        system_(*values.patches.system),
        remains_(vertices.size(), true),
        patch_values_(system_.size()) {
    auto index = std::make_shared<Index>();
    index->positions.assign(system_.homes.size(), kAbsent);
    index->patches_of.resize(vertices.size());
    for (Vertex i = 0; i < std::ssize(vertices); ++i) index->positions[vertices[i]] = i;
    for (const PatchId p : all_patches(system_)) {
      for (const Vertex v : system_.patches[p]) {
        if (index->positions[v] != kAbsent) index->patches_of[index->positions[v]].push_back(p);
      }
    }
    index_ = std::move(index);
    for (const PatchId p : patches_at(all_positions())) patch_values_[p] = value_without(p, {});
    value_ = std::accumulate(patch_values_.begin(), patch_values_.end(), 0.0);
  }

  std::unique_ptr<ShrinkingVfa> clone() const override { return std::make_unique<PatchVfa>(*this); }
  bool contains(Vertex v) const override { return remains_[v]; }
  double value() const override { return value_; }

  double loss(std::span<const Vertex> removal) const override {
    std::vector<Vertex> sorted(removal.begin(), removal.end());
    std::ranges::sort(sorted);
    double lost = 0;
    for (const PatchId p : patches_at(removal)) lost += patch_values_[p] - value_without(p, sorted);
    return lost;
  }

  void remove(std::span<const Vertex> removal) override {
    const std::vector<PatchId> touched = patches_at(removal);
    for (const Vertex v : removal) remains_[v] = false;
    for (const PatchId p : touched) {
      value_ -= patch_values_[p];
      value_ += patch_values_[p] = value_without(p, {});
    }
  }

 private:
  static constexpr Vertex kAbsent = -1;
  struct Index {
    std::vector<Vertex> positions;  // Of the graph's vertices.
    std::vector<std::vector<PatchId>> patches_of;
  };

  std::vector<Vertex> all_positions() const {
    std::vector<Vertex> all(remains_.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }

  std::vector<PatchId> patches_at(std::span<const Vertex> positions) const {
    std::vector<PatchId> patches;
    for (const Vertex v : positions) {
      if (remains_[v]) std::ranges::copy(index_->patches_of[v], std::back_inserter(patches));
    }
    std::ranges::sort(patches);
    patches.erase(std::unique(patches.begin(), patches.end()), patches.end());
    return patches;
  }

  // α of what remains of the patch, less the increasing `removal`.
  double value_without(PatchId p, std::span<const Vertex> removal) const {
    std::vector<double> shares;
    std::size_t i = system_.patches.start(p);
    for (const Vertex v : system_.patches[p]) {
      const Vertex position = index_->positions[v];
      const bool stays = position != kAbsent && remains_[position] &&
                         !std::ranges::binary_search(removal, position);
      shares.push_back(stays ? values_.patches.state.shares[i] : PatchShares::kGone);
      ++i;
    }
    std::vector<double> scratch;
    return values_.scale * longest_path<double>(*system_.diagrams[p], shares, scratch);
  }

  const PatchValues& values_;
  const PatchSystem& system_;
  std::shared_ptr<const Index> index_;
  std::vector<bool> remains_;
  std::vector<double> patch_values_;
  double value_ = 0;
};

}  // namespace

PatchValues find_patch_values(const Graph& graph, std::uint64_t seed, const Budget& budget) {
  if (graph.vertex_count() == 0) return {{std::make_shared<const PatchSystem>()}};
  const std::vector<Units> weights = WeightUnit(graph).units_up(graph);
  PatchSolver solver(graph, weights, seed);
  std::shared_ptr<const CooledPatches> cooled;
  Units set_weight = sum_over(weights, make_maximal(graph));
  for (int generation = 0; generation < 2; ++generation) {
    if (cooled) {
      RoundingLoop loop(graph,
                        make_patch_rounding(graph, *cooled, {kQuickRoundingEffort, 0, seed}));
      loop.run(kInfinity, budget);
      set_weight = std::max(set_weight, sum_over(weights, loop.result().set));
    }
    if (!solver.has_ended()) solver.start_generation({});
    // No bound is useful, so none is proved.
    while (solver.is_busy() && !budget.expired())
      solver.advance({set_weight, 0, kInfinity}, budget);
    if (solver.cooled()) cooled = solver.cooled();
    if (!cooled) throw ResourceError("time or memory ran out before the patches had their shares");
    if (budget.expired()) break;
  }
  PatchValues values{*cooled};
  // From the doubles themselves, since units may be rounded.
  values.scale =
      std::accumulate(graph.weights().begin(), graph.weights().end(), 0.0) / graph.vertex_count();
  std::vector<double> scaled(graph.weights().begin(), graph.weights().end());
  for (double& weight : scaled) weight /= values.scale;
  rebalance(*values.patches.system, scaled, values.patches.state);
  return values;
}

std::unique_ptr<ShrinkingVfa> make_patch_vfa(const PatchValues& values,
                                             std::span<const Vertex> vertices) {
  return std::make_unique<PatchVfa>(values, vertices);
}

}  // namespace thetaset
