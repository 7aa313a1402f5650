#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "certificate/base64.hpp"
#include "certificate/file_format.hpp"
#include "certificate/json_events.hpp"
#include "certificate/node_fields.hpp"
#include "support/float_mode.hpp"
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
    if (!whole || static_cast<Number>(*whole) != *whole) {
      throw InputError(fmt::format(
          "the certificate has {} where a vertex, a move or an amount must stand", value));
    }
    return static_cast<Number>(*whole);
  }
}

template <typename Number>
JsonTarget append_to(std::vector<Number>& list) {
  return {.number = [&list](double value, std::optional<Units> whole) {
    list.push_back(convert_number<Number>(value, whole));
  }};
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

// Makes `rule` an empty one of the kind that has this name; false if there is none.
template <std::size_t kKind = 0>
bool start_rule(ProofRule& rule, std::string_view name) {
  if constexpr (kKind == kRuleNames.size()) {
    return false;
  } else {
    if (name != kRuleNames[kKind]) return start_rule<kKind + 1>(rule, name);
    rule.emplace<kKind>();
    return true;
  }
}

// Gives the target that reads into a field of any type. It must outlive its targets.
class FieldTargets {
 public:
  template <typename Number>
  requires std::is_arithmetic_v<Number> || std::same_as<Number, Units> JsonTarget
  into(Number& place) {
    return {.number = [&place](double value, std::optional<Units> whole) {
      place = convert_number<Number>(value, whole);
    }};
  }

  template <typename Number>
  JsonTarget into(std::vector<Number>& list) {
    return {.elements = [&list] { return append_to(list); }};
  }

  static JsonTarget into(std::vector<std::uint8_t>& bytes) {
    const auto append = [&bytes](std::string_view text) {
      require_form(append_from_base64(text, bytes), "the records of a tree are not in base64");
    };
    return {.elements = [append] { return JsonTarget{.text = append}; }};
  }

  static JsonTarget into(Proof& proof) {
    return choice_of("cholesky", "lanczos", [&proof](bool is_lanczos) {
      proof = is_lanczos ? Proof::lanczos : Proof::cholesky;
    });
  }

  JsonTarget into(VertexLists& lists) {
    JsonTarget list = into(vertices_);
    list.end = [this, &lists] {
      lists.push_back(vertices_);
      vertices_.clear();
    };
    return {.elements = [list] { return list; }};
  }

  JsonTarget into(StepLog& steps) {
    return {.elements = [this, &steps] { return step_of(steps); }};
  }

  /// For a rule or a factor.
  template <typename Part>
  JsonTarget fields_of(Part& part) {
    JsonTarget object{.member = [this, &part](std::string_view key) {
      JsonTarget target;
      for_each_field(part, [&](std::string_view name, auto& field) {
        if (name == key) target = this->into(field);
      });
      return target;
    }};
    if constexpr (std::is_same_v<Part, DualProof>) object.required_keys = {"proof", "t"};
    return object;
  }

 private:
  JsonTarget step_of(StepLog& steps) {
    const auto name_or_vertex = [this] {
      JsonTarget target = append_to(vertices_);
      target.text = [this](std::string_view name) {
        const auto* const found = std::ranges::find(kStepNames, name);
        require_form(found != kStepNames.end() && !step_kind_ && vertices_.empty(), kBadStep);
        step_kind_ = static_cast<StepKind>(found - kStepNames.begin());
      };
      return target;
    };
    return {.elements = name_or_vertex, .end = [this, &steps] {
              if (!step_kind_) throw InputError(kBadStep);
              steps.add(*step_kind_, vertices_);
              step_kind_.reset();
              vertices_.clear();
            }};
  }

  static constexpr const char* kBadStep = "a step must start with the name of a known reduction";

  std::vector<Vertex> vertices_;  // Of the step or the list being read.
  std::optional<StepKind> step_kind_;
};

// Builds the tree from its nodes in preorder.
class TreeBuilder {
 public:
  void add(ProofNode node) {
    require_form(!root_, "the proof goes on after its last node");
    require_form(child_count(node.rule) >= 0, "a split has a negative number of parts");
    require_form(path_.size() < kDeepestProof, "the proof is nested too deeply");
    path_.push_back(std::move(node));
    while (std::ssize(path_.back().children) == child_count(path_.back().rule)) {
      ProofNode complete = std::move(path_.back());
      path_.pop_back();
      if (path_.empty()) {
        root_ = std::move(complete);
        return;
      }
      path_.back().children.push_back(std::move(complete));
    }
  }

  ProofNode finish() {
    if (!root_) throw InputError("the proof ends before each node has its children");
    return std::move(*root_);
  }

 private:
  std::vector<ProofNode> path_;  // The nodes that still lack children, from the root down.
  std::optional<ProofNode> root_;
};

// Version 2 has the key "proof". Version 1 has "steps", "flows" and "components" in its place,
// which are a reduction, a split and its leaves. Version 3 is version 2 with "keep" and "exclude".
// The reader must outlive its targets.
class CertificateReader {
 public:
  explicit CertificateReader(CertificateData& data) : data_(data) {}

  JsonTarget root() {
    return {.member = [this](std::string_view key) { return root_member(key); },
            .required_keys = {"format", "version", "kind", "digest", "lower", "upper", "set"},
            .end = [this] { finish(); }};
  }

 private:
  JsonTarget root_member(std::string_view key) {
    if (key == "format") {
      return {.text = [](std::string_view name) {
        require_form(name == kCertificateFormat, "the file is not a thetaset certificate");
      }};
    }
    if (key == "version")
      return {.number = [this](double version, auto) { take_version(version); }};
    if (key == "kind") {
      return choice_of("solve", "theta", [this](bool is_theta) {
        data_.kind = is_theta ? CertificateKind::theta : CertificateKind::solve;
      });
    }
    if (key == "digest") return {.text = [this](std::string_view text) { data_.digest = text; }};
    if (key == "lower") return fields_.into(data_.lower);
    if (key == "upper") return fields_.into(data_.upper);
    if (key == "set") return fields_.into(data_.set);
    if (key == "keep" || key == "exclude") {
      ++restriction_keys_;
      return fields_.into(key == "keep" ? data_.restriction.keep : data_.restriction.exclude);
    }
    if (key != "proof") return version_1_member(key);
    has_proof_key_ = true;
    return nodes([this] { tree_.add(std::move(node_)); });
  }

  JsonTarget version_1_member(std::string_view key) {
    ++version_1_keys_;
    if (key == "steps") return fields_.into(root_steps_);
    if (key == "flows") return fields_.into(root_steps_.flows);
    if (key != "components") return {};
    return nodes([this] {
      require_form(node_.rule.index() <= ProofRule(SearchTree{}).index(),
                   "a component needs one cover, dual or tree");
      leaves_.push_back(std::move(node_));
    });
  }

  void take_version(double version) {
    is_version_1_ = version == 1;
    is_restricted_ = version == kRestrictedCertificateVersion;
    if (is_version_1_ || version == kCertificateVersion || is_restricted_) return;
    throw InputError(fmt::format(
        "the certificate has version {}, and this release reads up to {}; use a newer release",
        version, kRestrictedCertificateVersion));
  }

  // An array of nodes. Each is in `node_` when `take` is called.
  JsonTarget nodes(const std::function<void()>& take) {
    JsonTarget node{.member = [this](std::string_view key) { return node_member(key); },
                    .begin =
                        [this] {
                          node_ = {};
                          rules_ = 0;
                        },
                    .end =
                        [this, take] {
                          require_form(rules_ == 1, "a node needs exactly one rule");
                          take();
                        }};
    return {.elements = [each = std::move(node)] { return JsonTarget(each); }};
  }

  JsonTarget node_member(std::string_view key) {
    if (key == "set") return fields_.into(node_.set);
    if (key == "factor") return fields_.fields_of(node_.factor);
    if (!start_rule(node_.rule, key)) return {};
    ++rules_;
    return std::visit([this](auto& rule) { return fields_.fields_of(rule); }, node_.rule);
  }

  void finish() {
    if (is_restricted_) {
      require_form(restriction_keys_ == 2 && !data_.restriction.empty(),
                   R"(version 3 needs "keep" and "exclude", and a vertex in one of them)");
    } else {
      require_form(restriction_keys_ == 0, R"(only version 3 has "keep" and "exclude")");
    }
    if (is_version_1_) {
      require_form(version_1_keys_ == 3 && !has_proof_key_,
                   R"(version 1 needs "steps", "flows" and "components", and has no "proof")");
      data_.proof = reduce_and_split(std::move(root_steps_), std::move(leaves_));
    } else {
      require_form(has_proof_key_ && version_1_keys_ == 0,
                   R"(version 2 needs "proof", and has no "steps", "flows" or "components")");
      data_.proof = tree_.finish();
    }
  }

  CertificateData& data_;
  FieldTargets fields_;
  ProofNode node_;
  TreeBuilder tree_;
  int rules_ = 0;  // In `node_`.
  int restriction_keys_ = 0;
  bool has_proof_key_ = false;
  bool is_restricted_ = false;

  bool is_version_1_ = false;
  int version_1_keys_ = 0;
  StepLog root_steps_;
  std::vector<ProofNode> leaves_;
};

}  // namespace

CertificateData read_certificate(io::ByteSource& source, const Budget& budget) {
  const DefaultFloatMode mode;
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
