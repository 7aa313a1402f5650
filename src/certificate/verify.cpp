#include "thetaset/verify.hpp"

#include "certificate/file_format.hpp"
#include "checker/checker.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {

VerifyResult verify(const Graph& graph, const Certificate& certificate, const RunOptions& options) {
  validate(options);
  return check_certificate(graph, certificate.data(), Budget(options));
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
  return check_certificate(graph, data, budget);
}

}  // namespace thetaset
