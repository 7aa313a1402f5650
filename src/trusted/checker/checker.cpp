#include "checker/checker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <exception>
#include <functional>
#include <numeric>

#include "arithmetic/random.hpp"
#include "checker/digest.hpp"
#include "checker/rejection.hpp"
#include "checker/replay.hpp"
#include "checker/totals.hpp"
#include "definite/primal_bound.hpp"
#include "graph/adjacency.hpp"
#include "graph/renumbering.hpp"
#include "graph/restriction.hpp"
#include "graph/stable_set.hpp"
#include "graph/subgraph.hpp"
#include "support/float_mode.hpp"
#include "support/threads.hpp"

namespace thetaset {
namespace {

// Another machine may sum a factor's products in another order, and prove this much less.
constexpr double kLowerBoundDrift = 1e-10;
// The digest of a smaller graph takes less time than a thread needs to start.
constexpr double kLeastSizeToDigestAside = 5e4;

void check_digest(const Graph& graph, const CertificateData& certificate) {
  reject_unless(certificate.digest == graph_digest(graph),
                "the certificate is for another graph or other weights; read the graph with the "
                "options that it was solved with");
}

// The graph that the set and the proof are about; nothing if that is `graph` itself.
std::optional<Graph> check_subject(const Graph& graph, const Restriction& given, SetKind kind,
                                   const CertificateData& certificate) {
  const Restriction restriction = checked_restriction(graph, given, kind);
  reject_unless(!restriction.empty() || certificate.restriction.empty(),
                "the certificate holds only with some vertices kept or excluded; give the lists "
                "that it was solved with");
  reject_unless(certificate.restriction == restriction,
                "the certificate was not made with these kept and excluded vertices; give the "
                "lists that it was solved with, if any");
  if (restriction.empty()) return std::nullopt;
  reject_unless(certificate.kind == CertificateKind::solve,
                "a certificate of theta cannot keep or exclude vertices");
  std::vector<Vertex> set = certificate.set;
  std::ranges::sort(set);
  reject_unless(std::ranges::includes(set, restriction.keep), "the set lacks a kept vertex");
  return restricted_graph(graph, restriction, kind);
}

// What a graph with exact weights takes.
constexpr double kBytesPerVertex = 32;
constexpr double kBytesPerEdge = 8;
// More than any check of a graph takes, but for that of a dense dual.
constexpr double kAmpleBytes = 2e8;
constexpr double kAmpleBytesPerItem = 500;

void check_members(const Graph& graph, std::span<const Vertex> set) {
  const auto is_usable = [&](Vertex v) {
    return v >= 0 && v < graph.vertex_count() && graph.weight(v) > 0;
  };
  reject_unless(std::ranges::all_of(set, is_usable),
                "the set holds a vertex that is not in the graph, or has no positive weight");
}

void check_set(const Graph& graph, std::span<const Vertex> set) {
  check_members(graph, set);
  reject_unless(!find_conflict(graph, set), "the set is not stable");
}

int count_lanczos_checks(const ProofNode& node) {
  const auto* dual = std::get_if<DualProof>(&node.rule);
  int count = dual != nullptr && dual->method.proof == Proof::lanczos ? 1 : 0;
  for (const ProofNode& child : node.children) count += count_lanczos_checks(child);
  return count;
}

// A node of the proof with the graph that it must bound. Below the root, the exact `weights` are
// positive, and the graph holds them rounded up to doubles.
struct Task {
  const ProofNode& node;
  const Graph& graph;
  std::span<const Units> weights;
};

// One walk over a proof. Each check() returns a bound on α of its task's graph.
//
// The rules that a certificate of θ may use only ever add, so its interval is one running sum of
// the offsets and the leaves' intervals.
class ProofWalk {
 public:
  // `lanczos_checks` is their number in the whole certificate.
  ProofWalk(const WeightUnit& unit, CertificateKind kind, int lanczos_checks, const Budget& budget)
      : unit_(unit),
        budget_(budget),
        is_theta_(kind == CertificateKind::theta),
        lanczos_checks_(lanczos_checks),
        theta_(unit) {}

  Units bound(const Task& task) {
    throw_if_expired(budget_);
    reject_unless(++depth_ <= kDeepestProof, "the proof is nested too deeply");
    reject_unless(std::ssize(task.node.children) == child_count(task.node.rule),
                  "a node has the wrong number of children");
    // The graphs of all the nodes on the path are alive at once. The root's is the caller's.
    const double bytes = depth_ == 1
                             ? 0
                             : kBytesPerVertex * task.graph.vertex_count() +
                                   kBytesPerEdge * static_cast<double>(task.graph.edge_count());
    path_bytes_ += bytes;
    if (path_bytes_ > static_cast<double>(budget_.memory())) {
      throw ResourceError("the graphs of the proof do not fit in memory; raise the memory limit");
    }
    const Units proved =
        std::visit([&](const auto& rule) { return this->check(rule, task); }, task.node.rule);
    --depth_;
    path_bytes_ -= bytes;
    return stable_set_bound(task.weights, proved);
  }

  const ThetaTotals& theta() const { return theta_; }
  Proof weakest_step() const { return weakest_; }

 private:
  Units check(const Reduction& reduction, const Task& task) {
    reject_unless(!is_theta_ || std::ranges::all_of(reduction.steps.kinds, keeps_theta),
                  "a step may change theta, so it has no place in a certificate of theta");
    const ReplayedKernel kernel = replay(task.graph, task.weights, unit_, reduction.steps, budget_);
    if (is_theta_) {
      theta_.add_offset(kernel.offset,
                        rounding_excess(task.graph, unit_, kernel.graph, kernel.weights));
    }
    return kernel.offset + bound({task.node.children[0], kernel.graph, kernel.weights});
  }

  Units check(const Split& split, const Task& task) {
    const std::vector<Subgraph> components = split_into_components(task.graph, budget_.threads());
    if (std::ssize(components) != split.parts) {
      throw Rejection(fmt::format("the kernel has {} components, but there are proofs for {}",
                                  components.size(), split.parts));
    }
    std::vector<double> sizes;
    sizes.reserve(components.size());
    for (const Subgraph& component : components) sizes.push_back(size_of(component.graph));
    const std::vector<Units> bounds = bound_each(sizes, [&](ProofWalk& walk, std::size_t i) {
      try {
        return walk.bound_part(task, i, components[i]);
      } catch (const Rejection& rejection) {
        throw Rejection(fmt::format("component {}: {}", i, rejection.what()));
      }
    });
    return std::accumulate(bounds.begin(), bounds.end(), Units{0});
  }

  Units check(const Reordering& reordering, const Task& task) {
    reject_unless(is_order_of(task.graph, reordering.order), "the order is no order of the graph");
    return bound_part(task, 0, induced_subgraph(task.graph, reordering.order, budget_.threads()));
  }

  Units check(const Branch& branch, const Task& task) {
    rely_on_search("a branch does not bound theta");
    const Vertex v = branch.vertex;
    reject_unless(v >= 0 && v < task.graph.vertex_count(), "a branch names no vertex");
    const std::array sizes{size_of(task.graph), size_of(task.graph)};
    const std::vector<Units> bounds = bound_each(sizes, [&](ProofWalk& walk, std::size_t i) {
      return walk.bound_part(
          task, i, i == 0 ? subgraph_beyond(task.graph, v) : subgraph_without(task.graph, {&v, 1}));
    });
    return std::max(task.weights[v] + bounds[0], bounds[1]);
  }

  Units check(const Settlement& settlement, const Task& task) {
    rely_on_search("patches do not bound theta");
    const Units with_one =
        proved(check_settlement(task.graph, task.weights, settlement, budget_),
               "a settlement has a malformed patch, or discards no vertex of the graph");
    return std::max(with_one,
                    bound_part(task, 0, subgraph_without(task.graph, settlement.discarded)));
  }

  Units check(const CliqueCover& cover, const Task& task) {
    const Units total =
        proved(check_cover(task.graph, task.weights, cover, budget_.threads()),
               "the cover holds a set that is no clique, or leaves weight uncovered");
    add_to_theta(task, unit_.value_up(total));
    return total;
  }

  Units check(const DualProof& proof, const Task& task) {
    const bool is_randomised = proof.method.proof == Proof::lanczos;
    const DualVerdict verdict =
        check_dual(task.graph, proof.dual, proof.method, is_randomised ? unpredictable_seed() : 0,
                   kRunFailureProbability / std::max(lanczos_checks_, 1), budget_);
    if (!verdict.proved) fail(verdict.reason);
    weakest_ = std::max(weakest_, is_randomised ? Proof::lanczos : Proof::cholesky);
    add_to_theta(task, proof.dual.t);
    return unit_.units_down(proof.dual.t);
  }

  Units check(const SearchTree& tree, const Task& task) {
    rely_on_search("a search tree does not bound theta");
    return proved(check_tree(task.graph, task.weights, tree, budget_),
                  "the search tree makes a move that is not allowed");
  }

  Units check(const PatchCover& cover, const Task& task) {
    rely_on_search("patches do not bound theta");
    return proved(check_patches(task.graph, task.weights, cover, budget_),
                  "a patch is malformed, or its diagram or its shares are too large");
  }

  static Units check(const CliqueOrder& /*order*/, const Task& /*task*/) {
    throw Rejection("a bound on cliques can only be the root of a proof");
  }

  Units bound_part(const Task& task, std::size_t child, const Subgraph& part) {
    return bound({task.node.children[child], part.graph, gather(task.weights, part.vertices)});
  }

  // The bounds of several children. Where memory is ample they are checked side by side, each by a
  // copy of this walk. The sums of θ are rounded in order, so its children take turns.
  std::vector<Units> bound_each(std::span<const double> sizes,
                                const std::function<Units(ProofWalk&, std::size_t)>& bound_child) {
    std::vector<Units> bounds(sizes.size());
    const int all = budget_.threads();
    const double most_bytes =
        path_bytes_ + kAmpleBytesPerItem * std::reduce(sizes.begin(), sizes.end());
    if (is_theta_ || all == 1 || sizes.size() == 1 ||
        all * (kAmpleBytes + most_bytes) > static_cast<double>(budget_.memory())) {
      for (std::size_t i = 0; i < sizes.size(); ++i) bounds[i] = bound_child(*this, i);
      return bounds;
    }
    std::vector<Proof> steps(sizes.size());
    std::vector<char> lacked_memory(sizes.size());
    std::vector<std::exception_ptr> failures(sizes.size());
    share_by_size(sizes, all, [&](std::size_t i, int threads) {
      ProofWalk walk = *this;
      walk.budget_ = budget_.with_threads(threads).with_memory(budget_.memory() / all * threads);
      try {
        bounds[i] = bound_child(walk, i);
      } catch (const ResourceError&) {
        lacked_memory[i] = 1;
      } catch (...) {
        failures[i] = std::current_exception();
      }
      steps[i] = walk.weakest_;
    });
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      if (failures[i]) std::rethrow_exception(failures[i]);
      if (lacked_memory[i] != 0) bounds[i] = bound_child(*this, i);
      weakest_ = std::max(weakest_, steps[i]);
    }
    return bounds;
  }

  // A check that was cut short says nothing about the certificate.
  [[noreturn]] void fail(const std::string& reason) const {
    throw_if_expired(budget_);
    throw Rejection(reason);
  }

  Units proved(std::optional<Units> bound, const char* reason) const {
    if (!bound) fail(reason);
    return *bound;
  }

  // For the rules that hold for α alone.
  void rely_on_search(const char* reason_against_theta) {
    reject_unless(!is_theta_, reason_against_theta);
    weakest_ = std::max(weakest_, Proof::search);
  }

  void add_to_theta(const Task& leaf, double upper) {
    if (is_theta_) theta_.add(theta_lower_bound(leaf.graph, leaf.node), upper);
  }

  // The last digits depend on the order of the sums, so the order for the cache is tried too.
  double theta_lower_bound(const Graph& graph, const ProofNode& leaf) const {
    check_set(graph, leaf.set);
    const double of_factor = primal_lower_bound(graph, leaf.factor, budget_.threads());
    const double bound = std::max(weight_of(graph, leaf.set), of_factor);
    const Renumbering better(graph, better_order(graph));
    if (!better.changes()) return bound;

    constexpr auto kSolvers = Renumbering::Toward::renumbered;
    const Factor factor = of_factor > 0 ? better.carry(leaf.factor, kSolvers) : Factor{};
    return std::max({bound, weight_of(better.graph(), better.carry(leaf.set, kSolvers)),
                     primal_lower_bound(better.graph(), factor, budget_.threads())});
  }

  const WeightUnit& unit_;
  Budget budget_;
  bool is_theta_;
  int lanczos_checks_;
  ThetaTotals theta_;
  Proof weakest_ = Proof::combinatorial;
  std::size_t depth_ = 0;
  double path_bytes_ = 0;
};

void check_upper_claim(double claimed, double proved) {
  if (claimed >= proved) return;
  throw Rejection(
      fmt::format("the upper bound {} is claimed, but only {} is proved", claimed, proved));
}

VerifyResult check_theta_claims(const CertificateData& claims, const ThetaTotals& proved) {
  if (!(claims.lower <= proved.lower() * (1 + kLowerBoundDrift))) {
    throw Rejection(fmt::format("the lower bound {} is claimed, but only {} is proved",
                                claims.lower, proved.lower()));
  }
  check_upper_claim(claims.upper, proved.upper());
  return {.valid = true,
          .is_theta = true,
          .lower = std::min(claims.lower, proved.lower()),
          .upper = claims.upper};
}

VerifyResult check_solve_claims(const CertificateData& claims, const SolveTotals& proved) {
  if (claims.lower != proved.weight) {
    throw Rejection(fmt::format("the set weighs {}, not {}", proved.weight, claims.lower));
  }
  check_upper_claim(claims.upper, proved.upper_bound);
  return {.valid = true,
          .lower = proved.weight,
          .upper = claims.upper,
          .optimal = proved.optimal && claims.upper == proved.upper_bound};
}

VerifyResult check_stable_sets(const Graph& original, const CertificateData& certificate,
                               const Budget& budget, const Restriction& restriction) {
  const auto restricted = check_subject(original, restriction, SetKind::stable, certificate);
  const Graph& graph = restricted ? *restricted : original;
  reject_unless(std::holds_alternative<Reduction>(certificate.proof.rule),
                "the proof does not start with a reduction");
  const bool is_theta = certificate.kind == CertificateKind::theta;
  if (!is_theta) check_set(graph, certificate.set);

  const WeightUnit unit(graph);
  ProofWalk walk(unit, certificate.kind, count_lanczos_checks(certificate.proof), budget);
  const Units bound = walk.bound({certificate.proof, graph, unit.units_up(graph)});
  VerifyResult result =
      is_theta ? check_theta_claims(certificate, walk.theta())
               : check_solve_claims(certificate, solve_totals(graph, unit, certificate.set, bound));
  result.proof = walk.weakest_step();
  result.failure_probability = result.proof == Proof::lanczos ? kRunFailureProbability : 0;
  return result;
}

}  // namespace

VerifyResult check_certificate(const Graph& original, const CertificateData& certificate,
                               const Budget& budget, const Restriction& restriction) try {
  const DefaultFloatMode mode;
  checked_restriction(original, restriction, SetKind::stable);
  if (budget.threads() == 1 || size_of(original) < kLeastSizeToDigestAside) {
    check_digest(original, certificate);
    return check_stable_sets(original, certificate, budget, restriction);
  }
  // The wrong graph is the cause of any other failure, so the digest's goes first.
  VerifyResult result;
  std::exception_ptr failure;
  const auto check_the_rest = [&](const Budget& rest) {
    try {
      result = check_stable_sets(original, certificate, rest, restriction);
    } catch (...) {
      failure = std::current_exception();
    }
  };
  run_beside([&] { check_digest(original, certificate); }, check_the_rest, budget);
  if (failure) std::rethrow_exception(failure);
  return result;
} catch (const Rejection& rejection) {
  return {.reason = rejection.what()};
}

VerifyResult check_clique_certificate(const Graph& original, const CertificateData& certificate,
                                      const Budget& budget, const Restriction& restriction) try {
  const DefaultFloatMode mode;
  const ProofNode& root = certificate.proof;
  const auto* order = std::get_if<CliqueOrder>(&root.rule);
  reject_unless(order != nullptr && certificate.kind == CertificateKind::solve &&
                    std::ssize(root.children) == child_count(root.rule),
                "the proof is no bound on cliques");
  checked_restriction(original, restriction, SetKind::clique);
  check_digest(original, certificate);
  const auto restricted = check_subject(original, restriction, SetKind::clique, certificate);
  const Graph& graph = restricted ? *restricted : original;
  check_members(graph, certificate.set);
  reject_unless(!find_missing_edge(graph, certificate.set), "the set is not a clique");

  const int lanczos_checks = count_lanczos_checks(root);
  std::vector<Proof> steps(root.children.size() + 1, Proof::combinatorial);
  const auto check_child = [&](std::size_t child, const Graph& part, const Budget& share) {
    const WeightUnit unit(part);
    ProofWalk walk(unit, CertificateKind::solve, lanczos_checks, share);
    // Every leaf may rely on a graph that holds its exact weights, as a kernel's does.
    const std::vector<Units> weights = unit.units_up(part);
    std::vector<double> values;
    values.reserve(weights.size());
    for (const Units weight : weights) values.push_back(unit.value_up(weight));
    const Units bound =
        walk.bound({root.children[child], part.with_weights(std::move(values)), weights});
    steps[child] = walk.weakest_step();
    return bound;
  };
  check_clique_order(graph, *order, check_child, budget);
  VerifyResult result = check_solve_claims(
      certificate, solve_totals(graph, WeightUnit(graph), certificate.set, order->bound));
  result.proof = std::ranges::max(steps);
  result.failure_probability = result.proof == Proof::lanczos ? kRunFailureProbability : 0;
  return result;
} catch (const Rejection& rejection) {
  return {.reason = rejection.what()};
}

}  // namespace thetaset
