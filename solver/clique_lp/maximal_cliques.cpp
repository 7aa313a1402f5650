#include "solver/clique_lp/maximal_cliques.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

// Bron and Kerbosch's search, with Tomita's pivot.
class CliqueLister {
 public:
  CliqueLister(const Graph& graph, std::size_t most, const Budget& budget)
      : order_(graph.vertex_count()), adjacent_(order_ * order_), most_(most), budget_(budget) {
    for (const auto [u, v] : graph.edges()) {
      adjacent_[u * order_ + v] = adjacent_[v * order_ + u] = true;
    }
  }

  // Lists the maximal cliques that add some of `open`, and none of `closed`, to the present one.
  void extend(std::vector<Vertex> open, std::vector<Vertex> closed) {
    if (budget_.expired()) {
      throw ResourceError("the run ended before the maximal cliques were listed; allow more time");
    }
    if (open.empty()) {
      if (closed.empty() && !clique_.empty()) keep_clique();
      return;
    }
    const Vertex pivot = best_pivot(open, closed);
    for (const Vertex v : std::vector(open)) {
      if (adjacent_[pivot * order_ + v]) continue;
      clique_.push_back(v);
      extend(neighbors_in(open, v), neighbors_in(closed, v));
      clique_.pop_back();
      std::erase(open, v);
      closed.push_back(v);
    }
  }

  std::vector<Clique> take_cliques() { return std::move(cliques_); }

 private:
  std::vector<Vertex> neighbors_in(std::vector<Vertex> vertices, Vertex v) const {
    std::erase_if(vertices, [&](Vertex u) { return !adjacent_[v * order_ + u]; });
    return vertices;
  }

  Vertex best_pivot(const std::vector<Vertex>& open, const std::vector<Vertex>& closed) const {
    std::pair<std::ptrdiff_t, Vertex> best{-1, 0};
    for (const auto* vertices : {&closed, &open}) {
      for (const Vertex v : *vertices) {
        const auto is_neighbor = [&](Vertex u) { return adjacent_[v * order_ + u]; };
        best = std::max(best, {std::ranges::count_if(open, is_neighbor), v});
        if (best.first + 1 >= std::ssize(open)) return best.second;
      }
    }
    return best.second;
  }

  void keep_clique() {
    if (cliques_.size() == most_) {
      throw ResourceError(
          fmt::format("the graph has more than {} maximal cliques, the limit of the clique LP; use "
                      "the SDP's VFA",
                      most_));
    }
    constexpr std::size_t kBytesPerMember = 4 * sizeof(Vertex);  // With the copies that V_LP makes.
    bytes_ += kBytesPerMember * clique_.size();
    if (bytes_ > budget_.memory()) {
      throw ResourceError("the maximal cliques do not fit in memory; allow more");
    }
    cliques_.push_back(clique_);
    std::ranges::sort(cliques_.back());
  }

  std::size_t order_;
  std::vector<bool> adjacent_;
  std::size_t most_;
  const Budget& budget_;
  Clique clique_;
  std::vector<Clique> cliques_;
  std::size_t bytes_ = 0;
};

}  // namespace

std::vector<Clique> maximal_cliques(const Graph& graph, std::size_t most, const Budget& budget) {
  std::vector<Vertex> vertices(graph.vertex_count());
  std::iota(vertices.begin(), vertices.end(), 0);
  CliqueLister lister(graph, most, budget);
  lister.extend(std::move(vertices), {});
  return lister.take_cliques();
}

}  // namespace thetaset
