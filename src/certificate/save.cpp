#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "certificate/base64.hpp"
#include "certificate/file_format.hpp"
#include "certificate/node_fields.hpp"
#include "io/text/output_file.hpp"
#include "support/float_mode.hpp"
#include "thetaset/results.hpp"

namespace thetaset {
namespace {

// Every string written is one of our own names, so nothing needs escaping.
class CertificateWriter {
 public:
  explicit CertificateWriter(io::OutputFile& file) : file_(file) {}

  void write(const CertificateData& data) {
    const bool is_restricted = !data.restriction.empty();
    file_.write(fmt::format(R"({{"format":"{}","version":{},"kind":"{}",)"
                            "\n"
                            R"("digest":"{}")",
                            kCertificateFormat,
                            is_restricted ? kRestrictedCertificateVersion : kCertificateVersion,
                            data.kind == CertificateKind::theta ? "theta" : "solve", data.digest));
    if (is_restricted) {
      member(",\n", "keep", data.restriction.keep);
      member(",\n", "exclude", data.restriction.exclude);
    }
    member(",\n", "lower", data.lower);
    member(",", "upper", data.upper);
    member(",\n", "set", data.set);
    file_.write(",\n\"proof\":[\n");
    write_in_preorder(data.proof);
    file_.write("]}\n");
  }

 private:
  void write_in_preorder(const ProofNode& node) {
    key("{", kRuleNames.at(node.rule.index()));
    std::visit([this](const auto& rule) { this->fields(rule); }, node.rule);
    if (!node.set.empty()) member(",", "set", node.set);
    if (!node.factor.entries.empty()) {
      key(",", "factor");
      fields(node.factor);
    }
    file_.write("}");
    for (const ProofNode& child : node.children) {
      file_.write(",\n");
      write_in_preorder(child);
    }
  }

  template <typename Part>
  void fields(const Part& part) {
    std::string_view prefix = "{";
    for_each_field(part, [&](std::string_view name, const auto& field) {
      this->member(std::exchange(prefix, ","), name, field);
    });
    file_.write("}");
  }

  void key(std::string_view prefix, std::string_view name) {
    file_.write(prefix);
    text(name);
    file_.write(":");
  }

  template <typename Field>
  void member(std::string_view prefix, std::string_view name, const Field& field) {
    key(prefix, name);
    value(field);
  }

  void text(std::string_view name) {
    for (const std::string_view piece : {{"\""}, name, {"\""}}) file_.write(piece);
  }

  // A double gets the shortest digits that read back as itself.
  template <typename Number>
  requires std::is_arithmetic_v<Number>
  void value(Number number) {
    std::array<char, 32> digits{};
    file_.write({digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr});
  }
  void value(Units number) { file_.write(fmt::format("{}", number)); }
  void value(Proof proof) { text(to_string(proof)); }

  void value(const StepLog& steps) {
    file_.write("[");
    for (std::size_t i = 0; i < steps.size(); ++i) {
      file_.write(i == 0 ? "[" : ",[");
      text(kStepNames.at(static_cast<std::size_t>(steps.kinds[i])));
      for (const Vertex v : steps.vertices[i]) {
        file_.write(",");
        value(v);
      }
      file_.write("]");
    }
    file_.write("]");
  }

  // In pieces, since a reader holds each string whole.
  void value(const std::vector<std::uint8_t>& bytes) {
    constexpr std::size_t kBytesPerString = 3 << 14;
    file_.write("[");
    for (std::size_t i = 0; i < bytes.size(); i += kBytesPerString) {
      if (i > 0) file_.write(",\n");
      text(to_base64({&bytes[i], std::min(kBytesPerString, bytes.size() - i)}));
    }
    file_.write("]");
  }

  // Numbers, or lists of them.
  template <typename List>
  requires requires(const List& list) { list[list.size()]; }
  void value(const List& list) {
    file_.write("[");
    for (std::size_t i = 0; i < list.size(); ++i) {
      if (i > 0) file_.write(",");
      value(list[i]);
    }
    file_.write("]");
  }

  io::OutputFile& file_;
};

}  // namespace

void Certificate::save(const std::filesystem::path& path) const {
  const DefaultFloatMode mode;
  io::OutputFile file(path);
  CertificateWriter(file).write(data());
  file.commit();
}

}  // namespace thetaset
