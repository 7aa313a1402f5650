// Graphviz's DOT. A statement is a chain of nodes and subgraphs, joined by -- or ->, with
// attributes in square brackets. An edge to a subgraph is one to each of its nodes.

#include <fmt/core.h>

#include <algorithm>

#include "io/formats/node_list.hpp"
#include "io/formats/readers.hpp"
#include "io/text/notation.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

class DotScanner {
 public:
  explicit DotScanner(TextInput& input)
      : input_(input), rest_(input.take_rest()), counted_(rest_.data()) {
    input.set_line_number(1);
    advance();
  }

  bool is_at_end() const { return kind_ == Kind::end; }
  bool is_at(std::string_view word) const { return kind_ != Kind::quoted && is_word(text_, word); }
  bool is_at_id() const { return kind_ == Kind::word || kind_ == Kind::quoted; }

  bool take(std::string_view word) {
    if (!is_at(word)) return false;
    advance();
    return true;
  }

  void expect(std::string_view word) {
    if (!take(word)) fail_on(fmt::format("'{}'", word));
  }

  std::string take_id() {
    if (!is_at_id()) fail_on("a name");
    std::string id = std::move(text_);
    for (advance(); take("+"); advance()) id += text_;
    return id;
  }

  [[noreturn]] void fail_on(std::string_view wanted) const {
    if (is_at_end())
      input_.fail(fmt::format(
          "expected {}, but the file ends; it is probably cut short: copy it again", wanted));
    input_.fail(
        fmt::format("expected {}, found {}; correct the DOT, and quote names that hold such signs",
                    wanted, excerpt(text_)));
  }

 private:
  enum class Kind { word, quoted, sign, end };

  static bool is_letter(char c) {
    return c == '_' || c == '.' || is_digit(c) || (c & 0x80) != 0 ||
           ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
  }

  void advance() {
    const bool follows_word = kind_ == Kind::word && rest_.starts_with('-');  // As in a-1.
    skip_dot_blanks(rest_);
    count_lines();
    input_.keep_watch();
    text_.clear();
    kind_ = Kind::end;
    if (rest_.empty()) return;
    if (rest_[0] == '"') return take_string();
    if (rest_[0] == '<') return take_html();
    const bool is_arrow = rest_.starts_with("--") || rest_.starts_with("->");
    const bool is_word_start =
        !is_arrow && !follows_word &&
        (is_letter(rest_[0]) || (rest_[0] == '-' && rest_.size() > 1 && is_letter(rest_[1])));
    kind_ = is_word_start ? Kind::word : Kind::sign;
    text_ = rest_.substr(0, is_word_start ? word_length() : is_arrow ? 2 : 1);
    rest_.remove_prefix(text_.size());
  }

  // Python writes small and large numbers as 1e-05, without quotes.
  std::size_t word_length() const {
    const auto end_from = [&](std::size_t start) {
      return static_cast<std::size_t>(
          std::find_if_not(rest_.begin() + start, rest_.end(), is_letter) - rest_.begin());
    };
    const std::size_t end = end_from(1);
    const bool has_exponent = end + 1 < rest_.size() && (rest_[end - 1] | 0x20) == 'e' &&
                              to_real(rest_.substr(0, end_from(end + 1)));
    return has_exponent ? end_from(end + 1) : end;
  }

  void count_lines() {
    std::int64_t line = input_.line_number();
    for (; counted_ < rest_.data(); ++counted_) {
      const bool is_lone_return =
          *counted_ == '\r' && (counted_ + 1 == rest_.data() || counted_[1] != '\n');
      line += *counted_ == '\n' || is_lone_return ? 1 : 0;
    }
    input_.set_line_number(line);
  }

  void take_string() {
    kind_ = Kind::quoted;
    for (std::size_t i = 1; i < rest_.size(); ++i) {
      const std::string_view ahead = rest_.substr(i);
      if (ahead[0] == '"') return rest_.remove_prefix(i + 1);
      if (ahead.starts_with("\\\r\n")) {
        i += 2;
      } else if (ahead.starts_with("\\\n") || ahead.starts_with("\\\r")) {
        ++i;
      } else {
        if (ahead.starts_with("\\\\")) text_ += rest_[i++];
        text_ += rest_[ahead.starts_with("\\\"") ? ++i : i];
      }
    }
    input_.fail("a quote is never closed; close it");
  }

  void take_html() {
    kind_ = Kind::quoted;
    for (std::size_t i = 0, depth = 0; i < rest_.size(); ++i) {
      depth += rest_[i] == '<' ? 1 : 0;
      if (rest_[i] != '>' || --depth > 0) continue;
      text_ = rest_.substr(1, i - 1);
      return rest_.remove_prefix(i + 1);
    }
    input_.fail("a < is never closed; close it");
  }

  TextInput& input_;
  std::string_view rest_;
  const char* counted_;
  Kind kind_ = Kind::end;
  std::string text_;
};

class DotParser {
 public:
  explicit DotParser(TextInput& input) : input_(input), scanner_(input), nodes_(input) {}

  GraphFile parse() {
    scanner_.take("strict");
    if (scanner_.take("digraph")) {
      nodes_.records().ignore_direction();
    } else {
      scanner_.expect("graph");
    }
    if (scanner_.is_at_id()) scanner_.take_id();
    parse_block({}, 0);
    scanner_.take(";");
    if (!scanner_.is_at_end())
      input_.fail("more follows the graph; put each graph in a file of its own");
    return nodes_.finish(Format::dot);
  }

 private:
  using Attributes = std::vector<std::pair<std::string, std::string>>;
  using Group = std::vector<Vertex>;

  // Returns the nodes that the block names. Its defaults for new nodes end with it.
  Group parse_block(Attributes defaults, int depth) {
    if (depth > kDeepestNesting) fail_on_nesting(input_);
    Group members;
    for (scanner_.expect("{"); !scanner_.take("}");) {
      if (scanner_.take(";")) continue;
      if (scanner_.take("node")) {
        for (auto& attribute : parse_attributes()) {
          std::erase_if(defaults, [&](const auto& old) { return old.first == attribute.first; });
          if (nodes_.is_weight(attribute.first)) defaults.push_back(std::move(attribute));
        }
      } else if (scanner_.take("edge") || scanner_.take("graph")) {
        parse_attributes();
      } else {
        parse_chain(defaults, depth, members);
      }
    }
    std::sort(members.begin(), members.end());
    members.erase(std::unique(members.begin(), members.end()), members.end());
    return members;
  }

  void parse_chain(const Attributes& defaults, int depth, Group& members) {
    const bool is_subgraph = scanner_.is_at("subgraph") || scanner_.is_at("{");
    Group tails = parse_end(defaults, depth);
    bool has_edges = false;
    for (;; has_edges = true) {
      if (depth > 0) members.insert(members.end(), tails.begin(), tails.end());
      if (!scanner_.take("--") && !scanner_.take("->")) break;
      Group heads = parse_end(defaults, depth);
      for (const Vertex u : tails) {
        for (const Vertex v : heads) nodes_.records().add(u, v);
      }
      tails = std::move(heads);
    }
    const Attributes attributes = parse_attributes();
    for (const auto& [name, value] : attributes) {
      if (has_edges && name == "weight") nodes_.records().ignore_weight(value);
    }
    if (has_edges || is_subgraph) return;
    for (const Vertex v : tails) apply(v, attributes);
  }

  // A subgraph, or nodes with commas between them; none for the graph's own "name = value".
  Group parse_end(const Attributes& defaults, int depth) {
    if (scanner_.is_at("subgraph") || scanner_.is_at("{")) return parse_subgraph(defaults, depth);
    Group group;
    do {
      const std::string id = scanner_.take_id();
      if (scanner_.take("=")) {
        scanner_.take_id();
        break;
      }
      while (scanner_.take(":")) scanner_.take_id();  // A port.
      const Vertex known = nodes_.node_count();
      group.push_back(nodes_.node_of(id));
      if (group.back() < known) continue;
      is_numbered_.push_back(to_integer(id).has_value());
      apply(group.back(), defaults);
    } while (scanner_.take(",") && scanner_.is_at_id());
    return group;
  }

  // A name that comes again continues its subgraph.
  Group parse_subgraph(const Attributes& defaults, int depth) {
    if (!scanner_.take("subgraph") || !scanner_.is_at_id()) return parse_block(defaults, depth + 1);
    const std::string name = scanner_.take_id();
    const Group added = scanner_.is_at("{") ? parse_block(defaults, depth + 1) : Group();
    Group all;
    std::set_union(added.begin(), added.end(), subgraphs_[name].begin(), subgraphs_[name].end(),
                   std::back_inserter(all));
    return subgraphs_[name] = all;
  }

  Attributes parse_attributes() {
    Attributes attributes;
    while (scanner_.take("[")) {
      while (!scanner_.take("]")) {
        if (scanner_.take(",") || scanner_.take(";")) continue;
        std::string name = scanner_.take_id();
        attributes.emplace_back(std::move(name), scanner_.take("=") ? scanner_.take_id() : "true");
      }
    }
    return attributes;
  }

  // igraph numbers the nodes, and keeps their names in an attribute.
  void apply(Vertex node, const Attributes& attributes) {
    bool has_name = false;
    for (const auto& [name, value] : attributes) {
      nodes_.set_attribute(node, name, value);
      if (!is_numbered_[node] || (name != "name" && (name != "label" || has_name))) continue;
      nodes_.set_label(node, value);
      has_name = name == "name";
    }
  }

  TextInput& input_;
  DotScanner scanner_;
  NodeList nodes_;
  std::vector<bool> is_numbered_;
  std::unordered_map<std::string, Group> subgraphs_;
};

}  // namespace

void skip_dot_blanks(std::string_view& text) {
  const auto skip_past = [&](std::size_t at, std::size_t length) {
    text.remove_prefix(at == std::string_view::npos ? text.size() : at + length);
  };
  while (!text.empty()) {
    if (is_blank(text[0])) {
      text.remove_prefix(1);
    } else if (text[0] == '#' || text.starts_with("//")) {
      skip_past(text.find_first_of("\r\n"), 1);
    } else if (text.starts_with("/*")) {
      skip_past(text.find("*/", 2), 2);
    } else {
      return;
    }
  }
}

GraphFile read_dot(TextInput& input) { return DotParser(input).parse(); }

}  // namespace thetaset::io
