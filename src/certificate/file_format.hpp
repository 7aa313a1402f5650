#pragma once

#include <array>
#include <string_view>

#include "certificate/data.hpp"
#include "io/byte_source.hpp"
#include "support/budget.hpp"

// docs/certificates.md defines the format. Files of every released version must stay readable.

namespace thetaset {

inline constexpr std::string_view kCertificateFormat = "thetaset-certificate";
inline constexpr int kCertificateVersion = 1;

/// In the order of StepKind.
inline constexpr std::array<std::string_view, 8> kStepNames{
    "simplicial", "heavy", "domination", "twin", "crown", "fold", "funnel", "unconfined"};

/// Checks the form alone. Throws InputError if that is wrong, and ResourceError if the budget's
/// time or memory runs out.
CertificateData read_certificate(io::ByteSource& source, const Budget& budget);

}  // namespace thetaset
