#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "certificate/file_format.hpp"
#include "certificate/json_events.hpp"
#include "support/machine.hpp"
#include "thetaset/errors.hpp"

namespace thetaset {
namespace {

void require_form(bool condition, const char* fault) {
  if (!condition) throw InputError(fault);
}

template <typename Number>
Number convert_number(double value, std::optional<Units> whole) {
  if constexpr (std::is_same_v<Number, double>) {
    return value;
  } else {
    if (!whole || *whole < 0 || static_cast<Number>(*whole) != *whole) {
      throw InputError(fmt::format(
          "the certificate has {} where a vertex, a move or an amount must stand", value));
    }
    return static_cast<Number>(*whole);
  }
}

template <typename Number>
JsonTarget number_into(Number& place) {
  return {.number = [&place](double value, std::optional<Units> whole) {
    place = convert_number<Number>(value, whole);
  }};
}

template <typename Number>
JsonTarget append_to(std::vector<Number>& list) {
  return {.number = [&list](double value, std::optional<Units> whole) {
    list.push_back(convert_number<Number>(value, whole));
  }};
}

template <typename Number>
JsonTarget numbers_into(std::vector<Number>& list) {
  return {.elements = [&list] { return append_to(list); }};
}

// Whether the text is `second`; it must be one of the two.
JsonTarget choice_of(std::string_view first, std::string_view second,
                     const std::function<void(bool)>& take) {
  return {.text = [=](std::string_view text) {
    if (text != first && text != second) {
      throw InputError(fmt::format(R"(the certificate must say "{}" or "{}")", first, second));
    }
    take(text == second);
  }};
}

// One function for each object of the format. The reader must outlive its targets.
class CertificateReader {
 public:
  explicit CertificateReader(CertificateData& data) : data_(data) {}

  JsonTarget root() {
    return {.member = [this](std::string_view key) { return root_member(key); },
            .required_keys = {"format", "version", "kind", "digest", "lower", "upper", "set",
                              "steps", "flows", "components"}};
  }

 private:
  JsonTarget root_member(std::string_view key) {
    if (key == "format") {
      return {.text = [](std::string_view name) {
        require_form(name == kCertificateFormat, "the file is not a thetaset certificate");
      }};
    }
    if (key == "version") return {.number = check_version};
    if (key == "kind") {
      return choice_of("solve", "theta", [this](bool is_theta) {
        data_.kind = is_theta ? CertificateKind::theta : CertificateKind::solve;
      });
    }
    if (key == "digest") return {.text = [this](std::string_view text) { data_.digest = text; }};
    if (key == "lower") return number_into(data_.lower);
    if (key == "upper") return number_into(data_.upper);
    if (key == "set") return numbers_into(data_.set);
    if (key == "steps") return {.elements = [this] { return step(); }};
    if (key == "flows") return numbers_into(data_.steps.flows);
    if (key == "components") return {.elements = [this] { return component(); }};
    return {};
  }

  static void check_version(double version, std::optional<Units>) {
    if (version == kCertificateVersion) return;
    throw InputError(fmt::format(
        "the certificate has version {}, and this release reads version {}; use a newer release",
        version, kCertificateVersion));
  }

  JsonTarget step() {
    const auto name_or_vertex = [this] {
      JsonTarget target = append_to(list_);
      target.text = [this](std::string_view name) {
        const auto* const found = std::ranges::find(kStepNames, name);
        require_form(found != kStepNames.end() && !kind_ && list_.empty(), kBadStep);
        kind_ = static_cast<StepKind>(found - kStepNames.begin());
      };
      return target;
    };
    return {.elements = name_or_vertex, .end = [this] {
              if (!kind_) throw InputError(kBadStep);
              data_.steps.add(*kind_, list_);
              kind_.reset();
              list_.clear();
            }};
  }

  JsonTarget component() {
    return {.member = [this](std::string_view key) { return component_member(key); },
            .begin =
                [this] {
                  data_.components.emplace_back();
                  upper_proofs_ = 0;
                },
            .end =
                [this] {
                  require_form(upper_proofs_ == 1, "a component needs one cover, dual or tree");
                }};
  }

  JsonTarget component_member(std::string_view key) {
    ComponentProof& proof = data_.components.back();
    if (key == "set") return numbers_into(proof.set);
    if (key == "factor") return factor(proof.factor);
    ++upper_proofs_;
    if (key == "cover") return cover(proof.upper.emplace<CliqueCover>());
    if (key == "dual") return dual(proof.upper.emplace<DualProof>());
    if (key == "tree") return tree(proof.upper.emplace<SearchTree>());
    return {};
  }

  JsonTarget cover(CliqueCover& into) {
    JsonTarget clique = numbers_into(list_);
    clique.end = [this, &into] {
      into.cliques.push_back(list_);
      list_.clear();
    };
    return {.member = [clique, &into](std::string_view key) -> JsonTarget {
      if (key == "cliques") return {.elements = [clique] { return clique; }};
      return key == "amounts" ? numbers_into(into.amounts) : JsonTarget{};
    }};
  }

  static JsonTarget dual(DualProof& into) {
    const auto member = [&into](std::string_view key) {
      if (key == "proof") {
        return choice_of("cholesky", "lanczos", [&into](bool is_lanczos) {
          into.method.proof = is_lanczos ? Proof::lanczos : Proof::cholesky;
        });
      }
      if (key == "margin") return number_into(into.method.margin);
      if (key == "t") return number_into(into.dual.t);
      if (key == "q") return numbers_into(into.dual.q);
      if (key == "diagonal") return numbers_into(into.dual.diagonal);
      return key == "off_diagonal" ? numbers_into(into.dual.off_diagonal) : JsonTarget{};
    };
    return {.member = member, .required_keys = {"proof", "t"}};
  }

  static JsonTarget tree(SearchTree& into) {
    return {.member = [&into](std::string_view key) {
      if (key == "order") return numbers_into(into.order);
      return key == "moves" ? numbers_into(into.moves) : JsonTarget{};
    }};
  }

  static JsonTarget factor(Factor& into) {
    return {.member = [&into](std::string_view key) {
      if (key == "rank") return number_into(into.rank);
      return key == "entries" ? numbers_into(into.entries) : JsonTarget{};
    }};
  }

  static constexpr const char* kBadStep = "a step must start with the name of a known reduction";

  CertificateData& data_;
  std::vector<Vertex> list_;  // The step or clique being read.
  std::optional<StepKind> kind_;
  int upper_proofs_ = 0;
};

}  // namespace

CertificateData read_certificate(io::ByteSource& source, const Budget& budget) {
  CertificateData data;
  CertificateReader reader(data);
  read_json(source, reader.root(), budget);
  return data;
}

Certificate Certificate::load(const std::filesystem::path& path) {
  const auto source = io::open_source(path);
  try {
    return Certificate(std::make_shared<const CertificateData>(
        read_certificate(*source, Budget().with_memory(available_memory()))));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", io::input_name(path), error.what()));
  }
}

}  // namespace thetaset
