// Certificates as files. docs/certificates.md defines the format, and files of every released
// version must stay readable. Nothing here decides whether a claim is true: that is
// src/trusted/checker.

#pragma once

#include <string_view>

#include "checker/certificate_data.hpp"
#include "io/text/byte_source.hpp"
#include "support/budget.hpp"

namespace thetaset {

inline constexpr std::string_view kCertificateFormat = "thetaset-certificate";
inline constexpr int kCertificateVersion = 2;
/// Only a restricted problem gets this one, so that readers of version 2 refuse it and no other.
inline constexpr int kRestrictedCertificateVersion = 3;

/// Checks the form alone. Throws InputError if that is wrong, and ResourceError if the budget's
/// time or memory runs out.
CertificateData read_certificate(io::ByteSource& source, const Budget& budget);

}  // namespace thetaset
