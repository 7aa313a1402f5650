// The graph of a θ problem in SDPA's sparse format: max ⟨C, X⟩ over X ⪰ 0 with ⟨A_k, X⟩ = b_k.
// Three forms are known, and every entry must fit one, so that no other SDP passes for a graph:
//
//   trace    C_ij = √(w_i w_j), tr X = 1, and X_uv = 0 on the edges      (SDPLIB's theta1 to
//   theta6) signs    order n + 1, X_ii = 1, and (e_u + e_v + e_n+1)ᵀ X (e_u + e_v + e_n+1) = 1 on
//   the edges,
//            with C_ii = w_i / 2 and C_i,n+1 = w_i / 4                   (SDPLIB's thetaG11,
//            thetaG51)
//   lifted   order n + 1, X_11 = 1, X_ii = X_1i, X_uv = 0 on the edges, C_ii = w_i          (ours)

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "io/formats/readers.hpp"
#include "io/text/words.hpp"

namespace thetaset::io {
namespace {

struct SdpEntry {
  std::int64_t matrix = 0;  // 0 for C.
  Vertex row = 0;
  Vertex column = 0;  // At least the row.
  double value = 0;
  friend auto operator<=>(const SdpEntry&, const SdpEntry&) = default;
};
using SdpMatrix = std::span<const SdpEntry>;

[[noreturn]] void refuse_sdp(const TextInput& input, std::string_view cause) {
  input.fail_at(
      0, fmt::format("this SDP is no theta problem, or is cut short: {}; give the graph itself",
                     cause));
}

class SdpaParser {
 public:
  explicit SdpaParser(TextInput& input) : input_(input), records_(input) {}

  GraphFile parse() {
    read_header();
    read_entries();
    const SdpMatrix objective = matrix(0);
    const auto is_off_diagonal = [](const SdpEntry& entry) { return entry.row != entry.column; };
    const auto count = static_cast<std::int64_t>(right_sides_.size());
    bool has_trace = false;
    for (std::int64_t k = 1; k <= count; ++k)
      has_trace |= order_ > 1 && is_trace(matrix(k), right_sides_[k - 1]);
    const bool has_signs = std::any_of(objective.begin(), objective.end(), is_off_diagonal);
    std::vector<double> weights = has_trace || (order_ == 1 && !objective.empty()) ? trace_form()
                                  : has_signs                                      ? sign_form()
                                                                                   : lifted_form();
    const auto vertices = static_cast<Vertex>(weights.size());
    return {records_.build(vertices, std::move(weights)), Labels(vertices), Format::sdpa};
  }

 private:
  // With blanks for the punctuation that SDPA allows.
  bool next_line() {
    for (std::string_view line; input_.next_record(line);) {
      if (line.starts_with('"') || line.starts_with('*')) continue;
      line_ = line;
      std::replace_if(
          line_.begin(), line_.end(),
          [](char c) { return std::string_view("{}(),=").find(c) != std::string_view::npos; }, ' ');
      rest_ = line_;
      return true;
    }
    rest_ = {};
    return false;
  }

  double number_in(std::string_view word) const {
    const auto value = to_real(word);
    if (value && std::isfinite(*value)) return *value;
    input_.fail(fmt::format("expected a number of the SDP, found {}; complete or correct the file",
                            word.empty() ? "nothing" : excerpt(word)));
  }

  void read_header() {
    next_line();
    const std::int64_t constraints = input_.count_in(take_word(rest_), "constraints");
    next_line();
    if (input_.count_in(take_word(rest_), "blocks") != 1)
      refuse_sdp(input_, "it has not just one block");
    next_line();
    if (trim(rest_).starts_with('-')) refuse_sdp(input_, "its block is diagonal");
    const std::int64_t order = input_.count_in(take_word(rest_), "rows");
    if (order == 0) refuse_sdp(input_, "its block is empty");
    input_.require_room_for(order, constraints);
    order_ = static_cast<Vertex>(order);
    for (rest_ = {}; std::ssize(right_sides_) < constraints;) {
      while (trim(rest_).empty() && next_line()) continue;
      right_sides_.push_back(number_in(take_word(rest_)));
    }
  }

  void read_entries() {
    while (next_line()) {
      const std::int64_t index = input_.count_in(take_word(rest_), "a matrix");
      if (index > std::ssize(right_sides_) || take_word(rest_) != "1") {
        input_.fail("the header declares no such matrix or block; correct this line or the header");
      }
      const Vertex row = input_.vertex_in(take_word(rest_), order_);
      const Vertex column = input_.vertex_in(take_word(rest_), order_);
      const double value = number_in(take_word(rest_));
      if (entries_.size() == entries_.capacity()) {
        input_.require_memory(2.0 * sizeof(SdpEntry) * static_cast<double>(entries_.size()),
                              "the SDP");
      }
      if (value != 0)
        entries_.push_back({index, std::min(row, column), std::max(row, column), value});
    }
    std::sort(entries_.begin(), entries_.end());
    const auto share_place = [](const SdpEntry& a, const SdpEntry& b) {
      return a.matrix == b.matrix && a.row == b.row && a.column == b.column;
    };
    if (std::adjacent_find(entries_.begin(), entries_.end(), share_place) != entries_.end()) {
      refuse_sdp(input_, "an entry is given twice");
    }
  }

  SdpMatrix matrix(std::int64_t index) const {
    const auto first = std::partition_point(entries_.begin(), entries_.end(),
                                            [&](auto& entry) { return entry.matrix < index; });
    return {first, std::partition_point(first, entries_.end(),
                                        [&](auto& entry) { return entry.matrix == index; })};
  }

  bool is_trace(SdpMatrix a, double b) const {
    return std::ssize(a) == order_ && std::all_of(a.begin(), a.end(), [&](auto& entry) {
             return entry.row == entry.column && entry.value == b;
           });
  }

  // `take` is given each constraint, and says whether it fits the form.
  template <typename Take>
  void take_constraints(Take take) {
    for (std::int64_t k = 1; k <= std::ssize(right_sides_); ++k) {
      if (!take(matrix(k), right_sides_[k - 1]))
        refuse_sdp(input_, fmt::format("constraint {} is of another kind", k));
    }
  }

  bool take_zero_entry(SdpMatrix a, double b, Vertex first_row) {
    if (a.size() != 1 || b != 0 || a[0].row == a[0].column || a[0].row < first_row) return false;
    records_.add(a[0].row - first_row, a[0].column - first_row);
    return true;
  }

  std::vector<double> diagonal(double factor) const {
    std::vector<double> values(order_);
    for (const SdpEntry& entry : matrix(0)) {
      if (entry.row == entry.column) values[entry.row] = factor * entry.value;
    }
    return values;
  }

  void require(bool holds, std::string_view cause) const {
    if (!holds) refuse_sdp(input_, cause);
  }

  std::vector<double> trace_form() {
    take_constraints(
        [&](SdpMatrix a, double b) { return is_trace(a, b) || take_zero_entry(a, b, 0); });
    std::vector<double> weights = diagonal(1);
    const SdpMatrix objective = matrix(0);
    const std::int64_t positive =
        std::count_if(weights.begin(), weights.end(), [](double w) { return w > 0; });
    const auto is_root = [&](const SdpEntry& entry) {
      constexpr double kPrintedAccuracy = 1e-5;
      return std::abs(entry.value - std::sqrt(weights[entry.row] * weights[entry.column])) <=
             kPrintedAccuracy * entry.value;
    };
    require(!right_sides_.empty() && std::ssize(objective) == positive * (positive + 1) / 2 &&
                positive > 0 && std::all_of(objective.begin(), objective.end(), is_root),
            "its objective is not the sum of all entries");
    return weights;
  }

  std::vector<double> sign_form() {
    const Vertex last = order_ - 1;
    std::vector<bool> is_fixed(order_);
    take_constraints([&](SdpMatrix a, double b) {
      if (a.empty() ||
          !std::all_of(a.begin(), a.end(), [&](auto& entry) { return entry.value == b; }))
        return false;
      const Vertex u = a[0].row;
      if (a.size() == 1 && a[0].column == u) return is_fixed[u] = true, true;
      if (a.size() != 6) return false;
      const Vertex v = a[1].column;
      const std::array<Edge, 6> places{
          {{u, u}, {u, v}, {u, last}, {v, v}, {v, last}, {last, last}}};
      records_.add(u, v);
      return std::equal(a.begin(), a.end(), places.begin(), [](auto& entry, Edge place) {
        return Edge{entry.row, entry.column} == place;
      });
    });
    require(std::count(is_fixed.begin(), is_fixed.end(), false) == 0, "its diagonal is not all 1");
    std::vector<double> weights = diagonal(2);
    const SdpMatrix objective = matrix(0);
    const auto fits = [&](const SdpEntry& entry) {
      return entry.row < last && weights[entry.row] > 0 &&
             (entry.column == entry.row ||
              (entry.column == last && 4 * entry.value == weights[entry.row]));
    };
    require(
        std::all_of(objective.begin(), objective.end(), fits) &&
            std::ssize(objective) == 2 * (order_ - std::count(weights.begin(), weights.end(), 0.0)),
        "its objective is not the weight of a set");
    weights.pop_back();
    return weights;
  }

  std::vector<double> lifted_form() {
    std::vector<bool> is_tied(order_);
    take_constraints([&](SdpMatrix a, double b) {
      const bool is_constant = a.size() == 1 && a[0].column == 0 && a[0].value == b;
      const bool is_tie = a.size() == 2 && b == 0 && a[0].row == 0 && a[0].column == a[1].row &&
                          a[1].row == a[1].column && a[1].value == -2 * a[0].value;
      if (is_constant || is_tie) is_tied[a[0].column] = true;
      return is_constant || is_tie || take_zero_entry(a, b, 1);
    });
    std::vector<double> weights = diagonal(1);
    require(std::count(is_tied.begin(), is_tied.end(), false) == 0 && weights[0] == 0,
            "its diagonal is not tied to its first row");
    weights.erase(weights.begin());
    return weights;
  }

  TextInput& input_;
  EdgeRecords records_;
  std::string line_;
  std::string_view rest_;
  Vertex order_ = 0;
  std::vector<double> right_sides_;
  std::vector<SdpEntry> entries_;
};

}  // namespace

GraphFile read_sdpa(TextInput& input) { return SdpaParser(input).parse(); }

}  // namespace thetaset::io
