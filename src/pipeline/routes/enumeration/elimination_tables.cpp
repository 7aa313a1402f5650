#include "pipeline/routes/enumeration/elimination_tables.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "arithmetic/directed.hpp"
#include "definite/minimum_degree.hpp"
#include "graph/adjacency.hpp"
#include "graph/subgraph.hpp"
#include "support/assert.hpp"

namespace thetaset {
namespace {

// A subset of a bag, with the bag's own vertex, fits one word.
constexpr std::size_t kLargestBag = 63;
constexpr std::size_t kEntriesBetweenPolls = 1 << 14;

// A stable set has at most one vertex in each clique of a greedy partition.
double most_stable_subsets(const Graph& graph, std::vector<Vertex> bag) {
  double count = 1;
  std::vector<Vertex> clique;
  while (!bag.empty()) {
    clique.clear();
    std::erase_if(bag, [&](Vertex v) {
      const bool fits = std::ranges::all_of(clique, [&](Vertex u) { return graph.adjacent(u, v); });
      if (fits) clique.push_back(v);
      return fits;
    });
    count *= static_cast<double>(clique.size() + 1);
  }
  return count;
}

// Nothing if a bag is too large, or the entries reach `most_entries`.
std::optional<Elimination> eliminate(const Graph& graph, std::vector<Vertex> order,
                                     double most_entries) {
  const std::vector<Vertex> positions = positions_in(order);
  Elimination elimination{std::move(order)};
  std::vector<std::vector<Vertex>> inherited(positions.size());
  for (Vertex k = 0; k < graph.vertex_count(); ++k) {
    std::vector<Vertex> bag = std::move(inherited[k]);
    for (const Vertex u : graph.neighbors(elimination.order[k])) {
      if (positions[u] > k) bag.push_back(positions[u]);
    }
    std::ranges::sort(bag);
    bag.erase(std::unique(bag.begin(), bag.end()), bag.end());
    if (bag.size() > kLargestBag) return std::nullopt;
    elimination.entries += most_stable_subsets(graph, gather(elimination.order, bag));
    if (elimination.entries >= most_entries) return std::nullopt;
    elimination.bags.push_back(bag);
    if (bag.empty()) continue;
    inherited[bag[0]].insert(inherited[bag[0]].end(), bag.begin() + 1, bag.end());
  }
  return elimination;
}

}  // namespace

double Elimination::bytes() const {
  constexpr double kBytesPerEntry = 25;
  constexpr double kBytesPerTable = 250;
  return kBytesPerEntry * entries + kBytesPerTable * static_cast<double>(order.size());
}

double Elimination::work() const {
  constexpr double kSecondsPerEntry = 1e-7;
  return kSecondsPerEntry * entries;
}

// Least degree suits what branches like a tree, and a sweep suits what is long and narrow. The
// graph's own numbers are often the best sweep.
std::optional<Elimination> find_elimination(const Graph& graph) {
  std::optional<Elimination> best;
  const auto consider = [&](std::vector<Vertex> order) {
    auto other = eliminate(graph, std::move(order), best ? best->entries : kInfinity);
    if (other) best = std::move(other);
  };
  std::vector<Vertex> own(graph.vertex_count());
  std::iota(own.begin(), own.end(), 0);
  consider(std::move(own));
  consider(locality_order(graph));
  consider(minimum_degree_order(Adjacency::offsets(graph), Adjacency::heads(graph)));
  return best;
}

EliminationTables::EliminationTables(const Graph& graph, Elimination elimination)
    : elimination_(std::move(elimination)),
      graph_(induced_subgraph(graph, elimination_.order).graph),
      weights_(gather(WeightUnit(graph).units_up(graph), elimination_.order)),
      children_(weights_.size()),
      is_chosen_(weights_.size()) {
  for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
    if (!elimination_.bags[v].empty()) children_[elimination_.bags[v][0]].push_back(v);
  }
}

std::size_t EliminationTables::Table::find(Subset subset) const {
  const auto found = std::ranges::lower_bound(subsets, subset);
  THETASET_ASSERT(found != subsets.end() && *found == subset);
  return found - subsets.begin();
}

EliminationTables::Subset EliminationTables::neighbors_among(Vertex v,
                                                             std::span<const Vertex> bag) const {
  Subset neighbors = 0;
  for (std::size_t i = 0; i < bag.size(); ++i) {
    if (graph_.adjacent(v, bag[i])) neighbors |= Subset{1} << i;
  }
  return neighbors;
}

std::vector<EliminationTables::Subset> EliminationTables::stable_subsets(
    std::span<const Vertex> bag) const {
  std::vector<Subset> subsets{0};
  for (std::size_t i = 0; i < bag.size(); ++i) {
    const Subset neighbors = neighbors_among(bag[i], bag.first(i));
    for (std::size_t k = 0, known = subsets.size(); k < known; ++k) {
      if ((subsets[k] & neighbors) == 0) subsets.push_back(subsets[k] | (Subset{1} << i));
    }
  }
  subsets.shrink_to_fit();
  return subsets;
}

// Returns false, and changes nothing, if the budget expires.
bool EliminationTables::fill_table(Vertex v, const Budget& budget) {
  const std::span<const Vertex> bag = elimination_.bags[v];
  Table table{stable_subsets(bag)};
  const Subset neighbors = neighbors_among(v, bag);
  table.values.resize(table.subsets.size());
  std::vector<Units> with_v(table.subsets.size(), weights_[v]);
  for (const Vertex child : children_[v]) {
    // The child's bag is v, and then a part of this bag.
    std::vector<std::ptrdiff_t> places;
    for (const Vertex u : elimination_.bags[child].subspan(1)) {
      places.push_back(std::ranges::lower_bound(bag, u) - bag.begin());
    }
    const Table& below = tables_[child];
    for (std::size_t k = 0; k < table.subsets.size(); ++k) {
      if (k % kEntriesBetweenPolls == 0 && budget.expired()) return false;
      Subset part = 0;
      for (std::size_t i = 0; i < places.size(); ++i) {
        part |= ((table.subsets[k] >> places[i]) & 1) << (i + 1);
      }
      const std::size_t found = below.find(part);
      table.values[k] += below.values[found];
      // With v, which is bit 0, it is the next subset.
      if ((table.subsets[k] & neighbors) == 0) with_v[k] += below.values[found + 1];
    }
  }

  table.best.resize(table.subsets.size(), Best::skip);
  for (std::size_t k = 0; k < table.subsets.size(); ++k) {
    if ((table.subsets[k] & neighbors) != 0 || with_v[k] < table.values[k]) continue;
    table.best[k] = with_v[k] == table.values[k] ? Best::both : Best::take;
    table.values[k] = with_v[k];
  }
  for (const Vertex child : children_[v]) tables_[child].values = std::vector<Units>();
  tables_.push_back(std::move(table));
  return true;
}

// Decides the vertices before `end` anew, from the last to the first.
void EliminationTables::descend_from(Vertex end) {
  for (Vertex v = end - 1; v >= 0; --v) {
    const std::span<const Vertex> bag = elimination_.bags[v];
    Subset chosen = 0;
    for (std::size_t i = 0; i < bag.size(); ++i) {
      if (is_chosen_[bag[i]]) chosen |= Subset{1} << i;
    }
    const Best best = tables_[v].best[tables_[v].find(chosen)];
    is_chosen_[v] = best == Best::take;
    if (best == Best::both) forks_.push_back(v);
  }
}

std::optional<std::vector<Vertex>> EliminationTables::next(const Budget& budget) {
  while (tables_.size() < weights_.size()) {
    if (!fill_table(static_cast<Vertex>(tables_.size()), budget)) return std::nullopt;
  }
  if (finished() || budget.expired()) return std::nullopt;
  Vertex end = graph_.vertex_count();
  if (std::exchange(has_started_, true)) {
    end = forks_.back();
    forks_.pop_back();
    is_chosen_[end] = true;
  }
  descend_from(end);
  std::vector<Vertex> set;
  for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
    if (is_chosen_[v]) set.push_back(elimination_.order[v]);
  }
  std::ranges::sort(set);
  return set;
}

void EliminationTables::rewind() {
  has_started_ = false;
  forks_.clear();
}

}  // namespace thetaset
