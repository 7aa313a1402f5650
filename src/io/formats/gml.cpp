#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "io/formats/node_list.hpp"
#include "io/formats/readers.hpp"
#include "io/text/notation.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"

// GML is a list of keys, each followed by a number, a string, or a list in square brackets.

namespace thetaset::io {
namespace {

// The character of "&name;", or 0.
char32_t entity_character(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, char32_t>, 5> kNamed{
      {{"amp", '&'}, {"quot", '"'}, {"lt", '<'}, {"gt", '>'}, {"apos", '\''}}};
  for (const auto& [known, character] : kNamed) {
    if (name == known) return character;
  }
  if (!name.starts_with('#')) return 0;
  const bool is_hex = name.starts_with("#x");
  std::uint32_t code = 0;
  const char* end =
      std::from_chars(name.begin() + (is_hex ? 2 : 1), name.end(), code, is_hex ? 16 : 10).ptr;
  return end == name.end() && is_character(code) ? code : 0;
}

std::string without_entities(std::string_view text) {
  constexpr std::size_t kLongestEntity = 12;
  std::string plain;
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, kLongestEntity).find(';') : text.npos;
    if (const char32_t character =
            end == text.npos ? 0 : entity_character(text.substr(1, end - 1))) {
      append_utf8(plain, character);
      text.remove_prefix(end + 1);
    } else {
      plain += text[0];
      text.remove_prefix(1);
    }
  }
  return plain;
}

class GmlParser {
 public:
  explicit GmlParser(TextInput& input) : input_(input), nodes_(input) {}

  GraphFile parse() {
    bool has_graph = false;
    while (advance() != Token::end) {
      if (token_ != Token::text) input_.fail("a bracket is out of place; remove it");
      const bool is_graph = is_word(text_, "graph");
      if (advance() != Token::open) continue;
      if (is_graph && std::exchange(has_graph, true)) {
        input_.fail("a second graph starts here; put each in a file of its own");
      }
      is_graph ? parse_graph() : skip_list();
    }
    if (!has_graph) input_.fail_at(0, "has no 'graph [ ... ]'; name its format with --format");
    return nodes_.finish(Format::gml);
  }

 private:
  enum class Token { text, open, close, end };

  Token advance() {
    while (trim_rest().empty() || rest_.front() == '#') {
      if (!input_.next_line(rest_)) {
        rest_ = {};
        return token_ = Token::end;
      }
    }
    const char first = rest_.front();
    if (first == '"') {
      take_string();
    } else {
      const auto ends_word = [](char c) { return is_blank(c) || c == '[' || c == ']'; };
      text_.assign(rest_.begin(), ends_word(first)
                                      ? rest_.begin() + 1
                                      : std::find_if(rest_.begin(), rest_.end(), ends_word));
      rest_.remove_prefix(text_.size());
    }
    return token_ = first == '[' ? Token::open : first == ']' ? Token::close : Token::text;
  }

  std::string_view trim_rest() {
    while (!rest_.empty() && is_blank(rest_.front())) rest_.remove_prefix(1);
    return rest_;
  }

  void take_string() {
    const std::int64_t first_line = input_.line_number();
    text_.clear();
    rest_.remove_prefix(1);
    while (rest_.find('"') == std::string_view::npos) {
      text_.append(rest_).append("\n");
      input_.require_memory(2.0 * static_cast<double>(text_.size()), "a string");
      if (!input_.next_line(rest_)) input_.fail_at(first_line, "a quote is never closed; close it");
    }
    const std::size_t end = rest_.find('"');
    text_ = without_entities(text_.append(rest_.substr(0, end)));
    rest_.remove_prefix(end + 1);
  }

  Token advance_in_list() {
    if (advance() != Token::end) return token_;
    input_.fail("a list is never closed; the file is probably cut short: copy it again");
  }

  void skip_list() {
    for (std::int64_t depth = 1; depth > 0;) {
      advance_in_list();
      depth += token_ == Token::open ? 1 : token_ == Token::close ? -1 : 0;
      if (depth > kDeepestNesting) fail_on_nesting(input_);
    }
  }

  // Reads a key and the start of its value; false at the end of the list.
  bool next_entry(std::string& key) {
    if (advance_in_list() == Token::close) return false;
    key = lower_case(text_);
    if (token_ != Token::text || advance_in_list() == Token::close) {
      input_.fail(fmt::format("expected a key and its value at {}; complete them", excerpt(key)));
    }
    return true;
  }

  void parse_graph() {
    for (std::string key; next_entry(key);) {
      if (token_ == Token::text) {
        if (key == "directed" && text_ == "1") nodes_.records().ignore_direction();
      } else if (key == "node") {
        parse_node();
      } else if (key == "edge") {
        parse_edge();
      } else {
        skip_list();
      }
    }
  }

  void parse_node() {
    std::string id;
    std::string label;
    std::vector<std::pair<std::string, std::string>> attributes;
    for (std::string key; next_entry(key);) {
      if (nodes_.is_weight(key)) input_.weight_in(text_);  // Here, to name the line.
      if (token_ == Token::text) attributes.emplace_back(key, text_);
      if (token_ == Token::open) {
        skip_list();
      } else if (key == "id") {
        id = text_;
      } else if (key == "label" || (key == "name" && label.empty())) {
        label = text_;
      }
    }
    const Vertex node = nodes_.add_node(id, std::move(label));
    for (const auto& [key, value] : attributes) nodes_.set_attribute(node, key, value);
  }

  void parse_edge() {
    std::string source;
    std::string target;
    for (std::string key; next_entry(key);) {
      if (token_ == Token::open) {
        skip_list();
      } else if (key == "source" || key == "target") {
        (key == "source" ? source : target) = text_;
      } else if (key == "weight" || key == "value") {
        nodes_.records().ignore_weight(text_);
      }
    }
    nodes_.add_edge(source, target);
  }

  TextInput& input_;
  NodeList nodes_;
  std::string_view rest_;
  Token token_ = Token::end;
  std::string text_;
};

}  // namespace

GraphFile read_gml(TextInput& input) { return GmlParser(input).parse(); }

}  // namespace thetaset::io
