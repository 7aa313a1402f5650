#include "patches/tiling.hpp"

#include <algorithm>

namespace thetaset {
namespace {

class Bisection {
 public:
  Bisection(const PatchSystem& system, Random& random)
      : system_(system), random_(random), is_unseen_(system.size()) {}

  // A breadth-first order, cut at any point, gives a ball and the rest.
  void cut(std::span<PatchId> patches, std::size_t count, std::vector<Tile>& tiles) {
    if (count <= 1 || patches.size() <= 1) {
      std::ranges::sort(tiles.emplace_back(patches.begin(), patches.end()));
      return;
    }
    order_from(patches[random_.below(patches.size())], patches);
    order_from(patches[patches.size() - 1 - random_.below(patches.size() / 4 + 1)], patches);
    const std::size_t first_count = count / 3 + 1 + random_.below((count + 1) / 3);
    const std::size_t middle = std::max<std::size_t>(patches.size() * first_count / count, 1);
    cut(patches.first(middle), first_count, tiles);
    cut(patches.subspan(middle), count - first_count, tiles);
  }

 private:
  void order_from(PatchId start, std::span<PatchId> patches) {
    for (const PatchId p : patches) is_unseen_[p] = 1;
    order_.clear();
    append_reachable(start);
    for (const PatchId p : patches) append_reachable(p);
    std::ranges::copy(order_, patches.begin());
  }

  void append_reachable(PatchId start) {
    // A sweep order runs across the patch, so a sample of it meets most neighbours.
    constexpr std::size_t kSamples = 12;
    std::size_t next = order_.size();
    reach(start);
    for (; next < order_.size(); ++next) {
      const auto patch = system_.patches[order_[next]];
      const std::size_t stride = 1 + patch.size() / kSamples;
      for (std::size_t k = 0; k < patch.size(); k += stride) reach(system_.homes[patch[k]]);
    }
  }

  void reach(PatchId p) {
    if (is_unseen_[p] == 0) return;
    is_unseen_[p] = 0;
    order_.push_back(p);
  }

  const PatchSystem& system_;
  Random& random_;
  std::vector<char> is_unseen_;
  std::vector<PatchId> order_;
};

}  // namespace

std::vector<Tile> cut_into_tiles(const PatchSystem& system, std::vector<PatchId> patches,
                                 std::size_t count, Random& random) {
  std::vector<Tile> tiles;
  if (!patches.empty()) Bisection(system, random).cut(patches, count, tiles);
  return tiles;
}

}  // namespace thetaset
