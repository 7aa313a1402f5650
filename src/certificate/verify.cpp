#include "thetaset/verify.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "arithmetic/random.hpp"
#include "certificate/file_format.hpp"
#include "checker/digest.hpp"
#include "checker/rejection.hpp"
#include "checker/replay.hpp"
#include "checker/totals.hpp"
#include "definite/primal_bound.hpp"
#include "graph/renumbering.hpp"
#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"

namespace thetaset {
namespace {

// Another machine may sum a factor's products in another order, and prove this much less.
constexpr double kLowerBoundDrift = 1e-10;

void check_set(const Graph& graph, std::span<const Vertex> set) {
  const auto is_usable = [&](Vertex v) {
    return v >= 0 && v < graph.vertex_count() && graph.weight(v) > 0;
  };
  reject_unless(std::ranges::all_of(set, is_usable),
                "the set holds a vertex that is not in the graph, or has no positive weight");
  reject_unless(!find_conflict(graph, set), "the set is not stable");
}

Proof proof_of(const ComponentProof& component) {
  if (const auto* dual = std::get_if<DualProof>(&component.upper)) return dual->method.proof;
  return std::holds_alternative<SearchTree>(component.upper) ? Proof::search : Proof::combinatorial;
}

class Verifier {
 public:
  Verifier(const Graph& graph, const CertificateData& data, const Budget& budget)
      : graph_(graph), data_(data), budget_(budget), unit_(graph) {
    result_.is_theta = data.kind == CertificateKind::theta;
    for (const ComponentProof& component : data.components) {
      result_.proof = std::max(result_.proof, proof_of(component));
      lanczos_checks_ += proof_of(component) == Proof::lanczos ? 1 : 0;
    }
    result_.failure_probability = lanczos_checks_ > 0 ? kRunFailureProbability : 0;
  }

  VerifyResult run() {
    reject_unless(data_.digest == graph_digest(graph_),
                  "the certificate is for another graph or other weights; read the graph with the "
                  "options that it was solved with");
    kernel_ = replay(graph_, unit_, data_.steps, budget_);
    if (result_.is_theta) {
      check_theta();
    } else {
      check_solve();
    }
    result_.valid = true;
    return result_;
  }

 private:
  void check_solve() {
    check_set(graph_, data_.set);
    Units bound = kernel_.offset;
    for_each_component(
        [&](const Graph& graph, std::span<const Units> weights, const ComponentProof& proof) {
          const auto* dual = std::get_if<DualProof>(&proof.upper);
          bound += dual != nullptr ? stable_set_bound(weights, unit_, dual_bound(graph, *dual))
                                   : stable_set_bound(weights, exact_bound(graph, weights, proof));
        });
    const SolveTotals totals = solve_totals(graph_, unit_, data_.set, bound);
    if (data_.lower != totals.weight) {
      throw Rejection(fmt::format("the set weighs {}, not {}", totals.weight, data_.lower));
    }
    result_.lower = totals.weight;
    accept_upper(totals.upper_bound);
    result_.optimal = totals.optimal && result_.upper == totals.upper_bound;
  }

  void check_theta() {
    reject_unless(std::ranges::all_of(data_.steps.kinds, keeps_theta),
                  "a step may change theta, so it has no place in a certificate of theta");
    ThetaTotals totals(unit_, kernel_.offset,
                       rounding_excess(graph_, unit_, kernel_.graph, kernel_.weights));
    for_each_component(
        [&](const Graph& graph, std::span<const Units> weights, const ComponentProof& proof) {
          reject_unless(proof_of(proof) != Proof::search, "a search tree does not bound theta");
          check_set(graph, proof.set);
          const auto* dual = std::get_if<DualProof>(&proof.upper);
          totals.add(lower_bound(graph, proof),
                     dual != nullptr ? dual_bound(graph, *dual)
                                     : unit_.value_up(exact_bound(graph, weights, proof)));
        });
    if (!(data_.lower <= totals.lower() * (1 + kLowerBoundDrift))) {
      throw Rejection(fmt::format("the lower bound {} is claimed, but only {} is proved",
                                  data_.lower, totals.lower()));
    }
    result_.lower = std::min(data_.lower, totals.lower());
    accept_upper(totals.upper());
  }

  void accept_upper(double proved) {
    if (!(data_.upper >= proved)) {
      throw Rejection(
          fmt::format("the upper bound {} is claimed, but only {} is proved", data_.upper, proved));
    }
    result_.upper = data_.upper;
  }

  template <typename Check>
  void for_each_component(Check&& check) {
    const std::vector<Subgraph> components = split_into_components(kernel_.graph);
    if (components.size() != data_.components.size()) {
      throw Rejection(fmt::format("the kernel has {} components, but there are proofs for {}",
                                  components.size(), data_.components.size()));
    }
    for (std::size_t i = 0; i < components.size(); ++i) {
      throw_if_expired(budget_);
      try {
        check(components[i].graph, gather(kernel_.weights, components[i].vertices),
              data_.components[i]);
      } catch (const Rejection& rejection) {
        throw_if_expired(budget_);
        throw Rejection(fmt::format("component {}: {}", i, rejection.what()));
      }
    }
  }

  Units exact_bound(const Graph& graph, std::span<const Units> weights,
                    const ComponentProof& proof) const {
    if (const auto* cover = std::get_if<CliqueCover>(&proof.upper)) {
      if (const auto total = check_cover(graph, weights, *cover)) return *total;
      throw Rejection("the cover holds a set that is no clique, or leaves weight uncovered");
    }
    const auto bound = check_tree(graph, weights, std::get<SearchTree>(proof.upper), budget_);
    if (!bound) throw Rejection("the search tree makes a move that is not allowed");
    return *bound;
  }

  // The last digits depend on the order of the sums, so the solver's own order is tried too.
  double lower_bound(const Graph& graph, const ComponentProof& proof) const {
    const double of_factor = primal_lower_bound(graph, proof.factor, budget_.threads());
    const double bound = std::max(weight_of(graph, proof.set), of_factor);
    const Renumbering better(graph, better_order(graph));
    if (!better.changes()) return bound;

    constexpr auto kSolvers = Renumbering::Toward::renumbered;
    const Factor factor = of_factor > 0 ? better.carry(proof.factor, kSolvers) : Factor{};
    return std::max({bound, weight_of(better.graph(), better.carry(proof.set, kSolvers)),
                     primal_lower_bound(better.graph(), factor, budget_.threads())});
  }

  double dual_bound(const Graph& graph, const DualProof& proof) const {
    const std::uint64_t seed = proof.method.proof == Proof::lanczos ? unpredictable_seed() : 0;
    const DualVerdict verdict =
        check_dual(graph, proof.dual, proof.method, seed,
                   kRunFailureProbability / std::max(lanczos_checks_, 1), budget_);
    if (!verdict.proved) throw Rejection(verdict.reason);
    return proof.dual.t;
  }

  const Graph& graph_;
  const CertificateData& data_;
  const Budget& budget_;
  WeightUnit unit_;
  ReplayedKernel kernel_;
  int lanczos_checks_ = 0;
  VerifyResult result_;
};

VerifyResult judge(const Graph& graph, const CertificateData& data, const Budget& budget) {
  try {
    return Verifier(graph, data, budget).run();
  } catch (const Rejection& rejection) {
    return {.reason = rejection.what()};
  }
}

}  // namespace

VerifyResult verify(const Graph& graph, const Certificate& certificate, const RunOptions& options) {
  validate(options);
  return judge(graph, certificate.data(), Budget(options));
}

VerifyResult verify(const Graph& graph, const std::filesystem::path& certificate,
                    const RunOptions& options) {
  validate(options);
  const Budget budget(options);
  const auto source = io::open_source(certificate);
  CertificateData data;
  try {
    data = read_certificate(*source, budget);
  } catch (const InputError& error) {
    return {.reason = error.what()};
  }
  return judge(graph, data, budget);
}

}  // namespace thetaset
