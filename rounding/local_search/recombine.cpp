#include "rounding/local_search/recombine.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>

#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"
#include "rounding/local_search/dispute.hpp"

namespace thetaset {
namespace {

constexpr double kSecondsPerScannedArc = 3e-9;

}  // namespace

RoundedSet recombine(const Graph& graph, std::span<const Units> weights,
                     std::span<const Vertex> older, std::span<const Vertex> newer,
                     const Budget& budget) {
  std::vector<Vertex> chosen;
  std::ranges::set_intersection(older, newer, std::back_inserter(chosen));
  std::vector<Vertex> disputed;
  std::ranges::set_difference(older, newer, std::back_inserter(disputed));
  const auto older_count = static_cast<Vertex>(disputed.size());
  std::ranges::set_difference(newer, older, std::back_inserter(disputed));

  std::vector<char> is_older(disputed.size());
  std::fill_n(is_older.begin(), older_count, 1);
  const Subgraph dispute = induced_subgraph(graph, disputed, budget.threads());
  const DisputeVerdict verdict =
      settle_dispute(dispute.graph, gather(weights, disputed), is_older, budget);
  for (std::size_t k = 0; k < disputed.size(); ++k) {
    if (verdict.is_chosen[k] != 0) chosen.push_back(disputed[k]);
  }

  std::vector<Vertex> all(graph.vertex_count());
  std::iota(all.begin(), all.end(), 0);
  const std::int64_t scanned =
      graph.edge_count() / 2 + 6 * std::ssize(all) + 12 * std::ssize(disputed);
  return {extend_greedily(graph, chosen, all),
          verdict.work + kSecondsPerScannedArc * static_cast<double>(scanned)};
}

}  // namespace thetaset
