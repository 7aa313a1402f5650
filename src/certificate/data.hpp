#pragma once

#include <string>
#include <variant>
#include <vector>

#include "checker/clique_cover.hpp"
#include "checker/search_tree.hpp"
#include "checker/steps.hpp"
#include "definite/dual_check.hpp"
#include "thetaset/certificate.hpp"
#include "thetaset/relaxation.hpp"

namespace thetaset {

/// What is proved of one component of the kernel, in the component's own vertex numbers.
struct ComponentProof {
  /// Behind the upper bound. A search tree bounds α alone.
  std::variant<CliqueCover, DualProof, SearchTree> upper;
  /// Behind the lower bound on θ: the better of these two. Either may be empty.
  Factor factor;
  std::vector<Vertex> set;
};

enum class CertificateKind { solve, theta };

struct detail::CertificateData {
  CertificateKind kind = CertificateKind::solve;
  std::string digest;  ///< graph_digest() of the original graph.
  /// The claims, from evidence/totals.hpp: weight and upper_bound, or the interval around θ.
  double lower = 0;
  double upper = 0;
  /// For solve: the stable set of the original graph.
  std::vector<Vertex> set;
  StepLog steps;
  /// In the order of split_into_components(kernel).
  std::vector<ComponentProof> components;
};

using detail::CertificateData;

}  // namespace thetaset
