#include "patches/soft_diagram.hpp"

#include <algorithm>
#include <cmath>

#include "patches/vector_kernels.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// Paths that lose more than this many T against the best are dropped.
constexpr float kWindow = 18;
// Up to this α / T, the whole diagram is used. With the drift and the entropy, Z is then under
// e⁷⁰⁰.
constexpr double kMostWholeExponent = 380;
// The loss that stands for a dropped arc, and for a node that no kept arc reaches.
constexpr float kDropped = 1e3F;

constexpr double kSecondsPerMaximum = 3e-9;
constexpr double kSecondsPerWholeNode = 6e-9;
constexpr double kSecondsPerPrunedNode = 1e-8;
constexpr double kSecondsPerPruning = 3e-8;

template <typename Value>
Value* at_least(std::vector<Value>& values, std::size_t size) {
  if (values.size() < size) values.resize(size);
  return values.data();
}

// Lists the nodes that kept arcs reach, in their order. The entry of a node has its layer in the
// high half, and its exponent is what taking gains over skipping, in multiples of T. Returns their
// number.
std::size_t find_kept_nodes(const PatchDiagram& diagram, std::span<const double> base,
                            double temperature, SoftScratch& scratch) {
  const std::size_t size = diagram.nodes.size();
  const double* const rest = scratch.rest.data();
  float* const least_loss = at_least(scratch.least_loss, size + 1);
  std::uint32_t* const kept = at_least(scratch.kept, size);
  float* const gains = at_least(scratch.exponents, 2 * size);
  std::fill_n(least_loss, size + 1, kDropped);
  least_loss[0] = 0;
  const double coldness = 1 / temperature;
  std::size_t count = 0;
  for (std::uint32_t k = 0; k < base.size(); ++k) {
    const std::size_t first = count;
    for (std::uint32_t a = diagram.layer_starts[k]; a < diagram.layer_starts[k + 1]; ++a) {
      kept[count] = k << 16 | a;
      count += least_loss[a] <= kWindow ? 1 : 0;
    }
    for (std::size_t i = first; i < count; ++i) {
      const std::uint32_t a = kept[i] & UINT16_MAX;
      const std::uint32_t skip = a + diagram.nodes[a].skip;
      const std::uint32_t take = a + diagram.nodes[a].take;
      const float loss = least_loss[a];
      const double exact_gain = (base[k] + rest[take] - rest[skip]) * coldness;
      const auto gain = static_cast<float>(std::clamp<double>(exact_gain, -kDropped, kDropped));
      least_loss[skip] = std::min(least_loss[skip], loss + std::max(gain, 0.0F));
      least_loss[take] = std::min(least_loss[take], loss + std::max(-gain, 0.0F));
      gains[i] = loss + std::abs(gain) <= kWindow ? gain : std::copysign(kDropped, gain);
    }
  }
  return count;
}

}  // namespace

void SoftDiagram::rebase(const PatchDiagram& diagram, std::span<const double> base,
                         double temperature, SoftScratch& scratch) {
  THETASET_ASSERT(diagram.nodes.size() <= kMostSoftNodes);
  diagram_ = &diagram;
  best_exponent_ = longest_path(diagram, base, scratch.rest) / temperature;
  // A patch that has lost vertices has few live nodes, which only the pruned copy can tell.
  const bool has_lost_vertices = std::ranges::min(base) < -kDropped * temperature;
  if (best_exponent_ > kMostWholeExponent || has_lost_vertices) {
    base_factors_ = std::vector<double>();
    return prune(base, temperature, scratch);
  }
  base_factors_.resize(base.size());
  for (std::size_t k = 0; k < base.size(); ++k) base_factors_[k] = std::exp(base[k] / temperature);
}

double SoftDiagram::rebase_work() const {
  return kSecondsPerMaximum * static_cast<double>(diagram_->nodes.size()) * (is_pruned() ? 2 : 1) +
         kSecondsPerPruning *
             static_cast<double>(is_pruned() ? nodes_.size() : base_factors_.size());
}

double SoftDiagram::pass_work() const {
  return is_pruned() ? kSecondsPerPrunedNode * static_cast<double>(nodes_.size())
                     : kSecondsPerWholeNode * static_cast<double>(diagram_->nodes.size());
}

void SoftDiagram::prune(std::span<const double> base, double temperature, SoftScratch& scratch) {
  const PatchDiagram& diagram = *diagram_;
  const std::size_t count = find_kept_nodes(diagram, base, temperature, scratch);
  const float* const gains = scratch.exponents.data();
  float* const weights = scratch.exponents.data() + count;
  patch_kernels().decay({gains, count}, weights);

  // Upwards, so that successors have their names. A node that can only skip is passed over.
  std::uint16_t* const names = at_least(scratch.names, diagram.nodes.size() + 1);
  names[diagram.nodes.size()] = 0;
  if (nodes_.capacity() < count) nodes_ = std::vector<Node>();  // Growing would double it.
  nodes_.resize(count);
  std::uint16_t named = 0;
  for (std::size_t i = count; i-- > 0;) {
    const std::uint32_t a = scratch.kept[i] & UINT16_MAX;
    const float gain = gains[i];
    const std::uint16_t take = names[a + diagram.nodes[a].take];
    const std::uint16_t skip = gain < kDropped ? names[a + diagram.nodes[a].skip] : take;
    const float worse = std::abs(gain) < kDropped ? weights[i] : 0;
    nodes_[named] = {skip, take, scratch.kept[i] >> 16, gain > 0 ? worse : 1, gain > 0 ? 1 : worse};
    const bool may_take = gain > -kDropped;
    names[a] = may_take ? named + 1 : skip;
    named += may_take ? 1 : 0;
  }
  nodes_.resize(named);
}

double SoftDiagram::find_chances(std::span<const float> factors, std::span<float> chances,
                                 SoftScratch& scratch) const {
  return is_pruned() ? best_exponent_ + std::log(pass_pruned(factors, chances, scratch))
                     : std::log(pass_whole(factors, chances, scratch));
}

//   rest(a) = rest(skip) + factor · rest(take)        chance = Σ_a reach(a) · factor · rest(take)
double SoftDiagram::pass_whole(std::span<const float> factors, std::span<float> chances,
                               SoftScratch& scratch) const {
  const std::size_t size = diagram_->nodes.size();
  const PatchDiagram::Node* const nodes = diagram_->nodes.data();
  const std::uint32_t* const starts = diagram_->layer_starts.data();
  double* const rest = at_least(scratch.rest, size + 1);
  double* const reach = at_least(scratch.reach, size + 1);
  rest[size] = 1;
  for (std::size_t k = factors.size(), a = size; k-- > 0;) {
    const double factor = base_factors_[k] * factors[k];
    for (const std::size_t first = starts[k]; a > first;) {
      double* const here = rest + --a;
      *here = here[nodes[a].skip] + factor * here[nodes[a].take];
    }
  }
  std::fill_n(reach, size + 1, 0.0);
  reach[0] = 1 / rest[0];
  for (std::size_t k = 0, a = 0; k < factors.size(); ++k) {
    const double factor = base_factors_[k] * factors[k];
    double chance = 0;
    for (const std::size_t end = starts[k + 1]; a < end; ++a) {
      const double here = reach[a];
      const double taking = here * factor;
      const std::size_t take = a + nodes[a].take;
      reach[a + nodes[a].skip] += here;
      reach[take] += taking;
      chance += taking * rest[take];
    }
    chances[k] = static_cast<float>(chance);
  }
  return rest[0];
}

// Its layers are too short for loops of their own. The pass up leaves the chance that a path
// through each node takes its vertex, so the pass down has only to split each node's visits.
double SoftDiagram::pass_pruned(std::span<const float> factors, std::span<float> chances,
                                SoftScratch& scratch) const {
  const std::size_t root = nodes_.size();
  double* const rest = at_least(scratch.rest, root + 1);
  float* const take_chances = at_least(scratch.take_chances, root + 1);
  float* const visits = at_least(scratch.visits, root + 1);
  rest[0] = 1;
  for (std::size_t a = 1; a <= root; ++a) {
    const Node& node = nodes_[a - 1];
    const double taking = (node.take_weight * factors[node.layer]) * rest[node.take];
    rest[a] = node.skip_weight * rest[node.skip] + taking;
    take_chances[a] = static_cast<float>(taking / rest[a]);
  }

  // taken[k] becomes the sum of the chances up to layer k: a running sum never waits for memory.
  double* const taken = at_least(scratch.taken, chances.size());
  std::fill_n(taken, chances.size(), 0.0);
  std::fill_n(visits, root, 0.0F);
  visits[root] = 1;
  double sum = 0;
  for (std::size_t a = root; a > 0; --a) {
    const Node& node = nodes_[a - 1];
    const float taking = visits[a] * take_chances[a];
    visits[node.skip] += visits[a] - taking;
    visits[node.take] += taking;
    taken[node.layer] = sum += taking;
  }
  double before = 0;
  for (std::size_t k = 0; k < chances.size(); ++k) {
    const double through = std::max(before, taken[k]);
    chances[k] = static_cast<float>(through - before);
    before = through;
  }
  return rest[root];
}

}  // namespace thetaset
