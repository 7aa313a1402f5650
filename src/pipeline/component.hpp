#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "certificate/data.hpp"
#include "graph/adjacency.hpp"
#include "graph/renumbering.hpp"
#include "graph/weights.hpp"
#include "solver/sdp/sdp_solver.hpp"

namespace thetaset {

struct Interval {
  double lower = 0;
  double upper = 0;

  double width() const { return upper > 0 ? (upper - lower) / upper : 0; }
};

/// One connected component of the kernel, with its best set and its best bounds. Both are valid
/// from the start. Its graph is numbered for the cache. Its solver refers to that, so it never
/// moves.
class Component {
 public:
  /// Starts with a greedy set and a greedy clique cover.
  Component(std::size_t index, Subgraph part, std::span<const Units> kernel_weights,
            const WeightUnit& unit, const SdpSettings& settings, const Budget& budget);
  Component(const Component&) = delete;
  Component& operator=(const Component&) = delete;

  std::size_t index() const { return index_; }
  const Graph& graph() const { return part_.graph; }
  /// The kernel's number for each vertex.
  std::span<const Vertex> vertices() const { return part_.vertices; }
  /// From graph() to the kernel's order, in which certificates and checkpoints hold it.
  Renumbering stored_numbering() const { return {graph(), stored_order_}; }
  std::span<const Units> weights() const { return weights_; }
  double size() const { return size_of(graph()); }
  bool is_clique() const;

  const std::vector<Vertex>& set() const { return set_; }
  Units weight() const { return weight_; }
  /// Keeps a stable set if it is heavier than the best.
  void offer_set(std::vector<Vertex> set);
  /// Takes a stable set even if it is lighter.
  void replace_set(std::vector<Vertex> set);
  /// The heaviest set that it has ever had.
  const std::vector<Vertex>& heaviest_set() const {
    return sum_over(weights_, replaced_set_) > weight_ ? replaced_set_ : set_;
  }

  /// Made at the first call.
  SdpSolver& sdp();
  const SdpSolver* sdp_if_any() const { return sdp_.get(); }
  /// Frees the solver's working memory; its bounds stay.
  void release_sdp();

  /// Records that a complete search found no set heavier than set(), and returns true. But a
  /// certificate must prove the bound, so if one is wanted, a search without its tree is void.
  bool close_by_search(std::optional<SearchTree> tree, bool certify);

  /// The best bound on α.
  Units bound() const;
  /// The bound on α that a bound of `theta` on θ would give.
  Units bound_from(double theta) const;
  /// Every set's weight is a multiple of this.
  Units weight_step() const { return weight_step_; }
  bool is_solved() const { return bound() <= weight_; }
  Proof bound_proof() const;

  /// The best bounds on θ, from the SDP, the set and the cover.
  Interval theta() const;
  Proof theta_proof() const;
  /// Leaves the set and the cover out of theta(). The SDP must have proved both of its bounds.
  void take_theta_from_sdp() { theta_from_sdp_ = true; }

  /// What a certificate holds for bound() or for theta().
  ComponentProof evidence(CertificateKind kind) const;

 private:
  double sdp_upper() const;
  ComponentProof own_evidence(CertificateKind kind) const;

  Units weight_step_ = 0;
  Units weight_ = 0;
  Units cover_total_ = 0;
  std::size_t index_;
  std::vector<Vertex> stored_order_;  // Empty if it is that of graph().
  Subgraph part_;
  std::vector<Units> weights_;
  SdpSettings settings_;

  std::vector<Vertex> set_;
  std::vector<Vertex> replaced_set_;
  double weight_value_ = 0;  // Rounded down as the verifier rounds it.
  CliqueCover cover_;
  std::unique_ptr<SdpSolver> sdp_;
  std::optional<SearchTree> tree_;
  WeightUnit unit_;
  bool theta_from_sdp_ = false;
  bool searched_ = false;
};

}  // namespace thetaset
