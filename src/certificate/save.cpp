#include <fmt/core.h>

#include <array>
#include <charconv>
#include <utility>

#include "certificate/file_format.hpp"
#include "io/output_file.hpp"
#include "thetaset/results.hpp"

namespace thetaset {
namespace {

// Every string written is one of our own names, so nothing needs escaping.
class CertificateWriter {
 public:
  explicit CertificateWriter(io::OutputFile& file) : file_(file) {}

  void write(const CertificateData& data) {
    file_.write(fmt::format(R"({{"format":"{}","version":{},"kind":"{}",)"
                            "\n"
                            R"("digest":"{}")",
                            kCertificateFormat, kCertificateVersion,
                            data.kind == CertificateKind::theta ? "theta" : "solve", data.digest));
    number(",\n\"lower\":", data.lower);
    number(",\"upper\":", data.upper);
    numbers(",\n\"set\":", data.set);
    file_.write(",\n\"steps\":[");
    for (std::size_t i = 0; i < data.steps.size(); ++i) {
      file_.write(i == 0 ? "[\"" : ",[\"");
      file_.write(kStepNames.at(static_cast<std::size_t>(data.steps.kinds[i])));
      file_.write("\"");
      for (const Vertex v : data.steps.vertices[i]) number(",", v);
      file_.write("]");
    }
    numbers("],\n\"flows\":", data.steps.flows);
    file_.write(",\n\"components\":[");
    for (std::size_t i = 0; i < data.components.size(); ++i) {
      file_.write(i == 0 ? "\n{" : ",\n{");
      write(data.components[i]);
      file_.write("}");
    }
    file_.write("]}\n");
  }

 private:
  void write(const ComponentProof& proof) {
    std::visit([this](const auto& upper) { this->write(upper); }, proof.upper);
    if (!proof.set.empty()) numbers(",\"set\":", proof.set);
    if (proof.factor.entries.empty()) return;
    number(R"(,"factor":{"rank":)", proof.factor.rank);
    numbers(",\"entries\":", proof.factor.entries);
    file_.write("}");
  }

  void write(const CliqueCover& cover) {
    file_.write(R"("cover":{"cliques":[)");
    for (std::size_t i = 0; i < cover.cliques.size(); ++i) {
      numbers(i == 0 ? "" : ",", cover.cliques[i]);
    }
    numbers("],\"amounts\":", cover.amounts);
    file_.write("}");
  }

  void write(const DualProof& proof) {
    file_.write(fmt::format(R"("dual":{{"proof":"{}")", to_string(proof.method.proof)));
    if (proof.method.proof == Proof::lanczos) number(",\"margin\":", proof.method.margin);
    number(",\"t\":", proof.dual.t);
    numbers(",\"q\":", proof.dual.q);
    numbers(",\"diagonal\":", proof.dual.diagonal);
    numbers(",\"off_diagonal\":", proof.dual.off_diagonal);
    file_.write("}");
  }

  void write(const SearchTree& tree) {
    numbers(R"("tree":{"order":)", tree.order);
    numbers(",\"moves\":", tree.moves);
    file_.write("}");
  }

  // A double gets the shortest digits that read back as itself.
  template <typename Number>
  void number(std::string_view prefix, Number value) {
    file_.write(prefix);
    if constexpr (std::is_same_v<Number, Units>) {
      file_.write(fmt::format("{}", value));
    } else {
      std::array<char, 32> digits{};
      file_.write({digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr});
    }
  }

  template <typename Numbers>
  void numbers(std::string_view prefix, const Numbers& values) {
    file_.write(prefix);
    file_.write("[");
    std::string_view separator;
    for (const auto value : values) number(std::exchange(separator, ","), value);
    file_.write("]");
  }

  io::OutputFile& file_;
};

}  // namespace

void Certificate::save(const std::filesystem::path& path) const {
  io::OutputFile file(path);
  CertificateWriter(file).write(data());
  file.commit();
}

}  // namespace thetaset
