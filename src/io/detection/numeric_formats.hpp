// The hard part of detect.hpp: formats that have no keyword. Each puts counts in its first line, so
// we test whether the lines below keep them. METIS, whose rows must list each arc with its reverse,
// is next to never matched by chance.

#pragma once

#include <optional>

#include "io/text/text_input.hpp"
#include "thetaset/io.hpp"

namespace thetaset::io {

/// Whether the sample is right as METIS, arc by arc. It warns if an edge list would fit too.
bool is_sound_metis(TextInput& input, const Sample& sample, std::optional<Format> hint);
/// Whether the first line could count the vertices of the lines below, as METIS and GSet do.
bool starts_with_counts(const Sample& sample);

/// Tells a faulty METIS file, GSet, MatrixMarket without its banner and edge lists apart, which all
/// are lines of numbers. Nothing if the file does not start with a line of integers.
std::optional<Format> find_numeric_format(TextInput& input, const Sample& sample,
                                          std::optional<Format> hint);

}  // namespace thetaset::io
