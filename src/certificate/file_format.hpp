#pragma once

#include <string_view>

#include "certificate/data.hpp"
#include "io/byte_source.hpp"
#include "support/budget.hpp"

// docs/certificates.md defines the format. Files of every released version must stay readable.

namespace thetaset {

inline constexpr std::string_view kCertificateFormat = "thetaset-certificate";
inline constexpr int kCertificateVersion = 1;

/// Checks the form alone. Throws InputError if that is wrong, and ResourceError if the budget's
/// time or memory runs out.
CertificateData read_certificate(io::ByteSource& source, const Budget& budget);

}  // namespace thetaset
