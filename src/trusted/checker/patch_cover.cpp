#include "checker/patch_cover.hpp"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <memory>
#include <numeric>

#include "support/threads.hpp"

namespace thetaset {
namespace {

// The weights may add up to this many of the finer of the two units, and so may the sizes of the
// shares. A first share is at most a weight and the other shares, so no sum then reaches 2¹²⁷.
constexpr int kSumBits = 125;
// A thread takes so many patches at a time.
constexpr std::size_t kPatchesPerPiece = 32;

// The shares in the finer of their own unit and the weights', such that they add up to the weights.
class ExactShares {
 public:
  ExactShares(const VertexLists& patches, std::span<const std::int64_t> shares, int exponent)
      : patches_(patches),
        shares_(shares),
        share_shift_(std::max(exponent, 0)),
        weight_shift_(std::max(-exponent, 0)) {}

  // False if the numbers are too large.
  bool balance(std::span<const Units> weights) {
    Units size = 0;
    for (const std::int64_t share : shares_) size += share < 0 ? -Units{share} : share;
    const Units total = std::accumulate(weights.begin(), weights.end(), Units{0});
    if (size > Units{1} << (kSumBits - share_shift_) || total > Units{1}
                                                                    << (kSumBits - weight_shift_)) {
      return false;
    }
    left_.reserve(weights.size());
    for (const Units weight : weights) left_.push_back(weight << weight_shift_);
    std::vector<bool> is_held(weights.size());
    is_first_.resize(shares_.size());
    const std::span<const Vertex> owners = patches_.joined();
    for (std::size_t i = 0; i < shares_.size(); ++i) {
      left_[owners[i]] -= Units{shares_[i]} << share_shift_;
      is_first_[i] = !is_held[owners[i]];
      is_held[owners[i]] = true;
    }
    for (std::size_t v = 0; v < weights.size(); ++v) outside_ += is_held[v] ? 0 : left_[v];
    return true;
  }

  void of_patch(std::size_t p, std::vector<Units>& into) const {
    into.clear();
    std::size_t i = patches_.start(p);
    for (const Vertex v : patches_[p]) {
      into.push_back((Units{shares_[i]} << share_shift_) + (is_first_[i] ? left_[v] : 0));
      ++i;
    }
  }

  Units bound_from(Units sum_of_paths) const { return (sum_of_paths + outside_) >> weight_shift_; }

 private:
  const VertexLists& patches_;
  std::span<const std::int64_t> shares_;
  int share_shift_;
  int weight_shift_;
  std::vector<Units> left_;  // What the stated shares leave of each weight.
  std::vector<bool> is_first_;
  Units outside_ = 0;  // The weight of the vertices in no patch.
};

}  // namespace

std::optional<Units> sum_of_patches(std::span<const Units> weights, const VertexLists& patches,
                                    std::span<const std::int64_t> shares, int exponent,
                                    const std::function<DiagramSource()>& make_source,
                                    const Budget& budget) {
  if (shares.size() != patches.joined().size() || exponent < -kSumBits || exponent > kSumBits) {
    return std::nullopt;
  }
  ExactShares exact(patches, shares, exponent);
  if (!exact.balance(weights)) return std::nullopt;

  std::atomic<std::size_t> next = 0;
  std::atomic<bool> failed = false;
  std::vector<Units> sums(
      std::min<std::size_t>(budget.threads(), 1 + patches.size() / kPatchesPerPiece));
  run_tasks(sums.size(), budget.threads(), [&](std::size_t thread) {
    const DiagramSource diagram_of = make_source();
    std::vector<Units> own_shares;
    std::vector<Units> scratch;
    Units sum = 0;
    for (std::size_t first = 0; (first = next.fetch_add(kPatchesPerPiece)) < patches.size();) {
      for (std::size_t p = first; p < std::min(first + kPatchesPerPiece, patches.size()); ++p) {
        const PatchDiagram* diagram = failed || budget.expired() ? nullptr : diagram_of(p);
        if (diagram == nullptr) {
          failed = true;
          return;
        }
        exact.of_patch(p, own_shares);
        sum += longest_path<Units>(*diagram, own_shares, scratch);
      }
    }
    sums[thread] = sum;
  });
  if (failed) return std::nullopt;
  return exact.bound_from(std::accumulate(sums.begin(), sums.end(), Units{0}));
}

std::optional<Units> check_patches(const Graph& graph, std::span<const Units> weights,
                                   const PatchCover& cover, const Budget& budget) {
  const auto is_vertex = [&](Vertex v) { return v >= 0 && v < graph.vertex_count(); };
  if (!std::ranges::all_of(cover.patches.joined(), is_vertex)) return std::nullopt;
  const auto make_source = [&]() -> DiagramSource {
    return [&cover, builder = DiagramBuilder(graph),
            diagram = std::optional<PatchDiagram>()](std::size_t p) mutable {
      diagram = builder.build(cover.patches[p]);
      return diagram ? &*diagram : nullptr;
    };
  };
  return sum_of_patches(weights, cover.patches, cover.shares, cover.exponent, make_source, budget);
}

}  // namespace thetaset
