// The judge of certificates, and the place to start reading this folder. It walks the proof from
// the root, builds the graph of each node itself, and checks each rule on that graph. It trusts
// nothing in the certificate, so neither the solvers nor the reader of the file need be trusted.

#pragma once

#include "checker/certificate_data.hpp"
#include "support/budget.hpp"
#include "thetaset/verify.hpp"

namespace thetaset {

/// Whether the certificate proves its claims about `original` under `restriction`, and if not, why.
/// Throws ResourceError if the budget's time or memory runs out before there is a verdict, and
/// InputError if no set can obey the restriction.
VerifyResult check_certificate(const Graph& original, const CertificateData& certificate,
                               const Budget& budget, const Restriction& restriction = {});

/// The same for a certificate whose root is a CliqueOrder, and whose claims are about the cliques
/// of `original`. It rejects any other.
VerifyResult check_clique_certificate(const Graph& original, const CertificateData& certificate,
                                      const Budget& budget, const Restriction& restriction = {});

}  // namespace thetaset
