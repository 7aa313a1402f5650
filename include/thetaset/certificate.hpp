// The proof of a result, as a value that can be saved and loaded. solve() and theta() give one if
// their options ask for it, and verify.hpp checks it.

#pragma once

#include <filesystem>
#include <memory>
#include <utility>

namespace thetaset {

namespace detail {
struct CertificateData;
}

/// The proof of a result, which verify() checks against the graph. Copies share their data.
class Certificate {
 public:
  explicit Certificate(std::shared_ptr<const detail::CertificateData> data)
      : data_(std::move(data)) {}

  /// Throws InputError if the file cannot be read or is no certificate of a known version.
  static Certificate load(const std::filesystem::path& path);

  /// Writes JSON, whole or not at all; compressed if the name ends in .gz, .bz2, .xz or .zst.
  void save(const std::filesystem::path& path) const;

  /// Not part of the public interface.
  const detail::CertificateData& data() const { return *data_; }

 private:
  std::shared_ptr<const detail::CertificateData> data_;
};

}  // namespace thetaset
