// What a certificate holds: which graph it is about, what it claims, and the proof. The public
// class Certificate wraps it, and src/certificate reads and writes it.

#pragma once

#include <string>
#include <vector>

#include "checker/proof_node.hpp"
#include "thetaset/certificate.hpp"
#include "thetaset/options.hpp"

namespace thetaset {

enum class CertificateKind { solve, theta };

struct detail::CertificateData {
  CertificateKind kind = CertificateKind::solve;
  std::string digest;  ///< graph_digest() of the original graph.
  /// The claims, from totals.hpp: the set's weight and a bound on α, or an interval around θ.
  double lower = 0;
  double upper = 0;
  /// For solve: the stable set of the original graph.
  std::vector<Vertex> set;
  /// Its root is a Reduction, which drops at least the vertices of weight ≤ 0. Or it is a
  /// CliqueOrder: then `digest` names the complement of the graph that the claims are about.
  ProofNode proof;
  /// With increasing lists. The set and the proof are about restricted_graph(); `digest` is not.
  Restriction restriction = {};
};

using detail::CertificateData;

}  // namespace thetaset
