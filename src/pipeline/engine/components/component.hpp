// The unit of work of a run: one connected graph, with the best stable set and the best proved
// bound that anyone has offered for it. It knows nothing of who offers them.
//
// A component can be refined during a run: reduced again, perhaps after a branch or after vertices
// are settled, and split into components of its own. The components of a run thus form a tree,
// which has the shape of its proof. A refined component keeps what it had, and reports the better
// of that and of what its parts add up to.

#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "checker/proof_node.hpp"
#include "graph/adjacency.hpp"
#include "graph/renumbering.hpp"
#include "graph/weights.hpp"
#include "reduce/reduce.hpp"

namespace thetaset {

class Decomposition;

struct Interval {
  double lower = 0;
  double upper = 0;

  double width() const { return upper > 0 ? (upper - lower) / upper : 0; }
};

/// A bound on α of a component.
struct ProvedBound {
  Units value = 0;
  /// The weakest step of the proof.
  Proof strength = Proof::combinatorial;
  /// In the numbers of the component's graph; only in a run that keeps its proofs.
  std::shared_ptr<const ProofNode> proof;
};

/// The arguments of Component::offer_bound(), for a later call.
struct BoundOffer {
  Units value = 0;
  Proof strength = Proof::combinatorial;
  std::function<ProofNode()> write_proof;
};

/// Where a component stands in its run.
struct Lineage {
  WeightUnit unit;
  bool keeps_proofs = false;
  /// Tells the components of a run apart, for their seeds. At the top it is the index.
  std::uint64_t id = 0;
  /// How many refinements lie above it.
  int depth = 0;
  /// The chance of a false bound that its solvers' randomised checks may take.
  double failure_probability = 0;
  /// Whether its reductions were cut short.
  bool may_reduce_further = false;
};

/// Vertices that are discarded. No set with one of them weighs more than `floor`.
struct SettledVertices {
  Settlement settlement;
  Units floor = 0;
};

/// Some of the stable sets of a refined component: those of a subgraph, each with `taken`.
struct Case {
  /// The component's number for each vertex of the subgraph.
  std::vector<Vertex> vertices;
  std::vector<Vertex> taken;
  Units taken_weight = 0;
  std::unique_ptr<Decomposition> parts;

  Units weight() const;
  Units bound() const;
  std::vector<Vertex> set() const;
};

/// Its graph is numbered for the cache. Solvers refer to that graph, so a component never moves.
class Component {
 public:
  /// Starts with a greedy set and a greedy clique cover, so both are valid from the start.
  Component(std::size_t index, Subgraph part, std::span<const Units> kernel_weights,
            const Lineage& lineage, const Budget& budget);
  Component(const Component&) = delete;
  Component& operator=(const Component&) = delete;
  ~Component();

  /// Its place among the components of its kernel.
  std::size_t index() const { return index_; }
  const Lineage& lineage() const { return lineage_; }
  const WeightUnit& unit() const { return lineage_.unit; }
  const Graph& graph() const { return part_.graph; }
  /// The kernel's number for each vertex.
  std::span<const Vertex> vertices() const { return part_.vertices; }
  /// From graph() to the kernel's order, in which checkpoints hold it.
  Renumbering stored_numbering() const;
  std::span<const Units> weights() const { return weights_; }
  /// Every set's weight is a multiple of this.
  Units weight_step() const { return weight_step_; }
  double size() const { return size_of(graph()); }
  bool is_clique() const;

  /// In increasing order.
  std::vector<Vertex> set() const;
  Units weight() const;
  /// Keeps a stable set if it is heavier than the best.
  void offer_set(std::vector<Vertex> set);
  /// Takes a stable set even if it is lighter, as the paper's experiments need.
  void replace_set(std::vector<Vertex> set);
  /// The heaviest set that it has ever had.
  std::vector<Vertex> heaviest_set() const;
  /// The weight of the set that it was last given, rounded down as the checker rounds it.
  double rounded_weight() const { return rounded_weight_; }

  /// The best bound on α, rounded down to a weight that a set can have.
  Units bound() const;
  /// The weakest step behind it.
  Proof strength() const;
  /// Keeps a proved bound if it is lower than the best, or as low and more strongly proved. Only
  /// then, and only if the run keeps its proofs, is `write_proof` called.
  void offer_bound(Units value, Proof strength, const std::function<ProofNode()>& write_proof);
  void offer_bound(const BoundOffer& offer) {
    offer_bound(offer.value, offer.strength, offer.write_proof);
  }
  /// What bound() would be if `value` were its only bound.
  Units rounded_bound(Units value) const;
  /// Keeps a clique cover if it is lower than cover_bound().
  void offer_cover(const CliqueCover& cover);
  /// The greedy clique cover, or a lower one from offer_cover(); not rounded. It bounds θ too.
  const ProvedBound& cover_bound() const { return cover_bound_; }
  bool is_solved() const { return bound() <= weight(); }

  /// A component is refined at most once, in one of three ways. This goes on with a kernel of
  /// graph().
  void refine(Kernel kernel, const Budget& budget);
  /// Goes on without the discarded vertices.
  void settle(SettledVertices settled, const Budget& budget);
  /// Goes on with the sets that hold v, and with those that do not.
  void branch(Vertex v, const Budget& budget);
  /// Empty unless it has been refined.
  std::span<const Case> cases() const { return cases_; }

  /// The proof of bound(), for the component as the kernel numbers it.
  ProofNode proof() const;
  /// Turns a proof about graph() into one about the component as the kernel numbers it.
  ProofNode in_kernel_order(ProofNode proof) const;

 private:
  void add_case(std::vector<Vertex> vertices, std::vector<Vertex> taken, Kernel kernel,
                const Budget& budget);
  void add_case(const Subgraph& part, std::vector<Vertex> taken, const Budget& budget);
  void pass_down(const Case& to, std::span<const Vertex> set) const;
  Units bound_of_cases() const;
  bool is_bounded_by_cases() const { return !cases_.empty() && bound_of_cases() < bound_.value; }

  Units weight_step_ = 0;
  Units weight_ = 0;
  ProvedBound cover_bound_;
  ProvedBound bound_;
  std::size_t index_;
  Lineage lineage_;
  std::vector<Vertex> order_;  // Of graph() within the kernel's order; empty if they are the same.
  Subgraph part_;
  std::vector<Units> weights_;

  std::vector<Vertex> set_;
  std::vector<Vertex> replaced_set_;
  double rounded_weight_ = 0;

  std::vector<Case> cases_;
  std::optional<ProofRule> rule_above_cases_;  // A branch or a settlement.
  Units floor_ = 0;                            // Bounds the sets that are in no case.
};

}  // namespace thetaset
