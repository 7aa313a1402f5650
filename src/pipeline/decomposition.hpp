#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "pipeline/component.hpp"
#include "reduce/reduce.hpp"

namespace thetaset {

/// A component under this share of the kernel may still take this share of the memory, if it is
/// one of at most so many that hold memory at once.
inline constexpr double kSmallComponentShare = 0.01;
inline constexpr std::size_t kMostSmallHolders = 50;

/// A graph as its reductions and the components that they leave.
class Decomposition {
 public:
  Decomposition(const Graph& graph, RuleSet rules, const ThetaOptions& options,
                const Budget& budget);

  const WeightUnit& unit() const { return unit_; }
  /// In the order of the certificate.
  std::span<Component* const> components() const { return components_; }
  bool is_small(const Component& component) const {
    return component.size() < kSmallComponentShare * kernel_size_;
  }
  std::vector<Component*> components_where(const std::function<bool(Component&)>& wanted) const;

  /// Calls `work` on each of `chosen`, with its share of the budget's memory. Large ones take turns
  /// with all the threads; the others run side by side, one to a thread. `holders` is the number of
  /// small components that may hold memory at once.
  void work_on(std::vector<Component*> chosen, const Budget& budget,
               const std::function<void(Component&, const Budget&)>& work,
               std::size_t holders = kMostSmallHolders) const;

  /// Hands each component its part of a stable set of the original graph.
  void offer_set(std::span<const Vertex> original_set);
  /// The components' sets as a stable set of the original graph. It need not be maximal.
  std::vector<Vertex> lifted_set() const;

  /// These are of the original graph.
  Units weight() const;
  Units bound() const;
  Interval theta() const;
  Proof weakest_proof(CertificateKind kind) const;
  /// What memory has cost the SDP solvers.
  std::vector<std::string> warnings() const;

  /// All of a certificate but its digest, claims and set.
  CertificateData evidence(CertificateKind kind) const;

 private:
  std::uint64_t memory_for(const Component& component, std::size_t holders,
                           const Budget& budget) const;

  WeightUnit unit_;
  Kernel kernel_;
  double kernel_size_;
  double held_bytes_;
  std::vector<std::unique_ptr<Component>> owned_;
  std::vector<Component*> components_;
};

/// The share of a run's failure probability that each check of a stored dual may take, and each
/// component's solver.
double failure_probability_per_part(std::size_t component_count);

}  // namespace thetaset
