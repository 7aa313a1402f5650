#include "thetaset/verify.hpp"

#include <unistd.h>

#include "certificate/file_format.hpp"
#include "checker/checker.hpp"
#include "checker/digest.hpp"
#include "io/complement.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

bool bounds_cliques(const CertificateData& data) {
  return std::holds_alternative<CliqueOrder>(data.proof.rule);
}

// The cliques of a graph are the stable sets of its complement, so each of these two takes both
// kinds of proof, and builds the complement for the kind that is not its own.
VerifyResult judge_stable_sets(const Graph& graph, const CertificateData& data,
                               const Budget& budget, const Restriction& restriction) {
  if (!bounds_cliques(data)) return check_certificate(graph, data, budget, restriction);
  if (io::has_bulky_complement(graph)) {
    return {.reason = "the certificate is about the cliques of a sparse graph; pass --complement"};
  }
  return check_clique_certificate(io::complement_within(graph, budget.memory()), data, budget,
                                  restriction);
}

VerifyResult judge_cliques(const Graph& graph, const CertificateData& data, const Budget& budget,
                           const Restriction& restriction) {
  if (bounds_cliques(data)) return check_clique_certificate(graph, data, budget, restriction);
  if (io::has_bulky_complement(graph) && data.digest == graph_digest(graph)) {
    return {.reason = "the certificate is about the graph itself; drop --complement"};
  }
  return check_certificate(io::complement_within(graph, budget.memory()), data, budget,
                           restriction);
}

bool can_be_opened(const std::filesystem::path& path) {
  std::error_code ignored;
  return path == "-" ||
         (access(path.c_str(), R_OK) == 0 && !std::filesystem::is_directory(path, ignored));
}

template <typename Judge>
VerifyResult judge_file(Judge judge, const Graph& graph, const std::filesystem::path& certificate,
                        const RunOptions& options, const Restriction& restriction) {
  validate(options);
  const Budget budget(options);
  CertificateData data;
  try {
    data = read_certificate(*io::open_source(certificate), budget);
  } catch (const InputError& error) {
    // Opening already unpacks the first bytes, so its error may be the content's fault too.
    if (!can_be_opened(certificate)) throw;
    return {.reason = error.what()};
  }
  return judge(graph, data, budget, restriction);
}

}  // namespace

VerifyResult verify(const Graph& graph, const Certificate& certificate, const RunOptions& options,
                    const Restriction& restriction) {
  validate(options);
  return judge_stable_sets(graph, certificate.data(), Budget(options), restriction);
}

VerifyResult verify(const Graph& graph, const std::filesystem::path& certificate,
                    const RunOptions& options, const Restriction& restriction) {
  return judge_file(judge_stable_sets, graph, certificate, options, restriction);
}

VerifyResult verify_clique(const Graph& graph, const Certificate& certificate,
                           const RunOptions& options, const Restriction& restriction) {
  validate(options);
  return judge_cliques(graph, certificate.data(), Budget(options), restriction);
}

VerifyResult verify_clique(const Graph& graph, const std::filesystem::path& certificate,
                           const RunOptions& options, const Restriction& restriction) {
  return judge_file(judge_cliques, graph, certificate, options, restriction);
}

VerifyResult verify(const Graph& graph, const Certificate& certificate, const RunOptions& options) {
  return verify(graph, certificate, options, {});
}

VerifyResult verify(const Graph& graph, const std::filesystem::path& certificate,
                    const RunOptions& options) {
  return verify(graph, certificate, options, {});
}

VerifyResult verify_clique(const Graph& graph, const Certificate& certificate,
                           const RunOptions& options) {
  return verify_clique(graph, certificate, options, {});
}

VerifyResult verify_clique(const Graph& graph, const std::filesystem::path& certificate,
                           const RunOptions& options) {
  return verify_clique(graph, certificate, options, {});
}

}  // namespace thetaset
