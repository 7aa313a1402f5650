// The judge of certificates, and the place to start reading this folder. It walks the proof from
// the root, builds the graph of each node itself, and checks each rule on that graph. It trusts
// nothing in the certificate, so neither the solvers nor the reader of the file need be trusted.

#pragma once

#include "checker/certificate_data.hpp"
#include "support/budget.hpp"
#include "thetaset/verify.hpp"

namespace thetaset {

/// Whether the certificate proves its claims about `graph`, and if not, why.
/// Throws ResourceError if the budget's time or memory runs out before there is a verdict.
VerifyResult check_certificate(const Graph& graph, const CertificateData& certificate,
                               const Budget& budget);

/// The same for a certificate whose root is a CliqueOrder, and whose claims are about the cliques
/// of `graph`. It rejects any other.
VerifyResult check_clique_certificate(const Graph& graph, const CertificateData& certificate,
                                      const Budget& budget);

}  // namespace thetaset
