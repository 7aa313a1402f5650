#pragma once

#include <cmath>
#include <memory>
#include <stdexcept>
#include <string_view>

#include "certificate/file_format.hpp"
#include "helpers/files.hpp"
#include "thetaset/errors.hpp"
#include "thetaset/io.hpp"
#include "thetaset/verify.hpp"

namespace thetaset::testing {

/// The graph of the stored certificates: a weighted part with α = θ = 70, and the Paley graph of
/// order 13.
inline const Graph& stored_graph() {
  static const Graph graph =
      read_graph(source_path("tests/certificate/format-1/graph.dimacs")).graph;
  return graph;
}
inline constexpr double kStoredAlpha = 73;
inline const double kStoredTheta = 70 + std::sqrt(13.0);

class TextSource final : public io::ByteSource {
 public:
  explicit TextSource(std::string_view text) : text_(text) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = text_.copy(buffer.data(), buffer.size());
    text_.remove_prefix(count);
    return count;
  }

 private:
  std::string_view text_;
};

inline bool is_valid(const CertificateData& data) {
  const Certificate certificate(std::make_shared<const CertificateData>(data));
  return verify(stored_graph(), certificate, {.threads = 1, .time_limit = 1}).valid;
}

/// Whether `text` is a valid certificate of stored_graph(). Whatever evidence it holds must not
/// carry a false claim: that throws, and so does any other fault of ours.
inline bool verify_anything(std::string_view text) try {
  TextSource source(text);
  const CertificateData data = read_certificate(source, Budget().with_memory(1 << 24));
  const bool is_theta = data.kind == CertificateKind::theta;
  const double truth = is_theta ? kStoredTheta : kStoredAlpha;
  CertificateData too_low = data;
  too_low.upper = truth - 1e-13;
  CertificateData too_high = data;
  too_high.lower = is_theta ? truth + 1e-7 : truth + 1;
  if (is_valid(too_low) || is_valid(too_high)) throw std::logic_error("a false claim is accepted");
  return is_valid(data);
} catch (const InputError&) {
  return false;
} catch (const ResourceError&) {
  return false;
}

}  // namespace thetaset::testing
