// How each rule of a proof stands in a file: its name, and its fields by their keys. The reader and
// the writer both follow these lists, so they cannot disagree.

#pragma once

#include <array>
#include <concepts>
#include <string_view>
#include <type_traits>

#include "checker/proof_node.hpp"

namespace thetaset {

/// In the order of ProofRule.
inline constexpr std::array<std::string_view, std::variant_size_v<ProofRule>> kRuleNames{
    "cover",   "dual",   "tree",    "reduce", "split",
    "reorder", "branch", "patches", "settle", "cliques"};

/// Calls visit(key, field) for each field of a rule or a factor, which may be const.
template <typename Part, typename Visit>
void for_each_field(Part& part, Visit&& visit) {
  using Kind = std::remove_const_t<Part>;
  if constexpr (std::same_as<Kind, CliqueCover>) {
    visit("cliques", part.cliques);
    visit("amounts", part.amounts);
  } else if constexpr (std::same_as<Kind, DualProof>) {
    visit("proof", part.method.proof);
    visit("margin", part.method.margin);
    visit("t", part.dual.t);
    visit("q", part.dual.q);
    visit("diagonal", part.dual.diagonal);
    visit("off_diagonal", part.dual.off_diagonal);
  } else if constexpr (std::same_as<Kind, SearchTree>) {
    visit("order", part.order);
    visit("moves", part.moves);
    // A tree of moves is written as it always was.
    if (!std::is_const_v<Part> || !part.records.empty()) visit("records", part.records);
  } else if constexpr (std::same_as<Kind, Reduction>) {
    visit("steps", part.steps);
    visit("flows", part.steps.flows);
  } else if constexpr (std::same_as<Kind, Split>) {
    visit("parts", part.parts);
  } else if constexpr (std::same_as<Kind, Reordering>) {
    visit("order", part.order);
  } else if constexpr (std::same_as<Kind, Branch>) {
    visit("vertex", part.vertex);
  } else if constexpr (std::same_as<Kind, PatchCover>) {
    visit("patches", part.patches);
    visit("shares", part.shares);
    visit("exponent", part.exponent);
  } else if constexpr (std::same_as<Kind, Settlement>) {
    for_each_field(part.cover, visit);
    visit("discarded", part.discarded);
  } else if constexpr (std::same_as<Kind, CliqueOrder>) {
    visit("order", part.order);
    visit("bound", part.bound);
    visit("vertices", part.vertices);
    visit("rivals", part.rivals);
    visit("core", part.core);
  } else {
    static_assert(std::same_as<Kind, Factor>);
    visit("rank", part.rank);
    visit("entries", part.entries);
  }
}

}  // namespace thetaset
