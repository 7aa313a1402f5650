// The log of reductions: what src/reduce writes, a certificate stores, and replay.hpp checks.

#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "graph/weights.hpp"

namespace thetaset {

/// The reductions, each with the vertices that its step lists. docs/certificates.md gives their
/// conditions. A vertex whose weight is or becomes 0 leaves the graph without a step.
enum class StepKind : std::uint8_t {
  simplicial,  ///< v: N(v) is a clique. Gain w_v and subtract it from all of N[v].
  heavy,       ///< v, then N(v) clique by clique: v outweighs those cliques. Take v.
  domination,  ///< v, u: N[u] ⊆ N[v] and w_u ≥ w_v. Drop v.
  twin,        ///< v, u: N(v) = N(u). Move the weight of v to u.
  crown,       ///< Pairs i, h, each with a flow: the i pay for all their neighbours. Take the i.
  fold,        ///< v: N(v) is stable. A new vertex stands for all of N(v).
  funnel,      ///< v, u: N(v) − u is a clique, whose vertices come to imply u.
  unconfined,  ///< v, then the neighbours that refute "every optimal set holds v". Drop v.
  exchange,    ///< v, u, then N(u) − N[v] clique by clique: u outweighs v and those. Drop v.
  struction,   ///< v, then N(v). A clique of new vertices stands for the stable sets of N(v).
};

/// Their names in certificates and messages, in the order of StepKind.
inline constexpr std::array<std::string_view, 10> kStepNames{
    "simplicial", "heavy",  "domination", "twin",     "crown",
    "fold",       "funnel", "unconfined", "exchange", "struction"};

/// The limits of one struction, which bound the time and the memory of its check: on the stable
/// sets of N(v) that are not empty, on those that are kept at any time, and on the vertices that
/// are adjacent to N(v).
inline constexpr std::size_t kMostStructionSets = 8192;
inline constexpr std::size_t kMostKeptSets = 1024;
inline constexpr std::size_t kMostReachedVertices = 8192;
/// A struction may raise the total weight, but not above this, which no input reaches either.
inline constexpr Units kMostTotalWeight = Units{1} << 125;

inline bool keeps_theta(StepKind kind) { return kind <= StepKind::crown; }

/// Many short lists of vertices in one array.
class VertexLists {
 public:
  void push_back(std::span<const Vertex> list) {
    vertices_.insert(vertices_.end(), list.begin(), list.end());
    ends_.push_back(vertices_.size());
  }
  void append(const VertexLists& more) {
    const std::size_t shift = vertices_.size();
    vertices_.insert(vertices_.end(), more.vertices_.begin(), more.vertices_.end());
    for (const std::size_t end : more.ends_) ends_.push_back(shift + end);
  }
  std::span<Vertex> edit(std::size_t i) {
    return {vertices_.data() + start(i), vertices_.data() + ends_[i]};
  }
  /// Keeps the first `count` lists.
  void truncate(std::size_t count) {
    vertices_.resize(start(count));
    ends_.resize(count);
  }
  std::size_t size() const { return ends_.size(); }
  std::span<const Vertex> operator[](std::size_t i) const {
    return {vertices_.data() + start(i), vertices_.data() + ends_[i]};
  }
  /// All the lists, one after the other, and where the i-th starts in that.
  std::span<const Vertex> joined() const { return vertices_; }
  std::size_t start(std::size_t i) const { return i == 0 ? 0 : ends_[i - 1]; }
  friend bool operator==(const VertexLists&, const VertexLists&) = default;

 private:
  std::vector<Vertex> vertices_;
  std::vector<std::size_t> ends_;
};

/// The reductions applied, in order. New vertices are numbered on from the graph's.
struct StepLog {
  std::vector<StepKind> kinds;
  VertexLists vertices;
  /// One for each pair of each crown, in order.
  std::vector<Units> flows;

  void add(StepKind kind, std::span<const Vertex> step_vertices) {
    kinds.push_back(kind);
    vertices.push_back(step_vertices);
  }
  std::size_t size() const { return kinds.size(); }
  friend bool operator==(const StepLog&, const StepLog&) = default;
};

}  // namespace thetaset
