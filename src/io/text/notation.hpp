// Tables that are written as a program prints them: nested lists such as [[1, 2], [2, 3]], arrows
// such as a -- b, and tuples as labels. Each is turned into rows of tab-separated cells, so that
// the readers of tables need to know just one notation.

#pragma once

#include "io/text/text_input.hpp"

namespace thetaset::io {

/// Lists, subgraphs and JSON values may lie this deep in each other.
inline constexpr int kDeepestNesting = 100;
[[noreturn]] void fail_on_nesting(const TextInput& input);

/// Rewrites the rest of the input if it is in such a notation, and says whether it was.
bool rewrite_notation(TextInput& input);

}  // namespace thetaset::io
