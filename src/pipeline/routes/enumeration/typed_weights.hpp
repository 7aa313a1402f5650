// Weights as the decimals that were typed. As doubles, 0.1 + 0.2 outweighs 0.3, and a list of all
// optimal sets would miss the tie. A decimal of at most 15 digits can be told from its double, so
// the weights are multiplied by the power of ten that makes them all whole. Sums are then exact.

#pragma once

#include <optional>
#include <span>
#include <vector>

namespace thetaset {

/// The decimals of the positive `weights`, all multiplied by one power of ten. Nothing if one has
/// over 15 digits, or if no double holds its product exactly.
std::optional<std::vector<double>> whole_decimals(std::span<const double> weights);

/// The double nearest to the sum of those decimals, where whole_decimals() gives them.
std::optional<double> decimal_sum(std::span<const double> weights);

/// Whether `weight` is a fraction so short that it was surely typed, and no double equals it.
bool is_rounded_decimal(double weight);

}  // namespace thetaset
